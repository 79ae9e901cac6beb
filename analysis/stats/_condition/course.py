"""Degradation analysis: outliers, step changes, drift, and the time to reach a threshold."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from analysis.stats._condition.curves import Curves, fit_curves, step_evidence
from analysis.stats.lives import Floats

FEWEST = 5
MOST = 120  # of more readings than this, an even selection is fitted
BOUNDS = (0.05, 0.95)
_SURE, _SURE_WITHOUT_LAST = 0.985, 0.85
_WILD = 0.004  # the chance that a series with nothing wrong has a reading doubted, and its last one
_UNEXPECTED = 0.1
_STEP_ODDS = 30.0
_FARTHEST_SPANS, _FARTHEST_DAYS = 20, 36_500


class Drift(StrEnum):
    TOO_FEW = "too_few"
    STEADY = "steady"
    AWAY = "moving_away"
    TOWARD = "drifting"
    DROPPED = "dropped"  # the last reading alone is back at the start


class Crossing(NamedTuple):
    """In the readings' own days. What lies too far ahead to be told is infinite."""

    day: float
    earliest: float
    latest: float


@dataclass(frozen=True)
class Course:
    """Its numbers are positions among the readings. `start` is the first one that counts."""

    drift: Drift
    start: int = 0
    restarted: str = ""  # why it is not 0: "renewal" or "step"
    used: tuple[int, ...] = ()
    wild: tuple[int, ...] = ()
    curve: str = ""
    crossings: tuple[Crossing | None, ...] = ()  # one for each level asked, if it drifts toward it


class _Series:
    """Readings, with the fits of the selections of them that were tried."""

    def __init__(self, days: Floats, values: Floats) -> None:
        self.days, self.values, self.resolution = days, values, _resolution(values)
        self._fits: dict[bytes, Curves] = {}

    def times(self, days: Floats, used: np.ndarray) -> Floats:
        return (days - self.days[used[0]]) / np.ptp(self.days[used])

    def fit(self, used: np.ndarray) -> Curves:
        key = used.tobytes()
        if key not in self._fits:
            times = self.times(self.days[used], used)
            self._fits[key] = fit_curves(times, self.values[used], self.resolution)
        return self._fits[key]


def course_of(days: Floats, values: Floats, sign: int, levels: tuple[float | None, ...]) -> Course:
    """`days` rise strictly. `sign` is 1 if wear raises the readings, and -1 if it lowers them."""
    if len(values) < FEWEST:
        return Course(Drift.TOO_FEW)
    series = _Series(days, values)
    start = _last_renewal(sign * values, series.resolution)
    course = Course(Drift.TOO_FEW, start, "renewal" if start else "")
    while len(values) - course.start >= FEWEST:
        count = len(values) - course.start
        chosen = np.linspace(course.start, len(values) - 1, min(count, MOST)).round().astype(int)
        wild = _wild(series, chosen)
        used = np.setdiff1d(chosen, wild)
        step, evidence = step_evidence(values[used], series.resolution)
        if evidence - series.fit(used).log_evidence < np.log(_STEP_ODDS):
            course = replace(course, used=tuple(used.tolist()), wild=tuple(sorted(wild)))
            return _judged(course, series, sign, levels)
        course = Course(Drift.TOO_FEW, int(used[step]), "step")
    return course


def band_of(days: Floats, values: Floats, course: Course, shown: Floats) -> Floats:
    """The trend's lower bound, median and upper bound on the days `shown`."""
    series, used = _Series(days, values), np.array(course.used)
    curves = series.fit(used).draws().at(series.times(shown, used))
    return np.quantile(curves, [BOUNDS[0], 0.5, BOUNDS[1]], axis=0)


def _judged(course: Course, series: _Series, sign: int, levels: tuple[float | None, ...]) -> Course:
    used, wear = np.array(course.used), sign * series.values
    if len(used) < FEWEST:
        return course
    curves = series.fit(used)
    chance = curves.chance_of_moving(sign)
    if chance < 1 - _SURE:
        return replace(course, drift=Drift.AWAY)
    if chance < _SURE or _rests_on_the_last(series, used, sign):
        return replace(course, drift=Drift.STEADY)
    if len(wear) - 1 in course.wild and _is_back(wear[used], wear[-1]):
        return replace(course, drift=Drift.DROPPED)
    draws, days = curves.draws(), series.days[used]
    crossings = [
        None if level is None else _crossing(draws.reaching(level, sign), days) for level in levels
    ]
    return replace(course, drift=Drift.TOWARD, curve=curves.name, crossings=tuple(crossings))


