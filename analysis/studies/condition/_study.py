"""One point's readings, held against its levels."""

import datetime
import functools
import math
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from analysis.stats._condition.course import Course, Crossing, Drift, course_of
from analysis.stats.lives import Floats
from equipment.importing.vocabulary import words

DUE_DAYS = 90
EPOCH = datetime.datetime(1970, 1, 1)
_USUAL_DAYS = 30  # between readings, until there are two
_USUAL_SIGNS = {
    **dict.fromkeys(("vibration", "vibrations", "temperature", "noise", "bruit"), 1),
    **dict.fromkeys(("thickness", "epaisseur", "insulation", "isolement"), -1),
}


class State(StrEnum):
    """The most pressing first."""

    PAST_LIMIT = "past_limit"
    ALARM = "alarm"
    DUE = "due"
    DOUBT = "doubt"
    DRIFTING = "drifting"
    NO_LEVEL = "no_level"
    TOO_FEW = "too_few"
    AWAY = "moving_away"
    STEADY = "steady"


@dataclass(frozen=True, eq=False)
class Readings:
    """A point and all that was read on it. `days` count from `EPOCH`, and rise strictly."""

    equipment: str
    parameter: str
    days: Floats
    values: Floats
    component: str = ""
    unit: str = ""
    alarm: float | None = None
    limit: float | None = None
    direction: str = ""  # rising or falling, if it is known
    renewed: datetime.datetime | None = None  # on record
    every_days: float | None = None  # of its round in the plan

    @property
    def name(self) -> str:
        if self.component:
            return f"{self.parameter} ({self.component})"
        return self.parameter


class Reach(NamedTuple):
    """A level's date, with its 90% bounds. `latest` is None where that bound is open."""

    day: datetime.date
    earliest: datetime.date
    latest: datetime.date | None


@dataclass(frozen=True, eq=False)
class Condition:
    """`days` and `values` are those since the recorded renewal; `course` numbers them."""

    readings: Readings
    days: Floats
    values: Floats
    sign: int
    course: Course
    today: datetime.date

    @property
    def doubted(self) -> bool:
        """Whether the last reading is wild."""
        return len(self.values) - 1 in self.course.wild

    @property
    def trusted(self) -> np.ndarray:
        return np.setdiff1d(np.arange(len(self.values)), self.course.wild)

    def is_past(self, level: float | None) -> bool:
        """By the last reading that is not wild."""
        if level is None or not len(self.values) or self.course.drift == Drift.DROPPED:
            return False
        return bool(self.sign * (self.values[self.trusted[-1]] - level) >= 0)

    @functools.cached_property
    def state(self) -> State:
        drift, reach = self.course.drift, self.reaches_limit
        if self.is_past(self.readings.limit):
            return State.PAST_LIMIT
        if self.is_past(self.readings.alarm):
            return State.ALARM
        if reach and (reach.earliest - self.today).days <= DUE_DAYS:
            return State.DUE
        if self.doubted:
            return State.DOUBT
        if drift in (Drift.TOO_FEW, Drift.STEADY):
            return State(drift.value)
        if self.readings.limit is None and self.readings.alarm is None:
            return State.NO_LEVEL
        return State(drift.value)

    @property
    def is_alert(self) -> bool:
        return self.state in (State.PAST_LIMIT, State.ALARM, State.DUE)

    @functools.cached_property
    def reaches_alarm(self) -> Reach | None:
        return self._reach(self.readings.alarm, 0)

    @functools.cached_property
    def reaches_limit(self) -> Reach | None:
        return self._reach(self.readings.limit, 1)

    @property
    def usual_days(self) -> float:
        if self.readings.every_days:
            return self.readings.every_days
        gaps = np.diff(np.unique(np.floor(self.readings.days))[-12:])
        return float(np.median(gaps)) if len(gaps) else _USUAL_DAYS

    @property
    def next_reading(self) -> datetime.date:
        """At the usual pace, twice that in alarm, and by half way to the limit's earliest date."""
        if not len(self.days) or self.doubted or self.state == State.PAST_LIMIT:
            return self.today
        last, wait = date_of(self.days[-1]), self.usual_days
        if self.state == State.ALARM:
            wait /= 2
        if self.reaches_limit:
            wait = min(wait, (self.reaches_limit.earliest - last).days / 2)
        return last + datetime.timedelta(days=max(1, math.floor(wait)))

    def _reach(self, level: float | None, which: int) -> Reach | None:
        crossing = self.course.crossings[which] if self.course.crossings else None
        if level is not None and self.is_past(level):
            crossing = self._passed(level, crossing)
        elif crossing:  # the trend may be a little ahead of the readings
            day = max(crossing.day, self.days[self.trusted[-1]])
            crossing = Crossing(day, crossing.earliest, max(crossing.latest, day))
        if crossing is None or math.isinf(crossing.day):
            return None
        latest = None if math.isinf(crossing.latest) else date_of(crossing.latest)
        return Reach(date_of(crossing.day), date_of(crossing.earliest), latest)

    def _passed(self, level: float, trend: Crossing | None) -> Crossing | None:
        """When a level that the last reading is past was passed, if the readings saw it happen."""
        days, values = self.days[self.trusted], self.values[self.trusted]
        within = np.flatnonzero(self.sign * (values - level) < 0)
        if not len(within) or (self.course.drift == Drift.STEADY and not self.course.restarted):
            return None
        before, after = days[within[-1] : within[-1] + 2]
        if trend is None:
            return Crossing(after, before, after)
        day = min(trend.day, after)
        return Crossing(day, min(trend.earliest, day), trend.latest)


