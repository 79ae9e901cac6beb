"""A forecast in sentences, key figures and tables."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.stats.forecasting.contest import FAVOUR, MARGIN, Entry, Model
from analysis.studies.answer import Answer, TextTable
from analysis.studies.figures import KeyFigure
from analysis.studies.forecast.doubts import forecast_findings
from analysis.studies.forecast.failure_models import UNLISTED
from analysis.studies.forecast.names import REASONS, model_name
from analysis.studies.forecast.outlook import Forecast
from analysis.studies.forecast.series import Series, period_name
from analysis.studies.trend import p_text
from fmdsite.display import UNKNOWN, isolated, money, number, percent

_GREEK = {"alpha": "α", "beta": "β", "gamma": "γ"}


def amount(series: Series, value: float, digits: int = 3) -> str:
    """With its unit, and no more digits than a forecast deserves."""
    return money(_rounded(value, digits), series.unit)


def labelled(series: Series) -> str:
    return f"{series.name} ({series.unit})" if series.unit else series.name


def answer_of(forecast: Forecast) -> Answer:
    findings, table = forecast_findings(forecast), periods_table(forecast)
    return Answer(_verdict(forecast), _choice(forecast), findings, _figures(forecast), table)


def _rounded(value: float, digits: int = 3) -> float:
    return round(float(f"{value:.{digits}g}"), 4)


def chance(share: float) -> str:
    return percent(share, 1 if round(1000 * share) % 10 else 0)


def _shown(value: float | None) -> str:
    return number(value and _rounded(value))


def _verdict(forecast: Forecast) -> str:
    series, total, periods = forecast.series, forecast.total, forecast.periods
    values = {
        "name": isolated(series.name),
        "first": period_name(periods[0]),
        "last": period_name(periods[-1]),
        "total": amount(series, total.expected, 2 if total.expected < 100 else 3),
        "lower": amount(series, total.lower),
        "upper": amount(series, total.upper),
        "level": chance(forecast.settings.level),
    }
    if series.measure == "cost":  # its intervals hold less often than their level says
        span = values["first"] if len(periods) == 1 else f"{values['first']} – {values['last']}"
        sentence = _(
            "%(name)s, %(span)s: expect about %(total)s, and probably %(lower)s to %(upper)s."
        )
        return sentence % (values | {"span": span})
    if len(periods) == 1:
        return (
            _(
                "%(name)s in %(first)s: expect about %(total)s, with a %(level)s chance of "
                "%(lower)s to %(upper)s."
            )
            % values
        )
    return (
        _(
            "%(name)s from %(first)s to %(last)s: expect about %(total)s in all, with a %(level)s "
            "chance of %(lower)s to %(upper)s."
        )
        % values
    )


def _choice(forecast: Forecast) -> str:
    contest = forecast.contest
    best, mean = contest.best, contest.entries[Model.MEAN]
    names = {"best": model_name(best), "used": model_name(contest.used)}
    if not (best.score and mean.score):
        found = _("The series is too short to test a model on it.")
    elif best is mean and _rates_lead(forecast):
        found = _("On past periods, the plain mean did clearly better than the machines' rates.")
    elif best.model == Model.FAILURES and _rates_lead(forecast):
        found = _("It adds up the machines' present failure rates, as on the Risk page.")
        if forecast.series.stops_early:
            found = _("It adds up the machines' failure rates, as they were when the log stopped.")
    elif best is mean:
        found = _("On past periods, no model did better than the plain mean.")
        rivals = (one.score.rmse for one in contest.entries.values() if one.score)
        if min(rivals) < (1 - MARGIN) * mean.score.rmse:
            found = _("Only models that lean on the last period beat the plain mean.")
    else:
        saved = percent(1 - best.score.rmse / mean.score.rmse, 0)
        found = _("On past periods, “%(best)s” did best, with %(saved)s less error than the mean.")
        found %= names | {"saved": saved}
    if contest.used is not best:
        if best.model == Model.FAILURES and _rates_lead(forecast):
            found = _("The automatic choice would be “%(best)s”.") % names
        return f"{found} " + _("These figures are from “%(used)s”, as you asked.") % names
    return f"{found} " + _("The mean is therefore the forecast.") if best is mean else found


def _rates_lead(forecast: Forecast) -> bool:
    """Whether the machines' rates were the model to beat."""
    rates = forecast.contest.entries.get(Model.FAILURES)
    return bool(forecast.series.measure == "failures" and rates and not rates.reason)


