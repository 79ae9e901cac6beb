"""Small files written out in a test, and what the plant then holds."""

from equipment.models import ImportBatch
from equipment.storing.batches import new_batch, store_batch
from equipment.storing.profiles import read_batch

ORDERS = "Work order,Equipment,Date,Downtime (h),Description"
LOGBOOK = "Equipment,Date,Downtime (h),Description"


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
