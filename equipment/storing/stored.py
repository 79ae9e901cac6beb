"""The plant's interventions that a file may be speaking of."""

import itertools
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import Q, QuerySet

from equipment.columns import COLUMNS
from equipment.models import DeletedRow, Intervention, Plant
from equipment.models.intervention import RULED
from equipment.storing.spellings import Spellings
from fmdsite.frames import table_of

_IDS_AT_ONCE = 900
_TYPES = {
    "id": "int64",  # 0 for a row that was deleted by hand
    "batch": "float64",
    "row": "float64",
    "by_hand": "object",
    **{f"{name}_by_rule": "bool" for name in RULED},
    "equipment": "str",
    **{name: dtype for name, (dtype, _blank) in COLUMNS.items()},
}
# A row that was deleted before a column existed has nothing in it.
_DELETED = {name: "" if dtype == "str" else None for name, dtype in _TYPES.items()} | {"id": 0}


@dataclass(frozen=True)
class Stored:
    """The same rows twice: as they are, and as they were before corrections and keyword rules."""

    now: pd.DataFrame
    imported: pd.DataFrame


def stored_near(plant: Plant, rows: pd.DataFrame, spellings: dict[str, Spellings]) -> Stored | None:
    """None if there is none. The deleted rows come last, so that the others are matched first."""
    tables = [*map(_table, _near(plant, rows)), _deleted(plant)]
    if not (tables := [table for table in tables if len(table)]):
        return None
    now = pd.concat(tables, ignore_index=True)
    imported = _as_imported(now)
    for name, known in spellings.items():
        imported[name] = known.settled(imported[name])
    return Stored(now, imported)


def _near(plant: Plant, rows: pd.DataFrame) -> Iterator[QuerySet[Intervention]]:
    """The rows of the file's period, those with its work orders, and all that were corrected."""
    near = Q(by_hand__isnull=False)
    if rows["start"].isna().any():
        near |= Q(start=None)
    if rows["start"].notna().any():
        first, last = rows["start"].min().floor("D"), rows["start"].max().floor("D")
        near |= Q(start__gte=first.date(), start__lt=(last + pd.Timedelta(days=1)).date())
    yield plant.interventions.filter(near)
    others = plant.interventions.exclude(near).exclude(work_order="")
    for ids in chunks(with_work_orders(others, set(rows["work_order"]) - {""})):
        yield Intervention.objects.filter(pk__in=ids)


def with_work_orders(rows: QuerySet[Intervention], orders: set[str]) -> list[int]:
    """Sifted here, since a query can hold only so many values."""
    listed = rows.values_list("pk", "work_order").iterator() if orders else ()
    return [pk for pk, order in listed if order in orders]


def chunks(items: Iterable[Any]) -> Iterator[list[Any]]:
    remaining = iter(items)
    return iter(lambda: list(itertools.islice(remaining, _IDS_AT_ONCE)), [])


def _table(rows: QuerySet[Intervention]) -> pd.DataFrame:
    table = table_of(rows.order_by("pk"), _TYPES, equipment="equipment__code")
    return table.assign(by_hand=table["by_hand"].map(json.loads, na_action="ignore"))


def _deleted(plant: Plant) -> pd.DataFrame:
    deleted = DeletedRow.objects.filter(batch__plant=plant).order_by("pk")
    records = [
        _DELETED | values | {"batch": batch}
        for batch, values in deleted.values_list("batch", "values")
    ]
    columns = {name: [record[name] for record in records] for name in _TYPES}
    return pd.DataFrame({name: _typed(name, values) for name, values in columns.items()})


def _typed(name: str, values: list[Any]) -> np.ndarray:
    """From values that went through JSON, where dates are texts."""
    return np.array(values, object if _TYPES[name] == "str" else _TYPES[name])


def _as_imported(now: pd.DataFrame) -> pd.DataFrame:
    imported = now.assign(**{name: now[name].mask(now[f"{name}_by_rule"], "") for name in RULED})
    typed = now["by_hand"].dropna()
    for name in set().union(*typed):
        first = {at: values[name] for at, values in typed.items() if name in values}
        imported.loc[list(first), name] = _typed(name, list(first.values()))
    return imported
