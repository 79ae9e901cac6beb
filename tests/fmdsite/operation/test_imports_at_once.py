"""Real processes: one killed in mid-import, and two importing while others read."""

import datetime
import io
import json

import pytest
from django.core.management import call_command
from django.db import OperationalError
from django.urls import reverse

from equipment.models import Equipment, ImportBatch, Intervention, Plant
from tests.fmdsite.operation.watching import line_with


@pytest.fixture
def importing(start, plant, tmp_path):
    def start_import(orders):
        day = datetime.date(2020, 1, 1)
        lines = [f"{n},P-{n % 3},{day + datetime.timedelta(n)},2" for n in orders]
        file = tmp_path / f"{orders.start}.csv"
        file.write_text("\n".join(["Work order,Equipment,Date,Downtime (h)", *lines]), "utf-8")
        command = ["import_history", file, "--plant", plant.name, "--json"]
        return start("-m", "tests.fmdsite.operation.paused_import", *command)

    return start_import


def finished(process):
    printed, _errors = process.communicate("")
    assert process.returncode == 0, printed
    return json.loads(next(line for line in printed.splitlines() if line.startswith("{")))


@pytest.mark.tour
def test_an_import_that_is_killed_leaves_nothing_and_the_next_stores_all(importing):
    killed = importing(range(1000, 1300))
    line_with(killed, "written")
    killed.kill()
    killed.wait()
    assert [model.objects.count() for model in (Intervention, Equipment, ImportBatch)] == [0, 0, 0]
    call_command(*killed.args[3:], stdout=io.StringIO())
    assert Intervention.objects.count() == 300


@pytest.mark.tour
def test_two_imports_take_turns_while_pages_are_read(importing, plant, signed_in):
    first = importing(range(1000, 1300))
    line_with(first, "written")
    second = importing(range(1200, 1500))
    line_with(second, "asking")
    for page in ("overview", "intervention_list", "equipment_list", "changes"):
        assert signed_in.get(reverse(page, args=[plant.pk])).status_code == 200
    assert (Intervention.objects.count(), second.poll()) == (0, None)
    # The first takes another turn to read its descriptions, so the second must not pause.
    print(file=second.stdin, flush=True)
    outcomes = [finished(first), finished(second)]
    assert [(each["created"], each["unchanged"]) for each in outcomes] == [(300, 0), (200, 100)]
    assert Intervention.objects.count() == 500


def test_a_page_that_tires_of_waiting_says_so(signed_in, monkeypatch):
    def locked(*arguments, **options):
        raise OperationalError("database is locked")

    monkeypatch.setattr(Plant, "save", locked)
    page = signed_in.post(reverse("plant_list"), {"name": "South works", "time_zone": "UTC"})
    assert (page.status_code, "A long import is being saved" in page.text) == (503, True)
