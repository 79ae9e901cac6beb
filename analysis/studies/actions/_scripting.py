"""An action as the command and the API give it."""

from analysis.studies.actions._action import Action


def action_json(action: Action) -> dict[str, object]:
    return {
        "key": action.key,
        "kind": action.kind.value,
        "equipment": action.code,
        "name": action.name or None,
        "component": action.component or None,
        "mode": action.mode or None,
        "task": action.task or None,
        "at_stake": action.at_stake,
        "money": action.money,
        "hours": action.hours,
        "failures": action.failures,
        "days": action.days,
        "sentence": action.sentence,
    }
