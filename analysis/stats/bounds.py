"""Likelihood-ratio confidence bounds on anything that a fitted law gives.

The laws that the data does not rule out form a region, where the log-likelihood is within χ²₁/2
of its peak. The likelihood-ratio bounds on a quantity are its least and greatest values there
(Meeker and Escobar 1998, chapter 8), so one region serves parameters, B-lives and whole curves.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum
from operator import itemgetter

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analysis.stats import threshold
from analysis.stats.climb import moved, surface
from analysis.stats.fitting import Fit, FleetFit, Method, fit_fleet
from analysis.stats.laws import Law, Weibull, WeibullMixture, quiet
from analysis.stats.likelihood import in_interval, log_likelihood
from analysis.stats.lives import Floats, Lives
from analysis.stats.newton import falling_root
from analysis.stats.weibull import beta_bounds, eta_given_beta, fit_weibull

_RAYS, _OUTLINE = 64, 512
_FARTHEST = 1e3  # standard errors, where a region that never closes is cut
_SHAPES_DRAWN = 0.02, 200  # the same, for a region that is followed along β


class BoundsMethod(StrEnum):
    LIKELIHOOD_RATIO = "likelihood_ratio"
    FISHER = "fisher"  # for a mixture, whose region has no simple outline
    ZERO_FAILURES = "zero_failures"  # one-sided and exact


@dataclass(frozen=True)
class Region:
    """`laws` outlines the region: its parameters are columns, with a row for each law.

    It also holds the estimate, which a rank regression may put outside the outline.
    """

    laws: Law
    method: BoundsMethod

    @quiet()
    def band(self, curve: Callable[[Law], ArrayLike]) -> tuple[Floats, Floats]:
        """Bounds at each point of a curve, such as `lambda law: law.reliability(ages)`."""
        values = np.asarray(curve(self.laws))
        return np.fmin.reduce(values), np.fmax.reduce(values)

    def bounds(self, quantity: Callable[[Law], ArrayLike]) -> tuple[float, float]:
        """Bounds on one number, such as `lambda law: law.quantile(0.1)`. They may be infinite."""
        lower, upper = self.band(quantity)
        return lower.item(), upper.item()


@quiet()
def confidence_region(fit: Fit) -> Region | None:
    """At the level of the fit's options. None if the likelihood has no peak, or no outline."""
    lives, level = fit.lives, fit.options.level
    peak: Law | None = fit.law
    if fit.options.method != Method.MLE or fit.options.corrected:
        peak = fit_fleet(lives, replace(fit.options, method=Method.MLE, corrected=False)).law(0)
    if peak is None:
        return None
    drop, method = special.ndtri((1 + level) / 2) ** 2 / 2, BoundsMethod.LIKELIHOOD_RATIO
    if isinstance(peak, WeibullMixture):
        laws, method = [_ellipsoid(peak, lives, drop)], BoundsMethod.FISHER
    elif isinstance(peak, Weibull) and not lives.failed.any():
        hazard = np.linspace(0, -np.log1p(-level), _RAYS)
        laws, method = [_hazard_times(peak, np.log(hazard))], BoundsMethod.ZERO_FAILURES
    elif fit.options.free_parameters == 1:
        laws = [_segment(peak, lives, drop)]
    elif fit.options.law == "weibull3":
        laws = _slices(peak, lives, drop)
    elif isinstance(peak, Weibull) and lives.has_entries and not in_interval(lives).any():
        laws = [_by_shape(peak, lives, level, drop)]
    else:
        laws = [_outline(peak, lives, drop)]
    rows = [np.column_stack(np.broadcast_arrays(*law.parameters.values())) for law in laws]
    if not any(np.isfinite(outline).all(axis=1).any() for outline in rows):
        return None
    table = np.vstack([*rows, list(fit.law.parameters.values())])
    return Region(type(peak)(*table.T[..., None]), method)


@quiet()
def shape_bounds(fleet: FleetFit) -> Floats:
    """Rows of each group's two-parameter Weibull β, and its lower and upper bound; or NaN."""
    lives, options = fleet.lives, fleet.options
    beta = fleet.laws.parameters["beta"]
    if options.beta is not None:
        return np.array([beta, beta, beta])
    plain = options.method == Method.MLE and not options.corrected
    likeliest = beta if plain else fit_weibull(lives).beta
    inspected = lives.sum(in_interval(lives)) > 0
    bounds = np.array(beta_bounds(lives, np.where(inspected, np.nan, likeliest), options.level))
    for group in np.flatnonzero(inspected & np.isfinite(beta)).tolist():
        law = fleet.laws.mapped(itemgetter(group))
        if region := confidence_region(Fit(law, lives.of_group(group), options)):
            bounds[:, group] = region.bounds(lambda law: law.parameters["beta"])
    return np.array([beta, np.minimum(bounds[0], beta), np.maximum(bounds[1], beta)])


def _hazard_times(law: Law, log_factor: Floats) -> Law:
    """The law of the same shape whose hazard is exp(`log_factor`) times as great."""
    if isinstance(law, Weibull):
        return replace(law, eta=law.eta * np.exp(-log_factor / law.beta))
    return moved(law, log_factor[None])


