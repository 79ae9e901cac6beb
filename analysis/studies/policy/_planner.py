"""Intervals as a planner writes them: every 6 weeks, 3 months, 500 h or 10,000 km."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.stats.policies import POLICIES, Rule
from analysis.studies.policy.case import DAYS_A_YEAR, Case
from analysis.studies.policy.names import POLICY_NAMES
from equipment._usage import Usage, is_untimed
from equipment.columns import HOURS_PER_UNIT
from fmdsite.display import SPACE, number, unit_symbol

DAYS_IN = {"d": 1.0, "w": 7.0, "mo": DAYS_A_YEAR / 12, "y": DAYS_A_YEAR}
# The intervals that plans are made of, and then those to fall back on.
_CALENDAR = (
    {"d": (1, 2, 3, 45), "w": (1, 2, 3, 4, 6), "mo": (2, 3, 4, 6, 9, 18), "y": (1, 2, 3, 4, 5, 10)},
    {
        "d": (4, 5, 10, 12, 15, 20, 25),
        "w": (5, 7, 10),
        "mo": (5, 7, 8, 10, 15, 30),
        "y": range(6, 51),
    },
)
_DIGITS = ((1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10), (1.2, 1.8, 3.5, 4.5, 7, 9))
# The share of the cost that rounding may lose, and the farthest that it may move an interval.
_LOSS, _FARTHEST = 0.01, 0.15
_SHAPE_IF_UNKNOWN = 6.0


@dataclass(frozen=True)
class Interval:
    """`count` of a `unit` of `DAYS_IN`, or of the machine's own. It lasts `hours` on its clock."""

    count: float
    unit: str
    hours: float
    days: float | None = None  # on the calendar, where its unit does not tell

    def __str__(self) -> str:
        singular = 1 if self.count == 1 else 2
        words = {
            "d": ngettext("%(days)s day", "%(days)s days", singular),
            "w": ngettext("%(weeks)s week", "%(weeks)s weeks", singular),
            "mo": ngettext("%(months)s month", "%(months)s months", singular),
            "y": ngettext("%(years)s year", "%(years)s years", singular),
        }
        count = number(self.count)
        if self.unit not in words:
            return f"{count}{SPACE}{unit_symbol(self.unit)}"
        return words[self.unit] % dict.fromkeys(("days", "weeks", "months", "years"), count)

    @property
    def in_days(self) -> str:
        if not self.days:
            return ""
        return str(Interval(float(f"{self.days:.2g}"), "d", self.hours))

    @property
    def in_full(self) -> str:
        return f"{self} ({self.in_days})" if self.days else str(self)

    @property
    def every(self) -> str:
        if self.unit in ("h", "min"):
            return _("every %(hours)s") % {"hours": self.in_full}
        if self.unit not in DAYS_IN or self.days:
            return _("every %(use)s") % {"use": self.in_full}
        singular = 1 if self.count == 1 else 2
        words = {
            "d": ngettext("every day", "every %(count)s days", singular),
            "w": ngettext("every week", "every %(count)s weeks", singular),
            "mo": ngettext("every month", "every %(count)s months", singular),
            "y": ngettext("every year", "every %(count)s years", singular),
        }
        return words[self.unit] % {"count": number(self.count)}


def rounded(hours: float, case: Case) -> Interval:
    """The roundest interval that costs about 1% more at most. A limit is never rounded up."""
    reach = _reach(case)
    longest = 1e-9 if issubclass(POLICIES[case.policy], Rule) else reach
    for ladder in _ladders(hours, case):
        near = [one for one in ladder if -reach <= math.log(one.hours / hours) <= longest]
        if near:
            return min(near, key=lambda one: abs(math.log(one.hours / hours)))
    return _in_own_unit(hours / HOURS_PER_UNIT[case.unit], case)


def as_written(hours: float, case: Case) -> Interval:
    """An interval that someone chose, unchanged: in weeks or months if it is a round one."""
    for ladder in _ladders(hours, case):
        for one in ladder:
            if math.isclose(one.hours, hours, rel_tol=1e-5):
                return one
    return _in_own_unit(hours / HOURS_PER_UNIT[case.unit], case)


def approximately(hours: float, case: Case) -> Interval:
    """A life, which nobody plans by: in days where a calendar follows it, else in its own unit."""
    days = hours / case.hours_a_day
    if _on_the_calendar(case) and days >= 2:
        return Interval(round(days), "d", hours)
    return _in_own_unit(hours / HOURS_PER_UNIT[case.unit], case)


def order_text(policy: str, interval: Interval) -> str:
    """What the crew is told. In French, "every" agrees with the unit that follows it."""
    recurring = {
        _("Replace every %(interval)s"): _("Replace %(every)s"),
        _("Overhaul every %(interval)s"): _("Overhaul %(every)s"),
        _("Service every %(interval)s"): _("Service %(every)s"),
    }
    order = str(POLICY_NAMES[policy].order)
    return recurring.get(order, order) % {"every": interval.every, "interval": interval.in_full}


def _reach(case: Case) -> float:
    """Near its least, the cost rises by (β − 1)·δ²/2 of itself when ln T moves by δ."""
    ageing = case.ageing
    beta = ageing.law.parameters.get("beta") if ageing else None
    return min(_FARTHEST, math.sqrt(2 * _LOSS / max((beta or _SHAPE_IF_UNKNOWN) - 1, 0.1)))


def _on_the_calendar(case: Case) -> bool:
    """A calendar does not follow a meter, nor a bare list of hours."""
    dated = case.record is not None and not case.metered and not isinstance(case.unit, Usage)
    return dated or case.unit == "d"


def _ladders(hours: float, case: Case) -> Iterator[list[Interval]]:
    """From the roundest intervals to the least round."""
    days = hours / case.hours_a_day
    if _on_the_calendar(case) and days >= 1 - _FARTHEST:
        whole = {"d": {math.floor(days), math.ceil(days)} - {0}}
        for rungs in (*_CALENDAR, whole):
            yield [
                Interval(count, unit, count * DAYS_IN[unit] * case.hours_a_day)
                for unit, counts in rungs.items()
                for count in counts
            ]
    own = hours / HOURS_PER_UNIT[case.unit]
    decade = 10.0 ** math.floor(math.log10(own))
    tenths = math.floor(10 * own / decade)
    for digits in (*_DIGITS, (tenths / 10, (tenths + 1) / 10)):
        yield [_in_own_unit(float(f"{each * decade:.3g}"), case) for each in digits]


def _in_own_unit(count: float, case: Case) -> Interval:
    hours = count * HOURS_PER_UNIT[case.unit]
    days = hours / case.hours_a_day
    told = is_untimed(case.unit) or days < 2 or (case.unit == "d" and case.hours_a_day == 24)
    return Interval(count, case.unit, hours, None if told else days)
