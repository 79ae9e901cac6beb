"""Files go through the pages on their proposed answers; the plant then holds the right result."""

import csv
import datetime
import json
import re

import pytest
from django.urls import reverse

from analysis.studies.digest import Digest
from analysis.studies.ledger import Period, as_one, build_ledger
from analysis.studies.policy import Overrides
from equipment.history import History
from tests.equipment.storing.logs import last_batch
from tests.equipment.storing.screen import Screen
from tests.real import real_file
from tests.reference import DATA

pytestmark = pytest.mark.tour


def expected_of(folder):
    return json.loads((DATA / folder / "expected.json").read_text(encoding="utf-8"))


MISREADS, EXPORTS = expected_of("misreads"), expected_of("exports")


@pytest.fixture
def take_through(signed_in, plant):
    """Gives the first preview. The overview must show the last one's totals, or be announced."""

    def take(path):
        first = Screen.upload(signed_in, plant, path.read_bytes(), path.name)
        last = first.accepted()
        assert last.totals == first.totals
        assert "is imported." in last.send(press="confirm").text
        overview = Screen(signed_in.get(reverse("overview", args=[plant.pk])))
        assert_no_surprise(last, overview)
        return first

    return take


def figure(text):
    return float(re.sub(r"[^\d.]", "", text) or 0)


def assert_no_surprise(preview, overview):
    corrective = figure(re.search(r"(\d[\d,]*) corrective", preview.text)[1])
    downtime = figure(preview.totals["Downtime"])
    if left_open := re.search(r"left open \((.*?) h\) will not count", preview.text):
        assert f"left open ({left_open[1]} h)" in overview.text
        downtime -= figure(left_open[1])
    shown = figure(overview.totals["Failures"]), figure(overview.totals["Downtime"])
    if shown != pytest.approx((corrective, downtime), rel=5e-3):
        assert "The analyses may show less" in preview.text
        assert shown[0] <= corrective
        assert shown[1] <= downtime * 1.005


def stored_result(plant, options=""):
    """As `analyze` gives it with these options, but from the plant."""
    flags = dict(re.findall(r"--(\S+) (\S+)", options))
    history = History.of_plant(plant)
    if code := flags.get("equipment"):
        history = as_one(history, plant.equipment.get(code=code).pk)
    days = [flags.get(end) and datetime.date.fromisoformat(flags[end]) for end in ("from", "to")]
    costs = {name.replace("-", "_"): float(flags[name]) for name in flags if name.endswith("cost")}
    units = set(history.machines["unit"])
    ledger = build_ledger(history, Period.of_days(*days))
    digest = Digest(ledger, Overrides(values=costs), units.pop() if len(units) == 1 else "h")
    machines = {machine["code"]: machine for machine in digest.machines()}
    return {
        "rows": {"rejected": last_batch().counts["rejected"]},
        "totals": digest.totals(),
        "machines": machines | {"*": next(iter(machines.values()))},
    }


def assert_holds(result, expected):
    for key, value in expected.items():
        if isinstance(value, dict):
            assert_holds(result[key], value)
        elif value is None or isinstance(value, str):
            assert result[key] == value, key
        else:
            assert result[key] == pytest.approx(value, rel=1e-3), key


@pytest.mark.parametrize("name", MISREADS)
def test_a_file_that_was_once_misread(take_through, plant, name):
    entry = MISREADS[name]
    preview = take_through(DATA / "misreads" / name)
    assert not (entry.get("unaided") and "accept" in preview.controls.buttons)
    assert_holds(stored_result(plant, entry.get("options", "")), entry["expect"])


@pytest.mark.parametrize(
    "name", ["control-character.csv", "huge-number-as-time.xlsx", "nul-in-a-cell.xlsx"]
)
def test_a_file_with_an_odd_cell(take_through, plant, name):
    preview = take_through(DATA / "misreads" / name)
    assert plant.interventions.count() == figure(preview.totals["Interventions"]) > 0


def test_a_sheet_of_failure_modes_under_a_banner(signed_in, plant, add_machine):
    machine = add_machine("P-1")
    url = reverse("fmeca_import", args=[plant.pk, machine.pk])
    with (DATA / "misreads" / "fmeca-banner.csv").open("rb") as file:
        shown = signed_in.post(url, {"file": file}).context
    signed_in.post(url, {"content": shown["content"], "store": shown["changes"].fingerprint})
    modes = machine.failure_modes.all()
    assert (len(modes), sum(mode.criticality for mode in modes)) == (5, 40)
    assert {mode.subassembly for mode in modes} == {""}


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_in_any_shape(take_through, plant, name):
    entry, preview = EXPORTS[name], take_through(DATA / "exports" / name)
    assert ("accept" in preview.controls.buttons) == ("refuse" in entry)
    assert_holds(stored_result(plant)["totals"], entry.get("totals", {}))


def _is_counted_at_the_hospital(row):
    return row["Type Code"] == "CM" and row["Status Code"] != "CANCL" and row["Asset #"].strip()


@pytest.mark.parametrize(
    ("name", "machine", "is_failure"),
    [
        ("food-group.csv", "WOWO_SYSTEM_EQUIPMENT", lambda row: row["WOWO_JOB_TYPE"] == "CORR"),
        ("excavators.csv", "Asset", lambda row: row["PMType"] == "PM01"),
        ("hospital.csv", "Asset #", _is_counted_at_the_hospital),
    ],
)
def test_a_real_history_with_a_row_for_each_order(take_through, plant, name, machine, is_failure):
    with real_file(name).open(encoding="utf-8-sig", errors="replace", newline="") as file:
        failures = list(filter(is_failure, csv.DictReader(file)))
    take_through(real_file(name))
    stored = plant.interventions.filter(kind="corrective")
    machines = stored.values("equipment").distinct().count()
    assert stored.count() == pytest.approx(len(failures), rel=0.01)
    assert machines == pytest.approx(len({row[machine] for row in failures}), rel=0.01)
    assert not stored.exclude(downtime=None).exists()
    assert not stored.filter(end_timed=True).exists()


@pytest.mark.parametrize("name", ["machine-shop-labour.csv", "machine-shop-parts.csv"])
def test_a_real_history_with_a_row_for_each_technician_or_part(take_through, plant, name):
    with real_file(name).open(encoding="cp1252", newline="") as file:
        rows = list(csv.DictReader(file, delimiter=";"))
    jobs = {(row["Désignation"], row["Date intervention"], row["Durée arrêt (h)"]) for row in rows}
    take_through(real_file(name))
    assert plant.equipment.count() == len({job[0] for job in jobs} - {""})
    assert plant.interventions.count() == pytest.approx(len(jobs), rel=0.06)


def test_real_lives_that_entered_late_give_their_published_shape(take_through, plant):
    take_through(real_file("transformers.csv"))
    assert_holds(stored_result(plant)["machines"]["*"], {"fit": {"beta": 3.466}})
