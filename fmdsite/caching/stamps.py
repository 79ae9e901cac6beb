"""Numbers that change whenever a plant's data does. Read one before the data that it stands for.

A stamp is drawn at random, not counted: neither a rollback nor a restored backup can bring back
an old stamp with other data.
"""

from collections.abc import Collection, Hashable
from enum import StrEnum
from typing import NamedTuple

from django.db import connection

from equipment.models import Plant

TABLE = "fmd_stamp"
WHOLE_PLANT = 0  # the `machine` of what belongs to none, such as a shutdown or a family's costs


class Topic(StrEnum):
    ROWS = "rows"
    EQUIPMENT = "equipment"
    CHOICES = "choices"
    DECISIONS = "decisions"


class _Stamp(NamedTuple):
    """The tests hold `topics` against the tables that kept work reads."""

    total: int
    settings: str
    topics: tuple[Topic, ...]


def plant_stamp(plant: Plant, *topics: Topic, machines: Collection[int] | None = None) -> Hashable:
    """For these topics (all, if none is named), over the whole plant or some of its machines.

    The plant's own fields are part of it as the caller holds them, which may be some time ago.
    """
    query = f"SELECT SUM(token) FROM {TABLE} WHERE {_about(plant, topics)}"
    if machines is not None:
        query += f" AND machine IN ({', '.join(str(int(pk)) for pk in (WHOLE_PLANT, *machines))})"
    with connection.cursor() as cursor:
        cursor.execute(query)
        total = int(cursor.fetchone()[0] or 0)
    return _Stamp(total, settings_of(plant), topics or tuple(Topic))


def settings_of(plant: Plant) -> str:
    return repr([getattr(plant, field.attname) for field in plant._meta.fields])


def machine_stamps(plant: Plant, *topics: Topic) -> dict[int, int]:
    """By machine id, and for `WHOLE_PLANT`. A deleted machine keeps its last stamp."""
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT machine, CAST(SUM(token) AS bigint) FROM {TABLE}"
            f" WHERE {_about(plant, topics)} GROUP BY machine"
        )
        return dict(cursor.fetchall())


def _about(plant: Plant, topics: Collection[Topic]) -> str:
    named = ", ".join(f"'{topic}'" for topic in topics or Topic)
    return f"plant = {int(plant.pk)} AND topic IN ({named})"
