"""The texts and labels of a file, a row for each of its rows. It needs no date and no machine."""

import dataclasses
from itertools import islice

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from equipment.columns import label_key
from equipment.importing import Options, UnreadableFile
from equipment.importing.cells import Cells, as_text
from equipment.importing.fields import Fields
from equipment.importing.guessing import Mapping, map_by_headings
from equipment.importing.guessing.history import map_history
from equipment.importing.guessing.times import is_dated
from equipment.importing.history.codes import sort_rows
from equipment.importing.reading import Notes, Question, some
from equipment.importing.roles import HISTORY_ROLES
from equipment.importing.sheets import Sheet, filled_rows, read_sheets
from equipment.importing.stages import _best_table
from equipment.importing.tables import Table, find_tables
from equipment.importing.tables.body import read_body
from equipment.importing.tables.heading_rows import Headings
from equipment.importing.values.dates import is_written_date
from equipment.importing.vocabulary.headings import understand
from fmdsite._text import clean_line

_ROLES = ("description", "component", "mode", "cause")
_LABELS = {"label", "tag", "part", "item", "etiquette", "piece"}  # beside a bare column of text
_ROWS_SEEN = 100
_FLAG = "--column description=HEADING"


@dataclasses.dataclass(frozen=True)
class FileTexts:
    rows: pd.DataFrame  # what `propose` takes, with each row's `sheet` and `row`
    headings: dict[str, str]  # by role
    questions: tuple[Question, ...]  # only those that bear on the texts


def read_texts_of(data: bytes, options: Options) -> FileTexts:
    """Rows that an import would skip, reject or join into one job are all kept."""
    notes = Notes()
    tables = _tables(data, options, notes)
    table = _best_table(tables, options, _map_columns, _has_text, notes)
    mapping = _map_columns(table, options, notes)
    questions = tuple(each for each in notes.questions.values() if _bears_on_texts(each, mapping))
    if not _has_text(mapping) and not questions:
        text = _("No column of text was found. The columns are: %(columns)s.")
        raise UnreadableFile(text % {"columns": some(list(table.columns), 20)}, _FLAG)
    fields = Fields(mapping, mapping.table)
    rows = pd.DataFrame(
        {
            "sheet": fields.table.sheets.map(str),
            "row": fields.table.rows,
            "description": fields.texts("description"),
            "machine": fields.labels("equipment"),
            "kind": _kinds(fields),
            **{role: fields.labels(role) for role in _ROLES[1:]},
        }
    )
    rows["component"] = rows["component"].mask(_repeats_the_machine(rows), "")
    headings = {role: mapping.heading(role) for role in _ROLES if mapping.heading(role)}
    return FileTexts(rows, headings, questions)


def _repeats_the_machine(rows: pd.DataFrame) -> pd.Series:
    """A component that is its machine's own code is none, as in a stored plant."""
    keys = {text: label_key(text) for text in {*rows["component"], *rows["machine"]}}
    return rows["component"].map(keys) == rows["machine"].map(keys)


def _tables(data: bytes, options: Options, notes: Notes) -> list[Table]:
    """With no dates, nothing tells headings from rows of text, so the first full row is taken."""
    sheets = read_sheets(data, options.encoding, notes)
    tables = find_tables(sheets, options, _role)
    if any(_is_dated(table, options) for table in tables):
        return tables
    sheets = [_uncut(sheet) for sheet in sheets]
    lists = [read_body(sheet, _headings(sheet, options), _role, worded=True) for sheet in sheets]
    return [table for table in lists if len(table)] or tables


def _role(heading: str) -> str:
    return understand(heading).role


def _is_dated(table: Table, options: Options) -> bool:
    return is_dated(map_history(table, options, Notes()))


def _widths(sheet: Sheet) -> dict[int, int]:
    """Of the first rows that hold anything: how many of their cells do."""
    rows = islice(filled_rows(sheet.cells), _ROWS_SEEN)
    return {row: sum(cell != "" for cell in sheet.cells[row]) for row in rows}


def _uncut(sheet: Sheet) -> Sheet:
    """A single column of sentences, whose commas were taken for separators."""
    first, *others = _widths(sheet).values()
    is_table = bool(others) and others.count(others[0]) > 0.8 * len(others) and others[0] > 1
    if first > 1 or is_table or not sheet.separator:
        return sheet
    lines = [f"{sheet.separator} ".join(filter(None, map(as_text, row))) for row in sheet.cells]
    return Sheet(sheet.name, np.array(lines, dtype=object)[:, None])


def _headings(sheet: Sheet, options: Options) -> Headings:
    widths = _widths(sheet)
    row = next(row for row, width in widths.items() if width > max(widths.values()) / 2)
    if options.heading_row is not None:
        row = min(options.heading_row, len(sheet.cells)) - 1
    elif max(widths.values()) == 1 and _is_a_sentence(" ".join(map(as_text, sheet.cells[row]))):
        row = -1
    if row < 0:
        return Headings([""] * sheet.cells.shape[1], -1, 0)
    return Headings([clean_line(as_text(cell)) for cell in sheet.cells[row]], row, row + 1)


def _is_a_sentence(text: str) -> bool:
    return len(text.split()) > 1 and "description" not in understand(text).scores


def _kinds(fields: Fields) -> np.ndarray:
    if fields.has("kind"):
        return sort_rows(fields).kinds
    return np.full(len(fields.table), "", dtype=object)


def _has_text(mapping: Mapping) -> bool:
    return mapping.has("description", "component", "mode")


def _bears_on_texts(question: Question, mapping: Mapping) -> bool:
    """A column that was asked for and is missing is never passed over."""
    if question.option == "columns":
        return question.subject in _ROLES or question.subject in mapping.options.columns
    return question.option == "sheets"


def _map_columns(table: Table, options: Options, notes: Notes) -> Mapping:
    """As an import does, if the table has dates. Otherwise by its headings alone."""
    if _is_dated(table, options):
        mapping = map_history(table, options, notes)
        _find_text(mapping, least_words=2.5)
        return mapping
    mapping = map_by_headings(table, HISTORY_ROLES, options, notes)
    _find_text(mapping, least_words=1.5)
    for heading in mapping.unused() + mapping.roles.get("part", []):
        if mapping.is_open("component") and label_key(heading) in _LABELS:
            mapping.assume("component", heading)
    return mapping


def _find_text(mapping: Mapping, least_words: float) -> None:
    """The wordiest free column. In a table of one column, that one, whatever its heading."""
    if not mapping.is_open("description"):
        return
    columns = mapping.table.columns
    free = mapping.unused()
    if len(columns) == 1 and not mapping.options.columns and not mapping.options.ignored:
        free = list(columns)
    words = {heading: _words_a_cell(columns[heading]) for heading in free}
    wordiest = max(words, key=words.__getitem__, default="")
    if wordiest and words[wordiest] >= least_words:
        mapping.roles = {role: own for role, own in mapping.roles.items() if wordiest not in own}
        mapping.assume("description", wordiest)


def _words_a_cell(cells: Cells) -> float:
    texts = [as_text(value) for value in cells.sample if not is_written_date(value)]
    words = [word for text in texts for word in text.split() if word[:2].isalpha()]
    return len(words) / max(len(cells.sample), 1)
