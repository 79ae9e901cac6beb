"""The triggers that stamp each change, so that no way of writing can forget to.

They are not in a migration, because SQLite drops a table's triggers whenever a later migration
rebuilds it. They are taken off before migrating, and put back after.
"""

import hashlib
from collections.abc import Iterator
from typing import Any

from django.db import connections, transaction
from django.db.backends.base.base import BaseDatabaseWrapper

from fmdsite.caching.stamps import TABLE, WHOLE_PLANT, Topic

_MACHINES = "equipment_equipment"
_OWN, _NONE = ("{row}.plant_id", "{row}.equipment_id"), ("{row}.plant_id", str(WHOLE_PLANT))
_THROUGH_MACHINE = (f"(SELECT plant_id FROM {_MACHINES} WHERE id = {_OWN[1]})", _OWN[1])
# Each table's topic, and how one of its rows tells its plant and its machine.
WATCHED = {
    "equipment_intervention": (Topic.ROWS, *_OWN),
    _MACHINES: (Topic.EQUIPMENT, _OWN[0], "{row}.id"),
    "equipment_meterreading": (Topic.EQUIPMENT, *_THROUGH_MACHINE),
    "equipment_shutdown": (Topic.EQUIPMENT, *_NONE),
    "analysis_lifechoice": (Topic.CHOICES, *_THROUGH_MACHINE),
    "analysis_policychoice": (Topic.CHOICES, _OWN[0], f"COALESCE({_OWN[1]}, {WHOLE_PLANT})"),
    "analysis_partcost": (Topic.CHOICES, *_NONE),
    "equipment_alias": (Topic.CHOICES, *_NONE),
    "equipment_proposaldecision": (Topic.CHOICES, *_NONE),
    "analysis_decision": (Topic.DECISIONS, *_THROUGH_MACHINE),
    "analysis_donejob": (Topic.DECISIONS, *_THROUGH_MACHINE),
    "analysis_groupingrun": (Topic.DECISIONS, *_NONE),
    "analysis_task": (Topic.DECISIONS, *_THROUGH_MACHINE),
    "analysis_measuringpoint": (Topic.DECISIONS, *_THROUGH_MACHINE),
    "analysis_taskdone": (Topic.DECISIONS, *_THROUGH_MACHINE),
}
_EVENTS = {"INSERT": ["NEW"], "UPDATE": ["OLD", "NEW"], "DELETE": ["OLD"]}
_COLUMNS = "plant bigint, topic text, machine bigint, token bigint"
# 40 bits, so that the sum of millions still fits.
_TOKEN = {"sqlite": "(random() & 0xFFFFFFFFFF)", "postgresql": "(random() * 2^40)::bigint"}


def watch_changes(using: str, **signal: Any) -> None:
    """Unless they are in place as written here, make the triggers and stamp every machine anew."""
    database = connections[using]
    triggers = dict(_triggers(database.vendor))
    if _installed(database) == set(triggers):
        return
    if not set(database.introspection.table_names()).issuperset(WATCHED):  # migrated part way
        return
    with transaction.atomic(using), database.cursor() as cursor:
        _remove(database)
        if database.vendor == "sqlite":
            key = "PRIMARY KEY (plant, topic, machine)"
            cursor.execute(f"CREATE TABLE {TABLE} ({_COLUMNS}, {key}) WITHOUT ROWID")
        else:
            cursor.execute(f"CREATE TABLE {TABLE} ({_COLUMNS})")
            cursor.execute(f"CREATE INDEX ON {TABLE} (plant, topic, machine)")
        for name, statement in triggers.items():
            cursor.execute(statement.replace("{name}", name))
        for topic in Topic:
            first = f"SELECT plant_id, '{topic}', id, {_TOKEN[database.vendor]} FROM {_MACHINES}"
            cursor.execute(f"INSERT INTO {TABLE} {first}")


def stop_watching(using: str, plan: Any = None, **signal: Any) -> None:
    if plan:
        _remove(connections[using])


def _triggers(vendor: str) -> Iterator[tuple[str, str]]:
    """Each one's name, which changes with its text, and the statement that makes it."""
    for statement in _for_sqlite() if vendor == "sqlite" else _for_postgresql():
        yield f"{TABLE}_{hashlib.sha256(statement.encode()).hexdigest()[:12]}", statement


def _for_sqlite() -> Iterator[str]:
    for table, (topic, plant, machine) in WATCHED.items():
        stamp = (
            f"INSERT INTO {TABLE} SELECT {plant}, '{topic}', {machine}, {_TOKEN['sqlite']}"
            f" WHERE {plant} IS NOT NULL"
            " ON CONFLICT (plant, topic, machine) DO UPDATE SET token = excluded.token;"
        )
        for event, rows in _EVENTS.items():
            body = " ".join(stamp.format(row=row) for row in rows)
            yield f"CREATE TRIGGER {{name}} AFTER {event} ON {table} BEGIN {body} END"


def _for_postgresql() -> Iterator[str]:
    """A writer adds its own stamp and removes those that are free, so it waits for no other."""
    for table, (topic, plant, machine) in WATCHED.items():
        for event, rows in _EVENTS.items():
            owners = f"SELECT DISTINCT {plant} AS plant, {machine} AS machine FROM {{row}}"
            touched = " UNION ".join(owners.format(row=f"{row}_rows") for row in rows)
            stamp = f"""
                WITH touched AS ({touched}), outdated AS (
                    DELETE FROM {TABLE} WHERE ctid = ANY(ARRAY(
                        SELECT stamp.ctid FROM {TABLE} stamp JOIN touched USING (plant, machine)
                        WHERE topic = '{topic}' FOR UPDATE OF stamp SKIP LOCKED)))
                INSERT INTO {TABLE} SELECT plant, '{topic}', machine, {_TOKEN["postgresql"]}
                FROM touched WHERE plant IS NOT NULL"""
            tables = " ".join(f"{row} TABLE AS {row}_rows" for row in rows)
            yield _after(f"{event} ON {table} REFERENCING {tables}", stamp)
        yield _after(f"TRUNCATE ON {table}", f"DELETE FROM {TABLE} WHERE topic = '{topic}'")


def _after(event: str, statement: str) -> str:
    # The planner must not settle on the full scan that suited the table while it was empty.
    return f"""
        CREATE FUNCTION {{name}}() RETURNS trigger LANGUAGE plpgsql
        SET enable_seqscan = off SET jit = off AS $$ BEGIN {statement}; RETURN NULL; END $$;
        CREATE TRIGGER {{name}} AFTER {event} FOR EACH STATEMENT EXECUTE FUNCTION {{name}}()"""


def _installed(database: BaseDatabaseWrapper) -> set[str]:
    with database.cursor() as cursor:
        cursor.execute(
            "SELECT name FROM sqlite_master WHERE type = 'trigger'"
            if database.vendor == "sqlite"
            else "SELECT tgname FROM pg_trigger WHERE pg_table_is_visible(tgrelid)"
        )
        return {name for (name,) in cursor.fetchall() if name.startswith(TABLE)}


def _remove(database: BaseDatabaseWrapper) -> None:
    drop = "DROP TRIGGER {}" if database.vendor == "sqlite" else "DROP FUNCTION {} CASCADE"
    with database.cursor() as cursor:
        for name in _installed(database):
            cursor.execute(drop.format(name))
        cursor.execute(f"DROP TABLE IF EXISTS {TABLE}")
