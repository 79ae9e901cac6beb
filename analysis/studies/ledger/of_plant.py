"""The ledger of a stored plant, kept until its record changes."""

from collections.abc import Collection, Hashable

from analysis.studies.ledger.build import ALL_DATES, ALL_FAILURES, build_ledger
from analysis.studies.ledger.results import Ledger
from analysis.studies.ledger.selection import Period, Scope
from equipment.history import History
from equipment.loading import plant_span
from equipment.models import Plant
from fmdsite.caching import Topic, plant_stamp, remembered


def plant_ledger(
    plant: Plant,
    period: Period = ALL_DATES,
    scope: Scope = ALL_FAILURES,
    machines: Collection[int] | None = None,
) -> Ledger:
    """Of the whole plant, or of the `machines` with these ids. It is shared: never change it."""
    return remembered(
        plant,
        ("ledger", period, scope, machines if machines is None else sorted(map(int, machines))),
        record_stamp(plant, machines),
        lambda: build_ledger(History.of_plant(plant, machines), period, scope),
        rows=lambda ledger: len(ledger.history.rows),
    )


def record_stamp(plant: Plant, machines: Collection[int] | None = None) -> Hashable:
    """Changes whenever the ledger does. Any machine's last row ends the time watched for all."""
    stamp = plant_stamp(plant, Topic.ROWS, Topic.EQUIPMENT, machines=machines)
    return stamp if machines is None else (stamp, repr(plant_span(plant)))
