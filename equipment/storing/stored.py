"""The plant's interventions that a file may be speaking of."""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import IntegerField, Q, QuerySet, TextField
from django.db.models.functions import Cast, Left

from equipment.columns import COLUMNS, DATES
from equipment.models import DeletedRow, Intervention, Plant
from equipment.models.intervention import RULED
from equipment.storing.spellings import Spellings

_CHUNK = 2000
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
_DELETED = dict.fromkeys(_TYPES) | {"id": 0}


@dataclass(frozen=True)
class Stored:
    """The same rows twice: as they are, and as they were before corrections and keyword rules."""

    now: pd.DataFrame
    imported: pd.DataFrame


def stored_near(plant: Plant, rows: pd.DataFrame, spellings: dict[str, Spellings]) -> Stored | None:
    """None if there is none. The deleted rows come last, so that the others are matched first."""
    deleted = DeletedRow.objects.filter(batch__plant=plant).order_by("pk")
    gone = (
        tuple((_DELETED | {"batch": batch} | values)[name] for name in _TYPES)
        for batch, values in deleted.values_list("batch", "values")
    )
    records = itertools.chain(_records(plant, rows), gone)
    if (first := next(records, None)) is None:
        return None
    now = _frame(itertools.chain([first], records))
    imported = _as_imported(now)
    for name, known in spellings.items():
        imported[name] = known.settled(imported[name])
    return Stored(now, imported)


def _records(plant: Plant, rows: pd.DataFrame) -> Iterator[tuple[Any, ...]]:
    """The rows of the file's period, those with its work orders, and all that were corrected."""
    near = Q(by_hand__isnull=False)
    if rows["start"].isna().any():
        near |= Q(start=None)
    if rows["start"].notna().any():
        first, last = rows["start"].min().floor("D"), rows["start"].max().floor("D")
        near |= Q(start__gte=first.date(), start__lt=(last + pd.Timedelta(days=1)).date())
    yield from _values(plant.interventions.filter(near))
    others = plant.interventions.exclude(near).exclude(work_order="")
    for ids in chunks(with_work_orders(others, set(rows["work_order"]) - {""}), _IDS_AT_ONCE):
        yield from _values(Intervention.objects.filter(pk__in=ids))


def with_work_orders(rows: QuerySet[Intervention], orders: set[str]) -> list[int]:
    """Sifted here, since a query can hold only so many values."""
    listed = rows.values_list("pk", "work_order").iterator(_CHUNK) if orders else ()
    return [pk for pk, order in listed if order in orders]


def chunks(items: Iterable[Any], size: int = _IDS_AT_ONCE) -> Iterator[list[Any]]:
    remaining = iter(items)
    return iter(lambda: list(itertools.islice(remaining, size)), [])


def _values(rows: QuerySet[Intervention]) -> Iterator[tuple[Any, ...]]:
    return rows.order_by("pk").values_list(*map(_source, _TYPES)).iterator(_CHUNK)


def _source(name: str) -> Any:
    """Dates and flags come as texts and numbers, which numpy converts far faster than Django."""
    if name in DATES:
        return Left(Cast(name, TextField()), len("2024-01-31 14:30:00"))
    if _TYPES[name] == "bool":
        return Cast(name, IntegerField())
    return "equipment__code" if name == "equipment" else name


def _frame(records: Iterable[tuple[Any, ...]]) -> pd.DataFrame:
    """Made a chunk at a time, with equal texts shared, so that a million rows fit in memory."""
    parts: dict[str, list[np.ndarray]] = {name: [] for name in _TYPES}
    texts: dict[str, str] = {}
    for chunk in chunks(records, _CHUNK):
        for (name, dtype), values in zip(_TYPES.items(), zip(*chunk, strict=True), strict=True):
            shared = list(map(texts.setdefault, values, values)) if dtype == "str" else values
            parts[name].append(np.array(shared, dtype=object if dtype == "str" else dtype))
    return pd.DataFrame({name: np.concatenate(parts.pop(name)) for name in _TYPES}, copy=False)


def _as_imported(now: pd.DataFrame) -> pd.DataFrame:
    imported = now.assign(**{name: now[name].mask(now[f"{name}_by_rule"], "") for name in RULED})
    typed = now["by_hand"].dropna()
    for name in set().union(*typed):
        first = {at: values[name] for at, values in typed.items() if name in values}
        dtype = object if _TYPES[name] == "str" else _TYPES[name]
        imported.loc[list(first), name] = np.array(list(first.values()), dtype)
    return imported
