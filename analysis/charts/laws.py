"""A law's curves R, F, f and λ, with their bands."""

from collections.abc import Callable

import numpy as np
import plotly.graph_objects as go
from django.utils.translation import gettext as _

from analysis.charts import theme
from analysis.charts.thinning import noting_thinning, thinned
from analysis.stats._entry import unwatched_ages
from analysis.stats.fitting import Fit
from analysis.stats.laws import Law
from analysis.stats.likelihood import in_interval
from analysis.stats.lives import Floats
from analysis.stats.ranks import _spaced_out, in_order, product_limit
from analysis.studies.life.estimate import Estimate
from analysis.studies.life.words import LAW_NAMES, level_text
from fmdsite.display import unit_symbol

Curve = Callable[[Law, Floats], Floats]


def reliability_chart(estimate: Estimate) -> theme.Chart:
    figure = share_figure(estimate, _("Age"), "R(t)", failed=False)
    caption = _("The chance of running up to each age without a failure.")
    return theme.Chart(_("Reliability R(t)"), figure, share_caption(estimate, caption))


def failure_chart(estimate: Estimate) -> theme.Chart:
    figure = share_figure(estimate, _("Age"), "F(t)", failed=True)
    caption = _("The chance of having failed by each age: 1 − R(t).")
    return theme.Chart(_("Probability of failure F(t)"), figure, share_caption(estimate, caption))


def density_chart(estimate: Estimate) -> theme.Chart:
    figure = rate_figure(estimate, _("Age"), "f(t)", lambda law, t: law.density(t))
    return theme.Chart(
        _("Density f(t)"),
        figure,
        _("Failures are most frequent at the age where the curve is highest."),
    )


def hazard_chart(estimate: Estimate) -> theme.Chart:
    figure = rate_figure(estimate, _("Age"), "λ(t)", lambda law, t: law.hazard(t))
    caption = _("The risk of failing at each age, for a machine still running. A rise means wear.")
    return theme.Chart(_("Failure rate λ(t)"), figure, caption)


def share_figure(estimate: Estimate, x_title: str, symbol: str, *, failed: bool) -> go.Figure:
    """F or R, over the steps that were observed."""
    figure = theme.figure(f"{x_title} ({unit_symbol(estimate.unit)})", symbol)
    curve = Law.failure_probability if failed else Law.reliability
    _add_curve(figure, estimate, curve, ".1%")
    if estimate.fit and not in_interval(estimate.fit.lives).any():
        lives = in_order(_spaced_out(estimate.fit.lives))
        shown = thinned(lives.time.size)
        share = np.append(
            0, _with_unwatched(estimate.fit, lives.time, product_limit(lives)[1])[shown]
        )
        figure.add_scatter(
            x=np.append(0, lives.time[shown]) / estimate.hours_a_unit,
            y=share if failed else 1 - share,
            name=_("Observed"),
            mode="lines",
            line={"color": theme.INK, "width": 1, "shape": "hv"},
            hoverinfo="skip",
        )
    return figure.update_yaxes(range=[0, 1.02], tickformat=".0%")


def _with_unwatched(fit: Fit, ages: Floats, failed: Floats) -> Floats:
    """The observed shares `failed`, with the law's own at ages where no life was under watch."""
    starts, ends = unwatched_ages(fit.lives)
    missed = np.cumsum(fit.law.cumulative_hazard(ends) - fit.law.cumulative_hazard(starts))
    return 1 - (1 - failed) * np.exp(-np.append(0, missed)[np.searchsorted(ends, ages)])


def _noting_placing(caption: str, estimate: Estimate) -> str:
    """With a word on the observed points that the law helped to place."""
    if estimate.fit and estimate.fit.lives.has_dates:
        caption += " " + _("Times of the same number of days are spread over a day.")
    if estimate.fit and unwatched_ages(estimate.fit.lives)[0].size:
        caption += " " + _("At ages where no unit was being followed, the law fills the gap.")
    return caption


def rate_figure(estimate: Estimate, x_title: str, symbol: str, curve: Curve) -> go.Figure:
    """f or λ, for each unit of time."""
    unit = unit_symbol(estimate.unit)
    figure = theme.figure(f"{x_title} ({unit})", f"{symbol} (1/{unit})")
    values = _add_curve(
        figure, estimate, lambda law, t: curve(law, t) * estimate.hours_a_unit, ".3r"
    )
    # A rate may be endless at age 0, and its band far wider than the curve.
    later = values[3:][np.isfinite(values[3:])]
    return figure.update_yaxes(range=[0, 1.5 * later.max(initial=0)])


def add_band(figure: go.Figure, x: Floats, lower: Floats, upper: Floats, level: float) -> None:
    known = np.isfinite(lower) & np.isfinite(upper)
    theme._shade(
        figure,
        x=np.append(x[known], x[known][::-1]),
        y=np.append(lower[known], upper[known][::-1]),
        name=_("%(level)s bounds") % {"level": level_text(level)},
        legendrank=2000,
    )


def share_caption(estimate: Estimate, caption: str) -> str:
    """That of a `share_figure`, whose observed steps may be thinned."""
    caption = _noting_placing(caption, estimate)
    return noting_thinning(caption, estimate.fit.lives.time.size if estimate.fit else 0)


def ages_of(estimate: Estimate) -> Floats:
    """Hours from 0 to where nearly all has failed, but not far beyond what was observed."""
    end = float(estimate.law.quantile(0.99))
    if estimate.fit:
        longest = estimate.fit.lives.time.max()
        end = np.clip(end, 1.02 * longest, 2 * longest)
    return np.linspace(0, end, 201)


def _add_curve(figure: go.Figure, estimate: Estimate, curve: Curve, digits: str) -> Floats:
    ages, unit = ages_of(estimate), unit_symbol(estimate.unit)
    x, values = ages / estimate.hours_a_unit, curve(estimate.law, ages)
    if estimate.fit and estimate.region:
        band = estimate.region.band(lambda law: curve(law, ages))
        add_band(figure, x, *band, estimate.fit.options.level)
    figure.add_scatter(
        x=x,
        y=np.where(np.isfinite(values), values, np.nan),
        name=str(LAW_NAMES[estimate.law.name]),
        mode="lines",
        line={"color": theme.BLUE},
        hovertemplate=f"%{{x:,.4~r}} {unit}<br>%{{y:{digits}}}<extra></extra>",
    )
    figure.update_xaxes(range=[0, x[-1]])
    return values