def condition_of(readings: Readings, today: datetime.date) -> Condition:
    since = _since_renewal(readings)
    days, values = readings.days[since], readings.values[since]
    levels = (readings.alarm, readings.limit)

    def judged(sign: int) -> Condition:
        course = _course(days.tobytes(), values.tobytes(), sign, levels)
        return Condition(readings, days, values, sign, course, today)

    if sign := stated_sign(readings):
        return judged(sign)
    level = readings.alarm if readings.limit is None else readings.limit
    if level is None or not len(readings.values):
        return judged(1)
    found = judged(1 if np.median(readings.values[:3]) <= level else -1)
    # A vibration that starts above its limit is past it, unless it is on its way down to it.
    usual = [_USUAL_SIGNS[word] for word in words(readings.parameter) if word in _USUAL_SIGNS]
    if usual and found.course.drift != Drift.TOWARD and not found.is_past(level):
        return judged(usual[0])
    return found


def stated_sign(readings: Readings) -> int:
    """1 if wear raises the readings, -1 if it lowers them, 0 if only the readings can tell."""
    if readings.direction:
        return 1 if readings.direction == "rising" else -1
    if readings.alarm is None or readings.limit is None:
        return 0
    return int(np.sign(readings.limit - readings.alarm))


def are_in_order(readings: Readings) -> bool:
    """Whether wear reaches the alarm before the limit."""
    if readings.alarm is None or readings.limit is None:
        return True
    return stated_sign(readings) * (readings.limit - readings.alarm) > 0


def moment_of(day: float) -> datetime.datetime:
    return EPOCH + datetime.timedelta(seconds=round(day * 86_400))


def date_of(day: float) -> datetime.date:
    return moment_of(day).date()


def day_of(moment: datetime.datetime) -> float:
    return (moment - EPOCH) / datetime.timedelta(days=1)


def _since_renewal(readings: Readings) -> np.ndarray:
    """With no time of day, a reading on the day of the job may be of the old part."""
    if readings.renewed is None:
        return np.ones(len(readings.days), dtype=bool)
    renewed = day_of(readings.renewed)
    return readings.days >= (renewed if renewed % 1 else renewed + 1)


@functools.lru_cache(maxsize=20_000)
def _course(days: bytes, values: bytes, sign: int, levels: tuple[float | None, ...]) -> Course:
    """Kept under the readings themselves: a new one costs the fit of its own point only."""
    return course_of(np.frombuffer(days), np.frombuffer(values), sign, levels)
