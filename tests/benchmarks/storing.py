"""Times the import of a simulated export into an empty SQLite database, against two baselines.

python -m tests.benchmarks.storing [ROWS] [csv|xlsx] [alone]

`alone` times a second import of the file and measures memory, in place of the baselines.
"""

import io
import os
import sys
import time

import django
import tablib
from python_calamine import CalamineWorkbook

from tests.benchmarks.reading import as_csv, as_xlsx, simulated_rows

FIELDS = [
    *("work_order", "equipment", "kind", "start", "end"),
    *("downtime", "total_cost", "cause", "description"),
]
SAMPLE = 5000  # the default resource handles rows one by one, so its time is scaled from these


def timed(work, *arguments):
    started = time.process_time()
    work(*arguments)
    return time.process_time() - started


def ours(plant, data):
    from equipment.storing.batches import new_batch, store_batch
    from equipment.storing.profiles import read_batch

    batch = new_batch(plant, "simulated", data)
    print("  ", store_batch(batch, read_batch(batch, data)).counts())


def records(plant, rows):
    """The rows as the model wants them, with their machines already stored."""
    from equipment.models import Equipment

    codes = [f"M-{number:04}" for number in range(2000)]
    machines = Equipment.objects.bulk_create(Equipment(plant=plant, code=c, key=c) for c in codes)
    ids = {machine.code: machine.pk for machine in machines}
    kinds = {"Correctif": "corrective", "Préventif": "preventive"}
    return [[order, ids[code], kinds[kind], *rest] for order, code, kind, *rest in rows]


def bare(plant, data):
    from equipment.models import Intervention

    rows = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0).to_python()[1:]
    names = ["equipment_id" if name == "equipment" else name for name in FIELDS]
    Intervention.objects.bulk_create(
        Intervention(plant=plant, **dict(zip(names, row, strict=True)))
        for row in records(plant, rows)
    )


def default_resource(dataset):
    """It is given clean rows, and no audit trail to write."""
    from django.test import override_settings
    from import_export.resources import modelresource_factory

    from equipment.models import Intervention

    with override_settings(SIMPLE_HISTORY_ENABLED=False):
        modelresource_factory(Intervention, meta_options={"fields": ["id", *FIELDS]})().import_data(
            dataset, raise_errors=True
        )


def main(count=100_000, form="xlsx", alone=""):
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from equipment.models import Plant
    from fmdsite.database import prepare_database

    prepare_database()
    plants = [Plant.objects.create(name=name) for name in "ABC"]
    data = {"csv": as_csv, "xlsx": as_xlsx}[form](int(count))
    own = timed(ours, plants[0], data)
    print(f"{count} rows of {form} read and stored in {own:.1f} s of CPU")
    if alone:
        print_memory()
        print(f"the same file again: {timed(ours, plants[0], data):.1f} s")
        print_memory()
        return
    sample = tablib.Dataset(*records(plants[1], simulated_rows(SAMPLE)), headers=FIELDS)
    default = timed(default_resource, sample) * int(count) / SAMPLE
    print(f"{default / own:.1f} times faster than a default resource")
    if form == "xlsx":
        print(f"{own / timed(bare, plants[2], data):.2f} times calamine plus bulk_create")


def print_memory():
    if sys.platform == "linux":
        import resource

        print(f"peak memory {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3:.0f} MB")


if __name__ == "__main__":
    main(*sys.argv[1:])
