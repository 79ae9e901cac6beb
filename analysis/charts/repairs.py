"""Maintainability M(t) and its density g(t)."""

from django.utils.translation import gettext as _

from analysis.charts import theme
from analysis.charts.laws import ages_of, rate_figure, share_caption, share_figure
from analysis.stats.laws import Exponential
from analysis.studies.repairs import Repairs


def maintainability_chart(repairs: Repairs) -> theme.Chart | None:
    if repairs.estimate is None:
        return None
    figure = share_figure(repairs.estimate, _("Repair time"), "M(t)", failed=True)
    if not isinstance(repairs.estimate.law, Exponential):
        hours = ages_of(repairs.estimate)
        figure.add_scatter(
            x=hours,
            y=Exponential(1 / repairs.mttr).failure_probability(hours),
            name="1 − exp(−μt)",
            mode="lines",
            line={"color": theme.VERMILION, "dash": "dash", "width": 1.5},
            hovertemplate="%{x:,.3~r} h<br>%{y:.1%}<extra></extra>",
        )
    caption = _("The chance that a repair is done within each time.")
    return theme.Chart(_("Maintainability M(t)"), figure, share_caption(repairs.estimate, caption))


def repair_density_chart(repairs: Repairs) -> theme.Chart | None:
    if repairs.estimate is None:
        return None
    figure = rate_figure(repairs.estimate, _("Repair time"), "g(t)", lambda law, t: law.density(t))
    caption = _("The most common repair times are where the curve is highest.")
    return theme.Chart(_("Density of repair times g(t)"), figure, caption)
