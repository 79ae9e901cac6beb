"""Which changes a review calls more than chance."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from analysis.stats._unusual import chance_of
from analysis.studies._book.book import book_of
from analysis.studies.review import Span
from analysis.studies.review._study import WHOLE, comparison_of, looking_back
from tests.reviews import bursty_rows, ledger_of, with_more


@pytest.fixture(scope="module")
def rows():
    return bursty_rows(np.random.default_rng(5), days=425, monthly=80)


def february(rows):
    return looking_back(comparison_of(book_of(ledger_of(rows)), Span.named("2023-02")), WHOLE, {})


def test_the_chance_is_students_on_cube_roots():
    earlier = np.array([90.0, 140, 110, 75, 160, 120])
    expected = stats.ttest_ind([np.cbrt(260)], np.cbrt(earlier)).pvalue
    assert chance_of(260, earlier, events=116) == pytest.approx(expected)


def test_a_few_equal_months_do_not_make_one_more_failure_a_change():
    assert chance_of(3, np.full(12, 2.0), events=2) > 0.3
    assert chance_of(1, np.zeros(12), events=0) > 0.01


@pytest.mark.tour
def test_bursts_seldom_raise_an_alarm():
    ledger = ledger_of(bursty_rows(np.random.default_rng(2), days=1096, burst=3))
    months = [Span.named("2024-12").shifted(-back) for back in range(20)]
    assert sum(bool(comparison_of(book_of(ledger), month).changes) for month in months) <= 2


def test_a_real_rise_is_marked_with_the_machines_behind_it(rows):
    assert february(rows).data["changes"] == []
    review = february(with_more(np.random.default_rng(0), rows, "2023-02", 160, [3, 7]))
    change = review.data["changes"][0]
    assert (change["indicator"], change["higher"]) == ("failures", True)
    assert sorted(change["equipment"]) == ["M-3", "M-7"]
    assert change["usual"] == pytest.approx(80 * 28 / 30.4, rel=0.2)
    assert "That rise is beyond the usual swings" in review.verdict[0]


def test_one_invoice_is_named_and_is_no_change(rows):
    invoice = {"equipment": "M-2", "start": pd.Timestamp("2023-02-09"), "total_cost": 5e7}
    review = february(pd.concat([rows, pd.DataFrame([invoice])]))
    assert review.data["changes"] == []
    assert "A single job on M-2 makes 100% of the cost." in review.remarks


def test_a_jump_across_the_plant_is_taken_for_a_change_of_logging(rows):
    rng = np.random.default_rng(0)
    for month in ("2023-01", "2023-02"):
        rows = with_more(rng, rows, month, 400, range(30))
    review = looking_back(comparison_of(book_of(ledger_of(rows)), Span.named("2023-01")), WHOLE, {})
    assert [one.code for one in review.findings] == ["recording_changed"]
    assert review.verdict == review.data["changes"] == []
    assert [point.change for point in review.readings[0].against] == ["", ""]


def test_a_jump_on_three_machines_of_a_small_plant_is_not_taken_for_one():
    rng = np.random.default_rng(1)
    rows = with_more(rng, bursty_rows(rng, machines=12, days=424), "2023-02", 200, [0, 1, 2])
    review = february(rows)
    assert review.findings == []
    assert sorted(review.data["changes"][0]["equipment"]) == ["M-0", "M-1", "M-2"]


def test_three_months_are_too_few_to_judge_by(rows):
    review = february(rows[rows["start"] >= "2022-11-01"])
    assert review.verdict == ["The history is too short to tell a real change from chance."]
