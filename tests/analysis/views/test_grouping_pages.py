from dataclasses import replace

import pytest
from django.urls import reverse

from analysis.models.plan import Decision, GroupingRun
from analysis.studies.grouping import running
from analysis.studies.plan import plant_plan
from equipment.models import Equipment
from fmdsite.jobs import job_state, run_waiting_jobs
from tests.plans import COSTS, lives, stop_the_clock


@pytest.fixture
def search(signed_in, plant, add_machine, monkeypatch):
    """Post a search over two machines, of which the second runs eight hours a day."""
    stop_the_clock(monkeypatch)
    first = add_machine("<b>A</b>", lives(), clock="calendar", **COSTS)
    second = add_machine("B", lives(eta=1020), clock="working", **COSTS)
    plant.hours_per_day = 8
    plant.save()

    def post(**fields):
        terms = {"setup": "included", "setup_cost": "300", "seed": "1"}
        for machine in (first, second):
            terms |= {f"job_{machine.pk}": "on", f"crew_{machine.pk}": "6"}
        return signed_in.post(reverse("grouping", args=[plant.pk]), terms | fields, follow=True)

    return post


@pytest.fixture
def on_the_worker(monkeypatch):
    monkeypatch.setattr(running, "MOST_JOBS_AT_ONCE", 1)


def test_an_adopted_grouping_costs_in_the_plan_what_the_search_said(signed_in, plant, search):
    before = plant_plan(plant).cost
    response = search()
    reading = response.context["reading"]
    assert "<b>A</b>" not in response.text
    # Apart, the set-up that the jobs' costs include is not added to them again.
    assert reading.separate.cost == pytest.approx(before)
    # The two wear out in the same number of days, though not of hours.
    assert reading.choice.multiples == [1, 1]
    assert reading.choice.planned == pytest.approx(365.25 / reading.choice.base_days * 700)
    signed_in.post(response.request["PATH_INFO"], {"first_stop": "2024-03-11"})
    assert plant_plan(plant).cost == pytest.approx(reading.choice.cost)
    assert reading.choice.cost < before
    # Each has failed 25 times in under three years, and no gain may exceed what that cost.
    assert 2 * 25 * 5000 / 3 < reading.result.failures_cost < 2 * 25 * 5000 / 2
    held = replace(reading, result=replace(reading.result, failures_cost=50.0))
    assert "saves 50" in held.answer.verdict
    # Left by itself, a job bears the whole set-up again.
    Decision.objects.get(equipment__code="B").delete()
    assert [line.setup_share for line in plant_plan(plant).lines] == [1, 1]


@pytest.mark.parametrize(
    ("fields", "answer"),
    [
        ({"setup_cost": "500"}, "cannot include this set-up cost"),
        ({"setup_cost": "0"}, "above zero"),
        ({"crew_hours": "5"}, "No plan can meet this limit"),
        ({"budget": "10"}, "No plan meets this budget"),
        ({"budget": "900", "reliability": "0.95"}, "No plan meets these limits"),
    ],
)
def test_terms_that_cannot_work_get_a_plain_answer(search, fields, answer):
    text = search(**fields).text
    assert answer in text
    assert "Adopt this grouping" not in text


@pytest.mark.usefixtures("on_the_worker")
def test_a_search_can_be_cancelled_while_it_runs(signed_in, plant, search, monkeypatch):
    assert "Waiting for its turn" in search().text
    run, shares = GroupingRun.objects.get(), []

    def cancel_on_the_way(share):
        shares.append(share)
        if share > 0.2:
            signed_in.post(reverse("grouping_cancel", args=[plant.pk, run.pk]))

    monkeypatch.setattr(running, "report_progress", cancel_on_the_way)
    monkeypatch.setattr(running, "_SECONDS_BETWEEN_LOOKS", 0)
    run_waiting_jobs()
    assert shares[-2] <= 0.2 < shares[-1]
    assert job_state(run.job_id).status == "done"
    assert not GroupingRun.objects.exists()


@pytest.mark.usefixtures("on_the_worker")
def test_a_search_whose_machine_has_gone_says_so(signed_in, search):
    search()
    Equipment.objects.get(code="B").delete()
    run_waiting_jobs()
    assert "Start it again" in signed_in.get(GroupingRun.objects.get().get_absolute_url()).text


@pytest.mark.parametrize(
    ("change", "answer"),
    [
        ({}, "and K = 1."),
        ({"beta": "0.9"}, "There is no best interval"),
        ({"preventive_cost": "0"}, "above zero"),
    ],
)
def test_the_imperfect_pair_is_shown_beside_the_closed_form(signed_in, change, answer):
    costs = {"corrective_cost": 34470.8, "preventive_cost": 103412.4, "overhaul_cost": 206824.8}
    oxygen_plant = {"beta": 1.216, "eta": "1584.626", "alpha": 0.8, **costs}
    assert answer in signed_in.get(reverse("imperfect_search"), oxygen_plant | change).text


def test_a_line_is_chosen_by_its_code_and_the_first_is_the_default(signed_in, plant, add_machine):
    for code in ("L&1", "L2"):
        add_machine(f"On {code}", parent=add_machine(code))
    address = reverse("grouping", args=[plant.pk])
    asked = ({}, {"line": "L2"}, {"line": ""})
    chosen = [signed_in.get(address, query).context["line"] for query in asked]
    assert [line and line.code for line in chosen] == ["L&1", "L2", None]
