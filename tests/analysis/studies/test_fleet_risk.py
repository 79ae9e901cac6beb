"""The risk of every machine, against simulated plants whose true chances are known."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analysis.studies.ledger import build_ledger
from analysis.studies.policy.sentences import chance_text
from analysis.studies.risk import fleet_risk, machine_risk
from tests.histories import history_of, period, row
from tests.plants import FIRST_DAY, plant_of, random_failures, wearing_failures


def risk_of(days, span=30, **columns):
    return fleet_risk(build_ledger(plant_of(days, **columns)), span).machines.sort_index()


def test_random_failures_get_their_true_chance_even_with_none_on_record():
    rng = np.random.default_rng(1)
    rates = rng.gamma(1.5, 1 / 250, 400)
    risk = risk_of(random_failures(rng, rates, 600))
    true, never = -np.expm1(-30 * rates), risk["failures"] == 0
    assert np.abs(risk["chance"] - true).mean() < 0.06
    assert risk["chance"][never].mean() == pytest.approx(true[never].mean(), abs=0.025)
    assert (risk["expected"] >= risk["chance"]).all()
    assert risk["wear"].mean() < 0.1


def test_bursts_raise_the_number_expected_and_not_the_chance():
    bursts = random_failures(np.random.default_rng(2), np.full(60, 1 / 60), 700)
    risk = risk_of([np.repeat(own, 4) for own in bursts])
    assert risk["expected"].mean() == pytest.approx(4 * 30 / 60, rel=0.2)
    assert risk["chance"].mean() == pytest.approx(1 - np.exp(-30 / 60), abs=0.06)


def test_where_machines_wear_their_age_counts():
    days = wearing_failures(np.random.default_rng(3), np.full(60, 100), 3, 1100)
    risk, age = risk_of(days), 1100 - np.array([own[-1] for own in days])
    true = -np.expm1((age / 100) ** 3 - ((age + 30) / 100) ** 3)
    assert np.abs(risk["chance"] - true).mean() < 0.4 * np.abs(true.mean() - true).mean()
    assert risk["wear"].mean() > 0.8


def test_the_calm_start_of_a_period_counts_as_time_watched():
    history = history_of(row("2024-01-05"), row("2024-02-15"))
    risk = fleet_risk(build_ledger(history, period("2024-02-01", "2024-02-16")), 30)
    assert risk.machines["expected"].item() == pytest.approx(30 / 15, abs=1.1)


def test_a_machine_that_is_gone_has_a_small_chance():
    days = random_failures(np.random.default_rng(4), np.full(10, 0.1), 800)
    days[0] = days[0][days[0] < 400]
    chance = risk_of(days)["chance"]
    assert chance[0] < 0.4 < 0.85 < chance[1:].min()


def test_one_invoice_does_not_head_the_ranking_and_steady_costs_do():
    days = [np.arange(offset, 600, 30.0) for offset in range(12)]
    costs = np.full((12, 20), 100.0)
    costs[3, 5], costs[7] = 1e6, 400
    risk = fleet_risk(build_ledger(plant_of(days, total_cost=costs.ravel())))
    assert (risk.ranked_by, risk.machines.index[0]) == ("cost", 7)
    assert risk.machines.at[3, "cost_each"] < 130


def test_nothing_after_the_period_moves_a_chance_or_a_loss():
    rng = np.random.default_rng(5)
    days = [*wearing_failures(rng, np.full(15, 40), 2, 700), np.arange(500, 700.0)]
    whole = plant_of(days, downtime=rng.exponential(3, sum(map(len, days))))
    cut = FIRST_DAY + pd.Timedelta(days=400)
    rows = whole.rows[(whole.rows["machine"] < 15) | whole.rows["downtime"].notna()]
    exported = replace(whole.only(range(15)), rows=rows[rows["start"] < cut], last=cut)
    then, since = (
        fleet_risk(build_ledger(history, period(end=cut))).machines
        for history in (exported, replace(whole, rows=rows))
    )
    columns = ["chance", "downtime_each"]
    pd.testing.assert_frame_equal(then[columns], since.loc[then.index, columns], rtol=1e-6)
    assert since.at[15, "chance"] < 0.15


def test_a_machine_alone_is_told_what_the_ranking_says():
    ledger = build_ledger(plant_of(random_failures(np.random.default_rng(6), [0.03, 0.01, 0], 500)))
    for machine, chance in fleet_risk(ledger, 14).machines["chance"].items():
        assert machine_risk(ledger.machine(machine), 14).verdict.startswith(chance_text(chance))
    assert "no failure on record" in machine_risk(ledger.machine(2)).detail


def test_a_list_of_lives_has_its_law_beside_machines_with_dates():
    listed = [row(equipment="list", tbf=hours) for hours in (200, 280)]
    ledger = build_ledger(history_of(*listed, row("2024-01-10"), row("2024-03-10")))
    risk = fleet_risk(ledger, 5).machines.sort_index()
    assert risk["pooled"].tolist() == [False, True]
    assert risk.loc[0, ["chance", "expected"]].tolist() == pytest.approx([1 - np.exp(-0.5), 0.5])


@pytest.mark.parametrize("span", [1, 30, 3650])
@pytest.mark.parametrize("days", [[[0]], [[0, 0, 1], []], [[3, 9, 40], [200]], [range(90)]])
def test_a_thin_history_gives_a_chance_and_no_error(days, span):
    risk = risk_of([np.array(own, dtype=float) for own in days], span)
    assert risk["chance"].between(0, 1, inclusive="neither").all()
    assert np.isfinite(risk["expected"]).all()


def test_failures_that_stop_while_other_work_goes_on_are_pointed_out():
    failures = [row(str(FIRST_DAY + pd.Timedelta(days=day))) for day in range(200)]
    visits = [row(f"2020-{month:02}-20", kind="inspection") for month in range(7, 13)]
    codes = [
        [one.code for one in machine_risk(build_ledger(history_of(*rows)).machine(0)).findings]
        for rows in ([*failures, *visits], [*failures, visits[0]])
    ]
    assert codes == [["failures_stop"], []]


def test_work_that_is_only_scheduled_does_not_lower_the_risk():
    today = pd.Timestamp.now().normalize()
    failures = [row(str(today - pd.Timedelta(days=day))) for day in range(200)]
    scheduled = row(str(today + pd.Timedelta(days=40)), kind="preventive")
    assert fleet_risk(build_ledger(history_of(*failures, scheduled))).expected == pytest.approx(
        30, 0.05
    )


def test_a_machine_that_never_failed_is_riskier_in_a_frail_family():
    frail = np.arange(400) < 100
    history = plant_of(
        random_failures(np.random.default_rng(7), np.where(frail, 2, 0.2) / 600, 600)
    )
    history.machines["family"] = np.where(frail, "Pumps", "Tanks")
    risk = fleet_risk(build_ledger(history)).machines.sort_index()
    never = risk["failures"] == 0
    assert risk["chance"][never & frail].mean() > 2 * risk["chance"][never & ~frail].mean()


def test_no_more_downtime_is_expected_than_the_span_holds():
    busy = risk_of([np.repeat(np.arange(0, 200.0), 3)], span=10, downtime=11.0)
    assert busy.at[0, "downtime"] <= 240 < 11 * busy.at[0, "expected"]


def test_a_history_dated_by_month_ends_with_its_month_and_gives_no_age():
    months = pd.date_range("2022-01-01", periods=24, freq="MS")
    risk = fleet_risk(build_ledger(history_of(*(row(str(month.date())) for month in months))))
    assert risk.now == pd.Timestamp("2024-01-01")
    assert risk.machines.at[0, "wear"] == 0
    assert risk.expected == pytest.approx(1, rel=0.2)
