"""Reads what a plant's figures are summed from, and nothing else: no text that is only shown."""

import numpy as np
import pandas as pd

from equipment._proposals.labels import recorded_components
from equipment.columns import COLUMNS, DATES, FLAGS, NUMBERS
from equipment.history import History
from equipment.loading import interventions_of
from equipment.models import Plant
from fmdsite._sparse import sparse_table_of
from fmdsite.frames import empty_table

_TEXTS = ("kind", "was_a_stop", "excluded_reason", "component", "mode", "cause")
_PROPOSED = ("proposed_component", "proposed_mode")
FIGURE_TYPES = {
    **{"id": "int64", "machine": "int64"},
    **{name: COLUMNS[name][0] for name in ("count", *DATES, *FLAGS, *NUMBERS, *_TEXTS)},
    **dict.fromkeys(_PROPOSED, "str"),
}


def register_of(plant: Plant) -> History:
    """A plant's history with no row yet, and so with no dates."""
    return History._around(plant, None, empty_table(FIGURE_TYPES), (pd.NaT, pd.NaT))


def figure_rows(
    plant: Plant, codes: pd.Series, whole: bool = True
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows that count, and those that were left out, of the machines that `codes` has by id.

    Unless they are the `whole` plant, the machines must be few enough for a query to name.
    """
    stored = interventions_of(plant, None if whole else codes.index.tolist())
    rows = _labels_in_use(sparse_table_of(stored, FIGURE_TYPES, machine="equipment"), codes)
    known = rows["machine"].isin(codes.index).to_numpy()
    left_out = np.asarray(rows["excluded_reason"]).astype(bool)
    if known.all() and not left_out.any():
        return rows, rows.head(0).copy()
    return rows[known & ~left_out], rows[known & left_out]


def _labels_in_use(rows: pd.DataFrame, codes: pd.Series) -> pd.DataFrame:
    """As `label_in_use`, which would take the database as long as all the rest of the reading."""
    if not set(codes.str.upper()).isdisjoint(map(str.upper, rows["component"].unique())):
        rows["component"] = recorded_components(
            rows[["component"]].assign(equipment=rows["machine"].map(codes).fillna(""))
        )
    for name in ("component", "mode"):
        proposed = rows.pop(f"proposed_{name}")
        if np.asarray(proposed).any():
            rows[name] = rows[name].where(np.asarray(rows[name]).astype(bool), proposed)
    return rows
