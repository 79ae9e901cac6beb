import csv
import datetime
import io

import icalendar
import numpy as np
import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from scipy import integrate, optimize, stats

from analysis.models.plan import Decision
from analysis.studies.plan import plant_plan
from analysis.studies.plan.deciding import accept_all, decide
from analysis.studies.plan.schedule import schedule_of
from equipment.models import Equipment
from tests.plans import COSTS, TODAY, line_for, lives, post_decision, stop_the_clock


@pytest.fixture
def pump(add_machine, monkeypatch):
    stop_the_clock(monkeypatch)
    return add_machine("P-1", lives(), **COSTS)


def page(client, plant, route="plan_advice", query=""):
    response = client.get(reverse(route, args=[plant.pk]) + query)
    assert response.status_code == 200
    return response


def test_the_saving_is_close_to_that_of_the_true_law(plant, add_machine):
    add_machine("P-1", lives(count=200), downtime=0, **COSTS)
    law = stats.weibull_min(3, scale=1000)
    best = optimize.minimize_scalar(
        lambda t: (500 + 4500 * law.cdf(t)) / integrate.quad(law.sf, 0, t)[0], bounds=(200, 600)
    )
    assert plant_plan(plant).saving == pytest.approx(
        8766 * (5000 / law.mean() - best.fun), rel=0.02
    )


def test_machines_are_ranked_and_those_that_lack_data_say_what(signed_in, plant, pump, add_machine):
    add_machine("DEAR", lives(), corrective_cost=50_000, preventive_cost=500)
    add_machine("RANDOM", lives(0.8, 800), **COSTS)
    add_machine("UNPRICED", lives())
    heading = add_machine("LINE")
    add_machine("NEW", parent=heading, **COSTS)
    add_machine("GONE", lives(), retired=datetime.date(2023, 1, 1), **COSTS)
    shown = page(signed_in, plant).context
    plan = plant_plan(plant)
    assert [line.code for line in plan.lines] == ["DEAR", "P-1", "RANDOM"]
    assert plan.saving == plan.lines[0].saving + plan.lines[1].saving
    assert shown["answer"].verdict.startswith("Planned work on 2 machines saves about")
    assert shown["rows"][2]["action"] == "No fixed replacement"
    lacks = {row["code"]: row["lack"] for row in shown["lacking"]}
    assert list(lacks) == ["UNPRICED", "NEW"]
    assert "cost of a failure" in lacks["UNPRICED"]
    assert "too few failures" in lacks["NEW"]


def test_the_queries_do_not_grow_with_the_plant(signed_in, plant, pump, add_machine):
    def queries():
        signed_in.post(reverse("plan_accept", args=[plant.pk]))
        with CaptureQueriesContext(connection) as made:
            first = page(signed_in, plant).context
        return len(made), len(first["lacking"])

    few = queries()[0]
    for number in range(3):
        add_machine(f"M-{number}", lives(), **COSTS)
    Equipment.objects.bulk_create(Equipment(plant=plant, code=n, key=n) for n in range(60))
    assert queries() == (few, 50)


@pytest.mark.parametrize("route", ["plan", "plan_advice", "plan_calendar", "grouping", "spares"])
def test_an_empty_plant_is_asked_for_its_history(signed_in, plant, route):
    assert "no history yet" in page(signed_in, plant, route).text


def test_a_decision_is_signed_and_stays_when_the_advice_moves(signed_in, engineer, plant, pump):
    advice = line_for(pump)
    assert post_decision(signed_in, pump, choice="336", reason="Fits the shifts").status_code == 302
    line = line_for(pump)
    decision = line.decision
    assert (decision.kind, decision.period, decision.decided_by) == ("rounded", 336, engineer)
    assert (decision.reason, decision.decided_at.date()) == ("Fits the shifts", TODAY)
    assert 0.95 * advice.saving < line.saving < advice.saving
    assert not line.moved
    Equipment.objects.update(corrective_cost=20_000)
    shown = page(signed_in, plant)
    assert shown.context["rows"][0]["period"] == 336
    assert 'data-finding="advice_moved"' in shown.text
    post_decision(signed_in, pump, seen="any", withdraw="")
    assert not Decision.objects.exists()


@pytest.mark.parametrize(
    ("fields", "fault"),
    [
        ({"choice": "overridden", "interval": "-5", "reason": "x"}, "between one hour"),
        ({"choice": "no_job"}, "Say why"),
        ({"choice": "accepted", "interval": "900"}, "or empty this field"),
        ({"choice": "accepted"}, "someone else decided"),
    ],
)
def test_a_faulty_decision_is_not_saved(signed_in, pump, fields, fault):
    assert fault in post_decision(signed_in, pump, seen="an older page", **fields).text
    assert not Decision.objects.exists()


def test_an_interval_that_loses_money_says_so(signed_in, plant, pump):
    post_decision(signed_in, pump, choice="overridden", interval="1", unit="d", reason="Safety")
    shown = page(signed_in, plant).context
    assert plant_plan(plant).cost == pytest.approx(365.25 * 500, rel=0.01)
    assert "more than running to failure" in shown["answer"].verdict


