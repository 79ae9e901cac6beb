"""Small files written out in a test, and what the plant then holds."""

from equipment.models import ImportBatch
from equipment.storing.batches import new_batch, store_batch
from equipment.storing.profiles import read_batch

ORDERS = "Work order,Equipment,Date,Downtime (h),Description"
LOGBOOK = "Equipment,Date,Downtime (h),Description"
SITE_CODES = (
    "Equipment,Date,Type,Description",
    *(f"P-1,2024-01-{day},Z1,Pump broken and leaking {day}" for day in (13, 17, 25)),
    *(f"P-2,2024-0{month}-20,Z2,Monthly greasing" for month in (1, 2)),
    "P-2,2024-03-28,Corrective,Belt",
)


def csv(*lines):
    return "\n".join(lines).encode()


def load(plant, *lines, name="log.csv", **fields):
    """Import the lines, and give the outcome."""
    batch = new_batch(plant, name, csv(*lines), **fields)
    return store_batch(batch, read_batch(batch, batch.file()))


def counts(outcome):
    return outcome.created, outcome.updated, outcome.unchanged


def held(plant, *names):
    return list(plant.interventions.order_by("pk").values_list(*names, flat=len(names) == 1))


def last_batch():
    return ImportBatch.objects.first()


def correct(row, **values):
    for name, value in values.items():
        setattr(row, name, value)
    row.save()
