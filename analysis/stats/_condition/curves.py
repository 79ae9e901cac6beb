"""The curves that readings may follow, each weighted by how well it explains them.

This is Bayesian model averaging. With time u scaled to run from 0 to 1, a curve is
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
# The noise: its prior weight, whether it is in proportion to the level, and its autocorrelation.
_NOISES = ((0.44, False, 0.0), (0.44, True, 0.0), (0.06, False, 0.7), (0.06, True, 0.7))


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


_STRAIGHT, _PURE_EXPONENTIAL = 0.36, 0.2
_GRID = np.hstack(
    [
        _family(_STRAIGHT, [0], [1], [-1e-9]),
        _family(0.14, np.linspace(0.3, 5, 60).tolist(), [1], [0]),  # from a baseline
        _family(0.28, [0], np.geomspace(0.5, 3.6, 70).tolist(), [-1e-9, -0.06]),
        _family(0.02, [0], [1, 2], np.linspace(0.15, 0.85, 29).tolist()),  # flat, then rising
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
    fitted: Floats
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
        student = random.standard_normal((DRAWS, 2, 1))
        student /= np.sqrt(random.chisquare(self.freedom, (DRAWS, 1, 1)) / self.freedom)
        errors = (np.linalg.cholesky(self.covariance)[rows] @ student)[:, :, 0]
        ends, shapes, pure = self.ends[rows] + errors, self.shapes.take(rows), self.pure[rows]
        centres = self.ends[rows][pure]
        ends[pure] = centres * np.exp(np.clip(errors[pure] / centres, -20, 20))
        shapes.rate[pure] = np.log(ends[pure, 1] / ends[pure, 0])
        return Draws(shapes, ends[:, 0], ends[:, 1])


def fit_curves(times: Floats, values: Floats, resolution: float) -> Curves:
    """`times` run from 0 to 1. Readings are never taken to be finer than their `resolution`."""
    shapes, priors = Shapes(*_GRID[:3]), _GRID[3]
    heights = shapes.at(times)
    designs = np.stack([1 - heights, heights], axis=2)
    positive = bool((values > 0).all())
    parts = []
    for prior, proportional, correlation in _NOISES:
        if proportional and not positive:
            continue
        scales = np.ones_like(heights)
        if proportional:
            scales = _levels(designs, values)
        fit = _regress(designs, values, scales, correlation, resolution)
        parts.append((*shapes, priors < 0, priors * prior, priors * 0 + proportional, *fit))
        if positive:
            rate, fit = _pure_exponential(times, values, proportional, correlation, resolution)
            one = ([rate], [1.0], [0.0], [True], [_PURE_EXPONENTIAL * prior], [proportional])
            parts.append((*one, *fit))
    return _averaged([np.concatenate(column) for column in zip(*parts, strict=True)], len(values))


def step_evidence(values: Floats, resolution: float) -> tuple[int, float]:
    """Where a jump between two steady levels is likeliest, and the log evidence of such a jump."""
    firsts = np.arange(2, len(values) - 1)
    after = (np.arange(len(values)) >= firsts[:, None]).astype(float)
    designs = np.stack([1 - after, after], axis=2)
    evidence = _regress(designs, values, np.ones_like(after), 0.0, resolution).log_evidence
    return int(firsts[evidence.argmax()]), float(special.logsumexp(evidence) - np.log(len(firsts)))


class _Fit(NamedTuple):
    log_evidence: Floats
    ends: Floats
    covariance: Floats
    fitted: Floats
    noise: Floats


def _regress(
    designs: Floats, values: Floats, scales: Floats, correlation: float, resolution: float
) -> _Fit:
    """Generalised least squares of each design, with a noise in proportion to `scales`."""
    count, innovation = len(values), np.sqrt(1 - correlation**2)
    x, y = designs / scales[:, :, None], (values / scales)[:, :, None]
    for each in (x, y):  # Prais and Winsten's transformation
        each[:, 1:] = (each[:, 1:] - correlation * each[:, :-1]) / innovation
    gram = x.transpose(0, 2, 1) @ x
    gram += 1e-10 * np.trace(gram, axis1=1, axis2=2)[:, None, None] * np.eye(2)
    determinant = gram[:, 0, 0] * gram[:, 1, 1] - gram[:, 0, 1] ** 2
    inverse = gram[:, ::-1, ::-1] * [[1, -1], [-1, 1]] / determinant[:, None, None]
    ends = inverse @ (x.transpose(0, 2, 1) @ y)
    rounding = resolution**2 / 12 * (scales**-2.0).mean(axis=1)
    noise = np.maximum(((y - x @ ends) ** 2).sum(axis=(1, 2)) / (count - 2), rounding)
    evidence = -np.log(scales).sum(axis=1) - (count - 1) * np.log(innovation)
    evidence -= (np.log(determinant) + (count - 2) * np.log(noise)) / 2
    fitted = (designs @ ends)[:, :, 0]
    return _Fit(evidence, ends[:, :, 0], inverse * noise[:, None, None], fitted, noise)


def _levels(designs: Floats, values: Floats) -> Floats:
    """Each curve's own level at each reading, to which a proportional noise is scaled."""
    scales = np.broadcast_to(values, designs.shape[:2])
    fitted = _regress(designs, values, scales, 0.0, 1e-9 * values.min()).fitted
    return np.maximum(fitted, values.min() / 2)


def _pure_exponential(
    times: Floats, values: Floats, proportional: bool, correlation: float, resolution: float
) -> tuple[float, _Fit]:
    """y = first^(1-u) last^u, by Gauss and Newton. It is its own gradient times its ends."""
    shares = np.stack([1 - times, times], axis=1)
    ends = np.exp(np.linalg.lstsq(shares, np.log(values))[0])
    for _round in range(4):
        curve = np.exp(shares @ np.log(ends))
        scales = curve if proportional else np.ones_like(curve)
        gradient = curve[:, None] * shares / ends
        fit = _regress(gradient[None], values, scales[None], correlation, resolution)
        ends = np.clip(fit.ends[0], ends / 3, ends * 3)
    return float(np.log(ends[1] / ends[0])) or 1e-9, fit._replace(ends=ends[None])


def _averaged(columns: list[np.ndarray], count: int) -> Curves:
    rate, power, origin, pure, priors, proportional, evidence, *fit = columns
    posterior = evidence + np.log(priors / priors.sum())
    total = special.logsumexp(posterior)
    weights = np.exp(posterior - total)
    kept = weights > 1e-7
    ends, covariance, fitted, noise = (each[kept] for each in fit)
    return Curves(
        Shapes(rate, power, origin).take(kept),
        pure[kept],
        weights[kept] / weights[kept].sum(),
        ends,
        covariance,
        fitted,
        noise,
        proportional[kept] > 0,
        count - 2,
        float(total),
    )
