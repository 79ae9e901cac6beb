"""Durations and costs whose headings promise more than they hold."""

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from equipment.columns import COST_PARTS
from equipment.importing.cells import as_text
from equipment.importing.guessing._profiles import Profiles
from equipment.importing.guessing.mapping import Mapping
from equipment.importing.guessing.scores import SURE
from equipment.importing.reading import some
from equipment.importing.values.durations import is_duration, parse_duration
from equipment.importing.values.numbers import is_number, parse_number
from equipment.importing.vocabulary.codes import is_trade
from equipment.importing.vocabulary.headings import understand

_BARE = {"duration", "hours", "clock", "total", "actual"}
_METER_HOURS = 500  # the usual stop is shorter


def settle_figures(mapping: Mapping) -> None:
    if mapping.has("downtime") and mapping.is_guessed("downtime"):
        _add_trades(mapping)
    if mapping.has("downtime") and mapping.is_guessed("downtime"):
        _doubt_downtime(mapping)
    if mapping.has("downtime") and mapping.is_guessed("downtime"):
        _doubt_estimate(mapping)
    if mapping.has("downtime") and mapping.score("downtime") < SURE and mapping.is_open("meter"):
        _doubt_hours(mapping)
    for role in ("downtime", "ttr", "labour_hours"):
        if mapping.has(role) and mapping.is_guessed(role):
            _add_minutes(mapping, role)
    _gather_other_costs(mapping)


def _add_trades(mapping: Mapping) -> None:
    """A column of downtime for each trade: the stop is their sum."""
    own = mapping.heading("downtime")
    if not is_trade(own):
        return
    others = [h for h in mapping.unused(is_duration) if understand(h).role == "downtime"]
    if others and all(map(is_trade, others)):
        mapping.roles["downtime"] += others
        text = _("The downtime is the sum of these columns: %(columns)s.")
        mapping.notes.assume(text % {"columns": some([own, *others])})


def _doubt_downtime(mapping: Mapping) -> None:
    heading, cells = mapping.heading("downtime"), mapping.cells("downtime")
    meaning, headings = understand(heading), list(map(understand, mapping.table.columns))
    numbers = {parse_duration(value).point for value in cells.values[:4] if as_text(value)}
    only = numbers if len(cells.values) <= 3 else set()
    scheduled = any(each.notions in ({"planned", "date"}, {"status", "stage"}) for each in headings)
    if only == {0} and len(cells.codes) > 2:
        text = _("“%(heading)s” is 0 in every row, so it is taken as not filled in.")
    elif only == {0, 1} and not meaning.unit and "duration" not in meaning.notions:
        text = _("“%(heading)s” holds only 0 and 1, so it is taken for yes or no, not for hours.")
    elif meaning.notions <= _BARE and scheduled:
        text = _(
            "“%(heading)s” may be the time scheduled for the work: it is not taken as downtime."
        )
    else:
        by_person = mapping.has("technician") and "duration" not in meaning.notions
        if meaning.notions <= _BARE and by_person and mapping.is_open("labour_hours"):
            mapping.assume("labour_hours", mapping.roles.pop("downtime")[0])
        return
    mapping.notes.assume(text % {"heading": heading})
    del mapping.roles["downtime"]


def _doubt_estimate(mapping: Mapping) -> None:
    """Some systems fill in a job's duration from its plan."""
    profiles, heading = Profiles(mapping), mapping.heading("downtime")
    for plan in mapping.unused(is_duration):
        if "planned" not in understand(plan).notions:
            continue
        own, planned = profiles[heading].numbers, profiles[plan].numbers
        if (own > 0).sum() > 2 and np.isclose(own, planned)[own > 0].mean() >= 0.9:
            text = _("“%(heading)s” repeats “%(plan)s”. Is it the time that the machine was down?")
            reason = _("Real stops do not last just as long as was planned.")
            text %= {"heading": heading, "plan": plan}
            mapping.ask("downtime", text, [heading], optional=True, reason=reason)
            return


def _doubt_hours(mapping: Mapping) -> None:
    """Hundreds of bare "Hours" that only grow, machine by machine, are read off its meter."""
    heading = mapping.heading("downtime")
    hours = pd.Series(mapping.cells("downtime").map(lambda v: np.fmax(*parse_number(v)[:2]), float))
    if understand(heading).unit != "h" or not (hours > _METER_HOURS).sum() > hours.count() / 2:
        return
    machines = mapping.cells("equipment").codes if mapping.has("equipment") else hours.notna()
    steps = hours.groupby(machines).diff().dropna()
    if len(steps) > 1 and max((steps >= 0).mean(), (steps <= 0).mean()) >= 0.9:
        mapping.assume("meter", mapping.roles.pop("downtime")[0])
    else:
        text = _("Is “%(heading)s” the reading of an hour meter? If not, it is a downtime.")
        reason = _("Few stops last hundreds of hours.")
        mapping.ask("meter", text % {"heading": heading}, [heading], True, heading, reason)


def _add_minutes(mapping: Mapping, role: str) -> None:
    """Whole hours in one column, and the minutes over them in the next."""
    hours, headings = mapping.heading(role), list(mapping.table.columns)
    minutes = "".join(headings[headings.index(hours) + 1 :][:1])
    if minutes not in mapping.unused() or (understand(hours).unit, understand(minutes).unit) != (
        "h",
        "min",
    ):
        return
    whole = mapping.cells(role).share(lambda value: as_text(value).isdigit()) == 1
    few = mapping.table.columns[minutes].share(_is_whole_minutes) == 1
    if whole and few and understand(minutes).notions <= understand(hours).notions:
        mapping.roles[role].append(minutes)
        text = _("The minutes of “%(minutes)s” are added to the hours of “%(hours)s”.")
        mapping.notes.assume(text % {"hours": hours, "minutes": minutes})


def _is_whole_minutes(value: object) -> bool:
    return parse_duration(value).point in range(60)


def _gather_other_costs(mapping: Mapping) -> None:
    """Beside labour or parts, "Oil cost" is one more part of the cost, not the whole."""
    if not mapping.has(*COST_PARTS, "other_cost") or not mapping.is_guessed("other_cost"):
        return
    if mapping.has("total_cost") and "cost" in understand(mapping.heading("total_cost")).notions:
        if mapping.score("total_cost") >= SURE:
            return
        del mapping.roles["total_cost"]
    for heading in mapping.unused(is_number):
        meaning = understand(heading)
        if meaning.role in ("other_cost", "total_cost") and "cost" in meaning.notions:
            mapping.roles.setdefault("other_cost", []).append(heading)
