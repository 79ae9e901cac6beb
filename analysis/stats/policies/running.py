"""The mean running time of a cycle in which failures are patched until one ends it.

Two-parameter Weibull laws have closed forms, which take arrays of laws. Any other law is
integrated, one at a time. A cycle ends at `period` at the latest, which may be infinite.
"""

from collections.abc import Callable

import numpy as np
from scipy import special

from analysis.stats.laws import Law, is_plain_weibull
from analysis.stats.lives import Floats
from analysis.stats.policies.ages import ages
from analysis.stats.remaining_life import mean_remaining_life

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


def until_failure(law: Law, period: Floats, count: float = 1, chance: float = 1) -> Floats:
    """Until the `count`th of the failures that matter, each of which does with that `chance`."""

    def surviving(t: Floats) -> Floats:
        hazard = chance * law.cumulative_hazard(t)
        return np.exp(-hazard) if count == 1 else special.gammaincc(count, hazard)

    if not is_plain_weibull(law):
        return _area(surviving, law, period)
    power, whole = 1 / law.beta, surviving(period)
    ended = special.gammainc(count + power, chance * law.cumulative_hazard(period))
    log_mean = special.gammaln(count + power) - special.gammaln(count) - power * np.log(chance)
    return np.where(whole > 0, period * whole, 0) + law.eta * np.exp(log_mean + np.log(ended))


def beyond_age(law: Law, period: Floats, age: float) -> Floats:
    """From `age`, which is reached for sure, until the next failure."""
    worn, end = law.cumulative_hazard(age), np.maximum(period, age)
    if not is_plain_weibull(law):
        return _area(lambda t: np.exp(worn - law.cumulative_hazard(t)), law, period, age)
    # The same integral as a difference of heads or of tails: the smaller pair loses fewer digits.
    young = worn < 1 + 1 / law.beta
    running = np.exp(worn) * (law.restricted_mean(end) - law.restricted_mean(age))
    if not np.all(young):
        surviving = np.exp(worn - law.cumulative_hazard(end))
        unused = np.where(surviving > 0, surviving * mean_remaining_life(law, end), 0)
        running = np.where(young, running, mean_remaining_life(law, age) - unused)
    return np.where(end > age, running, 0)


def _area(survival: Callable[[Floats], Floats], law: Law, end: Floats, start: float = 0) -> Floats:
    """The integral of `survival` from `start` to each `end`, by Gauss-Legendre on each cell."""

    def cells(low: Floats, high: Floats) -> Floats:
        half = (high - low) / 2
        return half * (survival((low + half)[..., None] + half[..., None] * _NODES) @ _WEIGHTS)

    points = ages(law)
    end = np.clip(end, start, max(points[-1], start))
    inside = (points > start) & (points < np.max(end)) & (law.cumulative_hazard(points) > 1e-13)
    edges = np.concatenate([[start], points[inside]])
    totals = np.concatenate([[0], np.cumsum(cells(edges[:-1], edges[1:]))])
    cell = np.searchsorted(edges, end, side="right") - 1
    return totals[cell] + cells(edges[cell], end)
