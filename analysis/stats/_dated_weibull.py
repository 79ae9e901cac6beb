"""The profile likelihood of Weibull's β, for a fleet with lives that are known to a day.

The best η for a given β then has no closed form. Newton's method finds it, with the cumulative
hazard written H = exp(β·ln t + a), and works only on the machines that have not yet settled.
"""

from dataclasses import replace

import numpy as np

from analysis.stats._days import Days
from analysis.stats.lives import Flags, Floats, Lives

# Beyond these shapes, all lives are either nil or endless, or the same to within a day.
_LEAST_BETA, _GREATEST_BETA = 0.01, 300
_MOST_STEPS = 25


class DatedProfile:
    """Answers as the profile of exact lives does, with NaN where there is no best η."""

    def __init__(self, lives: Lives) -> None:
        self.lives, self.longest, self.failures = lives, lives.longest, lives.failures
        self.dated = _merged(lives.picked(lives.dated))
        days = Days.of(self.dated.centre, self.dated.slack)
        self.weights = days.weights
        self.nodes = self._log(np.where(days.ages > 0, days.ages, days.ages[-1]), self.dated)
        self.log = self._log(lives.time, lives)
        exact = lives.failed & ~lives.dated
        self.exact, self.exact_log = lives.sum(exact), lives.sum(self.log * exact)
        self.others = _exposed(lives)
        self.others_log = self._log(self.others.time, self.others)
        self._beta = np.full(lives.groups, np.inf)
        self._offset = np.zeros(lives.groups)
        # At `_beta`: the best a, and the profile with its first two derivatives in β.
        self._found = np.full((4, lives.groups), np.nan)

    def eta(self, beta: Floats) -> Floats:
        return self.longest * np.exp(-self._at(beta)[0] / beta)

    def score(self, log_beta: Floats) -> tuple[Floats, Floats]:
        beta = np.exp(log_beta)
        _a, _value, slope, bend = self._at(beta) / self.failures
        return slope, -np.abs(beta * bend)

    def log_likelihood(self, log_beta: Floats) -> tuple[Floats, Floats]:
        beta = np.exp(log_beta)
        _a, value, slope, _bend = self._at(beta)
        return value, beta * slope

    def _log(self, ages: Floats, lives: Lives) -> Floats:
        return np.log(ages / lives.spread(self.longest))

    def _at(self, beta: Floats) -> Floats:
        stale = ~np.isclose(beta, self._beta, rtol=1e-9, atol=0)
        self._beta, self._found[:, stale] = np.where(stale, beta, self._beta), np.nan
        unsettled = stale & (beta >= _LEAST_BETA) & (beta <= _GREATEST_BETA)
        if not unsettled.any():
            return self._found.copy()
        # The best a for the nominal lives, as if they were exact, is never far off.
        nominal = np.log(self.failures / self.lives.sum(np.exp(self.lives.spread(beta) * self.log)))
        for _ in range(_MOST_STEPS):
            a = nominal + self._offset
            value, by_a, by_beta, by_a2, by_both, by_beta2 = self._derivatives(beta, a, unsettled)
            step = np.clip(by_a / np.maximum(-by_a2, 1e-9), -1.5, 1.5)
            settled = unsettled & (np.abs(step) < 2e-3) & (by_a2 < -1e-4)
            profile = value + by_a * step / 2, by_beta + by_both * step
            found = np.array([a + step, *profile, by_beta2 - by_both**2 / by_a2])
            self._found[:, settled] = found[:, settled]
            unsettled &= np.isfinite(step)
            self._offset[unsettled] += step[unsettled]
            unsettled &= ~settled
            if not unsettled.any():
                break
        self._offset[unsettled] = 0
        return self._found.copy()

    def _derivatives(self, beta: Floats, a: Floats, wanted: Flags) -> Floats:
        """Rows of the log-likelihood and its derivatives: by a, β, a², a and β, and β²."""
        others, log, exact = self.others, self.others_log, self.exact
        hazard = np.exp(others.spread(beta) * log + others.spread(a))
        total, first, second = (others.sum(hazard * power) for power in (1, log, log**2))
        known = [
            exact * (np.log(beta) + a) + beta * self.exact_log - total,
            exact - total,
            exact / beta + self.exact_log - first,
            -total,
            -first,
            -exact / beta**2 - second,
        ]
        rows = np.flatnonzero(wanted[self.dated.group])
        sums = np.array(known)
        # In blocks that the processor's cache can hold.
        for start in range(0, rows.size, 8192):
            block = rows[start : start + 8192]
            group, log = self.dated.group[block], self.nodes.take(block, axis=1)
            terms = _dated_terms(
                beta[group] * log + a[group], log, self.weights.take(block, axis=1)
            )
            firsts = np.flatnonzero(np.diff(group, prepend=-1))
            sums[:, group[firsts]] += np.add.reduceat(
                terms * self.dated.count[block], firsts, axis=1
            )
        return sums


def _dated_terms(log_hazard: Floats, log: Floats, weights: Floats) -> Floats:
    """The same six rows for each dated life, from ln H and ln t at its four ages."""
    hazard = np.exp(np.minimum(log_hazard, 200))
    unit = np.where(weights[0] == 0.5, hazard[0], 0)
    lost = np.expm1(np.minimum(unit - hazard, 0))
    chance = (weights * lost).sum(axis=0)
    once = weights * np.exp(np.clip(unit - hazard, -700, 0)) * hazard / chance
    twice = once * (hazard - 1)
    by_a, by_beta = -once.sum(axis=0), -(once * log).sum(axis=0)
    mixed = twice * log
    return np.array(
        [
            np.log(chance) - unit,
            by_a,
            by_beta,
            twice.sum(axis=0) - by_a**2,
            mixed.sum(axis=0) - by_a * by_beta,
            (mixed * log).sum(axis=0) - by_beta**2,
        ]
    )


def _merged(lives: Lives) -> Lives:
    """In the order of the groups, with equal records as one entry: short lives are mostly ties."""
    key = lives.group + 0.5 + np.arctan(lives.centre / lives.slack / 50) / 4
    lives = lives.picked(np.argsort(key))
    changes = [
        np.diff(column, prepend=-np.inf) for column in (lives.group, lives.centre, lives.slack)
    ]
    firsts = np.flatnonzero(np.any(changes, axis=0))
    return replace(lives.picked(firsts), count=np.add.reduceat(lives.count, firsts))


def _exposed(lives: Lives) -> Lives:
    """The other lives, and with a count below zero the ages at which lives were first observed."""
    others, late = lives.picked(~lives.dated), lives.picked(lives.entry > 0)
    time = np.append(others.time, late.entry)
    count, group = np.append(others.count, -late.count), np.append(others.group, late.group)
    return replace(Lives.of(time, group=group, groups=lives.groups), count=count)
