"""What is kept between requests follows every edit, import and undo."""

import datetime
import re

import pandas as pd
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from analysis.stats.fitting import FitOptions
from analysis.studies.life import Choice
from analysis.studies.life.choice import keep_choice
from analysis.studies.plan.deciding import decide
from analysis.studies.plan.of_plant import plant_recommendations
from analysis.studies.policy import Overrides
from analysis.studies.policy.overrides import keep_for_family
from equipment.history import History
from equipment.models import Intervention, Plant
from equipment.quality.keywords import apply_rules
from equipment.quality.merging import merge
from equipment.storing.batches import push_rows
from equipment.storing.undo import undo
from fmdsite.caching import forget_everything
from tests.plans import COSTS, lives

LATER = datetime.datetime(2023, 6, 1)
FILE = pd.DataFrame({"equipment": ["B", "New"], "start": LATER, "downtime": [70.0, 9.0]})


@pytest.fixture
def pump(add_machine):
    add_machine("B", lives(eta=900, count=6), family="Pumps", **COSTS)
    add_machine("Fan", lives(eta=800, count=6))
    return add_machine("A", lives(count=8), family="Pumps", **COSTS)


@pytest.fixture
def read(signed_in, plant, pump):
    def page(route):
        route, _, query = route.partition("?")
        ids = [plant.pk, pump.pk] if route == "equipment_page" else [plant.pk]
        response = signed_in.get(f"{reverse(route, args=ids)}?{query}")
        assert response.status_code == 200
        return re.sub(r'name="csrfmiddlewaretoken" value="\w+"', "", response.text)

    return page


def machine(pump, code):
    return pump.plant.equipment.get(code=code)


def corrected(pump):
    row = pump.interventions.earliest("start")
    row.downtime = 300
    row.save()


def ruled(pump):
    pump.interventions.update(description="leak")
    pump.plant.keyword_rules.create(words="leak", cause="Seal")
    apply_rules(pump.plant)


def later_row_elsewhere(pump):
    Intervention.objects.create(equipment=machine(pump, "Fan"), start=LATER)


CHANGES = {
    "a row is corrected": ("overview", corrected),
    "a row is deleted": ("intervention_list", lambda pump: pump.interventions.first().delete()),
    "rows are left out": (
        "intervention_list?use=counted",
        lambda pump: pump.interventions.update(excluded_reason="trial"),
    ),
    "a keyword rule fills the causes": ("pareto?by=cause", ruled),
    "two machines are merged": (
        "equipment_list",
        lambda pump: merge(pump.plant, "equipment", "Fan", "B"),
    ),
    "a machine is deleted": ("risk", lambda pump: machine(pump, "Fan").delete()),
    "the calendar changes": ("overview", lambda _pump: Plant.objects.update(hours_per_day=8)),
    "a shutdown is added": (
        "overview",
        lambda pump: pump.plant.shutdowns.create(first_day="2020-02-01", last_day="2020-03-01"),
    ),
    "another machine's row lengthens the history": ("equipment_page", later_row_elsewhere),
    "a like machine loses its rows": (
        "equipment_page",
        lambda pump: machine(pump, "B").interventions.all().delete(),
    ),
    "an unrelated machine stops showing wear": (
        "equipment_page",
        lambda pump: machine(pump, "Fan").interventions.filter(start__gt="2020-01-20").delete(),
    ),
    "a machine leaves its family": (
        "plan_advice",
        lambda pump: pump.plant.equipment.filter(code="B").update(family=""),
    ),
    "a cost is set": ("plan_advice", lambda pump: pump.plant.equipment.update(preventive_cost=100)),
    "the family gets a policy": (
        "plan_advice",
        lambda pump: keep_for_family(pump, Overrides("block")),
    ),
    "a shape is fixed": (
        "plan_advice",
        lambda pump: keep_choice(pump, Choice(FitOptions(beta=1.2))),
    ),
    "an interval is decided": (
        "plan_advice",
        lambda pump: decide(pump.pk, None, kind="overridden", period=200),
    ),
}


@pytest.mark.tour
@pytest.mark.parametrize("change", CHANGES)
def test_a_page_seen_before_a_change_shows_what_a_fresh_start_would(change, read, pump):
    route, make = CHANGES[change]
    before = read(route)
    make(pump)
    after = read(route)
    forget_everything()
    assert after == read(route)
    assert after != before


def test_every_page_follows_an_import_and_is_as_it_was_after_the_undo(read, plant):
    routes = (
        "overview",
        "pareto",
        "equipment_list",
        "equipment_page",
        "intervention_list",
        "plan_advice",
    )
    before = [read(route) for route in routes]
    push_rows(plant, FILE, "file")
    imported = [read(route) for route in routes]
    assert [one != other for one, other in zip(before, imported, strict=True)] == [True] * 6
    forget_everything(on_disk=False)  # as after a restart
    assert undo(plant.batches.get())
    assert [read(route) for route in routes] == before


@pytest.mark.parametrize("route", ["risk", "forecast"])
def test_a_page_that_tells_the_age_of_the_history_follows_the_calendar(route, read, monkeypatch):
    def on(*day):
        noon = datetime.datetime(*day, 12, tzinfo=datetime.UTC)
        monkeypatch.setattr("django.utils.timezone.now", lambda: noon)
        return read(route)

    assert on(2020, 10, 28) != on(2024, 1, 1)


def test_each_reader_gets_their_own_language(read, signed_in, plant):
    assert "account for" in read("overview")
    french = signed_in.get(plant.get_absolute_url(), headers={"Accept-Language": "fr"})
    assert "account for" not in french.text


def rows_read(work):
    with CaptureQueriesContext(connection) as queries:
        work()
    return [query["sql"] for query in queries if 'FROM "equipment_intervention"' in query["sql"]]


def test_a_new_cost_redoes_the_advice_of_that_family_alone(plant, pump):
    before = plant_recommendations(plant)
    plant.equipment.filter(pk=pump.pk).update(preventive_cost=100)
    after = plant_recommendations(plant)
    redone = {one.code for one in plant.equipment.all() if after[one.pk] is not before[one.pk]}
    assert redone == {"A", "B"}


def test_after_a_correction_only_that_machine_is_read_again(plant, pump):
    History.of_plant(plant)
    corrected(pump)
    (query,) = rows_read(lambda: History.of_plant(plant))
    assert f"IN ({pump.pk})" in query
    assert History.of_plant(plant).rows["downtime"].sum() == 300 + 4 * (7 + 7 + 9 - 1)


def test_a_corrected_row_of_a_large_plant_redoes_the_advice_of_its_family_alone(plant, add_machine):
    machines = [add_machine(f"M-{n}", lives(eta=900 + n, count=4), **COSTS) for n in range(110)]
    before = plant_recommendations(plant)
    corrected(machines[3])
    after = plant_recommendations(plant)
    assert [pk for pk in after if after[pk] is not before[pk]] == [machines[3].pk]
