"""Tables that must be laid out anew before their columns have roles.

Each function gives the new table and the roles that follow from its layout, or None.
"""

import dataclasses
import re
from collections import Counter

import numpy as np
from django.utils.translation import gettext as _

from equipment.importing.cells import Cells, objects
from equipment.importing.guessing.scores import repeats
from equipment.importing.options import Options
from equipment.importing.reading import Choice, Notes, Question
from equipment.importing.tables import SHEET, TITLE, Table
from equipment.importing.tables.table import END
from equipment.importing.values._months import month_of
from equipment.importing.values.dates import DAY, NONE, is_written_date, parse_clock
from equipment.importing.values.durations import is_duration, parse_duration
from equipment.importing.values.numbers import is_number, parse_number
from equipment.importing.vocabulary import BLANKS, MONTHS, TOTALS, fold, words
from equipment.importing.vocabulary.headings import understand

Relaid = tuple[Table, dict[str, str]]

COLUMN, CELL = "(column)", "(cell)"  # in a table that is unfolded: a cell's heading, and its value
_ROLES = {"downtime": "downtime", "cost": "total_cost", "failures": "count"}
_CLOCK = r"\d\d? ?[:hH](?:\d\d(?::\d\d)?)?(?: ?[apAP][mM])?"
_RANGE = re.compile(
    rf"(?:de |from |von )?(?P<day>\S+ +)?(?P<first>{_CLOCK}) ?(?:[-–—~/]|->|à|a|to|bis|às|até) ?"
    rf"(?P<last>{_CLOCK})"
)
_YEAR = re.compile(r"\b(19|20)\d\d\b")


def relaid(table: Table, options: Options, notes: Notes) -> Relaid:
    return _split_hours(table, options, notes) or _unfolded(table, options, notes) or (table, {})


def _hours_in(value: object) -> re.Match[str] | None:
    match = _RANGE.fullmatch(value) if isinstance(value, str) and len(value) < 50 else None
    if not match or NONE in (parse_clock(match["first"]), parse_clock(match["last"])):
        return None
    if match["day"] and not is_written_date(match["day"].strip()):
        return None
    return match


def _split_hours(table: Table, options: Options, notes: Notes) -> Relaid | None:
    """08:00-10:00 in one cell, alone or after its date, becomes a start and an end."""
    if options.columns.get("end_time", END) != END or END in options.ignored:
        return None
    for heading, cells in table.columns.items():
        if heading in options.ignored or cells.share(_hours_in) < 0.6:
            continue
        ranges = [match for match in map(_hours_in, cells.sample) if match]
        if _are_shifts(heading, ranges) or _are_offsets(ranges):
            continue
        firsts, lasts = cells.values.copy(), np.full(len(cells.values), "", dtype=object)
        for at, match in enumerate(map(_hours_in, cells.values)):
            if match:
                firsts[at], lasts[at] = (match["day"] or "") + match["first"], match["last"]
        split = {heading: Cells.of(firsts[cells.codes]), END: Cells.of(lasts[cells.codes])}
        text = _("“%(heading)s” holds the times at which each stop starts and ends.")
        notes.assume(text % {"heading": heading})
        roles = {"start" if ranges[0]["day"] else "start_time": heading, "end_time": END}
        return dataclasses.replace(table, columns=table.columns | split), roles
    return None


def _are_shifts(heading: str, ranges: list[re.Match[str]]) -> bool:
    lengths = {(parse_clock(match["last"]) - parse_clock(match["first"])) % DAY for match in ranges}
    return "shift" in understand(heading).notions or (len(lengths) <= 2 and min(lengths) >= DAY / 4)


def _are_offsets(ranges: list[re.Match[str]]) -> bool:
    """2024-01-15 08:00-05:00 is a time in New York, which has but two offsets."""
    lasts = {parse_clock(match["last"]) for match in ranges}
    joined = all(
        match["day"] and f"{match['first']}-{match['last']}" in match[0] for match in ranges
    )
    return joined and max(lasts) - min(lasts) <= 3600 and max(lasts) <= DAY / 2


def _unfolded(table: Table, options: Options, notes: Notes) -> Relaid | None:
    """A column for each month or machine becomes a row for each of its cells that is filled."""
    if options.cells == "no":
        return None
    numeric = [
        heading
        for heading, cells in table.columns.items()
        if heading not in (SHEET, TITLE, *options.ignored) and not _is_total(heading)
        if not cells.sample or max(cells.share(is_duration), cells.share(is_number)) >= 0.8
    ]
    if across := _month_columns(table, numeric):
        role, text = "start", _("There is a column for each month. What do its cells hold?")
    elif across := _machine_columns(table, numeric):
        role, text = "equipment", _("There is a column for each machine. What do its cells hold?")
    else:
        return None
    long = _stacked(table, across, numeric)
    if not len(long):
        return None
    if not options.cells:
        notes.ask(_question(text, table.title, long.columns[CELL]))
    name = _value_heading(table)
    columns = {name if heading == CELL else heading: own for heading, own in long.columns.items()}
    roles = {role: COLUMN, _ROLES[options.cells or "downtime"]: name}
    return dataclasses.replace(long, columns=columns), roles


