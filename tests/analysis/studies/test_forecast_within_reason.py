"""Forecasts of the records that plants really keep."""

import numpy as np
import pandas as pd
import pytest

from analysis.stats.forecasting.contest import Model, hold_contest
from analysis.stats.forecasting.prediction import Orders, Reason
from analysis.studies.forecast import (
    MEASURES,
    NoSeries,
    Series,
    Settings,
    Step,
    forecast_of,
    series_of,
    wording,
)
from analysis.studies.forecast.doubts import forecast_findings
from analysis.studies.ledger import build_ledger
from analysis.studies.risk.rates import fleet_rates
from tests.histories import history_of, period, row
from tests.real import HISTORIES, real_history

NOISE = np.random.default_rng(0).normal(size=40)


def log(counts, first="2022-01", **fields):
    """So many rows in each month, evenly spaced from its first day to its last."""
    months = pd.period_range(first, periods=len(counts), freq="M")
    return [
        row(f"{month}-{round(day):02}", **fields)
        for month, count in zip(months, counts, strict=True)
        for day in np.linspace(1, month.days_in_month, count)
    ]


def ledger_of(rows, end=None):
    return build_ledger(history_of(*rows), period(end=end))


def codes(forecast):
    return [finding.code for finding in forecast_findings(forecast)]


def typed(values, **settings):
    series = Series("Stops", pd.Period("2020Q1"), np.array(values, dtype=float))
    return forecast_of(series, Settings(**settings))


def test_a_rising_series_rises_until_it_is_held_at_twice_its_worst_period():
    values = 10 * np.arange(1, 17) + NOISE[:16]
    year, decades = typed(values), typed(values, horizon=60, model=Model.ADDITIVE)
    assert year.contest.prediction.mean == pytest.approx([170, 180, 190, 200], rel=0.03)
    assert decades.contest.prediction.mean[-1] == 2 * values.max()
    assert ["held_back" in codes(one) for one in (year, decades)] == [False, True]


def test_typed_orders_that_explode_are_held_too():
    forecast = typed([5, 6, 5, 7, 6, 5, 9, 40], orders=Orders((0, 2, 0)), horizon=12)
    assert [one.expected for one in forecast.estimates][:3] == pytest.approx([71, 80, 80])


def test_a_jump_in_the_last_period_is_not_carried_forward():
    forecast = typed([10, 12, 14, 16, 18, 20, 22, 24, 26, 200])
    assert forecast.contest.entries[Model.NAIVE].reason == Reason.LAST_PERIOD
    assert forecast.total.expected < 200
    assert "sudden_jump" in codes(forecast)


def test_a_jump_widens_the_interval_once():
    values = np.append(50 + NOISE[:9], 500)
    assert hold_contest(values, 4, 4, asked=Model.MEAN).used.widening < 2


def test_a_series_that_is_never_zero_has_a_lower_bound_above_zero():
    assert typed([10, 14, 9, 300, 12, 11, 15, 13]).total.lower > 0
    assert typed([10, 14, 0, 300, 12, 11, 15, 13]).total.lower == 0


def test_failures_are_forecast_at_the_rates_of_the_risk_page():
    rows = log([12] * 4 + [4] * 8) + log([2] * 12, equipment="P-2") + log([0, 1], equipment="P-3")
    ledger = ledger_of(rows)
    rates = fleet_rates(ledger, 365)
    plant, one = (forecast_of(series_of(own)) for own in (ledger, ledger.only([0])))
    assert (plant.model, one.model) == (Model.FAILURES, Model.FAILURES)
    assert plant.total.expected == pytest.approx(365 * (rates.mean.sum() + rates.unlisted))
    assert one.total.expected == pytest.approx(365 * rates.mean[0])


def test_a_late_burst_on_one_machine_does_not_explode():
    rows = log([8] * 10) + log([1, 0, 0, 0, 0, 0, 0, 0, 0, 9], equipment="P-2")
    forecast = forecast_of(series_of(ledger_of(rows)), Settings(60, Model.FAILURES))
    assert 8 < forecast.contest.prediction.unclipped.max() < 17


def test_a_surge_in_the_unfinished_month_is_pointed_out_and_not_made_the_rule():
    surge = log([240], "2023-01")[:160]
    forecast = forecast_of(series_of(ledger_of(log([20] * 12) + surge)))
    january, *later = (one.expected for one in forecast.estimates)
    assert 160 < january < 160 + 20
    assert later == pytest.approx([20] * 11)
    assert codes(forecast)[0] == "sudden_jump"


