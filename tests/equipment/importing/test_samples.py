import json

import pytest

from equipment.importing import read_history
from tests.equipment.importing.files import places, read
from tests.reference import DATA, reference_file

EXPORTS = json.loads((DATA / "exports" / "expected.json").read_text(encoding="utf-8"))


def read_file(path):
    return read_history(path.read_bytes(), path.name)


@pytest.mark.parametrize("name", [name for name in EXPORTS if "totals" in EXPORTS[name]])
def test_each_export_gives_its_totals_with_no_options(name):
    reading, expected = read_file(DATA / "exports" / name), EXPORTS[name]["totals"]
    totals = reading.totals
    assert (reading.questions, reading.problems) == ((), ())
    assert (totals.equipment, totals.rows) == (expected["equipment"], expected["interventions"])
    assert (str(totals.first), str(totals.last)) == (expected["first"], expected["last"])
    assert (totals.downtime, totals.cost) == pytest.approx((expected["downtime"], expected["cost"]))
    assert set(reading.rows["equipment"]) == {"0107", "P-101", "CV 12"}
    if name != "split-at-shift-change.csv":  # there, `failures` counts merged stops
        assert (reading.rows["kind"] == "corrective").sum() == expected["failures"]


def test_dates_with_no_day_above_12_are_asked_about():
    data = (DATA / "exports" / "ambiguous-dates.csv").read_bytes()
    (question,) = read(data).questions
    assert question.flag.startswith("--dates")
    assert str(read(data, dates="dmy").totals.first) == "2024-02-01"
    assert str(read(data, dates="mdy").totals.first) == "2024-01-02"


def test_the_tube_mill_log_is_read_as_typed():
    reading = read_file(reference_file("studies/tube-mill-log.csv"))
    assert places(reading) == [(25, "Date", True)]
    assert reading.rejected[0].cells[0] == "26 25/06/2007"
    assert reading.totals.downtime == pytest.approx(157.58 - 1.5, abs=0.01)
    assert list(reading.rows["cause"].value_counts().items()) == [
        ("Panne électrique HF", 26),
        ("Panne mécanique", 11),
        ("Divers", 4),
    ]
    assert str(reading.rows["end"][0].date()) == "2006-01-26"


def test_in_a_run_log_the_intervention_starts_when_the_run_stops():
    rows = read_file(reference_file("studies/gas-turbine.csv")).rows
    assert str(rows["start"][0].date()) == "1997-04-28"
    assert rows["end"].isna().all()
    assert (rows["tbf"].mean(), rows["ttr"].mean()) == (13647.0, 164.5)


def test_a_list_in_days_is_held_in_hours_and_remembers_its_unit():
    reading = read_file(reference_file("studies/metering-screw.csv"))
    assert (reading.unit, reading.rows["tbf"].sum()) == ("d", 27_990 * 24)
    assert set(reading.rows["equipment"]) == {"metering-screw"}


def test_an_excel_97_file_keeps_its_merged_codes_and_its_hours_past_24():
    rows = read_file(DATA / "formats" / "excel-97.xls").rows
    assert list(rows["equipment"]) == ["0107", "0107", "1234"]
    assert list(rows["downtime"]) == [3.5, 34, 1.25]
    assert list(rows["row"]) == [4, 5, 6]
