"""Bayesian model averaging of degradation curves, each weighted by how well it fits.

With time u scaled to run from 0 to 1, a curve is
y = first + (last - first) h(u), where h(0) = 0 and h(1) = 1. For a given h and a given kind of
noise this is a linear regression, so with flat priors on `first`, `last` and log σ its evidence is
|W|^½ |X'WX|^-½ RSS^-(n-2)/2, and its two ends follow Student's law.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from analysis.stats.lives import Floats

DRAWS = 2000
# The prior weight of each autocorrelation of the noise. It is as likely constant as proportional.
_CORRELATIONS = ((0.88, 0.0), (0.12, 0.7))


class Shapes(NamedTuple):
    """h grows as exp(rate u) where `rate` is not 0, and else as (u - origin)^power."""

    rate: Floats
    power: Floats
    origin: Floats

    def take(self, kept: np.ndarray) -> "Shapes":
        return Shapes(self.rate[kept], self.power[kept], self.origin[kept])

    def at(self, times: Floats) -> Floats:
        """h, with a row for each shape."""
        start, end = self._grown(np.array([0.0, 1.0])).T[:, :, None]
        return (self._grown(times) - start) / (end - start)

    def reaching(self, heights: Floats) -> Floats:
        """When each shape reaches its height; -inf if it was always above, inf if never."""
        start, end = self._grown(np.array([0.0, 1.0])).T
        grown = start + heights * (end - start)
        with np.errstate(all="ignore"):
            exponential = np.log(grown) / self.rate
            times = np.where(self.rate == 0, grown ** (1 / self.power) + self.origin, exponential)
        return np.where(grown > 0, times, np.where(self.rate < 0, np.inf, -np.inf))

    def _grown(self, times: Floats) -> Floats:
        rate, power, origin = (each[:, None] for each in self)
        exponential = np.exp(np.minimum(rate * times, 200))
        return np.where(rate == 0, np.maximum(times - origin, 0) ** power, exponential)


def _family(prior: float, rates: list[float], powers: list[float], origins: list[float]) -> Floats:
    grid = np.array(np.meshgrid(rates, powers, origins)).reshape(3, -1)
    return np.vstack([grid, np.full(grid.shape[1], prior / grid.shape[1])])


_STRAIGHT, _PURE_EXPONENTIAL = 0.37, 0.13
_GRID = np.hstack(
    [
        _family(_STRAIGHT, [0], [1], [-1e-9]),
        _family(0.31, np.linspace(0.3, 5, 48).tolist(), [1], [0]),  # from a baseline
        _family(0.17, [0], np.geomspace(0.5, 3.6, 50).tolist(), [-1e-9, -0.06]),
        _family(0.02, [0], [1, 2], np.linspace(0.15, 0.85, 15).tolist()),  # flat, then rising
    ]
)


@dataclass(frozen=True)
class Draws:
    """Curves drawn by their weights."""

    shapes: Shapes
    first: Floats
    last: Floats

    def at(self, times: Floats) -> Floats:
        return self.first[:, None] + (self.last - self.first)[:, None] * self.shapes.at(times)

    def reaching(self, level: float, sign: int) -> Floats:
        """When each one passes `level`, upward for a `sign` of 1. Infinite if it moves away."""
        change = self.last - self.first
        times = self.shapes.reaching((level - self.first) / change)
        return np.where(sign * change > 0, times, np.inf)


@dataclass(frozen=True)
class Curves:
    """A row for each pair of a shape and a noise."""

    shapes: Shapes
    pure: np.ndarray  # the exponentials with no baseline, whose rate follows from their ends
    weights: Floats
    ends: Floats  # first and last
    covariance: Floats  # of the ends
    noise: Floats  # the variance of a reading; of its ratio to the curve, where `proportional`
    proportional: np.ndarray
    freedom: int
    log_evidence: float

    @property
    def name(self) -> str:
        """The family that has the most weight."""
        rate, power, origin = self.shapes
        families = {
            "straight": (rate == 0) & (power == 1) & (origin <= 0),
            "exponential": rate != 0,
            "power": (power != 1) & (origin <= 0),
            "onset": origin > 0,
        }
        return max(families, key=lambda name: self.weights[families[name]].sum())

    def chance_of_moving(self, sign: int) -> float:
        change = self.ends[:, 1] - self.ends[:, 0]
        spread = np.sqrt(self.covariance @ [-1, 1] @ [-1, 1])
        return float(self.weights @ special.stdtr(self.freedom, sign * change / spread))

    def surprise(self, time: float, value: float) -> float:
        """The chance that a further reading falls at least this far out, on either side."""
        height = self.shapes.at(np.array([time]))[:, 0]
        design = np.stack([1 - height, height], axis=1)
        expected = (design * self.ends).sum(axis=1)
        variance = np.einsum("ci,cij,cj->c", design, self.covariance, design)
        variance += self.noise * np.where(self.proportional, expected**2, 1)
        below = self.weights @ special.stdtr(self.freedom, (value - expected) / np.sqrt(variance))
        return float(2 * min(below, 1 - below))

    def draws(self) -> Draws:
        """Seeded: the same readings always give the same dates."""
        random = np.random.default_rng(0)
        rows = np.searchsorted(np.cumsum(self.weights), (np.arange(DRAWS) + 0.5) / DRAWS)
        student = random.standard_normal((DRAWS, 2))
        student /= np.sqrt(random.chisquare(self.freedom, (DRAWS, 1)) / self.freedom)
        errors = np.einsum("dij,dj->di", np.linalg.cholesky(self.covariance)[rows], student)
        ends, shapes, pure = self.ends[rows] + errors, self.shapes.take(rows), self.pure[rows]
        centres = self.ends[rows][pure]
        ends[pure] = centres * np.exp(np.clip(errors[pure] / centres, -20, 20))
        shapes.rate[pure] = np.log(ends[pure, 1] / ends[pure, 0])
        return Draws(shapes, ends[:, 0], ends[:, 1])


def fit_curves(times: Floats, values: Floats, resolution: float) -> Curves:
    """`times` run from 0 to 1. Readings are never taken to be finer than their `resolution`."""
    shapes, priors = Shapes(*_GRID[:3]), _GRID[3]
    heights = shapes.at(times)
    design = np.stack([1 - heights, heights])
    positive = bool((values > 0).all())
    parts = []
    for proportional in (False, True) if positive else (False,):
        scales = _levels(design, values) if proportional else np.ones_like(heights)
        exponential = _pure_exponential(times, values, proportional) if positive else None
        for prior, correlation in _CORRELATIONS:
            fit = _regress(design, values, scales, correlation, resolution)
            flags = np.full((len(priors), 2), [False, proportional]).T
            parts.append((*shapes, *flags, priors * prior, *fit))
            if exponential:
                fit = _regress(
                    exponential.gradient, values, exponential.scales, correlation, resolution
                )
                one = (exponential.rate, 1.0, 0.0, True, proportional, _PURE_EXPONENTIAL * prior)
                parts.append((*([each] for each in one), *fit._replace(ends=exponential.ends)))
    return _averaged([np.concatenate(column) for column in zip(*parts, strict=True)], len(values))


def step_evidence(values: Floats, resolution: float) -> tuple[int, float]:
    """Where a jump between two steady levels is likeliest, and the log evidence of such a jump."""
    firsts = np.arange(2, len(values) - 1)
    after = (np.arange(len(values)) >= firsts[:, None]).astype(float)
    design = np.stack([1 - after, after])
    evidence = _regress(design, values, np.ones_like(after), 0.0, resolution).log_evidence
    return int(firsts[evidence.argmax()]), float(special.logsumexp(evidence) - np.log(len(firsts)))


class _Fit(NamedTuple):
    log_evidence: Floats
    ends: Floats
    covariance: Floats
    noise: Floats


def _regress(
    design: Floats, values: Floats, scales: Floats, correlation: float, resolution: float
) -> _Fit:
    """Generalised least squares of many curves at once, with a noise in proportion to `scales`.

    `design` holds the share of each of the two ends, for each curve, at each reading.
    """
    count, innovation = len(values), np.sqrt(1 - correlation**2)
    x, y = design / scales, values / scales
    if correlation:  # Prais and Winsten's transformation
        for each in (x, y):
            each[..., 1:] = (each[..., 1:] - correlation * each[..., :-1]) / innovation
    ends, inverse, determinant = _least_squares(x, y)
    residuals = y - np.einsum("icn,ci->cn", x, ends)
    rounding = resolution**2 / 12 / scales.mean(axis=1) ** 2
    noise = np.maximum(np.einsum("cn,cn->c", residuals, residuals) / (count - 2), rounding)
    evidence = -np.log(scales).sum(axis=1) - (count - 1) * np.log(innovation)
    evidence -= (np.log(determinant) + (count - 2) * np.log(noise)) / 2
    return _Fit(evidence, ends, inverse * noise[:, None, None], noise)


def _least_squares(x: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
    """Each curve's two ends, and the inverse and the determinant of its X'X."""
    gram = np.einsum("icn,jcn->cij", x, x) * [[1 + 1e-10, 1], [1, 1 + 1e-10]]
    determinant = gram[:, 0, 0] * gram[:, 1, 1] - gram[:, 0, 1] ** 2
    inverse = gram[:, ::-1, ::-1] * [[1, -1], [-1, 1]] / determinant[:, None, None]
    ends = np.einsum("cij,jc->ci", inverse, np.einsum("jcn,cn->jc", x, y))
    return ends, inverse, determinant


def _levels(design: Floats, values: Floats) -> Floats:
    """Each curve's own level at each reading, to which a proportional noise is scaled."""
    ends = _least_squares(design / values, np.ones(design.shape[1:]))[0]
    return np.maximum(np.einsum("icn,ci->cn", design, ends), values.min() / 2)


