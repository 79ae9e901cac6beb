import datetime
import io
import json

import pytest
import xlsxwriter
from django.core.management import CommandError, call_command
from django.utils import translation

FIRST = datetime.date(2024, 1, 15)
DAYS = [FIRST + datetime.timedelta(days=10 * step) for step in range(10)]
RISING = [2 + step / 4 for step in range(10)]  # 7 on day 200
FALLING = [12 - step / 8 for step in range(10)]  # 9 on day 240
STEADY = [61, 60, 62, 59, 60, 61, 59, 62, 60, 60]


def french(value):
    return f"{value:.3f}".replace(".", ",")


@pytest.fixture
def run(tmp_path):
    def command(lines, *options, as_json=True):
        file, out = tmp_path / "pump.csv", io.StringIO()
        file.write_bytes(lines if isinstance(lines, bytes) else "\n".join(lines).encode("cp1252"))
        options += ("--json",) * as_json
        call_command("condition", str(file), *options, stdout=out, stderr=io.StringIO())
        return json.loads(out.getvalue()) if as_json else out.getvalue()

    return command


def day_reached(point):
    return (datetime.date.fromisoformat(point["reaches_limit"]) - FIRST).days


def column(values, heading="Vibration"):
    return [f"Date,{heading}", *(f"{d},{v}" for d, v in zip(DAYS, values, strict=False))]


def test_rows_give_a_date_for_a_drift_and_none_for_a_steady_point(run):
    lines = ["machine,date,parameter,value"]
    lines += [f"P-1,{day},vibration,{value}" for day, value in zip(DAYS, RISING, strict=True)]
    lines += [f"P-2,{day},vibration,{value / 20}" for day, value in zip(DAYS, STEADY, strict=True)]
    rising, flat = run(lines, "--limit", "7", "--alarm", "4,5")["points"]
    assert (rising["equipment"], rising["parameter"]) == ("P-1", "vibration")
    assert day_reached(rising) == pytest.approx(200, abs=1)
    earliest, latest = rising["reaches_limit_bounds"]
    assert earliest <= rising["reaches_limit"] <= latest
    assert rising["reaches_alarm"] in ("2024-04-23", "2024-04-24")
    assert (flat["reaches_limit"], flat["reaches_limit_bounds"]) == (None, None)


def test_a_french_file_has_a_column_and_a_limit_for_each_parameter(run):
    lines = [
        "Tournée de relevés",
        "N°;Équipement;Date du relevé;Vibration (mm/s);Épaisseur (mm);Visa",
    ]
    for at, (day, up, down) in enumerate(zip(DAYS, RISING, FALLING, strict=True)):
        lines.append(f"{at};P-1;{day:%d/%m/%Y};{french(up)};{french(down)};KB")
    found = run(lines, "--limit", "vibration=7", "--limit", "epaisseur=9")
    vibration, thickness = found["points"]
    assert [day_reached(each) for each in found["points"]] == pytest.approx([200, 240], abs=1)
    assert (vibration["unit"], thickness["direction"]) == ("mm/s", "falling")
    assert "Columns not read: N°, Visa." in found["assumptions"]


def test_a_workbook_has_a_sheet_for_each_machine_and_its_own_limits(run):
    with xlsxwriter.Workbook(data := io.BytesIO(), {"default_date_format": "dd/mm/yy"}) as book:
        for name, values, limit in (("P-1", RISING, 7), ("B-1", FALLING, 9)):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["Date", "Point de mesure", "Valeur", "Seuil admissible"])
            for at, (day, value) in enumerate(zip(DAYS, values, strict=True), 1):
                sheet.write_row(at, 0, [day, "Palier", value, limit])
    found = {point["equipment"]: day_reached(point) for point in run(data.getvalue())["points"]}
    assert found == pytest.approx({"P-1": 200, "B-1": 240}, abs=1)


def test_a_file_with_no_machine_column_is_one_machine(run):
    (point,) = run(column(f"{value} mm/s" for value in RISING), "--limit", "7")["points"]
    assert (point["equipment"], point["parameter"], point["unit"]) == ("pump", "Vibration", "mm/s")
    assert day_reached(point) == pytest.approx(200, abs=1)


