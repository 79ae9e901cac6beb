"""Each indicator as it is shown: against other periods, against its target, and over its course."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.studies._book.tables import REPEAT_DAYS
from analysis.studies.review._comparison import COURSE, Comparison
from analysis.studies.review._indicators import SHARE, Indicator
from analysis.studies.review._spans import IN_A_YEAR, WEEK, Span
from fmdsite.display import SPACE, duration, is_known, money, number, percent


@dataclass(frozen=True)
class Point:
    """One period's value. `change` leads from it to the reviewed one, if they can be compared."""

    span: Span
    value: float
    text: str
    complete: bool
    change: str = ""


@dataclass(frozen=True)
class Reading:
    """`target` is for a period of this length, or NaN. It is `met` or not once that can be told.

    `mark` says that the value is unusual, and `good` whether that is welcome.
    """

    indicator: Indicator
    now: Point
    against: list[Point]
    course: list[Point]
    meaning: str
    target: float
    target_text: str
    met: bool | None
    mark: str
    good: bool

    @property
    def remark(self) -> str:
        verdict = {True: _("target met"), False: _("target missed"), None: ""}[self.met]
        return ", ".join(filter(None, [self.mark, verdict]))


def months_in(kind: str) -> float:
    """What a month's target for a sum is multiplied by."""
    return 7 * 12 / 365.25 if kind == WEEK else 12 / IN_A_YEAR[kind]


def readings_of(comparison: Comparison, targets: Mapping[str, float]) -> list[Reading]:
    return [
        _reading(comparison, one, targets.get(one.key, np.nan)) for one in comparison.indicators
    ]


def _reading(comparison: Comparison, indicator: Indicator, target: float) -> Reading:
    now, currency = _point(comparison, indicator, 0), comparison.book.history.currency
    if indicator.summed:
        target *= months_in(comparison.span.kind)
    met = None
    if is_known(target) and comparison.is_complete() and not comparison.silent[-1]:
        excess = round(now.value - target, 9)
        met = excess >= 0 if indicator.higher_is_better else excess <= 0
    mark, change = "", comparison.changes.get(indicator.key)
    if change:
        mark = _("unusually high") if change.higher else _("unusually low")
    course = [_point(comparison, indicator, back) for back in reversed(range(COURSE))]
    covered = [point for point in course if comparison.coverage.holds(point.span)]
    return Reading(
        indicator,
        now,
        [_point(comparison, indicator, back) for back in comparison.compared_whole],
        covered,
        _meaning(comparison, indicator.key),
        target,
        indicator.shown(target, currency) if is_known(target) else "",
        met,
        mark,
        bool(change and change.higher == indicator.higher_is_better),
    )


def _point(comparison: Comparison, indicator: Indicator, back: int) -> Point:
    value, change = comparison.value(indicator.key, back), ""
    if back and comparison.is_comparable(back):
        change = _change(indicator, value, comparison.value(indicator.key))
    text = indicator.shown(value, comparison.book.history.currency)
    return Point(comparison.spans[-1 - back], value, text, comparison.is_complete(back), change)


def _change(indicator: Indicator, then: float, now: float) -> str:
    """A share moves by points, and anything else by a part of what it was."""
    if indicator.unit == SHARE and is_known(then):
        places = 0
        if indicator.key == "availability":
            places = 1 if min(now, then) < 0.99 else 3
        points = round(round(100 * now, places) - round(100 * then, places), places)
        size = number(abs(points)) + SPACE + ngettext("pt", "pts", int(abs(points)) or 1)
        return _signed(points, size)
    if not then > 0 or now < 0:
        return ""
    if now >= 3 * then:
        return f"×{SPACE}{number(now / then, 2)}"
    return _signed(round(now / then - 1, 2), percent(abs(now / then - 1), 0))


def _signed(change: float, size: str) -> str:
    if change == 0:
        return "="
    return f"+{size}" if change > 0 else f"−{size}"


def _meaning(comparison: Comparison, key: str) -> str:
    """How the indicator is worked out, with this period's own sums."""
    now, currency = comparison.values.iloc[-1], comparison.book.history.currency
    values = {
        **{name: number(now[name]) for name in ("ended", "repairs", "on_time", "due")},
        **{name: duration(now[name]) for name in ("up", "mtbf", "mttr", "lost_to_failures")},
        "time": duration(now["repair_time"]),
        "direct": money(now["direct_cost"], currency),
    }
    meanings = {
        "failures": _(
            "Each corrective job counts as one failure. Jobs on one machine that overlap, or "
            "follow with no break, count as one."
        ),
        "downtime": _(
            "All stops, planned ones included; %(lost_to_failures)s are due to failures. A stop "
            "that runs into the next period is shared between the two."
        ),
        "cost": _(
            "The recorded cost of every job begun in the period, planned or corrective. It holds "
            "lost production only where the history gives its cost."
        ),
        "failure_cost": _("The recorded cost of the corrective jobs alone."),
        "mtbf": _("Running time ÷ failures that interrupted it = %(up)s ÷ %(ended)s"),
        "mttr": _("Repair time ÷ failures whose duration is known = %(time)s ÷ %(repairs)s"),
        "availability": _("MTBF ÷ (MTBF + MTTR) = %(mtbf)s ÷ (%(mtbf)s + %(mttr)s)"),
        "maintenance_ratio": _("MTTR ÷ MTBF = %(mttr)s ÷ %(mtbf)s"),
        "planned_hours_share": _planned_hours(comparison.book.basis.hours_from),
        "planned_cost_share": _("The cost of planned work ÷ that of planned and corrective work."),
        "on_time_share": _(
            "%(on_time)s of the %(due)s jobs of the plan that fell due were done on time."
        ),
        "lost_production": _(
            "As the history gives it; or else the downtime of failures, at the plant's rate for an "
            "hour of lost production."
        ),
        "production_ratio": _("Lost production ÷ the cost of labour and parts (%(direct)s)."),
    }
    if key == "repeat_share":
        return _repeats(comparison)
    return meanings[key] % values


def _planned_hours(column: str) -> str:
    if column == "labour_hours":
        return _("The labour hours of planned work ÷ those of planned and corrective work.")
    if column == "ttr":
        return _("The work time of planned jobs ÷ that of planned and corrective jobs.")
    return _("The downtime of planned work ÷ that of planned and corrective work.")


def _repeats(comparison: Comparison) -> str:
    now = comparison.values.iloc[-1]
    same = {
        "component": _("on the same machine and component"),
        "mode": _("on the same machine and in the same mode"),
        "cause": _("on the same machine and with the same cause"),
        "": _("on the same machine"),
    }[comparison.book.basis.repeats_by]
    text = _(
        "A repeat failure comes within %(days)s days of another %(same)s. That is so for "
        "%(count)s of %(all)s."
    )
    counts = {"count": number(now["repeats"]), "all": number(now["told"])}
    chance = _("Even if no failure had to do with another, about %(n)s would.") % {
        "n": number(round(now["repeats_by_chance"]))
    }
    return text % {"days": REPEAT_DAYS, "same": same, **counts} + " " + chance
