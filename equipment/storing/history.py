"""Adds a file's new interventions, and updates the known ones field by field."""

from collections.abc import Callable, Collection
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import Q
from django.utils.translation import gettext as _

from equipment._grades import suits
from equipment._proposals.storing import forget_reading
from equipment.columns import COLUMNS, DATES, NUMBERS
from equipment.kinds import Kind
from equipment.models import ImportBatch, Intervention, Plant
from equipment.models.intervention import RULED
from equipment.quality.keywords import apply_rules
from equipment.resources import BulkResource, plain_values
from equipment.storing._units import in_stored_units
from equipment.storing.changes import Changes
from equipment.storing.machines import MachinePlan
from equipment.storing.matching import LONGEST_POSTPONEMENT, is_stated, match
from equipment.storing.outcome import EXAMPLES, Difference, Outcome
from equipment.storing.spellings import LABELS, Spellings
from equipment.storing.stored import stored_near, with_work_orders

Overlap = ImportBatch.Overlap
# A date and its flag `*_timed` are one value.
_COMPARED = ["equipment", *(name for name in COLUMNS if not name.endswith("_timed"))]


class HistoryPlan:
    """An empty cell never erases a value. A row whose `kind` is "" is new as a failure.

    `exact` is as in `matching.match`. `cancelled` are work orders that the file calls off.
    """

    def __init__(
        self,
        plant: Plant,
        rows: pd.DataFrame,
        overlap: str,
        *,
        unit: str = "h",
        exact: bool = False,
        cancelled: Collection[str] = (),
    ) -> None:
        self.plant, self.overwrite = plant, overlap == Overlap.OVERWRITE
        spellings = {name: Spellings(plant, name) for name in ("equipment", *LABELS)}
        rows = rows.assign(**{name: known.settled(rows[name]) for name, known in spellings.items()})
        matched = in_stored_units(plant, rows)
        rows = matched.rows
        old = _counterparts(plant, rows, spellings, exact, overlap)
        self.relies_on = set(old["batch"].dropna().astype(int))
        deleted, old = old.index[old["id"] == 0], old[old["id"] > 0]
        wanted = rows if self.overwrite else _without(rows, deleted)
        self.machines = MachinePlan(plant, wanted, unit=unit)
        self.new = _without(wanted[["equipment", *COLUMNS, "sheet", "row"]], old.index)
        self.changes = Changes(Intervention)
        self.corrected: set[int] = set()
        self.updates: list[Difference] = []
        self.corrections: list[Difference] = []
        self._compare(rows.loc[old.index], old)
        self._keep_finer_kinds_suited(old)
        updated = len(self.changes)
        self._call_off(set(cancelled) - set(rows["work_order"]) - {""}, rows["start"].dropna())
        self.outcome = Outcome(
            len(self.new),
            updated,
            len(rows) - len(self.new) - updated,
            corrected=len(self.corrected),
            deleted=len(deleted),
            cancelled=len(self.changes) - updated,
            new_equipment=tuple(self.machines.new),
            updates=_first(self.updates),
            corrections=_first(self.corrections),
            other_unit=matched.other_unit,
            relabelled=matched.relabelled,
        )

    def _compare(self, new: pd.DataFrame, old: pd.DataFrame) -> None:
        for name in _COMPARED:
            differs = _differs(name, new, old)
            if not differs.any():
                continue
            fields = [name, f"{name}_timed"] if name in DATES else [name]
            marks = ["id", "by_hand", *(f"{each}_by_rule" for each in RULED)]
            pairs = zip(
                _records(new[differs], ["row", "equipment", *fields]),
                _records(old[differs], [*marks, *fields]),
                strict=True,
            )
            for said, held in pairs:
                self._weigh(fields, said, held)

    def _weigh(self, fields: list[str], said: dict[str, Any], held: dict[str, Any]) -> None:
        name, pk = fields[0], held["id"]
        difference = Difference(said["row"], said["equipment"], name, held[name], said[name])
        typed = self.changes.after.get(pk, held).get("by_hand", held["by_hand"]) or {}
        if typed.keys() & fields:
            self.corrected.add(pk)
            self.corrections.append(difference)
            if not self.overwrite:
                return
            left = {each: value for each, value in typed.items() if each not in fields}
            self.changes.set(pk, "by_hand", held["by_hand"], left or None)
        self.updates.append(difference)
        for each in fields:
            self.changes.set(pk, each, held[each], said[each])
        if held.get(f"{name}_by_rule"):
            self.changes.set(pk, f"{name}_by_rule", True, False)

    def _keep_finer_kinds_suited(self, old: pd.DataFrame) -> None:
        """A repair that is now preventive work, by the file or by hand, is not palliative."""
        if not self.changes:
            return
        changed = old[old["id"].isin(self.changes.after)]
        for held in _records(changed, ["id", "kind", "finer_kind"]):
            pk = held["id"]
            now = held | self.changes.after[pk]
            if suits(now["finer_kind"], now["kind"]):
                continue
            kept = held["finer_kind"] if suits(held["finer_kind"], now["kind"]) else ""
            self.changes.set(pk, "finer_kind", held["finer_kind"], kept)
            if self.changes.after[pk] == self.changes.before[pk]:
                del self.changes.after[pk], self.changes.before[pk]

    def _call_off(self, orders: set[str], starts: pd.Series) -> None:
        """Not an order of another year with the same number, nor one put back by hand."""
        counted = self.plant.interventions.filter(
            Q(by_hand__isnull=True) | ~Q(by_hand__has_key="excluded_reason"), excluded_reason=""
        )
        if len(starts):
            period = starts.min() - LONGEST_POSTPONEMENT, starts.max() + LONGEST_POSTPONEMENT
            counted = counted.filter(start__range=[day.date() for day in period])
        for pk in with_work_orders(counted, orders):
            self.changes.set(pk, "excluded_reason", "", _("Cancelled in a later export"))

    def apply(self, batch: ImportBatch, advance: Callable[[float], None]) -> None:
        ids = self.machines.apply(batch)
        for values in (*self.changes.before.values(), *self.changes.after.values()):
            if "equipment" in values:
                values["equipment_id"] = ids[values.pop("equipment")]
        self.changes.apply(batch)
        forget_reading(self.changes.after)
        rows = self.new.drop(columns="equipment").assign(
            equipment_id=self.new["equipment"].map(ids),
            kind=self.new["kind"].replace("", Kind.CORRECTIVE.value),
            plant_id=self.plant.pk,
            batch_id=batch.pk,
        )
        BulkResource(Intervention).create(rows, advance)
        batch.relies_on.set(self.relies_on)
        if self.plant.keyword_rules.exists():
            apply_rules(self.plant)


