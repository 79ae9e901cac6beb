"""Keeps the latest result of each kind: in memory and, unless it is bulky, on disk.

A result is shared by all the threads that ask for it, so nobody may change one.
"""

import contextlib
import functools
import hashlib
import logging
import pickle
import sys
import threading
import weakref
from collections.abc import Callable, Hashable
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from cachetools import LRUCache
from django.conf import settings
from django.core.cache import caches

from equipment.models import Plant
from fmdsite.caching._lag import Lag, allowed_lag

logger = logging.getLogger(__name__)

T = TypeVar("T")
# In rows of history, which take about 500 bytes each: a million-row plant, its ledger, and a
# second ledger for other dates, with room left for pages.
_ROOM, _LIGHT = 3_600_000, 3_000


class _Entry(NamedTuple):
    stamp: Hashable
    value: Any
    rows: int


class _Passing(NamedTuple):
    """A result that was built on one from before a change. It lasts until the next catch-up."""

    value: Any
    behind: list[frozenset[int]]


_FOR_NOW = " for now"
_catch_up = [0]  # how many there have been
_memory: LRUCache[str, _Entry] = LRUCache(_ROOM, lambda entry: entry.rows)
_turns: weakref.WeakValueDictionary[str, Any] = weakref.WeakValueDictionary()
_guard = threading.Lock()


def remembered(
    plant: Plant,
    name: object,
    stamp: Hashable,
    work: Callable[[], T],
    rows: Callable[[T], int] | None = None,
) -> T:
    """What `work` gave under this `name`, unless `stamp` has changed since.

    `work` must read the database itself, after `stamp` was read. `name` must spell out, in its
    `repr`, all else that the result depends on, such as the language. A result that says how
    many `rows` of history it holds stays in memory; any other is also pickled to disk.
    """
    return _fetched(plant, name, stamp, lambda _before: work(), rows, reuse=False)


def updated(
    plant: Plant,
    name: object,
    stamp: Hashable,
    work: Callable[[T | None], T],
    rows: Callable[[T], int] | None = None,
) -> T:
    """As `remembered`, but `work` is handed the outdated result, if there is one, to build on."""
    return _fetched(plant, name, stamp, work, rows, reuse=True)


def forget_everything(*, on_disk: bool = True, **signal: Any) -> None:
    with _guard:
        _memory.clear()
    if on_disk:
        with contextlib.suppress(OSError):
            caches["results"].clear()


def _fetched(
    plant: Plant,
    name: object,
    stamp: Hashable,
    work: Callable[[Any], T],
    rows: Callable[[T], int] | None,
    reuse: bool,
) -> T:
    key, lag = _key(plant, name), allowed_lag()
    with _guard:
        turn = _turns.setdefault(key, threading.RLock())
    with turn:  # whoever asks meanwhile waits for this result, rather than working it out too
        with _guard:
            entry = _memory.get(key)
        if entry and entry.stamp == stamp:
            return entry.value
        if lag and (passing := _for_now(key, stamp)):
            lag.behind += passing.behind
            return passing.value
        if rows is None:
            entry = _read(key, None if reuse and entry is None else stamp) or entry
        if entry is None or entry.stamp != stamp:
            before, entry = entry.value if entry and reuse else None, None
            return _worked_out(key, stamp, functools.partial(work, before), rows)
        with _guard:
            _memory[key] = entry
        return entry.value


def _worked_out(
    key: str, stamp: Hashable, work: Callable[[], T], rows: Callable[[T], int] | None
) -> T:
    lag = allowed_lag() or Lag()
    seen, catch_up = len(lag.behind), _catch_up[0]
    with _guard:
        _memory.pop(key, None)  # frees its memory
    value = work()
    entry = _Entry(stamp, value, min(_LIGHT + (rows(value) if rows else 0), _ROOM // 3))
    if behind := lag.behind[seen:]:
        key, entry = key + _FOR_NOW, _Entry((stamp, catch_up), _Passing(value, behind), entry.rows)
    elif rows is None:
        _write(key, entry)
    with _guard:
        _memory[key] = entry
    return value


def _key(plant: Plant, name: object) -> str:
    return hashlib.sha256(repr((plant.pk, name)).encode()).hexdigest()


def _for_now(key: str, stamp: Hashable) -> _Passing | None:
    with _guard:
        entry = _memory.get(key + _FOR_NOW)
    return entry.value if entry and entry.stamp == (stamp, _catch_up[0]) else None


def _latest(key: str, stamp: Hashable, look_on_disk: bool) -> _Entry | None:
    """The result under that `stamp` if there is one, else an older one."""
    with _guard:
        entry = _memory.get(key)
    if entry is None or (look_on_disk and entry.stamp != stamp):
        entry = _read(key, entry and stamp) or entry
        if entry:
            with _guard:
                _memory[key] = entry
    return entry


def _is_on_disk(key: str, stamp: Hashable) -> bool:
    return _read(key, stamp) is not None


def _let_go(key: str) -> None:
    """Another process has written a later result than the one in memory."""
    with _guard:
        _memory.pop(key, None)
        _catch_up[0] += 1


def _read(key: str, stamp: Hashable | None) -> _Entry | None:
    """The entry with that `stamp`, or with any. Unpacking one can take longer than a page."""
    try:
        written_by, kept_under, packed = caches["results"].get(key, ("", None, b""))
        if written_by != _program() or stamp not in (None, kept_under):
            return None
        return _Entry(kept_under, pickle.loads(packed), _LIGHT)
    except Exception as error:  # a damaged file can raise anything, and costs only time
        logger.info("A kept result could not be read: %r", error)
        return None


def _write(key: str, entry: _Entry) -> None:
    packed = pickle.dumps(entry.value, pickle.HIGHEST_PROTOCOL)
    try:
        caches["results"].set(key, (_program(), entry.stamp, packed))
    except OSError as error:
        logger.warning("A result could not be kept on disk: %s", error)


@functools.cache
def _program() -> str:
    """Changes with the code and its libraries, so that an upgrade shows no older result."""
    # Wheels are installed in a folder that bears their name and version.
    libraries = sorted(
        path.name for folder in sys.path for path in Path(folder).glob("*.dist-info")
    )
    digest = hashlib.sha256(repr([sys.version, libraries]).encode())
    for package in ("analysis", "equipment", "fmdsite"):
        folder = settings.PACKAGE.parent / package
        for path in sorted([*folder.rglob("*.py"), *folder.rglob("*.mo")]):
            digest.update(path.read_bytes())
    return digest.hexdigest()
