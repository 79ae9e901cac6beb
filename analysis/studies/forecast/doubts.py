"""How far a forecast can be trusted."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext as _

from analysis.stats.forecasting.contest import Model
from analysis.stats.forecasting.prediction import Reason
from analysis.studies.findings import Finding
from analysis.studies.forecast.names import MODEL_NAMES, REASONS
from analysis.studies.forecast.outlook import Forecast
from analysis.studies.forecast.series import Series, period_name
from analysis.studies.trend import p_text
from fmdsite._naming import named
from fmdsite.display import day, money, number

_FEWEST_ACTIVE_PERIODS = 6
_UNLIKELY = 0.02
_JUMP, _FEWEST_BEFORE_A_JUMP = 2, 4
# A drift is pointed out from this chance, if it would move the total by this share.
_LIKELY_DRIFT, _NOTABLE_SHIFT = 0.75, 0.05


def forecast_findings(forecast: Forecast) -> list[Finding]:
    series = forecast.series
    found = [
        *_held_back(forecast),
        *_jump(forecast),
        *_of_model(forecast),
        *_drift(forecast),
        *_of_length(forecast),
        *_gap(series),
        *_stale(forecast),
        *_of_costs(series),
    ]
    return sorted(
        [*found, *series.findings],
        key=lambda finding: (not finding.warning, finding.code != "recording_stopped"),
    )


def _held_back(forecast: Forecast) -> Iterator[Finding]:
    prediction, exceptional = forecast.contest.prediction, forecast.exceptional
    held = np.flatnonzero(prediction.unclipped > prediction.mean * (1 + 1e-9))
    if held.size:
        yield Finding(
            "held_back",
            _("The model runs away from %(period)s, so it is capped.")
            % {"period": period_name(forecast.periods[held[0]])},
            _(
                "No forecast exceeds twice the worst period on record, or the time available. Use "
                "a shorter horizon, or another model."
            ),
        )
    if exceptional:
        unit = forecast.series.unit
        yield Finding(
            "exceptional_intervention",
            _(
                "One intervention, on %(code)s on %(date)s, came to %(amount)s. It is not expected "
                "again, and counts as the next largest: %(next)s."
            )
            % {
                "code": named(exceptional.code, exceptional.name),
                "date": day(exceptional.start),
                "amount": money(exceptional.amount, unit),
                "next": money(exceptional.next_largest, unit),
            },
            _("Check that row. If such a job can come back, add a reserve for it."),
        )


def _jump(forecast: Forecast) -> Iterator[Finding]:
    *before, last = forecast.series.values
    busy = np.count_nonzero(before) >= _FEWEST_BEFORE_A_JUMP
    rates = forecast.contest.entries.get(Model.FAILURES)
    surge = rates and rates.reason == Reason.LAST_PERIOD and forecast.series.measure == "failures"
    remedy = _("One period cannot tell a one-off from a lasting rise. Find out which it was.")
    if rates and surge and forecast.model != Model.FAILURES:
        message = _(
            "The last weeks had far more failures than any before. If that pace holds, as the "
            "Risk page supposes, the total will be about %(total)s."
        )
        total = number(float(f"{forecast.expected_by(rates):.3g}"))
        yield Finding("sudden_jump", message % {"total": total}, remedy)
    elif busy and last > _JUMP * max(before) and not forecast.exceptional:
        yield Finding(
            "sudden_jump",
            _("%(period)s is over twice any period before it.")
            % {"period": period_name(forecast.periods[0] - 1)},
            remedy,
        )


def _of_model(forecast: Forecast) -> Iterator[Finding]:
    asked, test = forecast.settings.model, forecast.residual_test
    if asked and asked != forecast.model:
        entry = forecast.contest.entries.get(asked)
        reason = REASONS[entry.reason] if entry and entry.reason else _("It needs a history")
        yield Finding(
            "fallback",
            _("“%(model)s” gives no forecast. %(reason)s.")
            % {"model": MODEL_NAMES[asked], "reason": reason},
            _("“%(model)s” is used instead.") % {"model": MODEL_NAMES[forecast.model]},
        )
    elif forecast.contest.origins and not forecast.contest.used.score:
        yield Finding(
            "untested_model",
            _("This model could not be back-tested on this series."),
            _("Its intervals may be too narrow. Prefer the automatic choice."),
        )
    if test and test.p_value < 0.05:
        yield Finding(
            "residual_pattern",
            _("The model's past errors follow a pattern (%(p)s).") % {"p": p_text(test.p_value)},
            _("It misses a trend, a season or a change. Compare the models, or use recent dates."),
        )
    if (forecast.contest.prediction.unclipped < -1e-9).any():
        yield Finding(
            "clipped",
            _("The model falls below zero for some periods, which are shown as zero."),
            _("A fall seldom lasts that long. Use a shorter horizon, or another model."),
        )


def _drift(forecast: Forecast) -> Iterator[Finding]:
    drift, total = forecast.contest.prediction.drift, forecast.total.expected
    if not drift or drift.chance < _LIKELY_DRIFT or abs(drift.shift) <= _NOTABLE_SHIFT * total:
        return
    if drift.shift > 0:
        message = _("The level seems to have risen, so the expected total may be too low.")
    else:
        message = _("The level seems to have fallen, so the expected total may be too high.")
    remedy = _("The intervals are widened for that. Budget on them, or use recent dates.")
    yield Finding("drifting_level", message, remedy)


def _of_length(forecast: Forecast) -> Iterator[Finding]:
    values, season = forecast.series.values, forecast.series.step.season
    active = np.count_nonzero(values)
    if values.size < 2 * season or active < _FEWEST_ACTIVE_PERIODS:
        message = _("The series is short: it has only %(periods)s periods.")
        if active < min(values.size, _FEWEST_ACTIVE_PERIODS):
            message = _(
                "The series is thin: it is above zero in only %(active)s of its %(periods)s "
                "periods."
            )
        yield Finding(
            "short_series",
            message % {"periods": values.size, "active": active},
            _(
                "A season or a slow drift cannot be seen in it. Take the intervals as a rough "
                "guide: too wide if the level is steady, and perhaps too narrow if it drifts."
            ),
        )
    elif 2 * len(forecast.periods) > values.size:
        yield Finding(
            "far_horizon",
            _("The horizon is more than half as long as the series."),
            _("No model was tested that far ahead. Trust the first periods most."),
        )
    if forecast.contest.prediction.residuals.std() < 1e-3 * values.mean():
        yield Finding(
            "no_scatter",
            _("The model fits the series exactly, so the intervals have no width."),
            _("Check that these are records, and not targets or averages."),
        )
    if forecast.dropped:
        yield Finding(
            "old_periods",
            _("Only the last %(periods)s periods are used.") % {"periods": values.size},
            _("Older ones say little about the coming years."),
            warning=False,
        )


def _gap(series: Series) -> Iterator[Finding]:
    """The longest run of zeros, if the other periods make it unlikely."""
    empty = series.values == 0
    runs = np.flatnonzero(np.diff(empty, prepend=False, append=False)).reshape(-1, 2)
    if not runs.size:
        return
    start, end = runs[np.diff(runs).argmax()]
    length = end - start
    elsewhere = (empty.sum() - length + 1) / (empty.size - length + 2)
    if elsewhere**length * (empty.size - empty.sum()) < _UNLIKELY:
        yield Finding(
            "empty_stretch",
            _("Nothing is recorded from %(first)s to %(last)s, which counts as zero.")
            % {
                "first": period_name(series.first + start),
                "last": period_name(series.first + end - 1),
            },
            _("If the log was not kept then, the forecast is too low. Use dates that it covers."),
        )


def _stale(forecast: Forecast) -> Iterator[Finding]:
    ledger, step = forecast.series.ledger, forecast.series.step
    plant = ledger.history.plant if ledger and not ledger.period.end else None
    if plant and forecast.periods[0] + 1 < step.period(plant.now()):
        yield Finding(
            "old_history",
            _("The forecast begins in %(period)s, where the history ends.")
            % {"period": period_name(forecast.periods[0])},
            _("Import the latest interventions, or lengthen the horizon."),
            warning=False,
        )


def _of_costs(series: Series) -> Iterator[Finding]:
    if series.measure == "cost":
        yield Finding(
            "cost_overruns",
            _("On real plants, the cost has fallen outside such bounds one time in three."),
            _("The past cannot foresee dearer parts or large jobs: add those that you know of."),
            warning=False,
        )
