"""A system's D(t) and R(t)."""

import numpy as np
from django.utils.translation import gettext as _

from analysis.charts import theme
from analysis.charts.availability import add_course
from analysis.stats.systems.transient import unavailability_at
from analysis.studies.systems.study import SystemStudy

_FLAT = 1e-11  # a loss too small to be drawn, or to be told from the solver's tolerance


def system_availability_chart(study: SystemStudy) -> theme.Chart | None:
    solution = study.solution
    steady = solution.running_on
    if not solution.has_curves or steady.down < _FLAT:
        return None
    weighty = [line for line in study.ranking if line.share >= 0.01 * study.ranking[0].share]
    longest = max(unit.mttr for line in weighty for unit in solution.series[line.at].units())
    hours = np.linspace(0, 10 * longest, 161)
    figure = theme.figure(_("Time since a start (h)"), "D(t)", showlegend=True)
    course = 1 - unavailability_at(solution.solved, hours)
    add_course(figure, hours, course, steady.down, _("In the long run"))
    caption = _("The chance that the system is up at each time after a start with every unit good.")
    return theme.Chart(_("Instantaneous availability D(t)"), figure, caption)


def system_reliability_chart(study: SystemStudy) -> theme.Chart | None:
    survival = study.solution.survival
    if survival is None or study.first_stop is None:
        return None
    hours = np.linspace(0, min(4 * study.first_stop, 100 * study.hours_a_year), 161)
    figure = theme.figure(_("Time since a start (h)"), "R(t)")
    figure.add_scatter(
        x=hours,
        y=survival.reliability(hours),
        mode="lines",
        line={"color": theme.BLUE},
        hovertemplate="%{x:,.3~r} h<br>%{y:.2%}<extra></extra>",
    )
    figure.update_yaxes(tickformat=".0%", range=[0, 1.02])
    caption = _("The chance that the system has not stopped once, its units being repaired.")
    return theme.Chart(_("Reliability R(t)"), figure, caption)
