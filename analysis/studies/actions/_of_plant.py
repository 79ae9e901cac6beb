"""A stored plant's list: what its record shows, what people took up, and its FMECA's actions."""

import datetime
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from django.db.models import prefetch_related_objects
from django.utils.translation import get_language

from analysis.models.action import ActionState, TakenAction
from analysis.models.fmeca import ActionStatus, FailureMode
from analysis.studies.actions._action import Action, ActionKind
from analysis.studies.actions._basis import Basis, basis_of
from analysis.studies.actions._condition import Alert, condition_alerts
from analysis.studies.actions._fmeca import done_on, fmeca_action
from analysis.studies.actions._follow_up import FollowUp, follow_up
from analysis.studies.actions._record import record_of
from analysis.studies.actions._search import ranked, search
from analysis.studies.actions._stakes import labels_of
from analysis.studies.ledger import Ledger, plant_ledger
from analysis.studies.plan.of_plant import plant_recommendations
from equipment.models import Plant
from fmdsite.caching import Topic, plant_stamp
from fmdsite.caching._pooled import pooled

_RESTS_ON = (Topic.EQUIPMENT, Topic.CHOICES)  # beside the rows
_FMECA_STATES: dict[str, ActionState] = {
    ActionStatus.DONE: ActionState.DONE,
    ActionStatus.DROPPED: ActionState.DISMISSED,
}


@dataclass(frozen=True)
class Item:
    """One line of the list. `taken` and `fmeca` are the ids of what is stored of it, if anything.

    `faded` says that the record no longer shows it: `action` is then as it was taken up.
    """

    action: Action
    state: ActionState = ActionState.PROPOSED
    owner: str = ""
    due: datetime.date | None = None
    opened_on: datetime.date | None = None
    done_on: datetime.date | None = None
    follow_up: FollowUp | None = None
    faded: bool = False
    taken: int | None = None
    fmeca: int | None = None


class _Stored(NamedTuple):
    """The fields of each row."""

    taken: list[Mapping[str, object]]
    modes: list[Mapping[str, object]]


class _Listed(NamedTuple):
    items: tuple[Item, ...]
    basis: Basis | None


def plant_actions(plant: Plant) -> tuple[Item, ...]:
    """In every state: condition alerts, then the largest stake. It is shared: never change it."""
    return listed_actions(plant).items


def plant_basis(plant: Plant) -> Basis | None:
    return listed_actions(plant).basis


def listed_actions(plant: Plant) -> _Listed:
    # These tables are small, and a change to them must not make the plan be worked out again.
    stamp, stored, alerts = plant_stamp(plant, *_RESTS_ON), _stored(plant), condition_alerts(plant)
    rest = stamp, repr(stored), repr(alerts)
    return pooled(plant, ("action list", get_language()), rest, _listed, stored, alerts)


def _stored(plant: Plant) -> _Stored:
    taken = TakenAction.objects.filter(equipment__plant=plant).order_by("pk")
    modes = FailureMode.objects.filter(equipment__plant=plant).exclude(action="")
    return _Stored(list(taken.values()), list(modes.values()))


def _listed(plant: Plant, stored: _Stored, alerts: dict[str, Alert]) -> _Listed:
    """From what was stamped: by now the tables may hold a change that will be taken back."""
    taken = [TakenAction(**fields) for fields in stored.taken]
    modes = [FailureMode(**fields) for fields in stored.modes]
    prefetch_related_objects(taken, "equipment")
    prefetch_related_objects(modes, "equipment")
    return _Listed(_items(plant, taken, modes, alerts), basis_of(plant_ledger(plant)))


def found_actions(plant: Plant) -> tuple[Action, ...]:
    return pooled(plant, ("actions", get_language()), plant_stamp(plant, *_RESTS_ON), _searched)


def _searched(plant: Plant) -> tuple[Action, ...]:
    return search(plant_ledger(plant), plant_recommendations(plant))