def test_a_column_that_tells_points_apart_is_not_ignored(run):
    lines = ["Date,Side,Vibration"]
    for day, value in zip(DAYS, RISING, strict=True):
        lines += [f"{day},DE,{value}", f"{day},NDE,1.5"]
    found = run(lines, "--limit", "7")["points"]
    assert {each["component"]: each["state"] for each in found} == {
        "DE": "drifting",
        "NDE": "steady",
    }


def test_a_monthly_round_is_not_read_as_days_of_january(run):
    lines = ["Date;Usure", *(f"01/{month:02}/2024;{month},0" for month in range(1, 8))]
    assert run(lines, "--limit", "10")["points"][0]["reaches_limit"][:7] in ("2024-09", "2024-10")


@pytest.mark.parametrize(
    ("values", "limit", "state", "sentence"),
    [
        (RISING, "3.6", "past_limit", "at 4.25, past the admissible level of 3.6"),
        (RISING, "1", "past_limit", "Every reading, from the first, is past"),
        (RISING[::-1], "7", "moving_away", "moving away from the limit"),
        (RISING[:3], "7", "too_few", "too few readings"),
        ([*STEADY[:9], 95], "80", "doubt", "the last reading does not fit the others"),
        ([*RISING[:8], 2, 2.25], "7", "too_few", "this is taken for a renewal"),
    ],
)
def test_a_point_with_no_date_ahead_says_why(run, values, limit, state, sentence):
    (point,) = run(column(values), "--limit", limit)["points"]
    assert point["state"] == state
    assert (point["reaches_limit"] or "") <= point["last_date"]
    assert sentence in run(column(values), "--limit", limit, as_json=False)


def test_a_bad_cell_is_listed_and_the_text_follows_the_language(run):
    lines = column([*RISING[:9], "broken"])
    (problem,) = run(lines, "--limit", "7")["problems"]
    assert (problem["row"], problem["value"]) == (11, "broken")
    with translation.override("fr"):
        assert "devrait être atteint vers le" in run(lines, "--limit", "7", as_json=False)


@pytest.mark.parametrize(
    ("lines", "options", "cause"),
    [
        (column(RISING), [], "--limit PARAMETER=X for: Vibration"),
        (column(RISING), ["--limit", "oil=3"], "no parameter “oil”"),
        (column(RISING), ["--limit", "high"], "is not like 7.1"),
        (column(RISING), ["--limit", "7", "--column", "value=X"], "no column “X”"),
        (
            column(RISING),
            ["--limit=7", "--alarm=8", "--direction=rising"],
            "alarm level must be reached before",
        ),
        (["Machine,Vibration", "P-1,2.5", "P-1,2.6"], ["--limit", "7"], "--column date="),
        (column(["good", "bad"]), ["--limit", "7"], "--column value="),
        (["Date,Wear", "03/04/2024,1", "05/06/2024,2"], ["--limit", "7"], "--dates"),
        ([], ["--limit", "7"], "empty"),
    ],
)
def test_unusable_input_names_its_cause(run, lines, options, cause):
    with pytest.raises(CommandError, match=cause):
        run(lines, *options)


@pytest.mark.parametrize(
    ("headings", "cells", "points"),
    [
        ("Pump A;Pump B", ["{rising};2.1"], [("Pump A", True), ("Pump B", False)]),
        (
            "No;Unit;Iron",
            ["{n};T-1;{rising}", "{n};T-2;2.1"],
            [("T-1 Iron", True), ("T-2 Iron", False)],
        ),
        ("Machine;Iron", ["101;{rising}", "102;2.1"], [("101 Iron", True), ("102 Iron", False)]),
    ],
)
def test_numbers_are_machines_only_where_they_name_some(tmp_path, headings, cells, points):
    lines = [
        f"2025-03-{13 + n};{line.format(n=n + 1, rising=2.1 + n / 4)}"
        for n in range(12)
        for line in cells
    ]
    (path := tmp_path / "shop.csv").write_text("\n".join([f"Date;{headings}", *lines]))
    call_command("condition", path, "--limit", "7", "--json", stdout=(printed := io.StringIO()))
    found = [
        (f"{one['equipment']} {one['parameter']}".removeprefix("shop "), bool(one["reaches_limit"]))
        for one in json.loads(printed.getvalue())["points"]
    ]
    assert found == points