def _counterparts(
    plant: Plant, rows: pd.DataFrame, spellings: dict[str, Spellings], exact: bool, overlap: str
) -> pd.DataFrame:
    """The stored rows that the file repeats, under the index of the rows that repeat them."""
    stored = None if overlap == Overlap.ADD else stored_near(plant, rows, spellings)
    if stored is None:
        return pd.DataFrame({"id": [], "batch": []})
    found = match(rows, stored, exact)
    return stored.now.iloc[found[found >= 0]].set_axis(rows.index[found >= 0])


def _without(rows: pd.DataFrame, index: pd.Index) -> pd.DataFrame:
    return rows.drop(index) if len(index) else rows  # `drop` copies even when it drops nothing


def _differs(name: str, new: pd.DataFrame, old: pd.DataFrame) -> np.ndarray:
    stated = is_stated(new[name])
    if not stated.any():
        return stated
    said, held = np.asarray(new[name]), np.asarray(old[name])
    if name in NUMBERS:
        return stated & ~np.isclose(said, held, rtol=1e-9, atol=0)
    if name in DATES:  # a date alone does not contradict a time on that day
        other_time = (said != held) | ~old[f"{name}_timed"].to_numpy()
        other_day = said.astype("datetime64[D]") != held.astype("datetime64[D]")
        return stated & np.where(new[f"{name}_timed"], other_time, other_day)
    return stated & (said != held)


def _records(rows: pd.DataFrame, names: list[str]) -> list[dict[str, Any]]:
    columns = [plain_values(rows[name]) for name in names]
    return [dict(zip(names, values, strict=True)) for values in zip(*columns, strict=True)]


def _first(differences: list[Difference]) -> tuple[Difference, ...]:
    return tuple(sorted(differences, key=lambda each: each.row or 0)[:EXAMPLES])
