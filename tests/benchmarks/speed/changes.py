"""Where people wait, in a plant of 1,000,000 interventions on SQLite. Nothing is worked out ahead.

One process stands for the server, and is asked for pages through Django's test client, in French.
Each page is timed as the first one opened after its change, five times, and held against its usual
time. The bare fetch is one query by the database's own driver for the columns that the overview
needs. A second one leaves out those that this plant has no values for.

The actions, the routines and the risks ahead are searched again in a side process. Until it ends,
their pages show the last results and say so. Its time and its memory are given too.
"""

import datetime
import itertools
import multiprocessing
import sqlite3
import statistics
import threading
import time
from concurrent.futures import ProcessPoolExecutor

import django
import psutil
from django.db import connection
from django.urls import reverse

from tests.benchmarks.speed.importing import peak_memory
from tests.benchmarks.speed.result import Result, seconds

ROWS, REPEATS = 1_000_000, 5
PAGES = ("overview", "review", "actions", "plan", "plan_advice")
FILLED = ("id", "equipment_id", "kind", "start", "end", "downtime", "ttr", "total_cost")
FILLED += ("start_timed", "end_timed", "component", "cause")
PERIODS = {
    "a month": [(f"2023-{month:02}-01", f"2023-{month:02}-31") for month in (3, 5, 7, 8, 10)],
    "a year": [(f"{year}-01-01", f"{year}-12-31") for year in range(2020, 2025)],
    "nearly four years": [(f"2020-06-{day}", f"2024-03-{day}") for day in range(11, 16)],
    "since a date": [(f"2022-04-{day}", "") for day in range(11, 16)],
}


def measure(folder):
    plant = _apart(_stored, ROWS)
    yield from _apart(_visited, _apart(_stored, 1000), plant)


def _apart(work, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), django.setup) as process:
        return process.submit(work, *arguments).result()


def _stored(count):
    from fmdsite.database import prepare_database
    from tests.benchmarks.speed.pages import stored_plant

    prepare_database()
    return stored_plant(count).pk


def _visited(small, large):
    from equipment.models import Plant
    from tests.benchmarks.speed.pages import Visitor

    for page in PAGES:  # loads the code and the templates
        Visitor(Plant.objects.get(pk=small)).open(page)
    visitor, side = Visitor(Plant.objects.get(pk=large)), SideProcesses()
    results = [*_first_overview(visitor)]
    first = {page: seconds(lambda page=page: visitor.open(page)) for page in PAGES[1:]}
    detail = ", ".join(f"{page} {taken:.0f} s" for page, taken in first.items())
    results.append(Result("First views of the others", sum(first.values()), "s", detail=detail))
    usual = {page: seconds(lambda page=page: visitor.open(page), 9) for page in PAGES}
    results += _other_periods(visitor, usual["overview"])
    results += _after_changes(visitor, usual)
    results.append(Result("The server's memory", peak_memory() / 1e6, "MB", at_most=1000))
    return [*results, Result("The side process's memory, while it runs", side.most / 1e6, "MB")]


def _first_overview(visitor):
    from equipment._reading import FIGURE_TYPES

    needed = [name.replace("machine", "equipment_id") for name in FIGURE_TYPES]
    own = seconds(lambda: visitor.open("overview"))
    for columns, most in ((needed, 3), (FILLED, None)):
        bare = _apart(_bare_fetch, connection.settings_dict["NAME"], visitor.plant.pk, columns)
        unit, detail = (
            f"times a bare fetch of {len(columns)} columns",
            f"{own:.1f} s to {bare:.1f} s",
        )
        yield Result("First overview", own / bare, unit, at_most=most, detail=detail)


def _bare_fetch(database, plant, columns):
    names = ", ".join(f'"{name}"' for name in columns)
    query = f"SELECT {names} FROM equipment_intervention WHERE plant_id = {plant}"
    return seconds(lambda: sqlite3.connect(database).execute(query).fetchall(), 3)


def _against_usual(work, taken, usual):
    median = statistics.median(taken)
    detail = f"{median:.3f} s to {usual:.3f} s; at worst {max(taken):.3f} s"
    return Result(work, median / usual, "times its usual time", at_most=10, detail=detail)


def _other_periods(visitor, usual):
    def opened(since, until):
        address = reverse("overview", args=[visitor.plant.pk])
        page = visitor.client.get(address, {"since": since, "until": until}).text
        assert f"?since={since}" in page, "the period was not taken"

    for name, periods in PERIODS.items():
        taken = [seconds(lambda dates=dates: opened(*dates)) for dates in periods]
        yield _against_usual(f"Overview of {name}", taken, usual)


def _after_changes(visitor, usual):
    plant, turns = visitor.plant, itertools.count(1)
    last = plant.interventions.order_by("-start").values_list("start", flat=True)[0]

    def correct():
        row = plant.interventions.get(work_order=f"OT{next(turns) * 5000:07}")
        row.start -= datetime.timedelta(hours=1)
        row.total_cost += 100
        row.save()

    def break_down():
        """Later than any other row, so that every machine's time watched grows."""
        turn = next(turns)
        start, machine = last + datetime.timedelta(hours=3 * turn), plant.equipment.all()[turn]
        plant.interventions.create(equipment=machine, start=start, start_timed=True, downtime=2)

    for page in PAGES:
        for name, change in (("one correction", correct), ("one new breakdown", break_down)):
            taken = []
            for _turn in range(REPEATS):
                change()
                taken.append(seconds(lambda page=page: visitor.open(page)))
            yield _against_usual(f"{page} after {name}", taken, usual[page])
        if (waited := seconds(lambda page=page: _catch_up(visitor, page))) > 5:
            yield Result(f"{page}, until its search is redone", waited, "s")


def _catch_up(visitor, page):
    while "data-lagging" in visitor.client.get(reverse(page, args=[visitor.plant.pk])).text:
        while visitor.client.get(reverse("caught_up", args=[visitor.plant.pk])).status_code == 204:
            time.sleep(0.5)


class SideProcesses:
    """Watches the `most` memory that this process's children hold together."""

    def __init__(self):
        self.most = 0
        threading.Thread(target=self._watch, daemon=True).start()

    def _watch(self):
        while True:
            try:
                held = sum(child.memory_info().rss for child in psutil.Process().children())
                self.most = max(self.most, held)
            except psutil.Error:
                pass
            time.sleep(1)
