"""Kaplan-Meier, the TTT plot and the bathtub curve."""

import numpy as np
from django.utils.translation import gettext as _

from analysis.charts import steps, theme
from analysis.charts.thinning import noting_thinning, thinned
from analysis.stats.total_time import Rate
from analysis.studies.no_law import NoLaw
from equipment.columns import HOURS_PER_UNIT


def kaplan_meier_chart(study: NoLaw) -> theme.Chart | None:
    curve, hours = study.curve, HOURS_PER_UNIT[study.unit]
    if curve is None:
        return None
    figure = steps.survival_figure(study.unit)
    steps.add_stepped_band(figure, curve.time / hours, curve.reliability, 1, curve.longest / hours)
    figure.add_trace(steps.survivors(curve, study.unit, "Kaplan–Meier", theme.BLUE))
    if study.law:
        ages = np.linspace(0, curve.longest, 200)
        fitted = study.law.reliability(ages)
        figure.add_trace(steps.line(ages / hours, fitted, _("Fitted law"), theme.VERMILION, "dash"))
    caption = _(
        "The share that lasts beyond each age, from the data alone. A law that fits follows the "
        "steps closely."
    )
    caption = noting_thinning(caption, curve.time.size)
    return theme.Chart(_("Reliability with no law assumed"), figure, caption)


def ttt_chart(study: NoLaw) -> theme.Chart | None:
    if study.ttt is None:
        return None
    figure = theme.figure(_("Share of the failures"), _("Share of the total time on test"))
    corners = np.array([0.0, 1.0])
    figure.add_trace(steps.line(corners, corners, _("Constant rate"), theme.GREY, "dash"))
    x, y = study.ttt.share_failed, study.ttt.share_of_time
    drawn = thinned(x.size)
    plot = steps.line(x[drawn], y[drawn], _("Observed"), theme.BLUE)
    figure.add_trace(plot.update(mode="lines+markers" if len(plot.x) < 80 else "lines"))
    figure.update_xaxes(tickformat=".0%").update_yaxes(tickformat=".0%")
    caption = _(
        "Arched above the diagonal, the failure rate rises with age; sagging below it, the rate "
        "falls. Below and then above suggests that it falls at first, and rises later."
    )
    return theme.Chart(_("Scaled TTT plot"), figure, noting_thinning(caption, x.size))


def bathtub_chart(study: NoLaw) -> theme.Chart | None:
    if study.rate is None:
        return None
    figure = theme.figure(_("Age"), _("Failure rate"), 220, showlegend=False)
    names = {
        Rate.FALLING: _("Bursts") if study.repaired else _("Early failures"),
        Rate.CONSTANT: _("Random failures"),
        Rate.RISING: _("Wear-out"),
    }
    for part, (rate, name) in enumerate(names.items()):
        age, here = np.linspace(part, part + 1, 30), rate == study.rate
        height = 0.2 + 0.8 * np.maximum(np.abs(age - 1.5) - 0.5, 0) ** 2.5
        colour = theme.VERMILION if here else theme.GREY
        trace = steps.line(age, height, name, colour)
        figure.add_trace(
            trace.update(line_width=6 if here else 2, hovertemplate="", hoverinfo="skip")
        )
        label = _("This machine: %(part)s") % {"part": name} if here else name
        font = {"color": theme.INK if here else theme.GREY, "size": 15 if here else 13}
        figure.add_annotation(x=part + 0.5, y=1.1, text=label, showarrow=False, font=font)
    bare = {"showticklabels": False, "showgrid": False, "fixedrange": True}
    figure.update_xaxes(**bare).update_yaxes(range=[0, 1.25], **bare)
    caption = _("A sketch, not to scale. The part in bold is the one that the A2 test points to.")
    return theme.Chart(_("Place on the bathtub curve"), figure, caption)
