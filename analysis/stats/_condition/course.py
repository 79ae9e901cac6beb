"""What a point's readings say: which of them count, whether they drift, and when they get there."""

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


def course_of(days: Floats, values: Floats, sign: int, levels: tuple[float | None, ...]) -> Course:
    """`days` rise strictly. `sign` is 1 if wear raises the readings, and -1 if it lowers them."""
    resolution = _resolution(values)
    start = _last_renewal(sign * values, resolution)
    course = Course(Drift.TOO_FEW, start, "renewal" if start else "")
    while len(values) - course.start >= FEWEST:
        count = len(values) - course.start
        chosen = np.linspace(course.start, len(values) - 1, min(count, MOST)).round().astype(int)
        used, curves = _without_wild(days, values, chosen, resolution)
        wild = np.setdiff1d(chosen, used)
        step, evidence = step_evidence(values[used], resolution)
        if evidence - curves.log_evidence < np.log(_STEP_ODDS):
            course = replace(course, used=tuple(used.tolist()), wild=tuple(wild.tolist()))
            return _judged(course, curves, days, values, sign, levels)
        course = Course(Drift.TOO_FEW, int(used[step]), "step")
    return course


def band_of(days: Floats, values: Floats, course: Course, shown: Floats) -> Floats:
    """The trend's lower bound, median and upper bound on the days `shown`."""
    used = np.array(course.used)
    times = (shown - days[used[0]]) / np.ptp(days[used])
    draws = _fit(days, values, used, _resolution(values)).draws()
    return np.quantile(draws.at(times), [BOUNDS[0], 0.5, BOUNDS[1]], axis=0)


def _judged(
    course: Course,
    curves: Curves,
    days: Floats,
    values: Floats,
    sign: int,
    levels: tuple[float | None, ...],
) -> Course:
    used = np.array(course.used)
    if len(used) < FEWEST:
        return course
    chance = curves.chance_of_moving(sign)
    if chance < 1 - _SURE:
        return replace(course, drift=Drift.AWAY)
    if chance < _SURE:
        return replace(course, drift=Drift.STEADY)
    if (
        _fit(days, values, used[:-1], _resolution(values)).chance_of_moving(sign)
        < _SURE_WITHOUT_LAST
    ):
        return replace(course, drift=Drift.STEADY)
    if len(values) - 1 in course.wild and _is_back(sign * values[used], sign * values[-1]):
        return replace(course, drift=Drift.DROPPED)
    draws, span = curves.draws(), np.ptp(days[used])
    crossings = [
        None if level is None else _crossing(draws.reaching(level, sign), days[used[0]], span)
        for level in levels
    ]
    return replace(course, drift=Drift.TOWARD, curve=curves.name, crossings=tuple(crossings))


def _crossing(times: Floats, first_day: float, span: float) -> Crossing:
    ahead = np.quantile(np.maximum(times, 0), [0.5, *BOUNDS], method="nearest") * span
    farthest = min(_FARTHEST_SPANS * span, _FARTHEST_DAYS)
    return Crossing(*np.where(ahead - span > farthest, np.inf, first_day + ahead).tolist())


def _fit(days: Floats, values: Floats, used: np.ndarray, resolution: float) -> Curves:
    return fit_curves((days[used] - days[used[0]]) / np.ptp(days[used]), values[used], resolution)


def _without_wild(
    days: Floats, values: Floats, chosen: np.ndarray, resolution: float
) -> tuple[np.ndarray, Curves]:
    """A wild reading is a lone one that the others make very unlikely."""
    suspects = chosen[_suspects(days[chosen], values[chosen], resolution)]
    last, wild = chosen[-1], []
    # The last reading is always tried: a curve that bends enough would hide it.
    for tried, risk in ((suspects, _WILD / len(chosen)), (chosen[-1:], _WILD)):
        others = np.setdiff1d(chosen, [*tried, *wild])
        if not len(tried) or len(others) < FEWEST - 1 or (last in tried and last - 1 in wild):
            continue
        curves = _fit(days, values, others, resolution)
        times = (days - days[others[0]]) / np.ptp(days[others])
        wild += [at for at in tried if curves.surprise(times[at], values[at]) < risk]
    used = np.setdiff1d(chosen, wild)
    return used, _fit(days, values, used, resolution)


def _suspects(days: Floats, values: Floats, resolution: float) -> list[int]:
    """Those that stand out from both their neighbours, the worst first. Never the last one."""
    before, after = values[1:-1] - values[:-2], values[1:-1] - values[2:]
    peaks = np.where(before * after > 0, np.minimum(abs(before), abs(after)), 0)
    line = values[1] + (values[2] - values[1]) * (days[0] - days[1]) / (days[2] - days[1])
    peaks = np.concatenate([[min(abs(values[0] - values[1]), abs(values[0] - line))], peaks])
    least = max(2 * _scatter(values), 2.5 * resolution)
    found: list[int] = []
    for at in np.argsort(-peaks).tolist():
        if peaks[at] > least and not {at - 1, at + 1} & set(found):
            found.append(at)
    if not found and peaks.max() > 2.5 * resolution:  # among few, it has inflated the scatter
        found = [int(peaks.argmax())]
    return found[: max(1, len(values) // 6)]


def _last_renewal(wear: Floats, resolution: float) -> int:
    """The first reading after the last plain drop back to the start that a second one confirms."""
    if len(wear) < FEWEST:
        return 0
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
