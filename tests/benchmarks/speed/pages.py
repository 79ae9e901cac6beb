"""The main pages of a plant of 1,000,000 interventions, against those of a plant of 10,000.

Both have 100 rows a machine and share one SQLite database. A signed-in user asks for each page
through Django's test client, in French. The time is the median of 9 requests once the page has
been seen. The equipment page and the plan are asked for 9 different machines and 9 pages, so that
no answer is a repeat.

A page's first view after a change is timed too, with no worker to prepare it: after an import,
after one row is corrected, and after a restart. It is held against a plant ten times smaller.
"""

import datetime
import itertools

from django.contrib.auth.models import User
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from equipment.columns import COLUMNS, completed, label_key
from equipment.models import Equipment, Intervention, Plant
from fmdsite.caching import forget_everything
from fmdsite.database import prepare_database
from tests.benchmarks.speed.plant import FAMILIES, simulated_rows
from tests.benchmarks.speed.result import Result, seconds

SMALL, MEDIUM, LARGE, REPEATS = 10_000, 100_000, 1_000_000, 9
PAGES = (
    "overview",
    "pareto",
    "equipment_list",
    "equipment_page",
    "intervention_list",
    "plan_advice",
)


def stored_plant(count):
    """The simulated rows, written straight to the tables: `importing` times the usual way in."""
    plant, rows = Plant.objects.create(name=f"Simulated, {count}"), completed(simulated_rows(count))
    families = rows.groupby("equipment")["family"].first().items()
    machines = Equipment.objects.bulk_create(
        Equipment(plant=plant, code=code, key=label_key(code), family=family)
        for code, family in families
    )
    table = rows[list(COLUMNS)].assign(
        start=rows["start"].astype(str),
        end=rows["end"].astype(str),
        equipment_id=rows["equipment"].map({machine.code: machine.pk for machine in machines}),
        plant_id=plant.pk,
        sheet="",
        component_by_rule=False,
        cause_by_rule=False,
    )
    names, marks = ", ".join(f'"{name}"' for name in table), ", ".join(["%s"] * table.shape[1])
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("PRAGMA cache_size = -500000")
        cursor.executemany(
            f"INSERT INTO {Intervention._meta.db_table} ({names}) VALUES ({marks})",
            zip(*(table[name].tolist() for name in table), strict=True),
        )
    connection.close()  # and with it the larger cache
    return plant


class Visitor:
    def __init__(self, plant):
        self.plant = plant
        self.client = Client(HTTP_HOST="localhost", HTTP_ACCEPT_LANGUAGE="fr")
        user = User.objects.get_or_create(username="visitor", is_superuser=True)[0]
        self.client.force_login(user, "django.contrib.auth.backends.ModelBackend")
        # One family, so that the first view pays for reading it.
        self.machines = itertools.cycle(plant.equipment.values_list("pk", flat=True)[::FAMILIES])
        self.turns = itertools.count(1)

    def open(self, page, *, turn=False):
        ids = [self.plant.pk, next(self.machines)] if page == "equipment_page" else [self.plant.pk]
        query = {"page": next(self.turns)} if turn else {}
        response = self.client.get(reverse(page, args=ids), query)
        assert response.status_code == 200, f"{page} answered {response.status_code}"

    def round(self):
        return {page: seconds(lambda page=page: self.open(page)) for page in PAGES}

    def usual(self, page):
        self.turns = itertools.count(1)
        taken = seconds(lambda: self.open(page, turn=page == "plan_advice"), REPEATS)
        with CaptureQueriesContext(connection) as queries:
            self.open(page, turn=page == "plan_advice")
        return taken, len(queries)

    def correct_a_row(self):
        row = self.plant.interventions.get(work_order="OT0005000")
        row.start -= datetime.timedelta(hours=1)
        row.save()


def visit(count):
    visitor = Visitor(stored_plant(count))
    found = {"after an import": visitor.round()}
    usual = {page: visitor.usual(page) for page in PAGES}
    visitor.correct_a_row()
    found["after a correction"] = visitor.round()
    forget_everything(on_disk=False)
    found["after a restart"] = visitor.round()
    return usual, found


def measure(folder):
    prepare_database()
    Visitor(stored_plant(1000)).round()  # loads the code and the templates
    (small, _), (_, medium), (large, first) = map(visit, (SMALL, MEDIUM, LARGE))
    for page in PAGES:
        (quick, few), (slow, many) = small[page], large[page]
        detail = f"{slow:.3f} s against {quick:.3f} s"
        yield Result(f"{page}, 100 times the rows", slow / quick, "times", at_most=3, detail=detail)
        detail = f"{many} against {few}"
        yield Result(f"{page}, more queries", many - few, "", at_most=0, detail=detail)
    for when, times in first.items():
        detail = ", ".join(f"{page} {taken:.1f} s" for page, taken in times.items())
        ratio = sum(times.values()) / sum(medium[when].values())
        work = f"first views {when}, 10 times the rows"
        yield Result(work, ratio, "times", at_most=12, detail=detail)
