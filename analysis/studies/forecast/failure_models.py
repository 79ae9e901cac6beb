"""The machines' failure models, fitted to the history as it stood at the end of a period."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.stats.forecasting.drift import with_drift
from analysis.stats.forecasting.failures import Fleet, fleet_forecast, renewals_ahead
from analysis.stats.forecasting.prediction import CannotForecast, Prediction, Reason
from analysis.stats.laws import Weibull, quiet
from analysis.stats.lives import Floats
from analysis.stats.repairable.power_law import fit_power_law
from analysis.stats.repairable.trend import trend_test
from analysis.stats.weibull import fit_weibull
from analysis.studies.forecast.series import Series, amounts_of
from analysis.studies.ledger import Ledger, Period, build_ledger
from analysis.studies.repairable.successions import failures_by_age
from equipment.calendars import CONTINUOUS

MOST_ROWS = 100_000
_FEWEST_FAILURES = 5


@quiet()
def from_failure_models(series: Series, whole: Ledger, known: int, horizon: int) -> Prediction:
    """A power law for a machine with a trend, else a Weibull law or a constant rate."""
    if len(whole.rows) > MOST_ROWS:
        raise CannotForecast(Reason.TOO_LARGE)
    values, edges = (
        series.values[:known],
        pd.period_range(series.first, periods=known + horizon + 1),
    )
    if not values.any():
        raise CannotForecast(Reason.NO_FAILURES)
    ledger = _as_it_stood(whole, edges[0].start_time, edges[known].start_time)
    if not ledger.machines["failures"].sum():
        raise CannotForecast(Reason.NO_FAILURES)
    hours = CONTINUOUS.to_hours(edges.start_time)
    prediction = fleet_forecast(values, _fleet(ledger, series.measure, hours, known))
    return with_drift(prediction, values, series.step.season)


def _as_it_stood(ledger: Ledger, start: pd.Timestamp, end: pd.Timestamp) -> Ledger:
    """Later rows are taken away, not just left outside the window: they would pick the clocks."""
    history = ledger.history
    rows, readings = history.rows, history.readings
    past = replace(
        history,
        rows=rows[rows["start"] < end],
        readings=readings[readings["taken"] < end],
        last=end,
    )
    return build_ledger(past, Period(start, end), ledger.scope)


def _fleet(ledger: Ledger, measure: str, edges: Floats, known: int) -> Fleet:
    machines = ledger.machines
    start, end = (CONTINUOUS.to_hours(machines[name])[:, None] for name in ("start", "end"))
    retired = end < edges[known]
    # In a machine's own time, 0 is the start of its observation and 1 the end.
    time = np.nan_to_num((edges - start) / (end - start), posinf=0).clip(
        0, np.where(retired, 1, np.inf)
    )
    seen, beta = machines["failures"].fillna(0).to_numpy(), _trend_betas(ledger)
    drifting = np.isfinite(beta) & (seen >= _FEWEST_FAILURES)
    beta = np.where(drifting, beta, 1)
    failures = seen[:, None] * np.diff(time ** beta[:, None])
    ageing, renewals = _renewals(ledger, (end - start)[:, 0], np.diff(edges[known:]))
    steady = (~drifting & ~retired[:, 0])[ageing]
    failures[ageing[steady], known:] = renewals[steady]
    amounts = amounts_of(ledger, measure)
    group, amount = ledger.groups_of(amounts), amounts["amount"].fillna(0).to_numpy()
    of_failures, planned = (
        np.bincount(group, amount * which, len(machines)).clip(min=0)
        for which in (amounts["failure"].to_numpy(), ~amounts["failure"].to_numpy())
    )
    # Fisher's information on the power law, for its rate in the middle of the horizon.
    slope = 1 + beta * np.log(np.maximum(time[:, known:].mean(axis=1), 1))
    return Fleet(failures, np.diff(time), seen, of_failures, planned, 1 + drifting * slope**2)


def _trend_betas(ledger: Ledger) -> Floats:
    """The power law's β across renewals, which will go on; NaN for a machine with no trend."""
    history = failures_by_age(ledger, np.ones(len(ledger.machines), dtype=bool))
    drifting = trend_test(history).direction != 0
    return np.where(drifting, fit_power_law(history).beta if drifting.any() else np.nan, np.nan)


def _renewals(ledger: Ledger, observed: Floats, lengths: Floats) -> tuple[np.ndarray, Floats]:
    """The lines of the machines whose present age matters, and their failures in each period.

    It does not where a machine fails many times a period. Nor is the law of use for one that is
    renewed before it fails: its past rate already holds the effect of that maintenance.
    """
    machines, fits = ledger.machines, fit_weibull(ledger.lives)
    period = machines["up"].to_numpy() / observed * lengths.mean()  # on the machine's own clock
    eta, age = fits.eta / period, machines["age"].to_numpy() / period
    law = Weibull(fits.beta, eta)
    renewed = machines.index.isin(ledger.stops.loc[ledger.stops["renewed"], "machine"])
    plausible = law.cumulative_hazard(age) < 20
    fitted = (ledger.lives.failures >= _FEWEST_FAILURES) & (fits.beta > 0.5) & (fits.beta < 20)
    lines = np.flatnonzero(fitted & plausible & ~renewed & (law.mean > 1))
    if not lines.size:
        return lines, np.zeros((0, lengths.size))
    return lines, renewals_ahead(fits.beta[lines], eta[lines], age[lines], lengths.size)
