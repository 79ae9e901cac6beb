"""A machine's failures along its running time."""

import numpy as np
import plotly.graph_objects as go
from django.utils.translation import gettext as _

from analysis.charts import steps, theme
from analysis.charts.laws import add_band
from analysis.charts.thinning import noting_thinning, thinned
from analysis.stats.repairable.recurrences import Recurrences
from analysis.studies.repairable.change import BeforeAfter
from analysis.studies.repairable.course import Course
from equipment.columns import HOURS_PER_UNIT
from fmdsite.display import unit_symbol


def cumulative_chart(course: Course) -> theme.Chart | None:
    history, hours = course.history, HOURS_PER_UNIT[course.unit]
    if not history.age.size:
        return None
    figure = _cumulative(history, course.unit, _("Steady rate"), history.age.size / history.end[0])
    if model := course.model:
        name = _("Power law")
        figure.add_trace(steps.line(model.time / hours, model.failures, name, theme.VERMILION))
    caption = _("A curve that bends upwards is getting worse; one that flattens is getting better.")
    return theme.Chart(_("Cumulative failures"), figure, noting_thinning(caption, history.age.size))


def gaps_chart(course: Course) -> theme.Chart | None:
    history, model, hours = course.history, course.model, HOURS_PER_UNIT[course.unit]
    if model is None:
        return None
    title = _("TBF (%(unit)s)") % {"unit": unit_symbol(course.unit)}
    figure, time, mtbf = steps.running_figure(course.unit, title), model.time / hours, model.mtbf
    # The model's MTBF has no limit near age zero, and would crush the points.
    top = 1.15 * max(history.gaps.max(), np.median(mtbf.value)) / hours
    add_band(figure, time, mtbf.lower / hours, mtbf.upper / hours, mtbf.level)
    figure.add_trace(steps.line(time, mtbf.value / hours, _("Power-law MTBF"), theme.VERMILION))
    drawn = thinned(history.age.size)
    x, y = history.age[drawn] / hours, history.gaps[drawn] / hours
    points = steps.line(x, y, _("Failure"), theme.BLUE)
    figure.add_trace(points.update(mode="markers", marker_color=theme.BLUE))
    figure.update_yaxes(range=[0, top])
    caption = _("Each point is a failure, as high as the running time since the previous one.")
    return theme.Chart(
        _("Time between failures"), figure, noting_thinning(caption, history.age.size)
    )


def change_chart(study: BeforeAfter) -> theme.Chart | None:
    if study.change is None:
        return None
    before = study.change.before
    rate, name = before.failures / before.time, _("At the earlier rate")
    figure = _cumulative(study.history, study.unit, name, rate)
    x = np.full(2, before.time / HOURS_PER_UNIT[study.unit])
    height = np.array([0, max(study.history.age.size, rate * study.history.end[0])])
    figure.add_trace(steps.line(x, height, _("The change"), theme.GREEN))
    caption = _("If the change helped, the steps fall away under the dashed line after it.")
    caption = noting_thinning(caption, study.history.age.size)
    return theme.Chart(_("Failures before and after"), figure, caption)


def _cumulative(history: Recurrences, unit: str, name: str, rate: float) -> go.Figure:
    """The failures so far, against a straight line of the given rate."""
    figure, ends = steps.running_figure(unit, _("Failures")), np.array([0, history.end[0]])
    figure.add_trace(steps.failures_so_far(history, unit, _("Observed"), theme.BLUE))
    return figure.add_trace(
        steps.line(ends / HOURS_PER_UNIT[unit], rate * ends, name, theme.GREY, "dash")
    )
