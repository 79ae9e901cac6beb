"""Probability paper: the axes on which a law is a straight line, with the failures as points."""

import numpy as np
import plotly.graph_objects as go
from django.utils.translation import gettext as _

from analysis.charts import theme
from analysis.charts.laws import _noting_placing, _with_unwatched, add_band
from analysis.charts.log_axis import log_axis
from analysis.charts.thinning import noting_thinning, thinned
from analysis.stats.laws import Weibull, quiet
from analysis.stats.likelihood import in_interval
from analysis.stats.lives import Floats
from analysis.stats.ranks import plotting_positions
from analysis.stats.regression import Paper, paper_of
from analysis.studies.life.estimate import Estimate
from analysis.studies.life.parameters import parameters_text
from analysis.studies.life.words import LAW_NAMES, level_text
from fmdsite.display import percent, unit_symbol

_AT_ETA = 1 - np.exp(-1)
_RULINGS = np.array(
    [1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.8, 0.9, 0.99, 0.999]
)


def paper_chart(estimate: Estimate, *, repairs: bool = False, brief: bool = False) -> theme.Chart:
    """A `brief` chart is one of several: named after its law, with no legend."""
    law, paper = estimate.law, paper_of(estimate.law)
    time, share = _points(estimate)
    points, drawn = time.size, thinned(time.size)
    time, share = time[drawn], share[drawn]
    span = time if time.size else law.quantile([0.01, 0.99])
    shares = np.append(share, [0.015, 0.985])
    heights = paper.height(np.array([shares.min() / 2, 1 - (1 - shares.max()) / 2]))
    figure = _ruled(estimate, paper, span, heights, repairs=repairs)
    _add_law(figure, estimate, paper, _ages(paper, span), heights)
    name = _("Repairs") if repairs else _("Failures")
    figure.add_trace(_markers(estimate, paper, time, share).update(name=name))
    if brief:
        figure.update_layout(showlegend=False, height=290)
        title, caption = str(LAW_NAMES[law.name]), parameters_text(estimate)
    elif isinstance(law, Weibull):
        title = _("Weibull paper")
        caption = _(
            "Points along the line mean that the law fits. Its slope is β, and it crosses the "
            "dotted line at η."
        )
    else:
        title, caption = _("Probability plot"), _("Points along the line mean that the law fits.")
    if not brief:
        caption = _noting_placing(caption, estimate)
    if not brief and time.size and time[0] < estimate.finest_age:
        caption += " " + _("The first point stands for all the times under half a day.")
    return theme.Chart(title, figure, noting_thinning(caption, points))


def _points(estimate: Estimate) -> tuple[Floats, Floats]:
    fit = estimate.fit
    if fit is None or (fit.lives.has_entries and in_interval(fit.lives).any()):
        return np.empty(0), np.empty(0)
    positions = plotting_positions(fit.lives, fit.options.ranks)
    time = positions.failures.time
    share = _with_unwatched(fit, time, positions.probability).clip(max=1 - 1e-9)
    # Within their first day only the law places lives, so the last of them stands for them all.
    first = max(np.count_nonzero(time < estimate.finest_age) - 1, 0)
    return time[first:], share[first:]


def _markers(estimate: Estimate, paper: Paper, time: Floats, share: Floats) -> go.Scatter:
    return go.Scatter(
        x=(time - paper.origin) / estimate.hours_a_unit,
        y=paper.height(share),
        mode="markers",
        marker={"color": theme.VERMILION, "size": 7 if time.size < 100 else 4},
        hoverinfo="text",
        hovertext=[
            f"{estimate.time_text(t)}<br>{percent(f, 1)}" for t, f in zip(time, share, strict=True)
        ],
    )


def _ages(paper: Paper, span: Floats) -> Floats:
    """Hours across the sheet, a little beyond the first and last point."""
    low, high = np.maximum(np.array([span.min(), span.max()]) - paper.origin, 1e-12 * paper.origin)
    if paper.logarithmic:
        margin = max(high / low, 1.5) ** 0.15
        return paper.origin + np.geomspace(low / margin, high * margin, 100)
    margin = 0.1 * (high - low)
    return np.linspace(max(low - margin, 0), high + margin, 100)


def _ruled(
    estimate: Estimate, paper: Paper, span: Floats, heights: Floats, *, repairs: bool
) -> go.Figure:
    x_title = _("Repair time") if repairs else _("Age")
    x_title += f"{' − γ' if paper.origin else ''} ({unit_symbol(estimate.unit)})"
    figure = theme.figure(x_title, "M(t)" if repairs else "F(t)")
    rulings, weibull = _RULINGS, isinstance(estimate.law, Weibull)
    if weibull:
        rulings = np.append(rulings[(rulings != 0.5) & (rulings != 0.8)], _AT_ETA)
        line = {"color": theme.GREY, "dash": "dot", "width": 1}
        figure.add_shape(type="line", xref="paper", x0=0, x1=1, y0=0, y1=0, line=line)
    rulings = _apart(np.sort(rulings), paper, np.ptp(heights) / 16)
    labels = [level_text(round(share, 3) if share == _AT_ETA else share) for share in rulings]
    figure.update_yaxes(
        range=heights.tolist(), tickvals=paper.height(rulings).tolist(), ticktext=labels
    )
    ends = (_ages(paper, span)[[0, -1]] - paper.origin) / estimate.hours_a_unit
    if not paper.logarithmic:
        return figure.update_xaxes(range=ends.tolist())
    return figure.update_xaxes(log_axis(*ends))


def _apart(rulings: Floats, paper: Paper, least: float) -> Floats:
    """Those whose labels do not run into each other."""
    kept = [rulings[-1]]
    for share in rulings[-2::-1]:
        if share == _AT_ETA or np.ptp(paper.height(np.array([share, kept[-1]]))) >= least:
            kept.append(share)
    return np.array(kept[::-1])


@quiet()
def _add_law(
    figure: go.Figure, estimate: Estimate, paper: Paper, ages: Floats, heights: Floats
) -> None:
    x = (ages - paper.origin) / estimate.hours_a_unit
    if estimate.fit and estimate.region:
        band = np.array(estimate.region.band(lambda law: law.failure_probability(ages)))
        lower, upper = np.clip(paper.height(band), heights[0] - 1, heights[1] + 1)
        add_band(figure, x, lower, upper, estimate.fit.options.level)
    y = paper.height(estimate.law.failure_probability(ages))
    figure.add_scatter(
        x=x[np.isfinite(y)],
        y=y[np.isfinite(y)],
        name=str(LAW_NAMES[estimate.law.name]),
        mode="lines",
        line={"color": theme.BLUE},
        hoverinfo="skip",
    )