def _segment(peak: Law, lives: Lives, drop: float) -> Law:
    sides = np.array([-1, 1]) / np.sqrt(lives.failures)
    ends = sides * _reach(lambda radius: _hazard_times(peak, sides * radius), peak, lives, drop, 2)
    return _hazard_times(peak, np.linspace(ends[0], ends[1], _RAYS))


def _outline(peak: Law, lives: Lives, drop: float) -> Law:
    """Found along a few rays, and smooth enough to be interpolated between them."""
    axes = _standard_errors(peak, lives)

    def at(radius: Floats) -> Law:
        angle = np.linspace(0, 2 * np.pi, radius.size, endpoint=False)
        return moved(peak, axes @ [np.cos(angle), np.sin(angle)] * radius)

    nearness = np.fft.irfft(np.fft.rfft(1 / _reach(at, peak, lives, drop, _RAYS)), _OUTLINE)
    return at(1 / np.maximum(nearness * _OUTLINE / _RAYS, 1 / _FARTHEST))


def _by_shape(peak: Weibull, lives: Lives, level: float, drop: float) -> Law:
    """The least and the greatest hazard at each β that the data does not rule out.

    With late entry the region may bend away towards β = 0, where no ray from the peak follows it.
    """
    lower, upper = np.clip(beta_bounds(lives, np.array([peak.beta]), level), *_SHAPES_DRAWN)[:, 0]
    beta = lower + (upper - lower) * np.sin(np.linspace(0, np.pi / 2, _RAYS)) ** 2
    eta = np.concatenate([eta_given_beta(lives, shape) for shape in beta])
    heights = log_likelihood(Weibull(beta[:, None], eta[:, None]), lives)[:, 0]
    room = np.maximum(heights - log_likelihood(peak, lives)[0] + drop, 1e-9) / lives.failures
    # With r failures, a hazard u times the best one loses r·(u − 1 − ln u) of log-likelihood.
    factors = -special.lambertw(-np.exp(-1 - room), [[0], [-1]]).real
    return Weibull(np.tile(beta, 2), (eta * factors ** (-1 / beta)).ravel())


def _slices(peak: Law, lives: Lives, drop: float) -> list[Law]:
    """Outlines in β and η at each of several thresholds that the data does not rule out."""
    first, floor = threshold.first_failure(lives), log_likelihood(peak, lives)[0] - drop

    def slice_at(gap: float) -> tuple[Law, float]:
        law = threshold.given_threshold(lives, threshold.threshold_at(first, gap))
        # The endless rise toward the first failure is no evidence: stop at the peak's height.
        return law, min(log_likelihood(law, lives)[0] - floor, drop)

    def edge(inside: float, gaps: Floats) -> float:
        outside = next((gap for gap in gaps if slice_at(gap)[1] <= 0), None)
        if outside is None:
            return gaps[-1]
        for _ in range(16):
            middle = (inside + outside) / 2
            inside, outside = (middle, outside) if slice_at(middle)[1] > 0 else (inside, middle)
        return inside

    best, gaps = np.log1p(-peak.parameters["gamma"] / first[0]), threshold.GAPS
    ends = edge(best, gaps[gaps > best][::-1]), edge(best, gaps[gaps < best])
    spacing = np.sin(np.linspace(0, np.pi / 2, 8))
    slices = (slice_at(gap) for end in ends for gap in best + (end - best) * spacing)
    return [_outline(law, lives, room) if room > 1e-3 else law for law, room in slices if room > 0]


def _ellipsoid(peak: Law, lives: Lives, drop: float) -> Law:
    """Directions to each parameter's own extremes, and enough others to bound any quantity."""
    axes = _standard_errors(peak, lives)
    directions = np.vstack([axes, np.random.default_rng(0).normal(size=(4000, len(axes)))]).T
    steps = axes @ (directions / np.linalg.norm(directions, axis=0)) * np.sqrt(2 * drop)
    return moved(peak, np.hstack([steps, -steps]))


def _standard_errors(peak: Law, lives: Lives) -> Floats:
    """Columns that each span one standard error along an axis of the Fisher matrix."""
    curvature, axes = np.linalg.eigh(-surface(peak, lives)[2][0])
    return axes / np.sqrt(np.abs(curvature))


def _reach(at: Callable[[Floats], Law], peak: Law, lives: Lives, drop: float, rays: int) -> Floats:
    """How far along each ray the log-likelihood has fallen by `drop`."""
    top = log_likelihood(peak, lives)[0]

    def room(log_radius: Floats) -> Floats:
        laws = at(np.exp(log_radius)).mapped(lambda value: np.reshape(value, (-1, 1)))
        fall = np.maximum(top - log_likelihood(laws, lives)[:, 0], 1e-300)
        return np.where(log_radius < np.log(_FARTHEST), np.log(drop / fall), -np.inf)

    def equation(log_radius: Floats) -> tuple[Floats, Floats]:
        value = room(log_radius)
        slope = (value - room(log_radius - 1e-4)) / 1e-4
        return value, np.where(np.isfinite(slope) & (slope < 0), slope, -1e-3)

    return np.exp(falling_root(equation, np.full(rays, np.log(2 * drop) / 2)))