def _rests_on_the_last(series: _Series, used: np.ndarray, sign: int) -> bool:
    """The others must show the drift too: plainly, if the last reading is unexpected."""
    others, last = series.fit(used[:-1]), used[-1]
    time = series.times(series.days, used[:-1])[last]
    expected = others.surprise(time, series.values[last]) > _UNEXPECTED
    return others.chance_of_moving(sign) < (_SURE_WITHOUT_LAST if expected else _SURE)


def _crossing(times: Floats, days: Floats) -> Crossing:
    span = np.ptp(days)
    ahead = np.quantile(np.maximum(times, 0), [0.5, *BOUNDS], method="nearest") * span
    farthest = min(_FARTHEST_SPANS * span, _FARTHEST_DAYS)
    return Crossing(*np.where(ahead - span > farthest, np.inf, days[0] + ahead).tolist())


def _wild(series: _Series, chosen: np.ndarray) -> list[int]:
    """A wild reading is a lone one that the others make very unlikely."""
    suspects = chosen[_suspects(series.days[chosen], series.values[chosen], series.resolution)]
    wild = _unlikely(series, chosen, suspects, _WILD / len(chosen))
    if chosen[-2] in wild:
        return wild
    # The last reading is always tried: a curve that bends enough would hide it.
    return wild + _unlikely(series, np.setdiff1d(chosen, wild), chosen[-1:], _WILD)


def _unlikely(series: _Series, among: np.ndarray, tried: np.ndarray, risk: float) -> list[int]:
    others = np.setdiff1d(among, tried)
    if not len(tried) or len(others) < FEWEST - 1:
        return []
    curves, times = series.fit(others), series.times(series.days, others)
    return [at for at in tried.tolist() if curves.surprise(times[at], series.values[at]) < risk]


def _suspects(days: Floats, values: Floats, resolution: float) -> list[int]:
    """Those that stand out from both their neighbours, the worst first. Never the last one."""
    before, after = values[1:-1] - values[:-2], values[1:-1] - values[2:]
    peaks = np.where(before * after > 0, np.minimum(abs(before), abs(after)), 0)
    line = values[1] + (values[2] - values[1]) * (days[0] - days[1]) / (days[2] - days[1])
    peaks = np.concatenate([[min(abs(values[0] - values[1]), abs(values[0] - line))], peaks])
    # Among few readings, a wild one inflates the scatter itself.
    least = max(3 * _scatter(values) * (len(values) >= 12), 2.5 * resolution)
    found: list[int] = []
    for at in np.argsort(-peaks).tolist():
        # A lone 0 is often a machine read at rest, and a few of them inflate the scatter too.
        at_rest = values[at] == 0 and peaks[at] > 2.5 * resolution
        if (peaks[at] > least or at_rest) and not {at - 1, at + 1} & set(found):
            found.append(at)
    return found[: max(1, len(values) // 6)]


def _last_renewal(wear: Floats, resolution: float) -> int:
    """The first reading after the last plain drop back to the start that a second one confirms."""
    plain, start = 4 * max(_scatter(wear), resolution), 0
    drops = np.minimum(wear[1:-3], wear[2:-2]) - np.maximum(wear[3:-1], wear[4:])
    for at in (np.flatnonzero(drops > plain) + 3).tolist():
        cycle = wear[start:at]
        if len(cycle) < 3 or cycle[-2:].min() - cycle[:2].mean() <= plain:
            continue
        if _is_back(cycle, wear[at]) and np.median(wear[at : at + 5]) < cycle[-2:].min():
            start = at
    return start


def _is_back(cycle: Floats, wear: float) -> bool:
    new, worn = cycle[:2].mean(), cycle[-2:].mean()
    return bool(wear - new < 0.3 * (worn - new))


def _scatter(values: Floats) -> float:
    """A robust σ, from second differences, which a smooth trend hardly moves."""
    return float(np.median(abs(np.diff(values, 2))) / (0.6745 * np.sqrt(6)))


def _resolution(values: Floats) -> float:
    """The last digit to which the readings are written."""
    finest = 1e-4 * (np.ptp(values) or abs(values).max(initial=1))
    for places in range(7):
        if np.allclose(values, values.round(places), rtol=1e-12, atol=0):
            return max(10.0**-places, finest)
    return float(finest)
