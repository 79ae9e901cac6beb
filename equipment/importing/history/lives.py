"""Lives that a file gives as numbers: TBF, suspensions, intervals, ages."""

import re
from typing import Any

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from equipment.importing.cells import as_text
from equipment.importing.fields import Fields
from equipment.importing.fields.quantities import Quantities
from equipment.importing.values.durations import outlasted
from equipment.importing.values.labels import parse_flag
from fmdsite.display import number

_MAX_COUNT = 1_000_000
_NO_END = re.compile(r"\+?(inf(inity|ini)?|∞)", re.IGNORECASE)


def open_intervals(fields: Fields) -> None:
    """An upper bound of "inf" is no bound."""
    for heading, cells in fields.columns("tbf") if fields.has("tbf_lower") else ():
        rows = np.flatnonzero(
            cells.map(lambda value: bool(_NO_END.fullmatch(as_text(value))), bool)
        )
        fields.table.columns[heading] = cells.replaced(dict.fromkeys(rows.tolist(), ""))


def take_suspension_marks(fields: Fields) -> np.ndarray:
    """The rows whose life is written as 45+. Their cells are left with the time alone."""
    marked = np.zeros(len(fields.table), dtype=bool)
    for heading, cells in (*fields.columns("tbf"), *fields.columns("age")):
        times = cells.map(outlasted)
        if rows := np.flatnonzero(times != "").tolist():
            marked[rows] = True
            fields.table.columns[heading] = cells.replaced({at: times[at] for at in rows})
            fields.notes.assume(
                ngettext(
                    "%(count)s time written like %(value)s is a suspension.",
                    "%(count)s times written like %(value)s are suspensions.",
                    len(rows),
                )
                % {"value": cells.text(rows[0]), "count": number(len(rows))}
            )
    return marked


def read_lives(
    fields: Fields, quantities: Quantities, equipment: np.ndarray, dated: bool, marked: np.ndarray
) -> dict[str, Any]:
    tbf = quantities.hours("tbf", needed=not dated)
    lower = quantities.hours("tbf_lower", needed=not dated)
    suspended, count = _suspensions(fields) | marked, _counts(fields, quantities)
    if fields.has("age"):
        tbf = _successive_lives(fields, quantities.hours("age", needed=True), equipment, suspended)
    elif not dated:
        _reject_sum(fields, tbf)
    message = _("The lower bound is above the upper bound.")
    fields.report(lower > tbf, fields.heading("tbf_lower"), message, rejects=True)
    unbounded = np.isnan(tbf) & ~np.isnan(lower)
    tbf = np.where(unbounded, lower, tbf)
    return {
        "tbf": tbf,
        "tbf_entry": _entry_ages(fields, quantities, tbf),
        "tbf_lower": np.where(lower < tbf, lower, np.nan),
        "suspended": suspended | unbounded,
        "count": count,
    }


def _entry_ages(fields: Fields, quantities: Quantities, tbf: np.ndarray) -> np.ndarray:
    entry = quantities.hours("tbf_entry", needed=True)
    message = _("The age at entry must be less than the age at the failure or suspension.")
    fields.report((entry > 0) & (entry >= tbf), fields.heading("tbf_entry"), message, rejects=True)
    return np.where((entry > 0) & (entry < tbf), entry, np.nan)


def _suspensions(fields: Fields) -> np.ndarray:
    role = "suspended" if fields.has("suspended") else "failed"
    if not fields.has(role):
        return np.zeros(len(fields.table), dtype=bool)
    heading, cells = next(fields.columns(role))
    flags = cells.map(lambda value: parse_flag(value, role), float)
    marks = set(flags[~cells.blank].tolist())
    if marks == {1} or role == "suspended":  # only the rows concerned are ticked
        flags = np.where(cells.blank, 0, flags)
    message = _("This does not say whether the time ended in a failure. Write 1 or 0.")
    fields.report(np.isnan(flags), heading, message, rejects=True)
    return flags == (role == "suspended")


def _counts(fields: Fields, quantities: Quantities) -> np.ndarray:
    counts = np.nan_to_num(quantities.numbers("count", needed=True), nan=1)
    wrong = (counts < 1) | (counts > _MAX_COUNT) | (counts % 1 != 0)
    message = _("A count must be a whole number, from 1 to a million.")
    fields.report(wrong, fields.heading("count"), message, rejects=True)
    return np.where(wrong, 1, counts).astype(np.int64)


def _successive_lives(
    fields: Fields, ages: np.ndarray, equipment: np.ndarray, suspended: np.ndarray
) -> np.ndarray:
    fields.notes.assume(
        _(
            "“%(heading)s” is each machine's age at the event, counted from 0. A TBF is the time "
            "from one event to the next."
        )
        % {"heading": fields.heading("age")}
    )
    rows = pd.DataFrame({"age": ages, "suspended": suspended, "equipment": equipment})
    rows = rows[~fields.rejected & ~np.isnan(ages)].sort_values(["age", "suspended"])
    lives = rows["age"] - rows.groupby("equipment")["age"].shift(fill_value=0)
    return lives.reindex(range(len(ages))).to_numpy()


def _reject_sum(fields: Fields, lives: np.ndarray) -> None:
    """A list often ends with its total, and no label."""
    known = np.flatnonzero(~np.isnan(lives))
    if len(known) > 4 and np.isclose(lives[known[:-1]].sum(), lives[known[-1]], rtol=1e-6):
        message = _("This is the sum of the values above it, not a TBF.")
        fields.report(np.arange(len(lives)) == known[-1], fields.heading("tbf"), message, True)
