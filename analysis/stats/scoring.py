"""Calibration and the Brier score: how well announced chances matched what then happened."""

from dataclasses import dataclass

import numpy as np

from analysis.stats.lives import Flags, Floats, Ints

_EDGES = np.array([0, 0.1, 0.3, 0.5, 0.7, 0.9, 1])
_TELLING = 20  # cases, under which luck alone moves a share by over ten points


@dataclass(frozen=True)
class Calibration:
    """Entry i is the band of chances from `low` to `high`. Empty bands are left out.

    It had `cases` announcements, whose mean was `said`; a share `happened` of them came true.
    """

    low: Floats
    high: Floats
    cases: Ints
    said: Floats
    happened: Floats

    @property
    def telling(self) -> Flags:
        return self.cases >= _TELLING

    @property
    def worst(self) -> int | None:
        """The telling band that was furthest off, if there is one."""
        if not self.telling.any():
            return None
        return int(np.argmax(np.where(self.telling, np.abs(self.said - self.happened), -1)))


def calibration(chances: Floats, happened: Flags) -> Calibration:
    band = np.searchsorted(_EDGES[1:-1], chances)
    cases = np.bincount(band, minlength=_EDGES.size - 1)
    used = np.flatnonzero(cases)
    said, seen = (np.bincount(band, one)[used] / cases[used] for one in (chances, happened))
    return Calibration(_EDGES[used], _EDGES[used + 1], cases[used], said, seen)


def brier_score(chances: Floats, happened: Flags) -> float:
    """The mean squared error of the chances (Brier, 1950): 0 is perfect, 0.25 a coin's."""
    return float(np.mean((chances - happened) ** 2))