def test_marking_a_job_done_records_it_and_moves_the_date(signed_in, plant, pump):
    Decision.objects.create(equipment=pump, kind="overridden", period=720)
    (before,) = schedule_of(plant_plan(plant))
    assert before.days_late > 0
    url = reverse("plan_done", args=[plant.pk, pump.pk])
    assert "still to come" in signed_in.post(url, {"done_on": "2024-03-07"}).text
    done = {"done_on": "2024-03-04", "total_cost": "480", "held": "on"}
    assert signed_in.post(url, done).status_code == 302
    assert "already recorded" in signed_in.post(url, done).text
    row = pump.interventions.get(kind="replacement")
    assert (row.start, row.total_cost) == (datetime.datetime(2024, 3, 4), 480)
    (after,) = schedule_of(plant_plan(plant))
    assert after.due == datetime.date(2024, 4, 3)
    # The history stops in 2022: the job must not pass for two years without a failure.
    assert after.line.found.period == before.line.found.period


def test_exports_hold_numbers_and_dates_and_keep_text_as_text(signed_in, plant, pump):
    pump.code, pump.name = "=1+1", "مضخة;\r\nEND:VEVENT"
    pump.save()
    Decision.objects.create(equipment=pump, kind="overridden", period=2400, reason="@me")
    pump.interventions.create(kind="replacement", start=datetime.datetime(2024, 3, 1))

    def export(form):
        return page(signed_in, plant, "plan_export", f"?form={form}").getvalue()

    headings, row = openpyxl.load_workbook(io.BytesIO(export("xlsx"))).active.rows
    cells = {heading.value: cell for heading, cell in zip(headings, row, strict=True)}
    assert (cells["Equipment"].value, cells["Equipment"].data_type) == ("=1+1", "s")
    assert cells["Interval (days)"].value == 100
    assert cells["Due on"].value == datetime.datetime(2024, 6, 9)
    (read,) = csv.DictReader(io.StringIO(export("csv").decode("utf-8-sig"), newline=""))
    assert (read["Equipment"], read["Reason"], read["Due on"]) == ("'=1+1", "'@me", "2024-06-09")
    events = icalendar.Calendar.from_ical(export("ics")).events
    assert [str(event.start) for event in events] == ["2024-06-09", "2024-09-17", "2024-12-26"]
    assert events[0]["summary"].startswith("=1+1 مضخة;  END:VEVENT")


def test_the_stock_covers_the_failures_of_a_lead_time(signed_in, plant, add_machine):
    for code in ("P-1", "P-2"):
        machine = add_machine(code, lives(2.0, 1000, 200), downtime=0, family="Pumps")
        machine.interventions.update(component="Seal")
    answer = page(signed_in, plant, "spares", "?lead_days=60").context["answer"]
    mean = 2 * 60 * 24 / stats.weibull_min(2, scale=1000).mean()
    assert float(answer.figures[0].value) == pytest.approx(mean, abs=0.06)
    assert answer.verdict.startswith(f"Keep {stats.poisson(mean).ppf(0.95):.0f} in stock:")
    assert page(signed_in, plant, "spares", "?service_level=100").context["answer"] is None


def test_a_stock_that_counts_on_a_new_interval_says_so(signed_in, plant, pump):
    def doubts(query=""):
        answer = page(signed_in, plant, "spares", query).context["answer"]
        return [finding.code for finding in answer.findings]

    pump.interventions.update(component="Seal")
    assert "counts_on_jobs" not in doubts()
    post_decision(signed_in, pump, choice="336", reason="Fits the shifts")
    assert "counts_on_jobs" in doubts()
    assert "counts_on_jobs" not in doubts("?planned=no")


def test_one_failure_of_a_component_gives_a_stock_with_its_doubts(signed_in, plant, pump):
    pump.interventions.filter(pk=pump.interventions.order_by("start")[9].pk).update(component="Fan")
    answer = page(signed_in, plant, "spares").context["answer"]
    assert [finding.code for finding in answer.findings] == ["few_failures", "constant_rate"]


def test_accepting_all_signs_each_decision_and_leaves_one_taken_meanwhile(
    plant, pump, engineer, add_machine
):
    other = add_machine("P-2", lives(), **COSTS)
    plan = plant_plan(plant)
    decide(pump.pk, engineer, kind="overridden", period=100)
    assert accept_all(plan, engineer) == 1
    assert Decision.objects.get(equipment=pump).period == 100
    record = Decision.history.get(equipment=other)
    assert (record.history_type, record.history_author) == ("+", "engineer")
    assert (record.history_plant, record.history_label) == (plant, "P-2: Advice accepted")
    assert record.advised == pytest.approx(line_for(other).found.period)
    assert record.advised != record.period == 15 * 24


def test_accepting_all_leaves_out_what_is_in_doubt_and_says_so(signed_in, plant, pump, add_machine):
    add_machine("RANDOM", lives(0.8, 800), **COSTS)
    add_machine("WORSE", np.diff(20_000 * np.linspace(0, 1, 41) ** 0.4), **COSTS)
    add_machine("SHORT", lives(eta=60), **COSTS)
    shown = signed_in.post(reverse("plan_accept", args=[plant.pk]), follow=True)
    assert {one.equipment.code for one in Decision.objects.all()} == {"P-1", "RANDOM"}
    assert "The advice for WORSE, SHORT is in doubt" in shown.text
    assert "Accept all" not in shown.text
    (worse,) = (row for row in shown.context["rows"] if row["code"] == "WORSE")
    assert worse["action"] == "Find out why it is getting worse"
    assert "WORSE" in signed_in.get(worse["failures_url"]).text
