"""Twenty people use the real server, on loopback, while a large file is imported through its pages.

The plant starts with 10,000 rows. Each person signs in, then opens the main pages at random, one
to three seconds apart; four of them record a breakdown instead, one time in three. After a round
of every page, they do so for a minute with no import. Then a colleague uploads 100,000 rows of xlsx
to the same plant, waits for the preview and confirms it. The others go on for ten seconds more, on
the larger plant; those waits are given apart. Breakdowns keep the server busy even with no import,
so the crowd is also run with nobody typing.

An error is any answer but the page asked for, no answer within a minute, a traceback in the log,
a row of a file that was not imported, or a stored row too few or too many.
"""

import http.client
import math
import os
import random
import re
import statistics
import subprocess
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from django.urls import reverse

from tests.benchmarks.speed.plant import export
from tests.benchmarks.speed.result import Result
from tests.benchmarks.speed.servers import MANAGE, NotStarted, postgresql, serving
from tests.benchmarks.speed.visitor import Visitor

PEOPLE, EDITORS, STORED, IMPORTED = 20, 4, 10_000, 100_000
PLANT, MACHINES = 1, 100  # the ids in a new database start at 1
PAGES = (
    "overview",
    "pareto",
    "equipment_list",
    "intervention_list",
    "plan_advice",
    "risk",
    "quality",
)
CALM_SECONDS, LONGEST_JOB = 60, 900  # seconds
PASSWORD = "simulated-password"
ACCOUNTS = f"""
from fmdsite.accounts.models import Role
from django.contrib.auth.hashers import make_password
password = make_password({PASSWORD!r})
for number in range({PEOPLE + 1}):
    user = User.objects.create(username=f"user{{number}}", password=password)
    Membership.objects.create(user=user, plant_id={PLANT}, role=Role.EDITOR)
"""
COUNTS = """
counts = [batch.counts for batch in ImportBatch.objects.filter(state="stored")]
known = sum(each["updated"] + each["unchanged"] for each in counts)
print(Intervention.objects.count(), sum(each["created"] for each in counts), known)
"""
FAULTS = (OSError, http.client.HTTPException, AssertionError)


def measure(folder):
    files = export(folder, STORED, "csv"), export(folder, IMPORTED, "xlsx")
    yield from _crowded("SQLite, with nobody typing", "", *files, editors=0)
    yield from _crowded("SQLite", "", *files)
    try:
        with postgresql() as url:
            yield from _crowded("PostgreSQL", url, *files)
    except NotStarted as reason:
        yield _result("PostgreSQL", math.nan, f"not measured: {reason}")


def _result(database, errors, detail):
    work = f"{PEOPLE} people during an import, on {database}"
    return Result(work, errors, "errors", at_most=0, detail=detail)


def _crowded(database, url, stored, imported, editors=EDITORS):
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as data:
        environment = os.environ | {"FMD_DATA_DIR": data, "DATABASE_URL": url}
        manage(environment, "import_history", str(stored), "--plant", "Simulated")
        manage(environment, "shell", "-c", ACCOUNTS)
        with serving(environment, log := Path(data, "output")) as site:
            crowd = Crowd(site, editors)
            crowd.run(imported)
        rows, created, known = map(int, manage(environment, "shell", "-c", COUNTS).split())
        errors = crowd.errors + re.findall(r"(.*)\nTraceback", log.read_text("utf-8", "replace"))
    if created + known != STORED + IMPORTED:
        errors.append(f"{created + known} rows were imported")
    if rows != created + len(crowd.edits):
        errors.append(f"{rows} rows are stored, not {created + len(crowd.edits)}")
    yield _result(database, len(errors), "; ".join([crowd.summary(), *errors[:5]]))
    calm, busy = (statistics.median(crowd.pages[phase]) for phase in ("before", "during"))
    work, detail = f"Their median wait, on {database}", f"{busy:.2f} s to {calm:.2f} s"
    yield Result(work, busy / calm, "times that with no import", at_most=3, detail=detail)


def manage(environment, *arguments):
    """The last line that a command prints."""
    command = [*MANAGE, *arguments]
    return subprocess.check_output(command, env=environment).splitlines()[-1]


class Crowd:
    def __init__(self, site, editors):
        self.site, self.editors, self.over = site, editors, threading.Event()
        self.errors, self.edits, self.phase = [], [], "before"
        self.pages = {phase: [] for phase in ("before", "during", "after")}  # in seconds
        self.import_seconds = math.nan

    def run(self, file):
        *people, importer = map(self._signed_in, range(PEOPLE + 1))
        for name in PAGES:
            importer.get(reverse(name, args=[PLANT]))
        importer.get(reverse("equipment_page", args=[PLANT, 1]))
        with ThreadPoolExecutor(PEOPLE) as threads:
            browsing = threads.map(self._browse, people, range(PEOPLE))
            try:
                time.sleep(CALM_SECONDS)
                self.phase = "during"
                self._import(importer, file)
                self.phase = "after"
                time.sleep(10)
            except FAULTS as error:
                self.errors.append(f"the import: {error}")
            finally:
                self.over.set()
            list(browsing)

    def summary(self):
        took = f"upload to import in {self.import_seconds:.0f} s"
        pages = "; ".join(f"pages {phase}: {_told(waits)}" for phase, waits in self.pages.items())
        return f"{pages}; edits: {_told(self.edits)}; {took}"

    def _signed_in(self, number):
        person = Visitor(self.site)
        person.get(reverse("login"))
        person.post(reverse("login"), username=f"user{number}", password=PASSWORD)
        return person

    def _browse(self, person, number):
        draw = random.Random(number)
        while not self.over.wait(draw.uniform(1, 3)):
            machine, waits = draw.randint(1, MACHINES), self.pages[self.phase]
            paths = [reverse(name, args=[PLANT]) for name in PAGES]
            path = draw.choice([*paths, reverse("equipment_page", args=[PLANT, machine])])
            try:
                if number < self.editors and draw.random() < 1 / 3:
                    path = reverse("breakdown", args=[PLANT])
                    self._record_breakdown(person, path, machine)
                else:
                    person.get(path)
                    assert person.path.startswith(path), f"led to {person.path}"
                    waits.append(person.waits[-1])
            except FAULTS as error:
                self.errors.append(f"{path}: {error}")

    def _record_breakdown(self, person, path, machine):
        person.post(path, equipment=f"M-{machine - 1:05}", stopped_day="2024-12-30", downtime=2)
        assert person.path != path, "the form was refused"
        self.edits.append(person.waits[-1])

    def _import(self, person, file):
        started = time.perf_counter()
        person.upload(reverse("import_start", args=[PLANT]), file)
        version = re.search(r'name="version" value="(\w+)"', when_done(person))
        assert version, "no preview came"
        person.post(person.path, version=version[1], confirm=1)
        when_done(person)
        self.import_seconds = time.perf_counter() - started


def _told(waits):
    usual, longest = statistics.median(waits or [math.nan]), max(waits, default=math.nan)
    return f"{len(waits)}, median {usual:.2f} s, longest {longest:.1f} s"


def when_done(person, pause=1):
    """The page of an import, once it shows no progress bar."""
    deadline = time.monotonic() + LONGEST_JOB
    while "<progress" in (page := person.get(person.path)):
        assert time.monotonic() < deadline, "the job did not end"
        time.sleep(pause)
    return page
