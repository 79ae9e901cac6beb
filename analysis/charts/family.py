"""Machines overlaid on one chart."""

import numpy as np
from django.utils.translation import gettext as _

from analysis.charts import steps, theme
from analysis.charts.thinning import noting_thinning
from analysis.studies.family import Comparison
from analysis.studies.life.words import level_text
from equipment.columns import HOURS_PER_UNIT

_LONGEST_NAME = 24


def reliabilities_chart(study: Comparison) -> theme.Chart | None:
    figure, longest = steps.survival_figure(study.unit), 0.0
    for own, colour in zip(study.curves, theme.PALETTE, strict=False):
        if own.reliability:
            name = theme.plain(own.code, _LONGEST_NAME)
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
            name = theme.plain(own.code, _LONGEST_NAME)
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


def _left_out(study: Comparison) -> str:
    if len(study.curves) == len(study.members):
        return ""
    sentence = _("Only the %(count)d machines with the most failures are drawn.")
    return " " + sentence % {"count": len(study.curves)}
