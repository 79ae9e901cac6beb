"""Kijima's virtual-age models (1989) on a Weibull first life: how much a repair restores.

After a life x begun at the virtual age v, a repair leaves v + q·x (model I: it undoes only the
latest wear) or q·(v + x) (model II: it acts on all the wear). So q = 0 is as good as new, a Weibull
renewal process, and q = 1 is as bad as old, the power-law process.
"""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from analysis.stats._days import spread_over_days
from analysis.stats.lives import Floats, Lives
from analysis.stats.repairable.roots import solve_beta

FEWEST_FAILURES = 10
# Closest near 0 and 1, where the likelihood turns fastest.
_GRID = np.sin(np.linspace(0, np.pi / 2, 41)) ** 2


class Repair(StrEnum):
    AS_GOOD_AS_NEW = "as_good_as_new"
    BETWEEN = "between"
    AS_BAD_AS_OLD = "as_bad_as_old"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class VirtualAgeFit:
    """`q_range` spans the values that the data do not rule out; None where q was fixed."""

    beta: float
    eta: float
    q: float
    log_likelihood: float
    q_range: tuple[float, float] | None = None


@dataclass(frozen=True)
class RepairQuality:
    renewal: VirtualAgeFit
    minimal: VirtualAgeFit
    kijima_1: VirtualAgeFit
    kijima_2: VirtualAgeFit
    margin: float  # of log-likelihood, by which a model must trail the best to be ruled out

    @property
    def best(self) -> VirtualAgeFit:
        return max(self.kijima_1, self.kijima_2, key=lambda fit: fit.log_likelihood)

    def rules_out(self, fit: VirtualAgeFit) -> bool:
        return self.best.log_likelihood - fit.log_likelihood > self.margin

    @property
    def verdict(self) -> Repair:
        """Undecided where neither end is ruled out, as when age has no effect (β near 1)."""
        if self.rules_out(self.renewal):
            return Repair.BETWEEN if self.rules_out(self.minimal) else Repair.AS_BAD_AS_OLD
        return Repair.AS_GOOD_AS_NEW if self.rules_out(self.minimal) else Repair.UNDECIDED


def repair_quality(lives: Lives) -> RepairQuality | None:
    """Fit the four models to single lives in order of time; all groups share the parameters.

    Each group starts as new, and so does the life after a suspension. None with too few failures,
    with late entry, or where a likelihood has no maximum.
    """
    failures = float(lives.failures.sum())
    if failures < FEWEST_FAILURES or lives.has_entries:
        return None
    lives = spread_over_days(lives)
    # Set by simulation for a level near 5%. The usual 3.84/2 rules out a true q up to four times
    # in ten, since q means nothing at β = 1, and since the better of two models is taken.
    margin = 3 + 20 / failures
    first, second = _Profile(lives, cumulative=False), _Profile(lives, cumulative=True)
    renewal, minimal = first.at(np.array([0.0, 1.0]))
    kijima_1, kijima_2 = first.best(margin), second.best(margin)
    if kijima_1 is None or kijima_2 is None:
        return None
    return RepairQuality(renewal, minimal, kijima_1, kijima_2, margin)


class _Profile:
    """The best β and η for each of several values of q. Rows are lives, and columns values of q."""

    def __init__(self, lives: Lives, *, cumulative: bool) -> None:
        order = np.argsort(lives.group, kind="stable")
        self.time, self.failed = lives.time[order], lives.failed[order]
        self.repaired = np.flatnonzero(self.failed[:-1] & (np.diff(lives.group[order]) == 0))
        self.cumulative = cumulative

    def best(self, margin: float) -> VirtualAgeFit | None:
        fits = self.at(_GRID)
        heights = np.array([fit.log_likelihood for fit in fits])
        if np.isnan(heights).any():
            return None
        for _ in range(4):
            top = int(np.nanargmax([fit.log_likelihood for fit in fits]))
            around = fits[max(top - 1, 0) : top + 2]
            fits = self.at(np.linspace(around[0].q, around[-1].q, 13))
        peak = max(fits, key=lambda fit: fit.log_likelihood)
        floor = peak.log_likelihood - margin
        place = np.searchsorted(_GRID, peak.q)
        q, heights = np.insert(_GRID, place, peak.q), np.insert(heights, place, peak.log_likelihood)
        bounds = _first_crossing(q, heights, floor), _first_crossing(q[::-1], heights[::-1], floor)
        return VirtualAgeFit(peak.beta, peak.eta, peak.q, peak.log_likelihood, bounds)

    def at(self, q: Floats) -> list[VirtualAgeFit]:
        start = self._virtual_ages(q)
        end = start + self.time[:, None]
        unit = end.max(axis=0)
        aged = start > 0
        log_start, log_end = np.log(np.where(aged, start / unit, 1)), np.log(end / unit)
        failures, log_ages = self.failed.sum(), log_end[self.failed].sum(axis=0)

        def exposure(beta: Floats) -> tuple[Floats, Floats]:
            """Σ(end^β − start^β), and its slope in β."""
            high, low = np.exp(beta * log_end), aged * np.exp(beta * log_start)
            return (high - low).sum(axis=0), (high * log_end - low * log_start).sum(axis=0)

        def score(beta: Floats) -> Floats:
            total, slope = exposure(beta)
            return failures * (1 / beta - slope / total) + log_ages

        beta = solve_beta(score, q.size)
        scale = exposure(beta)[0] / failures
        height = failures * (np.log(beta / scale / unit) - 1) + (beta - 1) * log_ages
        rows = np.array([beta, unit * scale ** (1 / beta), q, height]).T
        return [VirtualAgeFit(*row) for row in rows.tolist()]

    def _virtual_ages(self, q: Floats) -> Floats:
        ages = np.zeros((self.time.size, q.size))
        kept = q if self.cumulative else 1
        for life in self.repaired:
            ages[life + 1] = kept * ages[life] + q * self.time[life]
        return ages


def _first_crossing(q: Floats, heights: Floats, floor: float) -> float:
    inside = int(np.argmax(heights >= floor))
    pair = slice(max(inside - 1, 0), inside + 1)
    return float(np.interp(floor, heights[pair], q[pair]))
