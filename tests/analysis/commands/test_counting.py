"""`analyze` on histories whose failures are easily miscounted."""

import io
import json

import pytest
from django.core.management import CommandError, call_command

from analysis.studies.ledger import build_ledger
from analysis.studies.monthly import monthly_course
from tests.real import HISTORIES, real_history
from tests.reference import DATA

PARENT = DATA / "misreads" / "parent-asked-for.csv"


def analysed(path, *options):
    call_command("analyze", str(path), "--json", *options, stdout=(printed := io.StringIO()))
    return json.loads(printed.getvalue())


def test_the_json_leads_from_the_jobs_to_the_failures_and_the_downtime():
    result = analysed(DATA / "misreads" / "long-order.csv")
    assert (result["totals"]["failures"], result["totals"]["downtime"]) == (6, 9)
    assert (result["counts"]["jobs"], result["counts"]["open_time"]) == (6, 900)


def test_a_parent_is_studied_through_its_parts():
    result = analysed(PARENT, "--equipment", "crane-a")
    (crane,) = result["equipment"]
    assert (crane["code"], crane["failures"], result["totals"]["downtime"]) == ("CRANE-A", 2, 12)
    assert (result["counts"]["jobs"], result["counts"]["joined"]) == (3, 1)


def test_a_part_is_not_counted_both_alone_and_in_its_parent():
    with pytest.raises(CommandError, match="both a parent and one of its parts"):
        analysed(PARENT, "--equipment", "CRANE-A", "--equipment", "HOIST-1")


@pytest.mark.tour
@pytest.mark.parametrize("name", HISTORIES)
def test_a_real_plant_loses_no_failure_and_is_never_down_longer_than_it_existed(name):
    history = real_history(name)
    ledger, jobs = build_ledger(history), history.rows[history.rows["kind"] == "corrective"]
    machines = ledger.machines
    least = (~jobs["start_timed"]).sum() + 0.99 * jobs["start_timed"].sum()
    assert least <= machines["failures"].sum() <= len(jobs)
    assert not (machines["downtime"] > machines["high"] - machines["low"]).any()
    assert not (machines["operational_availability"] < 0.5).any()


@pytest.mark.tour
def test_a_plants_monthly_mtbf_falls_when_its_failures_rise():
    course = monthly_course(build_ledger(real_history("food-group.csv")))
    assert course["failures"].corr(course["mtbf"], "spearman") < -0.9
