"""An FMECA sheet's rows, with what was assumed and every cell that could not be used."""

import datetime
import math
from collections import abc
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from equipment.importing.errors import UnreadableFile
from equipment.importing.fields import Fields
from equipment.importing.fields.day_order import settle_order
from equipment.importing.guessing import Mapping
from equipment.importing.options import Options
from equipment.importing.reading import Column, Notes, Problem, Question
from equipment.importing.sheets import read_sheets
from equipment.importing.stages import columns_of
from equipment.importing.tables import Table, choose_table, find_tables
from equipment.importing.values.date_columns import parse_dates
from equipment.importing.values.dates import NONE
from equipment.importing.vocabulary import DITTOS, words
from equipment.importing.worksheets import columns
from equipment.importing.worksheets.columns import AFTER, ROLES, SCORES, STATUSES, TEXTS

HIGHEST_SCORE = 10
MOST_ROWS = 5_000
_UNREAD = object()


@dataclass(frozen=True)
class ModeRow:
    """`values` has, by role, only what the file says: a criticality there is the sheet's own."""

    sheet: str
    row: int
    values: dict[str, Any]

    def product(self, scores: tuple[str, ...]) -> int | None:
        factors = [self.values.get(role) for role in scores[:3]]
        return math.prod(filter(None, factors)) if all(factors) else None

    @property
    def criticality(self) -> int | None:
        return self.product(SCORES)

    @property
    def criticality_after(self) -> int | None:
        return self.product(AFTER)


@dataclass(frozen=True)
class SheetReading:
    """While a question is open, the rows must not be stored."""

    rows: list[ModeRow]
    columns: tuple[Column, ...]
    assumptions: tuple[str, ...]
    questions: tuple[Question, ...]
    problems: tuple[Problem, ...]
    all_sheets: tuple[str, ...]

    @property
    def highest_score(self) -> int:
        roles = (*SCORES[:3], *AFTER[:3])
        return max((row.values.get(role) or 0 for row in self.rows for role in roles), default=0)


def read_worksheet(data: bytes, options: Options, chosen: abc.Mapping[str, str]) -> SheetReading:
    """`chosen` gives headings their role, over the guess. Raises `UnreadableFile`."""
    notes = Notes()
    tables = find_tables(
        read_sheets(data, options.encoding, notes), options, columns.recognise, worded=True
    )

    def mapped(table: Table) -> Mapping:
        given = {found: role for name, role in chosen.items() if (found := table.find(name))}
        roles = columns.map_columns(table, given)
        wanted = {role: own for role, own in roles.items() if options.columns.get(role) != ""}
        return Mapping(table, options, notes, ROLES, wanted)

    def rate(table: Table) -> set[str]:
        mapping = mapped(table)
        return set(filter(mapping.has, mapping.roles)) if mapping.has("mode") else set()

    mapping = mapped(choose_table(tables, options, rate, notes))
    if len(mapping.table) > MOST_ROWS:
        message = _("The sheet has over %(limit)s rows. Import one machine's rows at a time.")
        raise UnreadableFile(message % {"limit": MOST_ROWS})
    fields = Fields(mapping, mapping.table, verbatim=columns.is_own_export(mapping.table))
    if "mode" not in mapping.roles:
        mapping.ask("mode", _("Which column is the failure mode?"), list(mapping.table.columns))
    rows = _rows(fields) if "mode" in mapping.roles else []
    return SheetReading(
        rows,
        columns_of(mapping, fields),
        tuple(notes.assumptions),
        tuple(notes.questions.values()),
        fields.problems(),
        tuple(table.sheets.text(0) for table in tables),
    )


def _rows(fields: Fields) -> list[ModeRow]:
    table, roles = fields.table, fields.roles
    read = {role: _texts(fields, role) for role in TEXTS if role in roles}
    read |= {role: _scores(fields, role) for role in (*SCORES, *AFTER) if role in roles}
    read |= {role: reader(fields) for role, reader in _OF_THE_ACTION.items() if role in roles}
    kept = _are_rows(fields, read)
    if not fields.verbatim:
        _fill_from_above(fields, read, kept)
    _keep_unread_in_action(fields, read)
    # Only in the product's own export does an empty cell mean that a value was cleared.
    unsaid = (_UNREAD,) if fields.verbatim else (_UNREAD, None, "")
    rows = {
        at: ModeRow(
            table.sheets.text(at),
            int(table.rows[at]),
            {role: own[at] for role, own in read.items() if own[at] not in unsaid},
        )
        for at in np.flatnonzero(kept).tolist()
    }
    _check_products(fields, rows)
    return list(rows.values())


