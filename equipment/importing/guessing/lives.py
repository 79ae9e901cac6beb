"""The columns of a list of lives, which has no dates."""

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from equipment.importing.guessing._meters import counted_columns
from equipment.importing.guessing.mapping import Mapping
from equipment.importing.guessing.scores import SURE, is_flag
from equipment.importing.tables import TITLE
from equipment.importing.values._months import month_of
from equipment.importing.values.durations import is_duration, parse_duration
from equipment.importing.values.labels import parse_flag
from equipment.importing.vocabulary.headings import understand

LIFE_ROLES = ("tbf", "tbf_lower", "tbf_entry", "age", "failed", "suspended", "count")
_OF_A_STOP = ("cause", "stop_reason", "kind", "description", "total_cost")
_BARE_TIME = {"duration", "clock", "hours", "day", "age"}


def drop_lives(mapping: Mapping) -> None:
    """Beside dates, only a plain TBF is a life: "Running hours" may be a meter."""
    if _counts_failures_by_month(mapping):
        return
    if not (mapping.has("tbf") and mapping.score("tbf") >= SURE):
        for role in filter(mapping.is_guessed, LIFE_ROLES):
            if mapping.has(role):
                del mapping.roles[role]


def _counts_failures_by_month(mapping: Mapping) -> bool:
    """A month's row may sum up several failures."""
    if not mapping.has("count") or mapping.has("tbf", "failed", "suspended", "age", "day"):
        return False
    by_month = not mapping.has("start") or mapping.cells("start").share(month_of) >= 0.8
    return by_month and "failure" in understand(mapping.heading("count")).notions


def settle_lives(mapping: Mapping) -> None:
    _find_flag(mapping)
    if mapping.has("tbf") or (not mapping.is_guessed("age") and mapping.has("age")):
        return
    time = _bare_time(mapping)
    if time and mapping.is_open("tbf"):
        _lives_or_ages(mapping, time)
    elif mapping.is_open("tbf") and len(mapping.table.columns.keys() - {TITLE}) == 1:
        for heading in mapping.unused(is_duration, 0.5):
            mapping.assume("tbf", heading)


def _find_flag(mapping: Mapping) -> None:
    """In a list, "Status" or "Type" with 1 and 0, or F and S, tells failures from suspensions."""
    if not mapping.is_open("failed") or mapping.has("suspended"):
        return
    for role in ("status", "kind"):
        if (
            mapping.has(role)
            and mapping.is_guessed(role)
            and mapping.cells(role).share(is_flag) > 0.9
        ):
            mapping.assume("failed", mapping.roles.pop(role)[0])
            return
    if flags := mapping.unused(is_flag, 0.9):
        text = _("Does one of these columns say which times ended in a failure?")
        mapping.ask("failed", text, flags, True, flags[0], _("It holds only yes and no."))


def _bare_time(mapping: Mapping) -> str:
    """A column that only says "Time", "Hours" or "Age", freed of the role that it was given."""
    is_a_life = mapping.has("failed", "suspended") or len(mapping.table.columns) == 1
    if mapping.has("meter") and mapping.is_guessed("meter") and is_a_life:
        return mapping.roles.pop("meter")[0]
    for role in ("age", "downtime"):
        notions = understand(mapping.heading(role)).notions
        if mapping.has(role) and mapping.is_guessed(role) and notions <= _BARE_TIME:
            return mapping.roles.pop(role)[0]
    unused = mapping.unused(is_duration)
    times = [h for h in unused if set() < understand(h).notions <= _BARE_TIME]
    return next(iter(times + counted_columns(mapping)), "")


def _lives_or_ages(mapping: Mapping, time: str) -> None:
    flagged = mapping.has("failed", "suspended")
    if (
        mapping.is_open("age")
        and flagged
        and mapping.has("equipment")
        and _like_ages(mapping, time)
    ):
        if "system" in understand(mapping.heading("equipment")).notions:
            mapping.roles["age"] = [time]
            return
        text = _(
            "Is “%(heading)s” the machine's age at each event? If not, it is the time since the "
            "event before."
        )
        reason = _("Each machine's record ends with its only suspension.")
        mapping.ask("age", text % {"heading": time}, [time], True, time, reason)
    elif not flagged and mapping.has(*_OF_A_STOP) and mapping.is_guessed("downtime"):
        text = _("Is “%(heading)s” a downtime? If not, it is a time between failures.")
        reason = _("The other columns describe stops.")
        mapping.ask("downtime", text % {"heading": time}, [time], True, time, reason)
    mapping.assume("tbf", time)


def _like_ages(mapping: Mapping, time: str) -> bool:
    """Ages end each machine's record with its only suspension, and no failure lies beyond it."""
    role = "failed" if mapping.has("failed") else "suspended"
    rows = pd.DataFrame(
        {
            "machine": mapping.cells("equipment").codes,
            "time": mapping.table.columns[time].map(
                lambda v: np.fmin(*parse_duration(v)[:2]), float
            ),
            "ended": mapping.cells(role).map(lambda v: parse_flag(v, role), float)
            == (role != "failed"),
        }
    )
    last = rows.groupby("machine")["time"].transform("max")
    return bool(rows["machine"].duplicated().any() and (rows["time"] >= last)[rows["ended"]].all())
