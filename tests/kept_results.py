"""Fails any test in which kept work reads a table that its stamp does not cover."""

import re
import threading

import pytest
from django.db import connection

from fmdsite.caching import stamps, store
from fmdsite.caching.triggers import WATCHED

_TABLE = re.compile(r'(?:FROM|JOIN) "?((?:equipment|analysis|accounts|auth)_\w+)')
# Kept work that reads tables with no trigger, and holds what it needs of them in its own stamp.
IN_THE_STAMP = {
    "action list": {
        "analysis_failuremode",
        "analysis_historicalfailuremode",
        "analysis_takenaction",
    },
}
# These read the machines only to pick their rows. Each row has its machine's id.
IN_THE_STAMP |= {name: {"equipment_equipment"} for name in ("rows", "tallies")}

_read_by = {}  # by kept result, since a later caller may be handed it with no query
_working = threading.local()


def _covered_by(stamp):
    if isinstance(stamp, stamps._Stamp):
        return {table for table, (topic, *_) in WATCHED.items() if topic in stamp.topics}
    if not isinstance(stamp, tuple):
        return set()
    own = {"auth_user"} if hasattr(stamp, "users") else set()
    return own.union(*map(_covered_by, stamp))


def uncovered(tables, stamp):
    return tables - _covered_by(stamp) - {"equipment_plant"}  # its fields are in every stamp


def _title(name):
    return _title(name[0]) if isinstance(name, tuple) else name


@pytest.fixture(autouse=True)
def uncovered_reads(monkeypatch):
    found, fetched = [], store._fetched

    def watched(plant, name, stamp, work, rows, reuse):
        callers, key = vars(_working).setdefault("stack", []), (plant.pk, repr(name))

        def noted(before):
            read = _read_by[key] = set()

            def note(execute, sql, *more):
                if callers[-1] is read:  # kept work that it calls answers for its own
                    read.update(_TABLE.findall(sql))
                return execute(sql, *more)

            callers.append(read)
            try:
                with connection.execute_wrapper(note):
                    return work(before)
            finally:
                callers.pop()
                read -= IN_THE_STAMP.get(str(_title(name)), set())
                if missed := uncovered(read, stamp):
                    found.append((_title(name), sorted(missed)))

        value = fetched(plant, name, stamp, noted, rows, reuse)
        for caller in callers:
            caller.update(_read_by.get(key, ()))
        return value

    monkeypatch.setattr(store, "_fetched", watched)
    yield found
    assert not found, f"These kept results read tables that their stamps do not cover: {found}"