class _Exponential(NamedTuple):
    rate: float
    ends: Floats
    gradient: Floats
    scales: Floats


def _pure_exponential(times: Floats, values: Floats, proportional: bool) -> _Exponential:
    """y = first^(1-u) last^u, by Gauss and Newton. It is its own gradient times its ends."""
    shares = np.stack([1 - times, times])[:, None]
    ends = np.exp(_least_squares(shares, np.log(values)[None])[0])
    for _round in range(4):
        curve = np.exp(np.log(ends) @ shares[:, 0])
        scales = curve if proportional else np.ones_like(curve)
        gradient = curve * shares / ends.T[:, :, None]
        ends = np.clip(_least_squares(gradient / scales, values / scales)[0], ends / 3, ends * 3)
    return _Exponential(float(np.log(ends[0, 1] / ends[0, 0])) or 1e-9, ends, gradient, scales)


def _averaged(columns: list[np.ndarray], count: int) -> Curves:
    rate, power, origin, pure, proportional, priors, evidence, *fit = columns
    posterior = evidence + np.log(priors / priors.sum())
    total = special.logsumexp(posterior)
    weights = np.exp(posterior - total)
    kept = weights > 1e-7
    ends, covariance, noise = (each[kept] for each in fit)
    return Curves(
        Shapes(rate, power, origin).take(kept),
        pure[kept],
        weights[kept] / weights[kept].sum(),
        ends,
        covariance,
        noise,
        proportional[kept],
        count - 2,
        float(total),
    )
