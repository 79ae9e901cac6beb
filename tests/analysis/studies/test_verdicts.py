"""What a machine's lives are said to show, from dated rows to the words."""

import numpy as np
import pandas as pd
import pytest
from scipy import special

from analysis.charts.paper import paper_chart
from analysis.stats.fitting import FitOptions
from analysis.stats.total_time import Rate
from analysis.studies.family import compare
from analysis.studies.ledger import build_ledger
from analysis.studies.life import Choice, fleet_lives, life_findings, life_of, with_choice
from analysis.studies.life.comparison import candidates
from analysis.studies.life.figures import interval_figure, law_figures, reliability_figures
from analysis.studies.no_law import no_law_of
from analysis.studies.repairable.repair_quality import repair_quality_of
from equipment.history import History
from tests.histories import machine_of, row
from tests.real import HISTORIES, real_history

NEW_YEAR = pd.Timestamp("2015-01-01")


def plant(betas, mean, days, timed=False, downtime=np.nan):
    """A simulated machine for each of `betas`, with a mean life of `mean` days."""
    betas, rng = np.array(betas, dtype=float)[:, None], np.random.default_rng(4)
    lives = rng.weibull(betas, (betas.size, int(2 * days / mean) + 30))
    lives *= mean / special.gamma(1 + 1 / betas)
    moments = np.cumsum(lives + np.nan_to_num(downtime) / 24, axis=1)
    machine, rank = np.nonzero(moments < days)
    start = NEW_YEAR + pd.to_timedelta(moments[machine, rank], "D")
    rows = {
        "equipment": [f"M{number:04}" for number in machine],
        "start": start.floor("s" if timed else "D"),
        "start_timed": timed,
        "downtime": downtime,
    }
    return build_ledger(History.of_rows(pd.DataFrame(rows), "h"))


def of_quantiles(beta, n):
    """A machine whose `n` timed lives are its law's own quantiles, in a shuffled order."""
    lives = 100 * (-np.log((np.arange(n) + 0.5) / n)) ** (1 / beta)
    hours = np.cumsum(np.random.default_rng(0).permutation(lives))
    rows = {"equipment": "M", "start": NEW_YEAR + pd.to_timedelta(hours, "h"), "start_timed": True}
    return build_ledger(History.of_rows(pd.DataFrame(rows), "h")).machine(0)


@pytest.mark.parametrize(
    ("mean", "days", "downtime"), [(3, 20, np.nan), (3, 730, 5), (20, 150, 5), (20, 1800, np.nan)]
)
def test_a_plant_with_no_wear_dated_by_day_is_not_said_to_wear(mean, days, downtime):
    ledger = plant([1] * 250, mean, days, downtime=downtime)
    assert ledger.machines["failures"].sum() == len(ledger.history.rows)
    fitted = [life for life in fleet_lives(ledger).values() if life.law]
    assert np.mean([life.beta_bounds[0] > 1 for life in fitted]) < 0.1
    assert np.mean([life.verdict.startswith("Wears out") for life in fitted]) < 0.01


def test_a_plant_that_wears_is_said_to():
    lives = fleet_lives(plant([2.5] * 40, 30, 730)).values()
    assert np.median([life.law.beta for life in lives]) == pytest.approx(2.5, rel=0.08)
    assert all(life.verdict.startswith("Wears out") for life in lives)


def test_a_machine_that_wears_stands_out_from_those_that_only_seem_to():
    ledger = plant([3] + [1] * 300, 30, 500, timed=True)
    worn, *others = fleet_lives(ledger).values()
    seeming = [index + 1 for index, life in enumerate(others) if life.law and life.shape[1] > 1]
    assert worn.wear == 1
    assert len(seeming) > 15
    assert sum(life.wear == 1 for life in others) <= 1
    alone = life_of(ledger.machine(seeming[0]))
    assert alone.verdict == others[seeming[0] - 1].verdict
    assert alone.verdict.startswith("Wear is possible, but not proved")


@pytest.mark.parametrize("beta", [0.95, 1.05])
def test_a_shape_near_one_is_random_however_tight_its_bounds(beta):
    machine = of_quantiles(beta, 3000)
    life = life_of(machine)
    assert not life.beta_bounds[0] < 1 < life.beta_bounds[1]
    assert (life.wear, life.verdict[:15]) == (0, "Fails at random")
    assert no_law_of(machine).rate == Rate.CONSTANT


