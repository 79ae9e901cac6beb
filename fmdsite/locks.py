"""Locks between processes. They are let go when their holder dies, however it dies."""

import contextlib
import hashlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from django.conf import settings
from django.core.files import locks
from django.db import DEFAULT_DB_ALIAS, connection, connections


def database_lock(name: str, *, wait: bool) -> AbstractContextManager[bool]:
    """A lock among all who share the database. Yields whether it was obtained."""
    if connection.vendor == "postgresql":
        return _advisory_lock(name, wait=wait)
    return folder_lock(name, wait=wait)


@contextmanager
def folder_lock(name: str, *, wait: bool) -> Iterator[bool]:
    """A lock among all who share the data folder. Yields whether it was obtained."""
    folder = settings.DATA_DIR / "locks"
    folder.mkdir(exist_ok=True)
    with (folder / name).open("ab") as file:
        yield locks.lock(file, locks.LOCK_EX if wait else locks.LOCK_EX | locks.LOCK_NB)


def discard_lock(name: str) -> None:
    """Tidy away a lock that will guard nothing again."""
    with contextlib.suppress(OSError):
        (settings.DATA_DIR / "locks" / name).unlink()


@contextmanager
def _advisory_lock(name: str, *, wait: bool) -> Iterator[bool]:
    key = int.from_bytes(hashlib.sha256(name.encode()).digest()[:8], signed=True)
    function = "pg_advisory_lock" if wait else "pg_try_advisory_lock"
    # A connection of its own, since Django closes the usual one when it sees fit.
    with (
        contextlib.closing(connections.create_connection(DEFAULT_DB_ALIAS)) as own,
        own.cursor() as cursor,
    ):
        # So that a machine that loses power lets go within minutes, not hours.
        cursor.execute("SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10")
        cursor.execute(f"SELECT {function}(%s)", [key])
        obtained = cursor.fetchone()[0] is not False
        yield obtained
        if obtained:  # closing would do it too, but a moment later
            cursor.execute("SELECT pg_advisory_unlock(%s)", [key])
