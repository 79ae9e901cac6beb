"""The texts and labels of a file, a row for each of its rows. It needs no date and no machine."""

import dataclasses

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from equipment.importing import Options, UnreadableFile
from equipment.importing.cells import Cells, as_text
from equipment.importing.fields import Fields
from equipment.importing.guessing import Mapping, map_by_headings
from equipment.importing.guessing.history import is_history, map_history
from equipment.importing.history.codes import sort_rows
from equipment.importing.reading import Notes, Question, some
from equipment.importing.roles import HISTORY_ROLES
from equipment.importing.stages import _best_table, tables_of
from equipment.importing.tables import Table
from equipment.importing.values.dates import is_written_date

_ROLES = ("description", "component", "mode", "cause")
_FLAG = "--column description=HEADING"


@dataclasses.dataclass(frozen=True)
class FileTexts:
    rows: pd.DataFrame  # what `propose` takes, with each row's `sheet` and `row`
    headings: dict[str, str]  # by role
    questions: list[Question]  # only those that bear on the texts


def read_texts_of(data: bytes, options: Options) -> FileTexts:
    """Rows that an import would skip, reject or join into one job are all kept."""
    notes = Notes()
    tables = tables_of(data, options, notes)
    table = _best_table(tables, options, _map_columns, _has_text, notes)
    mapping = _map_columns(table, options, notes)
    questions = [each for each in notes.questions.values() if _bears_on_texts(each, mapping)]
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
    headings = {role: mapping.heading(role) for role in _ROLES if mapping.heading(role)}
    return FileTexts(rows, headings, questions)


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
    """As an import does, if the table is a history. Otherwise by its headings alone."""
    if is_history(map_history(table, options, Notes())):
        mapping = map_history(table, options, notes)
    else:
        mapping = map_by_headings(table, HISTORY_ROLES, options, notes)
    if mapping.is_open("description"):
        _find_text(mapping)
    return mapping


def _find_text(mapping: Mapping) -> None:
    """The wordiest free column. In a table of one column, that one, whatever its heading."""
    columns = mapping.table.columns
    free = mapping.unused()
    if len(columns) == 1 and not mapping.options.columns and not mapping.options.ignored:
        free = list(columns)
    words = {heading: _words_a_cell(columns[heading]) for heading in free}
    wordiest = max(words, key=words.__getitem__, default="")
    if wordiest and words[wordiest] >= 2:
        mapping.roles = {role: own for role, own in mapping.roles.items() if wordiest not in own}
        mapping.assume("description", wordiest)


def _words_a_cell(cells: Cells) -> float:
    texts = [as_text(value) for value in cells.sample if not is_written_date(value)]
    words = [word for text in texts for word in text.split() if word[:2].isalpha()]
    return len(words) / max(len(cells.sample), 1)
