"""A table: named columns, and where in the file each row came from."""

import dataclasses
import hashlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from equipment.columns import label_key
from equipment.importing.cells import Cells
from equipment.importing.options import Correction

# Two columns that no file has: the name of a row's sheet, and the title that stands above the row.
SHEET, TITLE = "(sheet)", "(title)"
# Two more, for the ends that are cut out of another column or taken from the next row.
END, END_TIME = "(end)", "(end time)"


@dataclass(frozen=True, eq=False)
class Table:
    columns: dict[str, Cells]  # by heading, in the file's order
    sheets: Cells
    rows: np.ndarray  # as numbered in the file
    surplus: np.ndarray  # how many more cells than headings a row of a text file has
    heading_row: int
    hidden: bool = False
    separator: str = ""
    remarks: tuple[str, ...] = ()  # what was passed over, to be told if this table is read
    # Where tables were joined: those that have each heading.
    origins: dict[str, frozenset[int]] = dataclasses.field(default_factory=dict)
    title: str = ""  # what stands above the headings

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def signature(self) -> str:
        added = {SHEET, TITLE, END, END_TIME}
        keys = sorted(label_key(heading) for heading in self.columns.keys() - added)
        return hashlib.sha256("\n".join(keys).encode()).hexdigest()

    def find(self, name: str) -> str | None:
        """The heading that a user means, whatever its case, accents and spaces."""
        if name in self.columns:
            return name
        keys = (label_key(name), label_key(f"({name})"))
        return next((heading for heading in self.columns if label_key(heading) in keys), None)

    def take(self, kept: np.ndarray) -> Self:
        if kept.all():
            return self
        return dataclasses.replace(
            self,
            columns={heading: cells.take(kept) for heading, cells in self.columns.items()},
            sheets=self.sheets.take(kept),
            rows=self.rows[kept],
            surplus=self.surplus[kept],
        )

    def positions(self, corrections: Iterable[Correction]) -> dict[str, dict[int, str]]:
        """By heading, the position and the new text of each corrected cell."""
        texts: dict[str, dict[int, str]] = defaultdict(dict)
        for sheet, row, column, text in corrections:
            for at in np.flatnonzero(self.rows == row).tolist():
                if self.sheets.text(at) == sheet.strip() and column in self.columns:
                    texts[column][at] = text
        return texts

    def corrected(self, corrections: Iterable[Correction]) -> Self:
        columns, surplus = dict(self.columns), self.surplus.copy()
        for heading, texts in self.positions(corrections).items():
            columns[heading] = columns[heading].replaced(texts)
            surplus[list(texts)] = 0
        return dataclasses.replace(self, columns=columns, surplus=surplus)


def join(tables: Sequence[Table]) -> Table:
    """One under the other, with columns matched by their headings."""
    first = tables[0]
    if len(tables) == 1:
        return first
    keyed = [{label_key(heading): heading for heading in table.columns} for table in tables]
    columns, origins = {}, {}
    for key in dict.fromkeys(key for headings in keyed for key in headings):
        heading = next(headings[key] for headings in keyed if key in headings)
        origins[heading] = frozenset(at for at, headings in enumerate(keyed) if key in headings)
        columns[heading] = Cells.joined(
            [
                table.columns[headings[key]] if key in headings else Cells.filled("", len(table))
                for table, headings in zip(tables, keyed, strict=True)
            ]
        )
    sheets = Cells.joined([table.sheets for table in tables])
    return dataclasses.replace(
        first,
        columns=columns | ({SHEET: sheets} if len(sheets.values) > 1 else {}),
        sheets=sheets,
        rows=np.concatenate([table.rows for table in tables]),
        surplus=np.concatenate([table.surplus for table in tables]),
        remarks=tuple(remark for table in tables for remark in table.remarks),
        origins=origins,
    )
