"""The two-parameter Weibull law by maximum likelihood, for a whole fleet at once.

For a given β the best η has a closed form, which leaves one equation in β for each machine
(Meeker and Escobar 1998, chapter 8). Lives are exact, suspended or known to a day, and may have
come under observation late.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from analysis.stats._dated_weibull import DatedProfile
from analysis.stats.laws import Weibull, quiet
from analysis.stats.likelihood import only_groups
from analysis.stats.lives import Floats, Lives
from analysis.stats.newton import falling_root
from analysis.stats.no_fit import NoFit

# Failures this close to the longest life, on a log scale, differ from it by rounding alone.
_SAME_TIME = 1e-9
# With late entry or dates, the likelihood may level off towards β = 0 or ∞, in place of falling.
_NEAR_ZERO, _ENDLESS = 0.02, 200
# A peak is at least this curved in ln β. Anything flatter is such a level stretch.
_LEAST_CURVATURE = 0.02
# With r failures, the signed root of the deviance leans towards wear by about this over √r.
_LEAN = 1.25


@dataclass(frozen=True)
class WeibullFits:
    """One entry a machine. Where `reason` holds a `NoFit` code and not "", the rest is NaN."""

    beta: Floats
    eta: Floats
    reason: NDArray[np.str_]

    def law(self, group: int) -> Weibull | None:
        if self.reason[group]:
            return None
        return Weibull(float(self.beta[group]), float(self.eta[group]))


@quiet()
def fit_weibull(lives: Lives) -> WeibullFits:
    beta, eta = _by_kind(lives, _exact_peak, _dated_peak)
    reason = np.select(
        [lives.failures == 0, ~np.isfinite(eta)], [NoFit.NO_FAILURES, NoFit.NO_MAXIMUM], ""
    )
    fitted = reason == ""
    return WeibullFits(np.where(fitted, beta, np.nan), np.where(fitted, eta, np.nan), reason)


@quiet()
def beta_bounds(lives: Lives, beta: Floats, level: float) -> tuple[Floats, Floats]:
    """Two-sided likelihood-ratio bounds on each machine's β, given its most likely `beta`.

    They are 0 or infinite on a side where the lives rule out no shape. Dated lives, which come
    from a plant's short histories, get bounds that allow for the small-sample bias of β.
    """
    z = special.ndtri((1 + level) / 2)
    lower, upper = _by_kind(
        lives,
        lambda part, beta: _bounds(_Profile(part), beta, z, 0),
        lambda part, beta: _bounds(DatedProfile(part), beta, z, _LEAN),
        beta,
    )
    return lower, upper


def _by_kind(
    lives: Lives, exact: Callable[..., Floats], dated: Callable[..., Floats], *columns: Floats
) -> Floats:
    """Rows of results: from `dated` for the groups that have dated failures, else from `exact`."""
    if not lives.has_dates:
        return exact(lives, *columns)
    has = lives.sum(lives.dated) > 0
    rows = dated(only_groups(lives, has), *(column[has] for column in columns))
    results = np.empty((len(rows), lives.groups))
    results[:, has] = rows
    if not has.all():
        results[:, ~has] = exact(only_groups(lives, ~has), *(column[~has] for column in columns))
    return results


def _exact_peak(lives: Lives) -> Floats:
    profile = _Profile(lives)
    bounded = profile.failure_log < -_SAME_TIME
    if lives.has_entries:
        rising = profile.score(np.full(lives.groups, np.log(_NEAR_ZERO)))[0] > 0
        bounded &= rising | (lives.sum(lives.entry) == 0)
    # At the root, 1/β is at most −failure_log; twice that β is near the root for most samples.
    start = np.where(bounded, np.log(-2 / profile.failure_log), np.nan)
    beta = np.exp(falling_root(profile.score, start))
    return np.array([beta, profile.eta(beta)])


def _dated_peak(lives: Lives) -> Floats:
    profile = DatedProfile(lives)
    start = np.log(np.clip(_exact_peak(lives)[0], 0.2, 10))
    log_beta = falling_root(profile.score, start)
    beta = np.exp(log_beta)
    peaked = -profile.failures * beta * profile.score(log_beta)[1] > _LEAST_CURVATURE
    return np.where(peaked, [beta, profile.eta(beta)], np.nan)


def _bounds(profile: "_Profile | DatedProfile", beta: Floats, z: float, lean: float) -> Floats:
    best, lives = np.log(beta), profile.lives
    peak = profile.log_likelihood(best)[0]
    shift = np.minimum(lean / np.sqrt(profile.failures), z / 2)
    reach = z / np.sqrt(-profile.failures * beta * profile.score(best)[1])
    may_level_off = np.zeros(lives.groups, dtype=np.bool_)
    if lives.has_dates or lives.has_entries:
        may_level_off = (lives.sum(lives.dated | (lives.entry > 0)) > 0) & np.isfinite(beta)

    def bound(side: int, limit: float) -> Floats:
        def shortfall(log_beta: Floats) -> tuple[Floats, Floats]:
            # The signed root of the deviance is nearly a straight line in ln β.
            value, slope = profile.log_likelihood(log_beta)
            root = np.sign(log_beta - best) * np.sqrt(2 * np.abs(peak - value))
            return side * z - shift - root, slope / root

        found = np.exp(falling_root(shortfall, best + side * np.minimum(reach, 1)))
        within = (found > _NEAR_ZERO) & (found < _ENDLESS)
        return np.where(may_level_off & ~within, limit, found)

    return np.array([bound(-1, 0), bound(1, np.inf)])


@quiet()
def eta_given_beta(lives: Lives, beta: ArrayLike, failures: ArrayLike | None = None) -> Floats:
    """η = (Σt^β / r)^(1/β), with r each machine's failures unless `failures` replaces it."""
    shape = np.broadcast_to(np.asarray(beta, dtype=np.float64), lives.groups)
    counted = np.broadcast_to(lives.failures if failures is None else failures, lives.groups)

    def exact(part: Lives, beta: Floats, failures: Floats) -> Floats:
        return _Profile(part).eta(beta, failures)[None]

    def dated(part: Lives, beta: Floats, failures: Floats) -> Floats:
        return (DatedProfile(part).eta(beta) * (part.failures / failures) ** (1 / beta))[None]

    return _by_kind(lives, exact, dated, shape, counted)[0]


