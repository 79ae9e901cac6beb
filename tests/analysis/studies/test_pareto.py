import numpy as np
import pytest

from analysis.stats.pareto import abc_zones
from analysis.studies.ledger import build_ledger
from analysis.studies.overview import Overview
from analysis.studies.pareto import pareto
from tests.histories import history_of, row


@pytest.fixture(scope="module")
def ledger():
    return build_ledger(
        history_of(
            row("2024-01-01 00:00", downtime=4, cause="Usure", total_cost=100),
            row("2024-01-01 02:00", downtime=4, cause="usuré ", labour_cost=20, parts_cost=30),
            row("2024-02-01 00:00", downtime=1, cause="Usure"),
            row("2024-02-02 00:00", downtime=2, equipment="P-2", total_cost=500),
            row("2024-02-03 00:00", downtime=24, equipment="P-2", kind="overhaul"),
        )
    )


def ranking(study):
    return list(zip(study.items["name"], study.items["value"], strict=True))


@pytest.mark.parametrize(
    ("values", "zones"),
    [
        ([0.7, 0.1, 0.1, 0.05, 0.05], "AABBC"),  # 80% and 95% are reached exactly
        ([100], "A"),
        ([5, 0, -2], "ACC"),
        ([0, 0], "CC"),
    ],
)
def test_an_item_is_in_zone_a_while_the_share_before_it_is_under_80_percent(values, zones):
    assert "".join(abc_zones(np.array(values, dtype=float))) == zones


def test_overlapping_rows_count_once_and_planned_work_only_when_asked(ledger):
    assert ranking(pareto(ledger)) == [("P-1", 7), ("P-2", 2)]
    assert ranking(pareto(ledger, measure="count")) == [("P-1", 2), ("P-2", 1)]
    assert ranking(pareto(ledger, all_work=True)) == [("P-2", 26), ("P-1", 7)]


def test_spellings_of_a_cause_are_one_bar_and_a_blank_is_its_own(ledger):
    study = pareto(ledger, "cause")
    assert ranking(study) == [("Usure", 7), ("", 2)]
    assert study.items["mttr"].tolist() == [3.5, 2]


def test_months_are_ranked_too(ledger):
    assert ranking(pareto(ledger, "month", "cost")) == [("2024-02", 500), ("2024-01", 150)]


def test_a_measure_that_is_not_recorded_is_unknown_and_not_zero(ledger):
    study = pareto(ledger, measure="labour")
    assert ranking(study) == []
    assert "not recorded on 4 of the 4 rows" in study.findings[0].message


def test_a_plants_mtbf_pools_the_up_time_of_its_machines(ledger):
    totals = Overview(ledger).totals
    assert (totals.failures, totals.downtime, totals.cost) == (3, 33, 650)
    # Both ran for the plant's 34 days, and the failure that opens them ended no up time.
    assert totals.mtbf == ((34 * 24 - 7) + (34 * 24 - 26)) / 2
    assert totals.mttr == 3


def test_the_opening_sentence_never_blames_the_rows_that_have_no_label():
    unnamed = row("2024-01-01 00:00", downtime=90)
    belt = row("2024-02-01 00:00", downtime=10, component="Belt")
    study = pareto(build_ledger(history_of(unnamed, belt)), "component")
    assert ranking(study) == [("", 90), ("Belt", 10)]
    assert study.sentence.startswith("Belt accounts for 10")
    assert pareto(build_ledger(history_of(unnamed)), "component").sentence.startswith("Nothing")
