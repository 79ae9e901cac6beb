"""Times `import_history` on the simulated plant, into an empty SQLite database.

Each measure has a process and a database of its own, and starts its clock once Django is ready.
Memory is the most that the process ever held. The bare import reads the same workbook with
calamine and gives its rows, unchecked, to `bulk_create`. The default resource of
django-import-export is timed on 2,000 clean rows, with no audit trail, and scaled.
"""

import io
import json
import multiprocessing
import os
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor

import django
import psutil
import tablib
from django.apps import apps
from django.core.management import call_command
from django.db import transaction
from django.test import override_settings
from python_calamine import CalamineWorkbook

from tests.benchmarks.speed.plant import HEADINGS, KINDS, export, simulated_rows
from tests.benchmarks.speed.result import Result, seconds

ROWS, SAMPLE = 100_000, 2000
FIELDS = [name for name in HEADINGS if name != "family"]


def measure(folder, rows=ROWS):
    for form in ("xlsx", "csv"):
        # Written apart too: a new process starts with the peak of memory of the one that made it.
        few, many = (_apart(export, folder, count, form) for count in (rows, 10 * rows))
        first, _memory, again = _apart(_imported, few, rows, True)
        if form == "xlsx":
            yield from _against_baselines(few, rows, first)
        yield Result(f"The same {rows:,} rows of {form} again", again / first, "times the first")
        large, memory, _again = _apart(_imported, many, 10 * rows, False)
        work, times = f"Import of {10 * rows:,} rows of {form}", f"{large:.1f} s to {first:.1f} s"
        yield Result(work, large / first, f"times that of {rows:,}", at_most=12, detail=times)
        yield Result(f"{work}, memory", memory / 1e6, "MB", at_most=1500)


def _against_baselines(path, rows, own):
    work, bare = f"Import of {rows:,} rows of xlsx", _apart(_bare, path)
    times = f"{own:.1f} s to {bare:.1f} s"
    yield Result(work, own / bare, "times calamine plus bulk_create", at_most=3, detail=times)
    default = _apart(_default_resource) * rows / SAMPLE
    yield Result(work, default / own, "times faster than a default resource")


def _apart(work, *arguments):
    spawn = multiprocessing.get_context("spawn")
    with (
        tempfile.TemporaryDirectory() as data,
        ProcessPoolExecutor(1, spawn, _set_up, [data]) as process,
    ):
        return process.submit(work, *arguments).result()


def _set_up(data):
    os.environ["FMD_DATA_DIR"] = data
    django.setup()
    from fmdsite.database import prepare_database

    prepare_database()


def _imported(path, rows, twice):
    """The seconds of an import, its bytes of memory, and the seconds of a second one."""

    def store(outcome):
        out = io.StringIO()
        call_command("import_history", path, plant="Simulated", json=True, stdout=out)
        assert json.loads(out.getvalue())[outcome] == rows

    first, memory = seconds(lambda: store("created")), peak_memory()
    return first, memory, seconds(lambda: store("unchanged")) if twice else None


def peak_memory():
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024


def _model(name):
    return apps.get_model("equipment", name)


def _machines(codes):
    """A new plant, and the id of each code in it."""
    plant, machine = _model("Plant").objects.create(name="Simulated"), _model("Equipment")
    machines = machine.objects.bulk_create(machine(plant=plant, code=c, key=c) for c in set(codes))
    return plant, {each.code: each.pk for each in machines}


def _bare(path):
    model, kinds = _model("Intervention"), {label: kind for kind, label in KINDS.items()}
    names = list(HEADINGS)[4:]

    @transaction.atomic
    def store():
        rows = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()[1:]
        plant, ids = _machines(row[1] for row in rows)
        model.objects.bulk_create(
            model(
                plant_id=plant.pk,
                work_order=order,
                equipment_id=ids[code],
                kind=kinds[kind],
                **dict(zip(names, rest, strict=True)),
            )
            for order, code, _family, kind, *rest in rows
        )

    return seconds(store)


def _default_resource():
    from import_export.resources import modelresource_factory

    rows = simulated_rows(SAMPLE)
    rows["equipment"] = rows["equipment"].map(_machines(rows["equipment"])[1])
    rows[["start", "end"]] = rows[["start", "end"]].astype("str")
    dataset = tablib.Dataset(*rows[FIELDS].itertuples(index=False), headers=FIELDS)
    options = {"fields": ["id", *FIELDS]}
    resource = modelresource_factory(_model("Intervention"), meta_options=options)()
    with override_settings(SIMPLE_HISTORY_ENABLED=False):
        return seconds(lambda: resource.import_data(dataset, raise_errors=True))