def _items(
    plant: Plant, taken: list[TakenAction], modes: list[FailureMode], alerts: dict[str, Alert]
) -> tuple[Item, ...]:
    ledger, found = plant_ledger(plant), {one.key: one for one in found_actions(plant)}
    found |= {key: alert.action for key, alert in alerts.items()}
    items, covered = [], set()
    for stored in taken:
        then = _as_named_today(ledger, _as_taken_up(stored))
        now = found.get(then.key)
        if now and stored.done_on and _came_back(ledger, now, stored.done_on):
            now = None
        if then.key in alerts and alerts[then.key].outlives(stored):
            now = None
        if now:
            covered.add(now.key)
        items.append(_taken_item(ledger, stored, then, now))
    left = {key: action for key, action in found.items() if key not in covered}
    linked = {stored.failure_mode_id for stored in taken if stored.state != ActionState.DISMISSED}
    items += [_fmeca_item(ledger, row, left) for row in modes if row.pk not in linked]
    items += map(Item, left.values())
    by_action = {id(item.action): item for item in items}
    in_order = [by_action[id(one)] for one in ranked(ledger, (item.action for item in items))]
    urgency = {key: at for at, key in enumerate(alerts)}
    return tuple(sorted(in_order, key=lambda item: urgency.get(item.action.key, len(alerts))))


def _taken_item(ledger: Ledger, stored: TakenAction, then: Action, now: Action | None) -> Item:
    done = stored.done_on if stored.state == ActionState.DONE else None
    return Item(
        then if done or now is None else now,
        ActionState(stored.state),
        stored.owner,
        stored.due,
        stored.opened_on,
        done,
        follow_up(ledger, then, done) if done and then.kind != ActionKind.CONDITION else None,
        faded=now is None and done is None,
        taken=stored.pk,
        fmeca=stored.failure_mode_id,
    )


def _as_taken_up(stored: TakenAction) -> Action:
    machine = stored.equipment
    return Action(
        ActionKind(stored.kind),
        machine.pk,
        machine.code,
        machine.name,
        stored.evidence,
        stored.advice,
        stored.component,
        stored.mode,
        stored.task,
        stored.hours,
        stored.money,
        stored.failures,
        tuple(stored.rows),
    )


def to_store(action: Action) -> TakenAction:
    """Not saved yet."""
    return TakenAction(
        equipment_id=action.machine,
        kind=action.kind,
        component=action.component,
        mode=action.mode,
        task=action.task,
        evidence=action.evidence,
        advice=action.advice,
        hours=action.hours,
        money=action.money,
        failures=action.failures,
        rows=list(action.rows),
    )


def _as_named_today(ledger: Ledger, action: Action) -> Action:
    """A part that was renamed or merged since is known by what most of its rows now bear."""
    record = record_of(ledger)
    if record is None or not (action.component or action.mode):
        return action
    rows = record.failures[record.failures["id"].isin(action.rows)]
    rows = rows[rows["fault"] != ""]
    if rows.empty or (action.component and (rows["sort"] == action.component).mean() > 0.5):
        return action
    fault, _count = Counter(rows["fault"]).most_common(1)[0]
    component, mode = labels_of(rows[rows["fault"] == fault])
    return replace(action, component=component, mode=mode)


def _came_back(ledger: Ledger, action: Action, done: datetime.date) -> bool:
    """Evidence that is mostly later than the work makes a new action."""
    starts = ledger.rows.loc[ledger.rows["id"].isin(action.rows), "start"]
    return bool((starts.dt.date > done).mean() > 0.5) if starts.notna().any() else False


def _fmeca_item(ledger: Ledger, row: FailureMode, found: dict[str, Action]) -> Item:
    """Where the record shows the same problem, the row's action is the answer to it."""
    state = _FMECA_STATES.get(row.status, ActionState.OPEN)
    action, done = fmeca_action(ledger, row), done_on(row)
    shown = found.get(action.key)
    if shown and state != ActionState.DISMISSED and not (done and _came_back(ledger, shown, done)):
        action = replace(found.pop(action.key), advice=row.action)
    judged = follow_up(ledger, action, done) if done and action.rows else None
    return Item(action, state, row.owner, row.due, None, done, judged, fmeca=row.pk)
