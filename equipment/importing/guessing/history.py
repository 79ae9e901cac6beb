"""The roles of a history's columns."""

import dataclasses

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from equipment.importing.guessing import Mapping, map_by_headings, weigh_rivals
from equipment.importing.guessing._amounts import find_amounts
from equipment.importing.guessing._layouts import relaid
from equipment.importing.guessing._meters import settle_meter
from equipment.importing.guessing._profiles import Profiles
from equipment.importing.guessing._sums import doubt_sums
from equipment.importing.guessing._work_details import settle_work_details
from equipment.importing.guessing.equipment import ask_about_places, settle_equipment
from equipment.importing.guessing.figures import settle_figures
from equipment.importing.guessing.lives import drop_lives, settle_lives
from equipment.importing.guessing.times import is_dated, settle_times
from equipment.importing.options import Options
from equipment.importing.reading import Notes, some
from equipment.importing.roles import HISTORY_ROLES, ROLES
from equipment.importing.tables import Table
from equipment.importing.values.dates import is_written_date
from equipment.importing.values.durations import is_duration
from equipment.importing.vocabulary.headings import understand


def map_history(table: Table, options: Options, notes: Notes) -> Mapping:
    if exported := _exported_columns(table):
        chosen = {role: h for role, h in exported.items() if h not in options.columns.values()}
        options = dataclasses.replace(options, columns=chosen | dict(options.columns))
        return map_by_headings(table, HISTORY_ROLES, options, notes)
    table, implied = relaid(table, options, notes)
    options = dataclasses.replace(options, columns=implied | dict(options.columns))
    mapping = map_by_headings(table, HISTORY_ROLES, options, notes)
    settle_times(mapping)
    if is_dated(mapping):
        drop_lives(mapping)
        settle_figures(mapping)
    else:
        settle_lives(mapping)
    settle_equipment(mapping)
    if is_dated(mapping):
        settle_meter(mapping)
        profiles = Profiles(mapping)
        doubt_sums(profiles)
        find_amounts(profiles)
        ask_about_places(mapping)
    if mapping.has("parent") and mapping.is_guessed("parent") and _is_another_parent(mapping):
        del mapping.roles["parent"]
    settle_work_details(mapping)
    weigh_rivals(mapping)
    _tell_unused(mapping)
    if not is_history(mapping):
        _ask_for_time(mapping)
    return mapping


def _is_another_parent(mapping: Mapping) -> bool:
    """That of the order; or that of the part, which changes from row to row of one machine."""
    if mapping.has("work_order") and understand(mapping.heading("parent")).notions == {"parent"}:
        return True
    if not mapping.has("equipment"):
        return False
    return not mapping.cells("equipment").determines(mapping.cells("parent"))


def is_own_export(table: Table) -> bool:
    """Only this product writes these two columns. What it wrote is taken as it stands."""
    return {"excluded_reason", "tbf_lower"} <= {understand(h).role for h in table.columns}


def _exported_columns(table: Table) -> dict[str, str]:
    """In the product's own exports, each heading is the label of its role, in some language."""
    found = {}
    for language, _name in settings.LANGUAGES if is_own_export(table) else ():
        with translation.override(language):
            for role in HISTORY_ROLES:
                label = ROLES[role].label
                if heading := table.find(f"{label}") or table.find(f"{label} (h)"):
                    found[role] = heading
    return found


def is_history(mapping: Mapping) -> bool:
    if is_dated(mapping) or mapping.has("tbf", "tbf_lower", "age"):
        return True
    dates_missed = mapping.is_guessed("start") and mapping.unused(is_written_date, 0.5)
    return mapping.has("ttr", "downtime") and not dates_missed


def _tell_unused(mapping: Mapping) -> None:
    unused = Profiles(mapping).free()
    for heading in mapping.unused(is_duration):
        if {"count", "failure"} <= understand(heading).notions:
            text = _("Each row counts as one intervention, whatever “%(heading)s” says.")
            mapping.notes.assume(text % {"heading": heading})
    if unused:
        text = _("These columns are not used: %(columns)s.")
        mapping.notes.assume(text % {"columns": some(unused, 20)})


def _ask_for_time(mapping: Mapping) -> None:
    dates, numbers = mapping.unused(is_written_date, 0.5), mapping.unused(is_duration)
    if dates:
        fullest = min(dates, key=lambda heading: mapping.table.columns[heading].blank.sum())
        text = _("Which column holds the date of each intervention?")
        mapping.ask("start", text, dates, proposed=fullest, reason=_("It holds the most dates."))
    elif numbers:
        text = _(
            "No history was found: the file has no column of dates. If it is a list of times "
            "between failures, which column holds them?"
        )
        mapping.ask("tbf", text, numbers)
    else:
        text = _(
            "The file seems to hold no maintenance history: it has neither dates nor times between "
            "failures. If it does, which column holds the date of each intervention?"
        )
        mapping.ask("start", text, list(mapping.table.columns))
