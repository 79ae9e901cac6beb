"""The plan of a stored plant. After a change, only the families that it touched are redone."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass, replace
from typing import Generic, NamedTuple, TypeVar

from django.contrib.auth.models import User
from django.utils.translation import get_language

from analysis.studies._logging_change import logging_change
from analysis.studies._plant_shapes import shapes_of
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger, plant_ledger
from analysis.studies.ledger._around import around
from analysis.studies.ledger.selection import keys_of
from analysis.studies.plan.ranking import Plan, doubts_on, plan_of
from analysis.studies.policy import Recommendation, recommend_fleet
from analysis.studies.trend import worsening_share
from equipment.models import Plant
from fmdsite.caching import Topic, machine_stamps, plant_stamp, remembered, updated
from fmdsite.caching.stamps import WHOLE_PLANT, settings_of

T = TypeVar("T")
_ADVICE_RESTS_ON = (Topic.ROWS, Topic.EQUIPMENT, Topic.CHOICES)
_ROWS_A_MACHINE = 10  # what a machine's result weighs in memory


def plant_plan(plant: Plant, only: Collection[int] | None = None) -> Plan:
    """From the plant's whole history, for all its machines or `only` some. Never change it."""
    if only is not None:
        ledger = plant_ledger(plant)
        return plan_of(ledger, recommend_fleet(ledger, only=only))

    def work() -> Plan:
        plan = plan_of(plant_ledger(plant), plant_recommendations(plant))
        return replace(plan, read_doubts=lambda: _plant_doubts(plant))

    name = ("plan", get_language())
    return remembered(plant, name, plan_stamp(plant), work, lambda plan: len(plan.everything))


class _PlanStamp(NamedTuple):
    record: Hashable
    retired: int
    users: Hashable


def plan_stamp(plant: Plant) -> Hashable:
    """A plan also names who decided, and drops a machine on the day of its retirement."""
    return _stamp(plant)


def _stamp_beside_rows(plant: Plant) -> Hashable:
    return _stamp(plant, Topic.EQUIPMENT, Topic.CHOICES, Topic.DECISIONS)


def _stamp(plant: Plant, *topics: Topic) -> _PlanStamp:
    retired = plant.equipment.filter(retired__lte=plant.now().date()).count()
    names = User.objects.order_by("pk").values_list("username", "first_name", "last_name")
    return _PlanStamp(plant_stamp(plant, *topics), retired, tuple(names))


def plant_recommendations(plant: Plant) -> dict[int, Recommendation]:
    return _by_machine(plant, "recommendations", recommend_fleet)


def _plant_doubts(plant: Plant) -> dict[int, list[Finding]]:
    return defaultdict(list, _by_machine(plant, ("doubts", get_language()), doubts_on))


class _Mark(NamedTuple):
    """What a machine's results rest on, beside its family's records and what the plant shares."""

    stamp: int | None
    family: str
    has_parts: bool


@dataclass(frozen=True)
class _Results(Generic[T]):
    shared: Hashable
    marks: dict[int, _Mark]
    found: dict[int, T]


def _by_machine(
    plant: Plant, name: object, study: Callable[[Ledger], dict[int, T]]
) -> dict[int, T]:
    """`study` is given a ledger of whole families."""

    def work(before: _Results[T] | None) -> _Results[T]:
        stamps, ledger = machine_stamps(plant, *_ADVICE_RESTS_ON), plant_ledger(plant)
        history, marks = ledger.history, _marks(ledger, stamps)
        span = repr((history.first, history.last))
        learnt = worsening_share(ledger), shapes_of(ledger), around(ledger, logging_change)
        shared = (settings_of(plant), stamps.get(WHOLE_PLANT), span, learnt)
        if before is None or before.shared != shared:
            return _Results(shared, marks, study(ledger))
        stale = _touched(before.marks, marks)
        found = before.found | (study(ledger.only(stale)) if stale else {})
        return _Results(shared, marks, {machine: found[machine] for machine in marks})

    stamp = plant_stamp(plant, *_ADVICE_RESTS_ON)
    return updated(plant, name, stamp, work, lambda kept: _ROWS_A_MACHINE * len(kept.marks)).found


def _marks(ledger: Ledger, stamps: dict[int, int]) -> dict[int, _Mark]:
    machines = ledger.machines
    columns = keys_of(machines["family"]), machines.index.isin(machines["parent"]).tolist()
    each = zip(machines.index.tolist(), *columns, strict=True)
    return {pk: _Mark(stamps.get(pk), family, has_parts) for pk, family, has_parts in each}


def _touched(old: dict[int, _Mark], new: dict[int, _Mark]) -> list[int]:
    """The machines that changed, and the families that they are in or have left."""
    changed = old.items() ^ new.items()
    machines, families = {pk for pk, _ in changed}, {mark.family for _, mark in changed} - {""}
    return [pk for pk, mark in new.items() if pk in machines or mark.family in families]
