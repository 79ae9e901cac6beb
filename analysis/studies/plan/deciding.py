"""Accepting, rounding or overriding a machine's advised interval."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.models.plan import Decision, DecisionKind
from analysis.studies.plan._usage import keep_rates
from analysis.studies.plan.ranking import Line, Plan
from analysis.studies.plan.wording import doubt_text
from analysis.studies.policy.sentences import in_days, interval_text, rough_money
from equipment._usage import Usage
from equipment.storing.batches import lock
from fmdsite.audit.recording import create_recorded
from fmdsite.display import percent

_WEEKS = (1, 2, 3, 4, 5, 6, 8, 10, 13, 17, 21, 26, 32, 39, 52, 65, 78)
_ROUND_DAYS = (1, 2, 3, 4, 5, 10, *(7 * n for n in _WEEKS), *(364 * n for n in range(2, 21)))
_ROUND_DIGITS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9, 10)


@dataclass(frozen=True)
class Rounding:
    period: float
    label: str
    effect: str  # on the yearly cost


def roundings(line: Line) -> list[Rounding]:
    """On either side of the advice: round numbers of days or weeks, and of hours."""
    advised, case = line.found.period, line.case
    if advised is None:
        return []
    labels = {}
    if isinstance(case.unit, Usage):  # a calendar would not follow its use
        count = advised / case.unit.hours
        decade = 10 ** math.floor(math.log10(count))
        rounded = _around(count, [digits * decade for digits in _ROUND_DIGITS])
        periods = [each * case.unit.hours for each in rounded]
        return [Rounding(one, interval_text(one, case), _effect(line, one)) for one in periods]
    if case.unit != "d":
        decade = 10 ** math.floor(math.log10(advised))
        for hours in _around(advised, [digits * decade for digits in _ROUND_DIGITS]):
            labels[round(hours, 6)] = interval_text(hours, case)
    for days in _around(advised / case.hours_a_day, _ROUND_DAYS):
        labels[round(days * case.hours_a_day, 6)] = _calendar_text(days, line)
    return [Rounding(hours, labels[hours], _effect(line, hours)) for hours in sorted(labels)]


def _around(value: float, ladder: Sequence[float]) -> list[float]:
    below, above = [x for x in ladder if x <= value], [x for x in ladder if x > value]
    return [max(below), min(above)] if below and above else []


def _calendar_text(days: float, line: Line) -> str:
    weeks, rest = divmod(int(days), 7)
    if rest:
        return in_days(days * line.case.hours_a_day, line.case)
    return ngettext("%(weeks)s week", "%(weeks)s weeks", weeks) % {"weeks": weeks}


def _effect(line: Line, period: float) -> str:
    advice, other = line.found.advice, line.found.yearly_at(period)
    if not (advice and advice.cost and other.cost):
        return ""
    extra = other.cost - advice.cost
    if abs(extra) < 0.001 * advice.cost:
        return _("costs the same")
    values = {
        "money": rough_money(abs(extra), line.case),
        "share": percent(abs(extra) / advice.cost, 1),
    }
    if extra < 0:
        return _("%(money)s less a year (%(share)s)") % values
    return _("%(money)s more a year (%(share)s)") % values


def decide(machine: int, user: Any, **fields: Any) -> None:
    """Replace the machine's decision by one with these fields of `Decision`."""
    fresh = {"reason": "", "grouping": None, "multiple": 0, "offset": 0}
    signed = {"decided_by": user, "decided_at": timezone.now()}
    Decision.objects.update_or_create(equipment_id=machine, defaults=fresh | signed | fields)


def decide_on(line: Line, user: Any, kind: str, period: float | None, reason: str = "") -> None:
    """The same, with the advice as it now stands."""
    advice = {"policy": line.advised_policy, "advised": line.found.period}
    decide(line.id, user, kind=kind, period=period, reason=reason, **advice)
    keep_rates({line.id: line.case.unit})


def in_doubt(plan: Plan, line: Line) -> bool:
    """Whether a person must read its advice first. Dropping today's job is never done in bulk."""
    if line.period:
        return bool(doubt_text(plan, line)) or line.case.worsening
    return line.found.unsettled or bool(line.case.today)


@transaction.atomic
def accept_all(plan: Plan, user: Any) -> int:
    """Accept each sound advice that nobody has decided on, even meanwhile. Returns how many."""
    plant: Any = plan.ledger.history.plant
    lock(plant)
    waiting = {one.pk: one for one in plant.equipment.filter(decision=None)}
    decisions = [
        Decision(
            equipment=waiting[line.id],
            kind=DecisionKind.ACCEPTED,
            period=line.found.planned_period,
            policy=line.advised_policy,
            advised=line.found.period,
            decided_by=user,
        )
        for line in plan.undecided
        if line.id in waiting and not in_doubt(plan, line)
    ]
    create_recorded(decisions, user)
    keep_rates({line.id: line.case.unit for line in plan.undecided if line.id in waiting})
    return len(decisions)
