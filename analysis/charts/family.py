"""Machines overlaid on one chart."""

import numpy as np
from django.utils.translation import gettext as _

from analysis.charts import steps, theme
from analysis.charts._names import legend_name, name_bars
from analysis.charts.thinning import noting_thinning
from analysis.studies.family import Comparison
from analysis.studies.life.words import level_text
from equipment._usage import USAGE_UNITS
from equipment.columns import HOURS_PER_UNIT
from fmdsite._naming import named
from fmdsite.display import duration, number, unit_symbol

_MOST_BARS = 30


def reliabilities_chart(study: Comparison) -> theme.Chart | None:
    figure, longest = steps.survival_figure(study.unit), 0.0
    for own, colour in zip(study.curves, theme.PALETTE, strict=False):
        if own.reliability:
            name = legend_name(own.code, own.name)
            figure.add_trace(steps.survivors(own.reliability, study.unit, name, colour))
            longest = max(longest, own.reliability.longest)
    if not longest:
        return None
    if law := study.pooled.law:
        ages = np.linspace(0, longest, 200)
        x = ages / HOURS_PER_UNIT[study.unit]
        figure.add_trace(steps.line(x, law.reliability(ages), _("Pooled law"), theme.INK, "dash"))
    caption = _("Kaplan–Meier curves: the further to the right, the longer the machine lasts.")
    points = max(own.reliability.time.size for own in study.curves if own.reliability)
    caption = noting_thinning(caption, points)
    return theme.Chart(_("Reliability of each machine"), figure, caption + _left_out(study))


def mean_failures_chart(study: Comparison) -> theme.Chart | None:
    curve, hours = study.mean_failures, HOURS_PER_UNIT[study.unit]
    if not curve.age.size:
        return None
    figure, ages = steps.running_figure(study.unit, _("Failures")), curve.age / hours
    steps.add_stepped_band(figure, ages, curve.mean, 0, ages[-1])
    for own, colour in zip(study.curves, theme.PALETTE, strict=False):
        if own.history:
            name = legend_name(own.code, own.name)
            trace = steps.failures_so_far(own.history, study.unit, name, colour)
            figure.add_trace(trace.update(line_width=1.2))
    mean = steps.line(*steps.stairs(ages, curve.mean.value, 0, ages[-1]), _("Mean"), theme.INK)
    figure.add_trace(mean.update(line_width=3))
    if curve.robust:
        caption = _("The mean cumulative function, with Lawless and Nadeau's %(level)s bounds.")
    else:
        caption = _("The mean cumulative function, with %(level)s bounds for random failures.")
    caption %= {"level": level_text(study.pooled.options.level)}
    caption = noting_thinning(caption, ages.size)
    return theme.Chart(_("Cumulative failures of each machine"), figure, caption + _left_out(study))


def _up_time_chart(study: Comparison) -> theme.Chart | None:
    """The shortest first. A machine in kilometres has its own scale, as its use is its own."""
    bars = []
    for member in study.members:
        unit = member.unit if member.unit in USAGE_UNITS else study.unit
        if member.mtbf and str(unit) == str(study.unit):
            bars.append((member.mtbf / HOURS_PER_UNIT[unit], duration(member.mtbf, unit), member))
    if len(bars) < 2:
        return None
    shown = sorted(bars, key=lambda bar: bar[0])[:_MOST_BARS]
    names = [named(member.code, member.name) for _value, _text, member in shown]
    figure = theme.figure("", f"MTBF ({unit_symbol(study.unit)})", 360)
    figure.add_bar(
        x=list(range(len(shown))),
        y=[value for value, _text, _member in shown],
        marker_color=theme.PALETTE[0],
        hoverinfo="text",
        hovertext=[
            f"<b>{theme.plain(name, 80)}</b><br>{text} · {_('Failures')} {number(member.failures)}"
            for name, (_value, text, member) in zip(names, shown, strict=True)
        ],
    )
    name_bars(figure, ((member.code, member.name) for _value, _text, member in shown))
    caption = _(
        "Running time between two failures, on average. With few failures, much of the gap "
        "between two bars is chance."
    )
    if len(bars) > len(shown):
        caption += " " + _("Only the %(count)d shortest are drawn.") % {"count": len(shown)}
    return theme.Chart(_("Mean up time of each machine"), figure, caption)


def _left_out(study: Comparison) -> str:
    if len(study.curves) == len(study.members):
        return ""
    sentence = _("Only the %(count)d machines with the most failures are drawn.")
    return " " + sentence % {"count": len(study.curves)}
