"""The measuring points that are in alarm or near their limit, as actions."""

import datetime
from typing import NamedTuple

from analysis.models.action import ActionState, TakenAction
from analysis.studies.actions._action import Action, ActionKind
from analysis.studies.condition import alerts
from analysis.studies.condition._study import State, date_of
from analysis.studies.condition._words import advice_of, verdict_of
from equipment.models import Plant


class Alert(NamedTuple):
    action: Action
    last_read: datetime.date
    past_limit: bool

    def outlives(self, taken: TakenAction) -> bool:
        """A later reading raises it again after the work, or past the limit after a dismissal."""
        if taken.state == ActionState.DISMISSED:
            return self.past_limit and self.last_read > (taken.opened_on or datetime.date.min)
        return taken.done_on is not None and self.last_read > taken.done_on


def condition_alerts(plant: Plant) -> dict[str, Alert]:
    """By their action's key, the most pressing first."""
    found = {}
    for point, condition in alerts(plant):
        machine, said = point.equipment, (verdict_of(condition), advice_of(condition))
        action = Action(
            ActionKind.CONDITION,
            machine.pk,
            machine.code,
            machine.name,
            *said,
            component=point.component,
            task=point.parameter,
        )
        last_read = date_of(condition.days[-1])
        found[action.key] = Alert(action, last_read, condition.state == State.PAST_LIMIT)
    return found
