"""The SQL that adds or updates many rows, in the quickest way that each database has.

PostgreSQL gets one statement for all the rows, so a trigger runs once. SQLite gets one prepared
statement, run for each row.
"""

import datetime
from collections.abc import Sequence
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections, models

from equipment.models.fields import PlantTimeField

Columns = dict[str, Sequence[Any]]  # by the `attname` of each field

# SQLite takes longer to be handed these than to store them.
_LITERALS = ((None, "NULL"), (False, "FALSE"), (True, "TRUE"), ("", "''"))
# Each row goes to its machine's page of an index. SQLite's usual cache holds only 500 pages.
_CACHE_KB = 100_000
_CLOCK_READINGS = {datetime.datetime, type(None)}


def insert_rows(model: type[models.Model], columns: Columns) -> None:
    """The fields that are not given take their defaults."""
    fields, size = _fields(model), len(next(iter(columns.values())))
    absent = fields.keys() - {"id", *columns}
    columns = columns | {name: (fields[name].get_default(),) * size for name in absent}
    prepared = [_prepared(fields[name], values) for name, values in columns.items()]
    target = f"{_quoted(model._meta.db_table)} ({', '.join(map(_quoted, columns))})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in zip(*prepared, strict=True):
                    copy.write_row(row)
        else:
            cursor.execute(f"PRAGMA cache_size = -{_CACHE_KB}")
            slots = ["%s", *map(_slot, prepared[1:])]
            bound = [values for values, slot in zip(prepared, slots, strict=True) if slot == "%s"]
            sql = f"INSERT INTO {target} VALUES ({', '.join(slots)})"
            cursor.executemany(sql, list(zip(*bound, strict=True)))


def update_rows(model: type[models.Model], ids: Sequence[int], columns: Columns) -> None:
    fields, table = _fields(model), _quoted(model._meta.db_table)
    prepared = [*(_prepared(fields[name], values) for name, values in columns.items()), ids]
    names = list(map(_quoted, columns))
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            types = [*(fields[name].db_type(connection) for name in columns), "bigint"]
            arrays = ", ".join(f"%s::{sort}[]" for sort in types)
            cursor.execute(
                f"UPDATE {table} SET {', '.join(f'{name} = given.{name}' for name in names)} "
                f"FROM unnest({arrays}) AS given({', '.join(names)}, id) "
                f"WHERE {table}.id = given.id",
                list(map(list, prepared)),
            )
        else:
            sql = f"UPDATE {table} SET {' = %s, '.join(names)} = %s WHERE id = %s"
            cursor.executemany(sql, list(zip(*prepared, strict=True)))


def _fields(model: type[models.Model]) -> dict[str, Any]:
    return {field.attname: field for field in model._meta.concrete_fields}


def _quoted(name: str) -> str:
    return connection.ops.quote_name(name)


def _prepared(field: Any, values: Sequence[Any]) -> Sequence[Any]:
    """The database takes numbers and texts as they are; dates and JSON need converting."""
    if not isinstance(field, models.DateField | models.JSONField):
        return values
    if isinstance(field, PlantTimeField) and set(map(type, values)) <= _CLOCK_READINGS:
        return [value and str(value) for value in values]  # a connection's time zone is UTC
    database = connections[DEFAULT_DB_ALIAS]  # `connection` looks it up at each use
    return [None if value is None else field.get_db_prep_save(value, database) for value in values]


def _slot(values: Sequence[Any]) -> str:
    for constant, literal in _LITERALS:
        if type(values[0]) is type(constant) and values.count(constant) == len(values):
            return literal
    return "%s"
