"""A plant's interventions as tables. After a change, only the machines that it touched are read."""

from collections.abc import Callable, Collection

import pandas as pd
from django.db.models import QuerySet

from equipment._proposals.labels import PROPOSED, TEXT_COLUMNS, by_proposal, label_in_use
from equipment.columns import COLUMNS, logged_until
from equipment.models import Intervention, Plant
from equipment.open_orders import without_open_orders
from fmdsite._sparse import sparse_table_of
from fmdsite.caching import Topic, machine_stamps, plant_stamp, updated

Machines = Collection[int] | None
Stamped = tuple[dict[int, int], pd.DataFrame]
_TYPES = {"id": "int64", "machine": "int64"} | {
    name: kind for name, (kind, _) in (COLUMNS | TEXT_COLUMNS).items()
}
_TALLIED = (
    *("id", "machine", "excluded_reason", "kind", "downtime", "ttr", "tbf", "was_a_stop"),
    *("start", "start_timed", "end", "end_timed"),
)
_MOST_PATCHED = 2000  # machines; with more, reading everything is about as quick


def interventions_of(plant: Plant, machines: Machines) -> QuerySet[Intervention]:
    if machines is None:
        return plant.interventions.all()
    # Asked for the rows' own plant, SQLite would walk its whole history through that index.
    owned = plant.equipment.filter(pk__in=machines).order_by()
    return Intervention.objects.filter(equipment__in=owned)


def counted_rows(plant: Plant, machines: Machines) -> pd.DataFrame:
    """`History.rows`, straight from the database."""
    return _in_order(_counted(plant, machines))


def plant_rows(plant: Plant) -> pd.DataFrame:
    """The same, for the whole plant."""

    def patched(before: Stamped | None) -> Stamped:
        stamps, rows = _patched(plant, before, _counted)
        return stamps, _in_order(rows)

    stamp = plant_stamp(plant, Topic.ROWS)
    return updated(plant, "rows", stamp, patched, rows=lambda kept: len(kept[1]))[1]


def tallies(plant: Plant) -> pd.DataFrame:
    """By machine: how many rows are `recorded` and `dated`; the `first` and `last` counted."""

    def patched(before: Stamped | None) -> Stamped:
        return _patched(plant, before, _tallied)

    _stamps, table = updated(plant, "tallies", plant_stamp(plant, Topic.ROWS), patched)
    return table.set_index("machine")


def plant_span(plant: Plant) -> tuple[pd.Timestamp, pd.Timestamp]:
    """`History.first` and `last`, without the rows."""
    machines = tallies(plant)
    return machines["first"].min(), machines["last"].max()


def _counted(plant: Plant, machines: Machines) -> pd.DataFrame:
    counted = interventions_of(plant, machines).filter(excluded_reason="")
    for field in PROPOSED:
        counted = counted.annotate(**{f"{field}_in_use": label_in_use(field)})
        counted = counted.annotate(**{f"{field}_proposed": by_proposal(field)})
    return sparse_table_of(
        counted, _TYPES, machine="equipment", component="component_in_use", mode="mode_in_use"
    )


def _tallied(plant: Plant, machines: Machines) -> pd.DataFrame:
    types = {name: _TYPES[name] for name in _TALLIED}
    rows = sparse_table_of(interventions_of(plant, machines), types, machine="equipment")
    counted = rows["excluded_reason"] == ""
    last = logged_until(without_open_orders(rows[counted]))
    rows = rows.assign(first=rows["start"].where(counted), last=last)
    return rows.groupby("machine", as_index=False).agg(
        recorded=("start", "size"),
        dated=("start", "count"),
        first=("first", "min"),
        last=("last", "max"),
    )


def _patched(
    plant: Plant, before: Stamped | None, read: Callable[[Plant, Machines], pd.DataFrame]
) -> Stamped:
    stamps = machine_stamps(plant, Topic.ROWS)
    if before is not None:
        old_stamps, table = before
        changed = {machine for machine, _stamp in stamps.items() ^ old_stamps.items()}
        if len(changed) <= _MOST_PATCHED:
            others = table[~table["machine"].isin(changed)]
            return stamps, pd.concat([others, read(plant, changed)], ignore_index=True)
    return stamps, read(plant, None)


def _in_order(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.sort_values("id", kind="stable", ignore_index=True)
