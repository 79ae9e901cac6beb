"""The power-law process (Crow-AMSAA): λt^β = (t/η)^β failures are expected by the age t."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analysis.stats.band import Band
from analysis.stats.laws import quiet
from analysis.stats.lives import Flags, Floats
from analysis.stats.repairable.recurrences import Recurrences
from analysis.stats.repairable.roots import bisect, solve_beta

FEWEST_FAILURES = 3


@dataclass(frozen=True)
class PowerLaw:
    """One entry a group: NaN where there are too few failures, or the likelihood has no maximum.

    The bounds on β are exact (chi-square) where `exact` is true, which is for a single machine,
    and by likelihood ratio for several. Bands on curves come from Fisher's information.
    """

    beta: Floats
    eta: Floats
    beta_lower: Floats
    beta_upper: Floats
    exact: Flags
    failures: Floats
    level: float
    _beta_variance: Floats
    _pivot: Floats  # the log of the age at which the expected count does not depend on β

    def expected_failures(self, age: ArrayLike) -> Band:
        """For one machine, by a positive age: one age a group, or any number for a single group."""
        ages = np.asarray(age, dtype=np.float64)
        return self._band((ages / self.eta) ** self.beta, np.log(ages) - self._pivot)

    def intensity(self, age: ArrayLike) -> Band:
        """Failures for each unit of time at a positive age. Its inverse is the MTBF at that age."""
        ages = np.asarray(age, dtype=np.float64)
        value = self.beta / ages * (ages / self.eta) ** self.beta
        return self._band(value, 1 / self.beta + np.log(ages) - self._pivot)

    def _band(self, value: Floats, slope_in_beta: Floats) -> Band:
        error = np.sqrt(1 / self.failures + slope_in_beta**2 * self._beta_variance)
        return Band.on_log_scale(value, error, self.level)


@quiet()
def fit_power_law(history: Recurrences, level: float = 0.9) -> PowerLaw:
    """Maximum likelihood (Crow, 1974); machines of a group share β and λ."""
    profile = _Profile(history)
    beta = solve_beta(profile.score, history.groups)
    exact = history.sum_by_group(history.end > 0) == 1
    lower, upper = np.where(
        exact,
        _chi_square_bounds(history, beta, level),
        _likelihood_ratio_bounds(profile, beta, level),
    )
    exposure, centre = profile.moment(beta, 0), profile.moment(beta, 1)
    scatter = profile.moment(beta, 2) / exposure - (centre / exposure) ** 2
    return PowerLaw(
        beta=beta,
        eta=profile.unit * (exposure / profile.failures) ** (1 / beta),
        beta_lower=lower,
        beta_upper=upper,
        exact=exact,
        failures=profile.failures,
        level=level,
        _beta_variance=1 / (profile.failures * (beta**-2 + scatter)),
        _pivot=np.log(profile.unit) + centre / exposure,
    )


@quiet()
def best_log_likelihood(history: Recurrences) -> Floats:
    """Of each group's power law, at its maximum."""
    profile = _Profile(history)
    beta, log_rate = (
        solve_beta(profile.score, history.groups),
        np.log(profile.failures / profile.unit),
    )
    return profile.value(beta) - profile.log_ages + profile.failures * (log_rate - 1)


class _Profile:
    """The log-likelihood in β alone. Ages are in units of each group's latest end: no overflow."""

    def __init__(self, history: Recurrences) -> None:
        self.history = history
        enough = history.failures >= FEWEST_FAILURES
        self.failures = np.where(enough, history.failures, np.nan)
        latest = np.zeros(history.groups)
        np.maximum.at(latest, history.group, history.end)
        self.unit = np.where(enough, latest, np.nan)
        end = history.end / self.unit[history.group]
        self.log_end = np.log(np.where(end == 0, 1, end))
        self.factors = end != 0, self.log_end, self.log_end**2
        self.log_ages = history.sum(np.log(history.age / self.unit[history.group[history.machine]]))

    def moment(self, beta: Floats, order: int) -> Floats:
        """Σ T^β (ln T)^order over each group's machines."""
        powers = np.exp(beta[self.history.group] * self.log_end) * self.factors[order]
        return self.history.sum_by_group(powers)

    def value(self, beta: Floats) -> Floats:
        return self.failures * np.log(beta / self.moment(beta, 0)) + beta * self.log_ages

    def score(self, beta: Floats) -> Floats:
        centre = self.moment(beta, 1) / self.moment(beta, 0)
        return self.failures * (1 / beta - centre) + self.log_ages


def _chi_square_bounds(history: Recurrences, beta: Floats, level: float) -> Floats:
    """2Nβ/β̂ is a chi-square with two degrees of freedom for each free failure."""
    tails = np.array([[1 + level], [1 - level]]) / 2
    quantiles = special.chdtri(2 * history.sum(history.free), tails)
    return np.asarray(beta * quantiles / (2 * history.failures))


def _likelihood_ratio_bounds(profile: _Profile, beta: Floats, level: float) -> Floats:
    floor = profile.value(beta) - special.chdtri(1, 1 - level) / 2
    lower = bisect(lambda b: floor - profile.value(b), beta / 1000, beta)
    upper = bisect(lambda b: profile.value(b) - floor, beta, beta * 1000)
    return np.array([lower, upper])


@quiet()
def strays_from_power_law(history: Recurrences) -> Flags:
    """For each group, whether the Cramér-von Mises test rejects the model at 5%.

    Under the model the ln(T/t) are exponential, so Stephens's (1974) critical value applies.
    """
    machine = history.machine[history.free]
    log = np.log(history.end[machine] / history.age[history.free])
    order = np.lexsort((log, history.group[machine]))
    log, group = log[order], history.group[machine][order]
    n = np.bincount(group, minlength=history.groups)
    fitted = -np.expm1(-log * (n / np.bincount(group, log, history.groups))[group])
    seen = (np.arange(group.size) - np.searchsorted(group, group) + 0.5) / n[group]
    distance = np.bincount(group, (fitted - seen) ** 2, history.groups) + 1 / (12 * n)
    return (n >= FEWEST_FAILURES) & (distance * (1 + 0.16 / n) > 0.222)
