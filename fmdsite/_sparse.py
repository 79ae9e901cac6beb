"""Reads a large query in which many columns hold one value throughout, such as none."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import Case, Model, Q, QuerySet, When

from fmdsite.frames import table_of

_SAMPLE = 3000


def sparse_table_of(
    query: QuerySet[Model, Any], types: Mapping[str, str], **fields: str
) -> pd.DataFrame:
    """As `table_of`, for rows with an `id`. Each value costs far more to fetch than to compare.

    A column that has one value in the first rows is therefore fetched only for the rows that
    differ in some such column.
    """
    sample = table_of(query[:_SAMPLE], types, **fields)
    if len(sample) < _SAMPLE:
        return sample
    steady = [name for name in types if _is_steady(sample[name])]
    usual = Q(*(_holds(fields.get(name, name), sample[name]) for name in steady))
    if not usual:
        return table_of(query, types, **fields)
    marked = query.annotate(unusual=Case(When(usual, then=0), default=1))
    varying = {name: kind for name, kind in types.items() if name not in steady}
    table = table_of(marked, varying | {"unusual": "int64"}, **fields)
    others = sample[["id", *steady]].head(0)
    if table["unusual"].any():
        asked = {name: types[name] for name in others.columns}
        others = table_of(marked.filter(unusual=1), asked, **fields)
    places = pd.Index(table["id"]).get_indexer(others["id"])
    columns = {name: table[name] for name in varying}
    for name in steady:
        values = np.repeat(sample[name].to_numpy()[:1], len(table))
        values[places[places >= 0]] = others[name].to_numpy()[places >= 0]
        columns[name] = pd.Series(values, dtype=types[name], copy=False)
    return pd.DataFrame({name: columns[name] for name in types}, copy=False)


def _is_steady(column: pd.Series) -> bool:
    """A date is read to the second, so it may hide differences."""
    if column.isna().all():
        return True
    return column.dtype.kind != "M" and column.nunique(dropna=False) == 1


def _holds(field: str, column: pd.Series) -> Q:
    (value,) = column.head(1).tolist()
    if pd.isna(value):
        return Q(**{f"{field}__isnull": True})
    return Q(**{field: value})
