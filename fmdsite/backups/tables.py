"""Copies every table between PostgreSQL and a SQLite file at the same migrations."""

import contextlib
import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.apps import apps
from django.core.management.color import no_style
from django.db import DataError, connection, connections, transaction
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.sqlite3.base import DatabaseWrapper
from django.db.models import AutoField

from fmdsite.accounts.models import SharedKey

_ALIAS = "backup"
_ROWS_AT_ONCE = 2000


@contextlib.contextmanager
def connected_to(path: Path) -> Iterator[BaseDatabaseWrapper]:
    """A connection that only this thread knows."""
    described = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": path}}
    connections[_ALIAS] = DatabaseWrapper(
        connections.configure_settings(described)["default"], _ALIAS
    )
    try:
        yield connections[_ALIAS]
    finally:
        connections[_ALIAS].close()
        del connections[_ALIAS]


def copy_from_postgresql(path: Path) -> None:
    with connected_to(path) as file, transaction.atomic(), transaction.atomic(_ALIAS):
        with connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        _copy(connection, file)
        with connection.cursor() as reading, file.cursor() as writing:
            for table, column in _counters():
                last_id = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
                reading.execute(last_id, [table, column])
                writing.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
                writing.execute(
                    "INSERT INTO sqlite_sequence VALUES (%s, %s)",
                    [table, reading.fetchone()[0] or 0],
                )


def copy_into_postgresql(path: Path) -> None:
    with connected_to(path) as file, transaction.atomic():
        _copy(file, connection)
        with file.cursor() as reading, connection.cursor() as writing:
            last_ids = dict(reading.execute("SELECT name, seq FROM sqlite_sequence").fetchall())
            for table, column in _counters():
                writing.execute(
                    "SELECT setval(pg_get_serial_sequence(%s, %s), %s, false)",
                    [table, column, last_ids.get(table, 0) + 1],
                )


def _models() -> list[Any]:
    found = apps.get_models(include_auto_created=True)
    return [model for model in found if not model._meta.proxy and model is not SharedKey]


def _counters() -> list[tuple[str, str]]:
    """They are carried over, so that the id of a deleted row is never given to another."""
    numbered = [model._meta for model in _models() if isinstance(model._meta.pk, AutoField)]
    return [(meta.db_table, meta.pk.column) for meta in numbered]


def _copy(source: Any, target: Any) -> None:
    tables = [model._meta.db_table for model in _models()]
    with target.cursor() as cursor:
        for statement in target.ops.sql_flush(no_style(), tables, reset_sequences=True):
            cursor.execute(statement)
    for model in _models():
        try:
            _copy_rows(model, source.alias, connections[target.alias])
        except DataError as error:
            raise DataError(f"in the table {model._meta.db_table}: {error}") from error


def _copy_rows(model: Any, source: str, target: BaseDatabaseWrapper) -> None:
    """By SQL, since saving through a model would stamp new dates and send signals."""
    fields, quoted = model._meta.local_concrete_fields, target.ops.quote_name
    insert = "INSERT INTO {} ({}) VALUES ({})".format(
        quoted(model._meta.db_table),
        ", ".join(quoted(field.column) for field in fields),
        ", ".join(["%s"] * len(fields)),
    )
    holds_files = any(field.get_internal_type() == "BinaryField" for field in fields)
    at_once = 1 if holds_files else _ROWS_AT_ONCE
    stored = model._base_manager.using(source).order_by()
    rows = (
        [
            None if value is None and field.null else field.get_db_prep_value(value, target)
            for field, value in zip(fields, row, strict=True)
        ]
        for row in stored.values_list(*(field.attname for field in fields)).iterator(at_once)
    )
    with target.cursor() as cursor:
        while batch := list(itertools.islice(rows, at_once)):
            cursor.executemany(insert, batch)
