"""Use that is not counted in time: kilometres, miles and cycles."""

from typing import Self

HOURS = "h"
# What each unit measures, and its size there. Only units that measure one thing convert.
USAGE_UNITS = {"km": ("distance", 1.0), "mi": ("distance", 1.609344), "cycles": ("cycles", 1.0)}
METER_UNITS = (HOURS, *USAGE_UNITS)


class Usage(str):
    """A key of `USAGE_UNITS` as the unit of one machine, which takes `hours` to run one of them.

    Lives are held in hours, so two machines in kilometres are on two scales. Where no date gives
    a rate of use, it is not `timed`: its hours are a mere count, to be kept apart from real ones.
    """

    hours: float
    timed: bool

    def __new__(cls, code: str, hours: float = 1.0, timed: bool = False) -> Self:
        unit = super().__new__(cls, code)
        unit.hours, unit.timed = hours, timed
        return unit


def is_untimed(unit: str) -> bool:
    return isinstance(unit, Usage) and not unit.timed


def measure_of(unit: str) -> str:
    """Distance, cycles or time."""
    return USAGE_UNITS[unit][0] if unit in USAGE_UNITS else "time"


def conversion(unit: str, into: str) -> float:
    """How many of `into` make one `unit`. NaN if they do not measure the same thing."""
    if unit == into:
        return 1.0
    if unit in USAGE_UNITS and measure_of(unit) == measure_of(into):
        return USAGE_UNITS[unit][1] / USAGE_UNITS[into][1]
    return float("nan")


class _HoursPerUnit(dict[str, float]):
    """The units of time, by name. A `Usage` is not listed: it brings its own length."""

    def __missing__(self, unit: str) -> float:
        if isinstance(unit, Usage):
            return unit.hours
        raise KeyError(unit)


HOURS_PER_UNIT = _HoursPerUnit({"h": 1.0, "min": 1 / 60, "d": 24.0})
