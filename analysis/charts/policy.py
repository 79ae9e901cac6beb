"""The cost curve of a policy, and how its T* moves with the cost ratio."""

import numpy as np
import plotly.graph_objects as go
from django.utils.translation import gettext as _

from analysis.charts import theme
from analysis.charts.theme import Chart
from analysis.stats.laws import quiet
from analysis.stats.lives import Floats
from analysis.stats.policies import Rates
from analysis.studies.policy.detail import Optimum
from analysis.studies.policy.figures import _PRICED_USE, _cost_by_use
from equipment._usage import is_untimed
from equipment.columns import HOURS_PER_UNIT
from fmdsite.display import unit_symbol


@quiet()
def cost_curve(optimum: Optimum, advised: float | None = None) -> Chart | None:
    """A year's cost against the interval; its downtime, for the policy that makes that least."""
    if not optimum.settled:
        return None
    case, best = optimum.case, optimum.solution.period
    periods, rates = optimum.curve([advised, case.today])
    total, corrective = _amounts(optimum, rates)
    if not np.isfinite(total).any():
        return None
    scale, level = HOURS_PER_UNIT[case.unit], _amounts(optimum, optimum.run_to_failure)[0]
    marks = {"T*": best, _("Advised"): advised, _("Today"): case.today}
    heights = {name: np.interp(period, periods, total) for name, period in marks.items() if period}
    least = heights.get("T*", level)
    top = 1.1 * np.clip(np.nanmax([level, *heights.values()]), 2 * least, 8 * least)

    title, measure = _titles(optimum)
    figure = theme.figure(_interval_title(optimum), measure, 380, hovermode="x")
    figure.update_layout(yaxis={"range": [0, top]}, xaxis={"rangemode": "tozero"})
    x = periods / scale
    _add_line(figure, _("Total"), x, total, color=theme.BLUE, width=3)
    _add_line(figure, _("Failures"), x, corrective, color=theme.VERMILION, dash="dash")
    _add_line(figure, _("Planned jobs"), x, total - corrective, color=theme.GREEN, dash="dot")
    _add_line(figure, _("Run to failure"), x[[0, -1]], np.full(2, level), color=theme.GREY, width=1)
    places = ("bottom center", "top center", "top right")
    for (name, period), place in zip(marks.items(), places, strict=True):
        if period:
            _add_mark(figure, name, period / scale, heights[name], place)
    if flat := optimum.flat_range:
        low, high = np.minimum([flat[0], flat[1] or np.inf], periods[-1]) / scale
        figure.add_vrect(low, high, fillcolor=theme.BAND, line_width=0, layer="below")
    return Chart(title, figure, _curve_caption(optimum, advised))


def _curve_caption(optimum: Optimum, advised: float | None) -> str:
    caption = _("Short intervals pay for too many jobs, and long ones for too many failures.")
    if optimum.flat_range:
        caption += " " + _("The shaded intervals are nearly as good as the best.")
    if optimum.solution.period and not optimum.ageing.typed:
        caption += " " + _("This is the textbook curve, with the fitted law taken as exact.")
        if advised is None:
            caption += " " + _("Its T* is not advised.")
    return caption


def sensitivity_chart(optimum: Optimum) -> Chart | None:
    found = optimum.sensitivity()
    if found is None:
        return None
    ratios, periods = found
    scale, stakes = HOURS_PER_UNIT[optimum.case.unit], optimum.policy.stakes
    if _in_downtime(optimum):
        x_title = _("Downtime for a failure ÷ for the planned job")
    else:
        x_title = _("Cost of a failure ÷ cost of the planned job")
    figure = theme.figure(x_title, f"T* ({unit_symbol(optimum.case.unit)})", 380, showlegend=False)
    figure.update_xaxes(type="log", tickvals=np.outer(10.0 ** np.arange(-6, 10), [1, 2, 5]).ravel())
    figure.update_yaxes(rangemode="tozero")
    _add_line(figure, "T*", ratios, periods / scale, color=theme.BLUE, width=3)
    if optimum.solution.period:
        failure, job = (getattr(optimum.policy.terms, name) for name in stakes)
        _add_mark(
            figure, _("Your figures"), failure / job, optimum.solution.period / scale, "top right"
        )
    caption = _("Where the curve is flat, a rough figure for a failure is enough.")
    return Chart(_("If a failure weighed more, or less"), figure, caption)


def _in_downtime(optimum: Optimum) -> bool:
    return optimum.case.policy == "availability"


def _amounts(optimum: Optimum, rates: Rates) -> tuple[Floats, Floats]:
    """What the policy makes least, for a year, and the part of it that failures cause."""
    policy, year = optimum.policy, optimum.case.hours_a_year
    if is_untimed(optimum.case.unit):
        year = _PRICED_USE
    total, repairing = policy.loss(rates) * year, rates.failures * policy.terms.corrective_time
    if _in_downtime(optimum):
        return total, repairing * year
    if optimum.case.policy == "profit":
        return total, (
            rates.corrective + policy.terms.revenue * repairing
        ) * rates.availability * year
    return total, rates.corrective * year


def _titles(optimum: Optimum) -> tuple[str, str]:
    if _in_downtime(optimum):
        return _("Downtime against the interval"), _("Downtime a year (h)")
    currency = theme.plain(optimum.case.currency)
    measure = _cost_by_use(optimum.case) if is_untimed(optimum.case.unit) else _("Cost a year")
    measure += f" ({currency})" if currency else ""
    if optimum.case.policy == "profit":
        return _("Cost and lost revenue against the interval"), measure
    return _("Cost against the interval"), measure


def _interval_title(optimum: Optimum) -> str:
    return _("Interval T (%(unit)s)") % {"unit": unit_symbol(optimum.case.unit)}


def _add_line(figure: go.Figure, name: str, x: Floats, y: Floats, **line: object) -> None:
    shown = np.where(np.isfinite(y), y, np.nan)
    figure.add_scatter(
        x=x, y=shown, name=name, mode="lines", line=line, yhoverformat=",.3r", xhoverformat=",.3r"
    )


def _add_mark(figure: go.Figure, name: str, x: float, y: float, place: str) -> None:
    figure.add_scatter(
        x=[x],
        y=[y],
        text=[name],
        mode="markers+text",
        textposition=place,
        marker={"color": theme.INK, "size": 9},
        showlegend=False,
        hoverinfo="skip",
    )
