"""Rank regression: probability papers, and the straight line through the points on them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from analysis.stats.laws import Exponential, Gamma, Law, Lognormal, Normal, Weibull, quiet
from analysis.stats.lives import Floats
from analysis.stats.ranks import Positions


@dataclass(frozen=True)
class Paper:
    """Axes on which a law is a straight line: t − `origin` or its logarithm, and `height`(F)."""

    height: Callable[[Floats], Floats]
    logarithmic: bool = True
    origin: float = 0.0


WEIBULL_PAPER = Paper(lambda p: np.log(-np.log1p(-p)))
_LOGNORMAL_PAPER = Paper(special.ndtri)
_NORMAL_PAPER = Paper(special.ndtri, logarithmic=False)


def paper_of(law: Law) -> Paper:
    """On Weibull paper, the exponential law has a slope of 1 and a mixture bends."""
    match law:
        case Weibull():
            return Paper(WEIBULL_PAPER.height, origin=law.gamma)
        case Lognormal():
            return _LOGNORMAL_PAPER
        case Normal():
            return _NORMAL_PAPER
        case Gamma():
            return Paper(lambda p: np.log(special.gammaincinv(law.shape, p)))
    return WEIBULL_PAPER


@dataclass(frozen=True)
class Line:
    """For each group: abscissa = `location` + `scale` × height."""

    location: Floats
    scale: Floats
    correlation: Floats


@quiet()
def line_through(positions: Positions, paper: Paper, *, on_x: bool) -> Line:
    """Least squares on the times (`on_x`) or on the heights. NaN if all times are equal."""
    points = positions.failures
    x = np.log(points.time) if paper.logarithmic else points.time
    y = paper.height(positions.probability)
    mean_x, mean_y = points.sum(x) / points.failures, points.sum(y) / points.failures
    dx, dy = x - mean_x[points.group], y - mean_y[points.group]
    xx, xy, yy = points.sum(dx * dx), points.sum(dx * dy), points.sum(dy * dy)
    rounding = 1e-18 * (points.failures if paper.logarithmic else points.sum(x * x))
    scale = np.where(xx > rounding, xy / yy if on_x else xx / xy, np.nan)
    return Line(mean_x - scale * mean_y, scale, xy / np.sqrt(xx * yy))


@quiet()
def _of_shape(positions: Positions, beta: float) -> Weibull:
    """With its slope given, the line passes through the points' centre, on X or on Y alike."""
    points = positions.failures
    log_eta = np.log(points.time) - WEIBULL_PAPER.height(positions.probability) / beta
    return Weibull(np.full(points.groups, beta), np.exp(points.sum(log_eta) / points.failures))


@quiet()
def regress(
    family: type[Law], positions: Positions, *, on_x: bool, beta: float | None = None
) -> Law:
    """Each group's Weibull, exponential, lognormal or normal law. `beta` fixes Weibull's shape."""
    if beta is not None:
        return _of_shape(positions, beta)
    if family is Exponential:
        points, hazard = positions.failures, -np.log1p(-positions.probability)
        factor = hazard if on_x else points.time
        return Exponential(points.sum(factor * hazard) / points.sum(factor * points.time))
    if family is Weibull:
        line = line_through(positions, WEIBULL_PAPER, on_x=on_x)
        return Weibull(1 / line.scale, np.exp(line.location))
    line = line_through(
        positions, _NORMAL_PAPER if family is Normal else _LOGNORMAL_PAPER, on_x=on_x
    )
    return (Normal if family is Normal else Lognormal)(line.location, line.scale)
