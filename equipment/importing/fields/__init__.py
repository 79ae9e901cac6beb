"""A table's columns as typed values, by role, with every cell that could not be used."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from equipment.importing.cells import Cells, as_text
from equipment.importing.guessing import Mapping
from equipment.importing.reading import Problem, RejectedRow, some
from equipment.importing.tables import Table
from equipment.importing.values.labels import unified
from fmdsite.display import number


class Fields:
    """`verbatim` is for the product's own exports, in which nothing is to be second-guessed."""

    def __init__(self, mapping: Mapping, table: Table, verbatim: bool = False) -> None:
        self.table, self.roles, self.verbatim = table, mapping.roles, verbatim
        self.options, self.notes = mapping.options, mapping.notes
        self.rejected = np.zeros(len(table), dtype=bool)
        self.units: dict[str, str] = {}  # by heading
        self._problems: list[tuple[int, Problem]] = []
        self._check_lengths()

    def heading(self, role: str) -> str:
        return self.roles.get(role, [""])[0]

    def columns(self, role: str) -> Iterator[tuple[str, Cells]]:
        return ((heading, self.table.columns[heading]) for heading in self.roles.get(role, ()))

    def has(self, role: str) -> bool:
        return not self.blank(role).all()

    def blank(self, role: str) -> np.ndarray:
        blanks = [cells.blank for _heading, cells in self.columns(role)]
        return np.logical_and.reduce([np.ones(len(self.table), dtype=bool), *blanks])

    def report(self, rows: np.ndarray, heading: str, message: str, rejects: bool = False) -> None:
        """Note a problem in the rows of a mask. A row that is already rejected needs no more."""
        cells = self.table.columns.get(heading)
        for at in np.flatnonzero(rows & ~self.rejected).tolist():
            place = self.table.sheets.text(at), int(self.table.rows[at]), heading
            value = cells.text(at) if cells else ""
            self._problems.append((at, Problem(*place, value, message, rejects)))
        self.rejected |= rows & rejects

    def discard(self, rows: np.ndarray, heading: str, message: str, needed: bool = False) -> None:
        """Report values that cannot be used. Their rows are rejected if they are `needed`."""
        message = message if needed else message + " " + _("It is left empty.")
        self.report(rows, heading, message, rejects=needed)

    def _check_lengths(self) -> None:
        first = next(iter(self.table.columns))
        longer = _(
            "The row has more cells than there are headings, so its values may have slipped. "
            "Look for a separator inside a text or a number."
        )
        self.report(self.table.surplus > 0, first, longer, rejects=True)
        shorter = _("The row has fewer cells than the others. Check that it is complete.")
        self.report(self.table.surplus < 0, first, shorter)

    def texts(self, role: str) -> np.ndarray:
        cells = self.text_cells(role)
        return cells.values[cells.codes]

    def text_cells(self, role: str) -> Cells:
        """Its values are texts, each held by some row, and not always distinct."""
        found = Cells.filled("", len(self.table))
        for at, (heading, cells) in enumerate(self.columns(role)):
            own = cells.texts()
            if not self.verbatim:
                own.values[own.codes[cells.blank]] = ""
            if at:
                first, other = found.values[found.codes], own.values[own.codes]
                self.tell_stand_in((first == "") & (other != ""), role, heading)
                own = Cells(*pd.factorize(np.where(first == "", other, first)))
            found = own
        return found

    def tell_stand_in(self, rows: np.ndarray, role: str, heading: str) -> None:
        if rows.any():
            self.notes.assume(
                ngettext(
                    "On %(count)s row where “%(heading)s” is empty, “%(other)s” is read instead.",
                    "On %(count)s rows where “%(heading)s” is empty, “%(other)s” is read instead.",
                    rows.sum(),
                )
                % {"heading": self.heading(role), "other": heading, "count": number(rows.sum())}
            )

    def labels(self, role: str, texts: np.ndarray | None = None) -> np.ndarray:
        """Texts, with the spellings that differ in case, accents or spaces made one."""
        cells = self.text_cells(role) if texts is None else Cells(*pd.factorize(texts))
        if self.verbatim:
            return cells.values[cells.codes]
        labels, changed = unified(cells)
        if changed:
            self.notes.assume(
                _("Spellings that differ only in case, accents or spaces are one: %(examples)s.")
                % {"examples": some([f"{old} → {new}" for old, new in changed], 4)}
            )
        return labels

    def problems(self) -> tuple[Problem, ...]:
        return tuple(problem for _at, problem in sorted(self._problems, key=lambda each: each[0]))

    def rejected_rows(self) -> tuple[RejectedRow, ...]:
        reasons = defaultdict(list)
        for at, problem in self._problems:
            if problem.rejects:
                reasons[at].append(problem.message)
        rows = np.flatnonzero(self.rejected)
        texts = [cells.take(rows).map(as_text) for cells in self.table.columns.values()]
        return tuple(
            RejectedRow(
                self.table.sheets.text(at), int(self.table.rows[at]), cells, (*reasons[at],)
            )
            for at, cells in zip(rows.tolist(), zip(*texts, strict=True), strict=True)
        )