def _texts(fields: Fields, role: str) -> np.ndarray:
    """Several columns of one role, such as the local and the final effect, are joined."""
    own = [
        ["" if cells.blank[at] and not fields.verbatim else cells.text(at) for at in range(size)]
        for _heading, cells in fields.columns(role)
        if (size := len(fields.table))
    ]
    between = " · " if role == "subassembly" else "\n"
    joined = [between.join(dict.fromkeys(filter(None, parts))) for parts in zip(*own, strict=True)]
    return np.array(joined, dtype=object)


def _scores(fields: Fields, role: str) -> np.ndarray:
    heading, cells = next(fields.columns(role))
    scores = cells.map(columns.score_in)
    if role.startswith("criticality"):  # a formula over empty cells gives 0
        scores[scores == 0] = None
        return scores
    wrong = ~cells.blank & ~np.isin(scores, np.array(range(1, HIGHEST_SCORE + 1), dtype=object))
    fields.discard(wrong, heading, _("A score is a whole number from 1 to 10."))
    scores[wrong] = _UNREAD
    return scores


def _due_dates(fields: Fields) -> np.ndarray:
    heading, cells = next(fields.columns("due"))
    parsed = parse_dates(cells.values)[0]
    days = parsed[settle_order(fields, heading, {heading: parsed})][cells.codes].tolist()
    origin = datetime.date(1970, 1, 1)
    dates = [_UNREAD if day == NONE else origin + datetime.timedelta(day) for day in days]
    return np.array([None if blank else one for blank, one in zip(cells.blank, dates, strict=True)])


def _statuses(fields: Fields) -> np.ndarray:
    _heading, cells = next(fields.columns("status"))
    statuses = cells.map(lambda cell: STATUSES.get(tuple(words(str(cell))), _UNREAD))
    statuses[cells.blank] = ""
    return statuses


_OF_THE_ACTION = {"due": _due_dates, "status": _statuses}


def _keep_unread_in_action(fields: Fields, read: dict[str, np.ndarray]) -> None:
    """A due date such as "next shutdown" is no date, but it must not be lost."""
    for role in _OF_THE_ACTION.keys() & read.keys():
        heading, cells = next(fields.columns(role))
        unread = read[role] == _UNREAD
        fields.report(unread, heading, _("This was not understood. It is added to the action."))
        for at in np.flatnonzero(unread).tolist():
            actions = read.setdefault("action", np.full(len(unread), "", dtype=object))
            actions[at] = f"{actions[at]} ({heading}: {cells.text(at)})".strip()


def _are_rows(fields: Fields, read: dict[str, np.ndarray]) -> np.ndarray:
    """Not the empty rows of a template, nor those that merged cells wholly cover."""
    own = [
        ~cells.blank & ~cells.copied
        for role in read.keys() - {"criticality", "criticality_after"}
        for _heading, cells in fields.columns(role)
    ]
    return np.logical_or.reduce(own) & ~fields.rejected


def _fill_from_above(fields: Fields, read: dict[str, np.ndarray], kept: np.ndarray) -> None:
    """An item is often written once for all its modes, and a mode once for all its causes."""
    above: dict[str, str] = {}
    for at in np.flatnonzero(kept).tolist():
        row = {role: read[role][at] for role in TEXTS if role in read}
        if not any(read[role][at] for role in ("mode", "cause", *SCORES[:3]) if role in read):
            # An item alone on its row heads those below; any other lone text is a remark.
            alone = [role for role, text in row.items() if text]
            kept[at] = alone != ["subassembly"]
            above = above if kept[at] else row
            if not kept[at]:
                _tell_passed_over(fields, at)
            continue
        same_item = True
        for role, text in row.items():
            inherits = same_item and role in ("subassembly", "function", "mode")
            if above.get(role) and (text.lower() in DITTOS or (inherits and not text)):
                row[role] = read[role][at] = above[role]
                fields.notes.assume(_("An empty item, function or mode repeats the one above."))
            same_item = same_item and row[role] == above.get(role, "")
        above = row


def _tell_passed_over(fields: Fields, at: int) -> None:
    message = _("This row has no mode, cause or score. It is taken for a title.")
    fields.report(np.arange(len(fields.table)) == at, fields.heading("subassembly"), message)


def _check_products(fields: Fields, rows: dict[int, ModeRow]) -> None:
    places = np.arange(len(fields.table))
    for at, row in rows.items():
        for scores in (SCORES, AFTER):
            stated, product = row.values.get(scores[-1]), row.product(scores)
            if stated is None or stated == product:
                continue
            if product is None:
                message = _("F, G or D is missing, so this criticality cannot be computed.")
            else:
                message = _("F·G·D is %(product)s, and that is what is used.") % {
                    "product": product
                }
            fields.report(places == at, fields.heading(scores[-1]), message)