def _figures(forecast: Forecast) -> list[KeyFigure]:
    series, total, level = forecast.series, forecast.total, forecast.settings.level
    horizon, summed = len(forecast.periods), sum(one.upper for one in forecast.estimates)
    enough = _("%(chance)s chance that it is enough") % {"chance": chance((1 + level) / 2)}
    if series.measure == "cost":
        enough = _("If prices and the size of jobs stay as they were")
    figures = [
        KeyFigure(
            _("Expected total"),
            amount(series, total.expected),
            model_name(forecast.contest.used),
            _working(forecast),
        ),
        KeyFigure(
            _("Prudent budget"),
            amount(series, total.upper),
            enough,
            _(
                "The upper bound of the total. It is below the sum of the periods' upper bounds, "
                "%(sum)s, because bad periods seldom all come together."
            )
            % {"sum": amount(series, summed)}
            * (total.upper < summed),
        ),
    ]
    if horizon <= series.values.size:
        first, last = map(period_name, series.periods()[[-horizon, -1]])
        before = amount(series, series.values[-horizon:].sum(), 15)
        figures.append(KeyFigure(_("Previous period, as recorded"), before, f"{first} – {last}"))
    return figures


def _working(forecast: Forecast) -> str:
    series, widening = forecast.series, forecast.widening
    first, last = map(period_name, series.periods()[[0, -1]])
    fitted = dict(forecast.contest.prediction.parameters)
    unlisted = fitted.pop(UNLISTED, 0)
    lines = [
        _("The sum of the periods' forecasts, by a model fitted from %(first)s to %(last)s.")
        % {"first": first, "last": last},
        _("Planned work is included.") * (series.measure in ("downtime", "cost")),
        " · ".join(
            f"{_GREEK.get(name, name)} = {number(round(at, 3))}" for name, at in fitted.items()
        ),
        _("Machines that the record has yet to mention make up %(share)s of the failures.")
        % {"share": percent(unlisted, 0)}
        * (unlisted > 0.005),
        _("The intervals allow for a level that may drift, as far as the series leaves that open.")
        * bool(forecast.contest.prediction.drift),
        _("The intervals are widened by %(share)s, to match the errors that the record shows.")
        % {"share": percent(widening - 1, 0)}
        * (widening > 1.005),
    ]
    return "\n".join(filter(None, lines))


def periods_table(forecast: Forecast) -> TextTable:
    names = [*map(period_name, forecast.periods), _("Total")]
    estimates = [*forecast.estimates, forecast.total]
    caption = _("%(level)s prediction intervals. The total has its own: bounds do not add up.")
    caption %= {"level": chance(forecast.settings.level)}
    if forecast.contest.prediction.drift:
        caption += " " + _("A drift too slow to show in the series makes them hold less often.")
    return TextTable(
        _("Period by period: %(name)s") % {"name": labelled(forecast.series)},
        [_("Period"), _("Expected"), _("Lower bound"), _("Upper bound")],
        [[name, *map(_shown, one)] for name, one in zip(names, estimates, strict=True)],
        caption,
    )


def models_table(forecast: Forecast) -> TextTable:
    contest = forecast.contest
    ranked = sorted(
        contest.entries.values(), key=lambda one: one.score.rmse if one.score else 1e300
    )
    trials = len(contest.origins)
    dates = ngettext("%(count)s date", "%(count)s dates", trials) % {"count": trials}
    caption = _(
        "Each model was tried on the past from %(dates)s, knowing only what came before. Errors "
        "are for one period. To be chosen, a model must cut the mean's error by %(margin)s."
    ) % {"dates": dates, "margin": percent(MARGIN, 0)}
    if _rates_lead(forecast):
        caption = _(
            "Each model was tried on the past from %(dates)s, knowing only what came before. "
            "Errors are for one period. The machines' rates are used unless a model cuts their "
            "error by %(margin)s."
        ) % {"dates": dates, "margin": percent(FAVOUR, 0)}
    errors = [_("Error (RMSE)"), _("Mean error (MAE)"), _("Bias")]
    return TextTable(
        _("The models compared"),
        [_("Model"), _("Expected total"), *errors, _("Result")],
        [_model_line(forecast, entry) for entry in ranked],
        caption if trials else "",
    )


def _model_line(forecast: Forecast, entry: Entry) -> list[str]:
    score = entry.score
    errors = map(_shown, (score.rmse, score.mae, score.bias)) if score else [UNKNOWN] * 3
    result = str(REASONS[entry.reason]) if entry.reason else ""
    if entry is forecast.contest.used:
        result = _("Used here")
    return [model_name(entry), _shown(forecast.expected_by(entry)), *errors, result]


def residual_verdict(forecast: Forecast) -> str:
    test = forecast.residual_test
    if test is None:
        return _("The residuals are too few, or too even, to be tested.")
    values = {"q": number(test.statistic), "lags": test.lags, "p": p_text(test.p_value)}
    if test.p_value < 0.05:
        text = _("The residuals still hold a pattern (Ljung-Box Q = %(q)s to lag %(lags)s, %(p)s).")
    else:
        text = _("The residuals look like chance (Ljung-Box Q = %(q)s to lag %(lags)s, %(p)s).")
    return text % values