def test_a_repaired_machine_has_bursts_where_parts_have_early_failures():
    machine = of_quantiles(0.5, 60)
    parts = machine_of(*(row(tbf=life) for life in machine.lives.time))
    assert life_of(machine).verdict.startswith("Failures come in bursts")
    assert "cause that keeps coming back" in life_findings(machine.ledger)[0][-1].remedy
    assert no_law_of(machine).answer.verdict == "Failures come in bursts."
    assert life_of(parts).verdict.startswith("Fails early")
    assert "early part of the bathtub" in no_law_of(parts).answer.detail


@pytest.mark.parametrize("beta", [None, 2])
def test_dates_that_stand_for_months_give_no_law_and_say_why(beta):
    machine = machine_of(*(row(f"2024-{month:02}-01") for month in (1, 2, 2, 4, 5, 7, 8, 11)))
    life = life_of(with_choice(machine.ledger, Choice(FitOptions(beta=beta))).machine(0))
    assert life.law is None
    assert "dated by month" in life.verdict
    assert "dated by month" in no_law_of(machine).answer.detail


def test_the_methods_with_no_law_work_on_dated_lives():
    machine = plant([2.5], 5, 300).machine(0)
    study, life = no_law_of(machine), life_of(machine)
    assert study.rate == Rate.RISING
    assert study.curve.median == pytest.approx(4.87 * 24, rel=0.12)
    assert repair_quality_of(machine).verdict.startswith("Repairs restore the machine")
    assert law_figures(life)[0].note.endswith("{:.2f}–{:.2f}".format(*life.beta_bounds))


def test_a_mean_life_that_rests_on_unseen_ages_is_withheld():
    days = ["2024-01-10", "2024-01-10", "2024-01-10", "2024-01-11", "2024-01-15"]
    machine = machine_of(*map(row, days), end="2025-01-01")
    life = life_of(machine)
    assert life.law.mean > machine.figures.up
    assert "go by the MTBF" in reliability_figures(machine, life)[0].note


def test_ages_that_nobody_watched_leave_no_curve_of_their_own():
    machine = machine_of(*(row(tbf=30 + 2 * n, tbf_entry=20 + n) for n in range(8)))
    study = no_law_of(machine)
    assert study.curve is None
    assert "unwatched_ages" in [finding.code for finding in study.answer.findings]


@pytest.mark.tour
@pytest.mark.parametrize("name", HISTORIES)
def test_a_real_plant_has_bursts_but_neither_early_failures_nor_a_crowd_that_wears(name):
    fitted = [life for life in fleet_lives(build_ledger(real_history(name))).values() if life.law]
    assert any(life.in_bursts for life in fitted)
    assert not any(life.verdict.startswith("Fails early") for life in fitted)
    assert np.mean([life.wear == 1 for life in fitted]) <= 0.02


def test_nothing_is_shown_of_ages_that_dates_cannot_show():
    machine = plant([0.5], 1, 200).machine(0)
    estimate = life_of(machine).estimate
    assert interval_figure(estimate, 0.9).value == "under a day"
    assert no_law_of(machine).answer.figures[0].value == "under a day"
    ages = np.array(paper_chart(estimate).figure.data[-1].x)
    assert np.count_nonzero(ages < 12) == 1
    assert np.unique(ages).size == ages.size > 40
    assert "within a day" in repair_quality_of(machine).detail


def test_a_normal_law_gains_nothing_from_the_ages_below_zero():
    ranked = candidates(plant([0.5], 1, 200).lives, ["normal", "exponential", "weibull"], 0.9, "h")
    assert [each.law for each in ranked] == ["weibull", "exponential", "normal"]


def test_unlike_machines_are_compared_on_dated_lives_and_their_mix_is_not_called_bursts():
    rows = [plant([1], mean, 400).history.rows.assign(equipment=f"M{mean}") for mean in (2, 25)]
    both = pd.concat(rows)[["equipment", "start", "start_timed"]]
    comparison = compare(build_ledger(History.of_rows(both.reset_index(drop=True), "h")))
    assert comparison.answer.verdict.startswith("These machines do not fail alike")
    assert comparison.pooled.shape[2] < 1
    assert "bursts" not in comparison.answer.detail
    assert all(curves.reliability for curves in comparison.curves)
