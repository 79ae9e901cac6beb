"""Pooled, recent failure rates, against simulated plants whose rates are known."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analysis.studies.ledger import build_ledger
from analysis.studies.risk.rates import fleet_rates
from equipment.history import History
from tests.histories import history_of, period, row
from tests.plants import FIRST_DAY, plant_of, random_failures


def test_the_rates_are_nearer_the_truth_than_each_machines_own_count():
    rng = np.random.default_rng(1)
    true = rng.gamma(2, 1 / 400, 300)
    ledger = build_ledger(plant_of(random_failures(rng, true, 400)))
    rates = fleet_rates(ledger)
    own = ledger.machines["failures"].to_numpy() / 400
    assert np.mean((rates.mean - true) ** 2) < 0.7 * np.mean((own - true) ** 2)
    assert rates.mean.sum() == pytest.approx(true.sum(), rel=0.15)
    assert (own == 0).any()
    assert (rates.mean > 0).all()


def test_the_rates_follow_a_change_and_a_machine_that_is_gone():
    rng = np.random.default_rng(2)
    days = random_failures(rng, np.full(12, 0.2), 700)
    days[0] = days[0][days[0] < 350]
    days[1] = np.concatenate([days[1], rng.uniform(500, 700, 160)])
    rates = fleet_rates(build_ledger(plant_of(days))).mean
    assert rates[0] < 0.05
    assert 0.6 < rates[1] < 1.3  # it was 0.2, and is 1
    assert rates[2:].mean() == pytest.approx(0.2, rel=0.2)


def test_nothing_after_the_period_is_used():
    days = random_failures(np.random.default_rng(3), np.full(20, 0.05), 600)
    until = period(end=FIRST_DAY + pd.Timedelta(days=300))
    whole = plant_of([*days, np.arange(400, 600)])
    newcomer = (whole.rows["machine"] == 20) & (whole.rows["kind"] == "inspection")
    later = fleet_rates(build_ledger(replace(whole, rows=whole.rows[~newcomer]), until))
    alone = fleet_rates(build_ledger(plant_of([one[one < 300] for one in days]), until))
    assert later.mean[:20] == pytest.approx(alone.mean, rel=1e-6)


@pytest.mark.parametrize("stray", [-30_000, 9_000])
def test_a_mistyped_year_changes_no_rate(stray):
    days = random_failures(np.random.default_rng(4), np.full(10, 0.1), 500)
    clean = fleet_rates(build_ledger(plant_of(days)))
    days[0] = np.append(days[0], stray)
    assert fleet_rates(build_ledger(plant_of(days))).mean == pytest.approx(clean.mean, rel=0.1)


def test_failures_dated_by_month_give_their_daily_rate():
    months = pd.date_range("2022-01-01", periods=24, freq="MS")
    rows = pd.DataFrame({"equipment": "P-1", "start": months.repeat(6)})
    rate = fleet_rates(build_ledger(History.of_rows(rows))).mean
    assert rate == pytest.approx([6 / 30.4], rel=0.1)


def test_a_list_has_the_rate_of_its_mtbf_and_a_retired_machine_has_none():
    listed = [row(equipment="list", tbf=hours) for hours in (100, 200, 420)]
    dated = [row(f"2024-0{month}-10", equipment=code) for code in "AB" for month in (1, 3, 5)]
    history = history_of(*listed, *dated)
    retired = pd.Series([None, "2024-04-01", None], dtype="datetime64[s]")
    history = replace(history, machines=history.machines.assign(retired=retired))
    rates = fleet_rates(build_ledger(history))
    assert (rates.shape[0], rates.rate[0]) == (3, 30)
    assert np.isnan(rates.mean[1])
    assert rates.mean[2] > 0


@pytest.mark.parametrize("dates", [["2024-01-10"], ["2024-01-10 08:00", "2024-01-11 09:00"]])
def test_the_shortest_history_has_a_finite_rate(dates):
    assert np.isfinite(fleet_rates(build_ledger(history_of(*map(row, dates)))).mean).all()
