"""A log of changes of state, in which a stop lasts until its machine's next state."""

import dataclasses

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from equipment.importing.cells import Cells
from equipment.importing.fields import Fields
from equipment.importing.fields.moments import Moments
from equipment.importing.guessing import Mapping
from equipment.importing.guessing._profiles import running_state
from equipment.importing.history.codes import Sorting
from equipment.importing.options import SKIP
from equipment.importing.tables import Table
from equipment.importing.tables.table import END, END_TIME
from equipment.importing.vocabulary._clues import is_just


def pair_states(mapping: Mapping, table: Table, sorting: Sorting) -> tuple[Table, np.ndarray]:
    """The table with each row's end, and the rows that only repeat the state before them."""
    repeating = np.zeros(len(table), dtype=bool)
    skipped = [
        code.code for code in sorting.codes if (code.option, code.meaning) == ("kinds", SKIP)
    ]
    if not (skipped and mapping.has("kind") and mapping.has("start")):
        return table, repeating
    if mapping.has("end", "end_time", "downtime", "ttr"):
        return table, repeating
    fields = Fields(mapping, table)
    times = Moments(fields).times("start")
    log = pd.DataFrame(
        {
            "machine": pd.factorize(fields.texts("place") + "/" + fields.labels("equipment"))[0],
            "state": pd.factorize(fields.labels("kind"))[0],
            "at": times.seconds,
        }
    )[times.known]
    runs = any(is_just(code, "running") for code in skipped)
    if not times.timed.any() or not (
        runs or running_state(*log[["state", "machine", "at"]].T.to_numpy()) is not None
    ):
        return table, repeating
    log = log.sort_values("at", kind="stable").assign(row=lambda rows: rows.index)
    changes = log[log["state"] != log.groupby("machine")["state"].shift()]
    repeating[log.index.difference(changes.index)] = True
    following = changes.groupby("machine")["row"].shift(-1, fill_value=-1)
    following = following.reindex(range(len(table)), fill_value=-1).to_numpy()
    ends = {}
    for role, name in (("start", END), ("start_time", END_TIME)):
        if mapping.has(role):
            ends[name] = _of_rows(table.columns[mapping.heading(role)], following)
            mapping.roles[role.replace("start", "end")] = [name]
    mapping.table = dataclasses.replace(mapping.table, columns=mapping.table.columns | ends)
    mapping.notes.assume(_("Each row is a change of state: a stop lasts until the next one."))
    return dataclasses.replace(table, columns=table.columns | ends), repeating


def _of_rows(cells: Cells, rows: np.ndarray) -> Cells:
    """Blank where the row is -1."""
    return Cells.of(np.where(rows < 0, "", cells.values[cells.codes[rows]]))
