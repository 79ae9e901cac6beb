"""Reads a query into a DataFrame, without the cost of the ORM for each value."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import F, FloatField, Func, IntegerField, QuerySet
from django.db.models.functions import Cast

_DATE = "datetime64[s]"
_ROWS_AT_ONCE = 5_000


class _Seconds(Func):
    """A date or a moment, as whole seconds since 1970."""

    template = "FLOOR(EXTRACT(EPOCH FROM %(expressions)s))::float8"
    output_field = FloatField()

    def as_sqlite(self, compiler: Any, connection: Any, **context: Any) -> Any:
        # Cutting off the microseconds is slow, and few moments have any.
        whole = "CASE WHEN length({0}) > 19 THEN substr({0}, 1, 19) ELSE {0} END"
        seconds = f"(julianday({whole.format('%(expressions)s')}) - 2440587.5) * 86400"
        return self.as_sql(compiler, connection, template=seconds, **context)


def table_of(query: QuerySet[Any], types: Mapping[str, str], **fields: str) -> pd.DataFrame:
    """A column for each of `types`: str, bool, int64, float64 or datetime64[s].

    It comes from the field of that name, or from the one given for it in `fields`.
    """
    picked = [_selected(fields.get(name, name), kind) for name, kind in types.items()]
    try:
        statement = query.values_list(*picked).query.sql_with_params()
    except EmptyResultSet:
        return empty_table(types)
    parts: list[list[Any]] = [[] for _kind in types]
    with connection.cursor() as cursor:
        cursor.execute(*statement)
        while records := cursor.fetchmany(_ROWS_AT_ONCE):
            cells = np.array(records, dtype=object).T
            for part, values, kind in zip(parts, cells, types.values(), strict=True):
                part.append(_typed(values, kind))
    if not parts[0]:
        return empty_table(types)
    columns = {name: pd.Series(np.concatenate(parts.pop(0)), dtype=types[name]) for name in types}
    return pd.DataFrame(columns, copy=False)


def empty_table(types: Mapping[str, str]) -> pd.DataFrame:
    return pd.DataFrame({name: pd.Series(dtype=kind) for name, kind in types.items()})


def _selected(field: str, kind: str) -> Any:
    """As a number where the driver would otherwise build an object for each value."""
    return {_DATE: _Seconds(field), "bool": Cast(field, IntegerField())}.get(kind, F(field))


def _typed(values: np.ndarray, kind: str) -> np.ndarray:
    if kind == "str":  # equal texts become one object
        codes, distinct = pd.factorize(values, use_na_sentinel=False)
        return distinct[codes]
    if kind == _DATE:
        return values.astype(float).round().astype(kind)
    return values.astype(kind)