def _is_total(heading: str) -> bool:
    return bool(set(words(heading)) & TOTALS) or "total" in understand(heading).notions


def _value_heading(table: Table) -> str:
    """The title names the cells if it gives their unit."""
    meaning = understand(table.title)
    has_unit = meaning.unit in ("h", "min") or meaning.scale != 1
    if has_unit and table.title not in table.columns:
        return table.title
    return CELL


def _month_columns(table: Table, numeric: list[str]) -> dict[str, str]:
    """By heading, its month as 2024-03. Bare months take the year of the title or sheet."""
    year = _YEAR.search(f"{table.title} {' '.join(table.sheets.values[:1])}")
    months: dict[str, str] = {}
    later = 0  # a year that starts in April goes on into the next
    for heading in numeric:
        month = month_of(heading)
        number = MONTHS.get(fold(heading).rstrip("."))
        if number and year and len(table.sheets.values) == 1:
            later += bool(months) and number < int(list(months.values())[-1][5:7])
            month = f"{int(year[0]) + later}-{number:02}"
        if month:
            months[heading] = month[:7]
    return months if len(months) >= 3 else {}


def _machine_columns(table: Table, numeric: list[str]) -> dict[str, str]:
    """Beside a date and little else, numbers under names that no other role explains."""
    others = [h for h in table.columns if h not in (*numeric, SHEET, TITLE) and not _is_total(h)]
    dates = [
        heading
        for heading in others
        if max(table.columns[heading].share(test) for test in (is_written_date, month_of)) > 0.6
    ]
    if len(dates) != 1 or any(
        understand(heading).role in ("equipment", "equipment_name")
        or (not understand(heading).notions and repeats(table.columns[heading]))
        for heading in others
        if heading not in dates
    ):
        return {}
    named = [h for h in numeric if _names_a_machine(h)]
    unknown = [h for h in numeric if h in named or not understand(h).notions]
    empty = [table.columns[heading].map(_is_nothing, bool).mean() for heading in unknown]
    if len(named) >= 2 or (len(unknown) >= 3 and min(empty) >= 0.2):
        return {heading: heading for heading in unknown}
    return {}


def _names_a_machine(heading: str) -> bool:
    notions = understand(heading).notions - {"hours"}
    is_numbered = bool(re.search(r"\d|\b[A-Z]$", heading)) and not re.search(r"\(\d+\)$", heading)
    return bool(notions) and notions <= {"species", "equipment", "location"} and is_numbered


def _is_nothing(value: object) -> bool:
    return value in BLANKS or 0 in parse_duration(value)[:2] or 0 in parse_number(value)[:2]


def _stacked(table: Table, across: dict[str, str], numeric: list[str]) -> Table:
    filled = [~table.columns[h].map(_is_nothing, bool) for h in across]
    rows, places = np.nonzero(np.transpose(filled))
    values = np.transpose([table.columns[h].values[table.columns[h].codes] for h in across])
    kept = {
        heading: cells.take(rows)
        for heading, cells in table.columns.items()
        if heading not in across and not _is_total(heading)
        if heading not in numeric or understand(heading).role == "equipment"
    }
    added = {
        COLUMN: Cells.of(objects(list(across.values()))[places]),
        CELL: Cells.of(values[rows, places]),
    }
    return dataclasses.replace(
        table,
        columns=kept | added,
        sheets=table.sheets.take(rows),
        rows=table.rows[rows],
        surplus=table.surplus[rows],
        origins={},
    )


def _question(text: str, title: str, cells: Cells) -> Question:
    choices = (
        Choice("downtime", _("Downtime")),
        Choice("failures", _("Numbers of failures")),
        Choice("cost", _("Costs")),
        Choice("no", _("None of these")),
    )
    meaning, reason = understand(title), _("The title suggests it.")
    numbers = Counter(np.fmin(*parse_number(value)[:2]) for value in cells.sample)
    if "cost" in meaning.notions or cells.share(lambda value: parse_number(value).unit) > 0.5:
        proposed = "cost"
    elif meaning.unit in ("h", "min") or meaning.notions & {"duration", "hours", "downtime"}:
        proposed = "downtime"
    elif meaning.notions & {"count", "failure"}:
        proposed = "failures"
    else:
        proposed = "failures" if set(numbers) <= set(range(10)) else "downtime"
        reason = _("The numbers look most like that.")
    flag = "--cells downtime|failures|cost|no"
    return Question(text, choices, flag, "cells", "", proposed, reason)