def test_stray_dates_before_and_after_the_log_are_left_out():
    rows = [row("2019-03-04"), *log([20] * 8 + [6]), row("2023-09-10")]
    forecast = forecast_of(series_of(ledger_of(rows)))
    assert (str(forecast.series.first), list(forecast.series.values)) == ("2022-01", [20] * 8)
    assert forecast.total.expected == pytest.approx(240, rel=0.05)
    assert codes(forecast)[0] == "recording_stopped"


def test_a_machine_is_not_gone_if_the_whole_log_stopped_with_it():
    ledger = ledger_of([*log([20] * 8), row("2024-09-10", equipment="P-2")])
    assert list(series_of(ledger.only([0])).values) == [20] * 8


def test_a_period_that_ends_long_after_the_export_does_not_add_quiet_months():
    assert list(series_of(ledger_of(log([20] * 6), end="2024-01-01")).values) == [20] * 6


def test_costs_count_from_when_they_were_recorded():
    series = series_of(ledger_of(log([9] * 6) + log([9] * 5, "2022-07", total_cost=10)), "cost")
    assert (str(series.first), list(series.values)) == ("2022-07", [90] * 5)
    assert [finding.code for finding in series.findings] == ["recording_started"]


def test_the_rest_between_two_campaigns_is_no_end_of_the_log():
    counts = [30] * 4 + [0] * 8 + [30] * 4 + [0] * 6
    assert list(series_of(ledger_of(log(counts), end="2023-11-01")).values) == counts


@pytest.mark.parametrize("day", ["start_time", "end_time"])
def test_every_month_of_a_history_dated_by_month_is_whole(day):
    months = pd.period_range("2022-01", periods=8, freq="M").repeat(5)
    forecast = forecast_of(series_of(ledger_of([row(str(getattr(m, day).date())) for m in months])))
    assert list(forecast.series.values) == [5] * 8
    assert forecast.total.expected == pytest.approx(60, rel=0.1)


def test_a_machine_that_is_gone_gets_no_forecast():
    ledger = ledger_of(log([6] * 4) + log([6] * 20, equipment="P-2"))
    with pytest.raises(NoSeries, match="after April\xa02022"):
        series_of(ledger.only([0]))


def test_one_bill_that_dwarfs_the_others_is_not_expected_again():
    rows = [*log([5] * 5, total_cost=100), row("2022-03-09", total_cost=90_000)]
    forecast = forecast_of(series_of(ledger_of(rows), "cost"))
    assert forecast.total.expected == pytest.approx(12 * 2600 / 5)
    assert forecast.series.values[2] == 90_500
    assert codes(forecast)[0] == "exceptional_intervention"
    assert "expect about 6,240, and probably" in wording.answer_of(forecast).verdict


def test_a_cost_is_not_forecast_from_two_bills_where_bills_vary_widely():
    rows = log([9] * 5, total_cost=10) + log([1] * 5, total_cost=2000)
    ledger = ledger_of(rows + log([1, 0, 1], equipment="P-2", total_cost=40))
    assert forecast_of(series_of(ledger.only([0]), "cost")).total.expected == 12 * 2090
    with pytest.raises(NoSeries, match="Too few interventions"):
        forecast_of(series_of(ledger.only([1]), "cost"))


def test_downtime_is_shared_between_months_and_never_exceeds_them():
    rows = [row("2022-01-01 00:00", downtime=2), row("2022-02-01 00:00", "2022-04-30 00:00")]
    forecast = forecast_of(series_of(ledger_of(rows, end="2022-05-01"), "downtime"))
    assert list(forecast.series.values) == [2, 28 * 24, 31 * 24, 29 * 24]
    assert [one.upper for one in forecast.estimates[:2]] == [31 * 24, 30 * 24]


@pytest.mark.tour
@pytest.mark.parametrize("name", HISTORIES)
@pytest.mark.parametrize("share", [0.45, 0.6, 0.8, 1])
def test_no_model_runs_away_on_a_real_plant(name, share):
    history = real_history(name)
    cut = (history.first + share * (history.last - history.first)).to_period("M") + 1
    ledger = build_ledger(history, period(end=str(cut)))
    recorded = [one for one in MEASURES if ledger.machines[one].sum() > 0]
    for measure in recorded:
        forecast = forecast_of(series_of(ledger, measure, Step.MONTH))
        # The ceiling is a last resort: on a whole plant, the model in use must not need it.
        assert 0 < forecast.contest.prediction.unclipped.max() < 2 * forecast.series.values.max()
    assert recorded
