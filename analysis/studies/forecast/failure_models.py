"""The machines' present failure rates, as the history stood at the end of a period."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.stats.forecasting.drift import with_drift
from analysis.stats.forecasting.failures import Fleet, fleet_forecast
from analysis.stats.forecasting.prediction import CannotForecast, Prediction, Reason
from analysis.stats.forecasting.simple import mean_forecast
from analysis.stats.laws import quiet
from analysis.stats.lives import Floats
from analysis.studies.forecast._amounts import amounts_of, plant_of
from analysis.studies.forecast.series import Series
from analysis.studies.ledger import Ledger
from analysis.studies.risk._records import ledger_before
from analysis.studies.risk.rates import fleet_rates
from equipment.calendars import CONTINUOUS

MOST_ROWS = 100_000  # for a back-test, which builds the plant's ledger again at each date
UNLISTED = "unlisted_share"


@quiet()
def from_failure_models(series: Series, whole: Ledger, known: int, horizon: int) -> Prediction:
    """Each machine at the rate that the Risk page gives it over the same span. None goes faster.

    `whole` is the ledger of the series, with all its dates.
    """
    values = series.values[:known]
    edges = pd.period_range(series.first, periods=known + horizon + 1).start_time
    if not values.any():
        return mean_forecast(values, horizon)
    plant = plant_of(whole)
    cut = None if known == series.values.size and not series.stops_early else edges[known]
    rates, unlisted = _rates(plant, cut, (edges[-1] - edges[known]).days)
    if len(whole.machines) < len(plant.machines):
        rates, unlisted = rates.loc[whole.machines.index], 0.0
    else:
        rates = rates.assign(mean=rates["mean"].where(rates["listed"], 0))
    if not rates["mean"].sum():
        raise CannotForecast(Reason.NO_FAILURES)
    amounts = amounts_of(whole, series.measure)
    amounts = amounts[amounts["start"].between(edges[0], edges[known], inclusive="left")]
    failures = amounts_of(whole, "failures")
    failures = failures[failures["start"].between(edges[0], edges[known], inclusive="left")]
    fleet = _fleet(rates, unlisted, amounts, failures, CONTINUOUS.to_hours(edges), known)
    prediction = fleet_forecast(values, fleet)
    at_past_pace = (fleet.of_failures + fleet.planned) @ fleet.exposure[:, known:]
    prediction = with_drift(prediction, values, series.step.season, prediction.mean - at_past_pace)
    share = unlisted / (unlisted + rates["mean"].sum())
    return replace(prediction, parameters={UNLISTED: float(share)} if share else {})


def _rates(plant: Ledger, cut: pd.Timestamp | None, days: int) -> tuple[pd.DataFrame, float]:
    """By machine, its failures a day and its window; and the failures a day of the unlisted."""
    key = ("forecast rates", cut, days)
    if key not in plant.memo:
        if cut is not None and len(plant.rows) > MOST_ROWS:
            raise CannotForecast(Reason.TOO_LARGE)
        ledger = plant if cut is None else ledger_before(plant, cut)
        rates = fleet_rates(ledger, days)
        table = ledger.machines[["start", "end"]].assign(
            mean=np.nan_to_num(rates.mean),
            shape=np.nan_to_num(rates.shape, nan=1),
            listed=ledger.machines["interventions"] > 0,
        )
        plant.memo[key] = table, rates.unlisted
    table, unlisted = plant.memo[key]
    return table, unlisted


def _fleet(
    rates: pd.DataFrame,
    unlisted: float,
    amounts: pd.DataFrame,
    failures: pd.DataFrame,
    edges: Floats,
    known: int,
) -> Fleet:
    def by_machine(events: pd.DataFrame) -> Floats:
        sums = events.groupby("machine")["amount"].sum().clip(lower=0)
        return sums.reindex(rates.index, fill_value=0).to_numpy(float)

    seen = by_machine(failures)
    of_failures, planned = (by_machine(amounts[amounts["failure"] == one]) for one in (True, False))
    exposure = _exposure(rates, edges, known)
    # The failures of machines that the record has yet to mention are like the others.
    daily = rates["mean"].to_numpy() * (1 + unlisted / rates["mean"].sum())
    expected = seen[:, None] * exposure
    expected[:, known:] = np.outer(daily, np.diff(edges[known:]) / 24)
    return Fleet(expected, exposure, seen, of_failures, planned, np.ones(seen.size))


def _exposure(rates: pd.DataFrame, edges: Floats, known: int) -> Floats:
    """The share of each machine's time in the series that each period stands for."""
    start, end = (CONTINUOUS.to_hours(rates[name])[:, None] for name in ("start", "end"))
    stopped = (end < np.nanmax(end)) | (rates[["mean"]].to_numpy() == 0)
    start = np.maximum(start, edges[0])
    end = np.where(stopped, np.minimum(end, edges[known]), edges[known])
    # A machine that has just arrived has not shown its pace yet.
    start = np.minimum(start, end - (edges[1] - edges[0]))
    time = np.nan_to_num((edges - start) / (end - start))
    return np.diff(time.clip(0, np.where(stopped, 1, np.inf)))