def unbiasing_factor(failures: Floats) -> Floats:
    """What multiplies the most likely β to take out its small-sample bias (Ross 1994)."""
    return np.where(failures > 2, (failures - 2) / (failures - 0.68), np.nan)


class _Profile:
    """The likelihood as a function of ln β alone.

    Times are divided by each machine's longest, so that t^β never overflows.
    """

    def __init__(self, lives: Lives) -> None:
        self.lives = lives
        self.longest = lives.longest
        self.log = np.log(lives.time / lives.spread(self.longest))
        self._terms = np.empty_like(self.log)
        self.failures = lives.failures
        self.failure_log = lives.sum(self.log * lives.failed) / self.failures
        self.late = lives.picked(lives.entry > 0) if lives.has_entries else None

    def eta(self, beta: Floats, failures: ArrayLike | None = None) -> Floats:
        (total,) = self._moments(beta, 0)
        divisor = self.failures if failures is None else np.asarray(failures)
        return self.longest * (total / divisor) ** (1 / beta)

    def score(self, log_beta: Floats) -> tuple[Floats, Floats]:
        """The likelihood equation, which falls through zero, and its slope."""
        beta = np.exp(log_beta)
        total, first, second = self._moments(beta, 2)
        mean = first / total
        return 1 / beta + self.failure_log - mean, -1 / beta - beta * (second / total - mean**2)

    def log_likelihood(self, log_beta: Floats) -> tuple[Floats, Floats]:
        """Its value, but for a constant, and its slope."""
        beta = np.exp(log_beta)
        total, first = self._moments(beta, 1)
        value = log_beta + beta * self.failure_log - np.log(total)
        slope = 1 + beta * (self.failure_log - first / total)
        return self.failures * value, self.failures * slope

    def _moments(self, beta: Floats, order: int) -> list[Floats]:
        """Σ t^β·(ln t)^k for k from 0 to `order`, less the same over the ages at entry."""
        terms = np.multiply(self.lives.spread(beta), self.log, out=self._terms)
        np.exp(terms, out=terms)
        sums = [self.lives.sum(terms)]
        for _ in range(order):
            terms *= self.log
            sums.append(self.lives.sum(terms))
        if late := self.late:
            log = np.log(late.entry / late.spread(self.longest))
            unseen = np.exp(late.spread(beta) * log)
            return [total - late.sum(unseen * log**k) for k, total in enumerate(sums)]
        return sums
