import datetime

import pytest
from django.utils import timezone

from analysis.models.plan import Decision, GroupingRun
from analysis.models.policy import PolicyChoice
from analysis.studies.plan import plant_plan
from analysis.studies.plan.schedule import schedule_of
from analysis.studies.plan.sharing import setup_shares
from tests.plans import COSTS, TODAY, lives, stop_the_clock


@pytest.fixture(autouse=True)
def _today(monkeypatch):
    stop_the_clock(monkeypatch)


def on(month, day, hour=0):
    return datetime.datetime(2024, month, day, hour)


def job_of(machine, period, *work, **decision):
    for kind, start in work:
        machine.interventions.create(kind=kind, start=start)
    fields = {"kind": "overridden", "period": period, **decision}
    Decision.objects.update_or_create(equipment=machine, defaults=fields)
    return schedule_of(plant_plan(machine.plant))[0]


def test_the_count_skips_rest_days_shutdowns_routine_work_and_future_orders(plant, add_machine):
    plant.hours_per_day, plant.weekdays = 8, "1111100"
    plant.save()
    plant.shutdowns.create(first_day=on(2, 12), last_day=on(2, 25))
    work = [("replacement", on(2, 5)), ("preventive", on(3, 1)), ("replacement", on(9, 1))]
    # Six working weeks from Monday 5 February, and two weeks closed.
    assert job_of(add_machine("P-1"), 240, *work).due == on(4, 1).date()


def test_a_date_on_a_rest_day_moves_to_the_next_working_day(plant, add_machine):
    plant.weekdays = "1111001"
    plant.save()
    job = job_of(add_machine("P-1", clock="calendar"), 7 * 24, ("overhaul", on(3, 1)))
    assert job.due == on(3, 10).date()


def test_a_metered_machine_is_due_by_its_own_rate_of_use(add_machine):
    machine = add_machine("C-1", clock="meter")
    for taken, value in ((on(1, 1), 1000), (on(1, 31), 1180)):
        machine.readings.create(taken=taken, value=value)
    assert job_of(machine, 606, ("replacement", on(1, 1, 6))).due == on(4, 11).date()


@pytest.mark.parametrize(("policy", "due"), [("age", on(3, 11)), ("block", on(3, 1))])
def test_a_failure_restarts_the_count_only_under_replacement_by_age(add_machine, policy, due):
    machine = add_machine("P-1", lives(), **COSTS)
    PolicyChoice.objects.create(plant=machine.plant, equipment=machine, policy=policy)
    job = job_of(machine, 240, ("replacement", on(2, 20)), ("corrective", on(3, 1)))
    assert job.due == due.date()


def test_with_no_job_on_record_it_is_due_from_the_decision(add_machine):
    assert job_of(add_machine("P-1"), 240, decided_at=timezone.now()).due == TODAY


def test_every_kth_imperfect_job_is_an_overhaul(add_machine):
    machine = add_machine("P-1", lives(), overhaul_cost=3000, **COSTS)
    terms = {"alpha": 0.1, "cycles": 3}
    PolicyChoice.objects.create(
        plant=machine.plant, equipment=machine, policy="imperfect", terms=terms
    )
    job = job_of(machine, 240, ("overhaul", on(2, 20)), ("preventive", on(3, 1)))
    visits = [(visit.day.day, visit.kind) for visit in job.visits(on(3, 31).date())]
    assert visits == [(11, "preventive"), (21, "overhaul"), (31, "preventive")]


def test_shared_stops_keep_their_dates_when_a_job_is_done_late(plant, add_machine):
    run = GroupingRun.objects.create(plant=plant, setup_cost=1, base_days=7, first_stop=on(2, 19))
    machine, shared = add_machine("P-1"), {"grouping": run, "multiple": 3, "offset": 1}
    assert job_of(machine, 504, **shared).due == on(2, 26).date()
    assert job_of(machine, 504, ("replacement", on(3, 1)), **shared).due == on(3, 18).date()


def test_a_job_bears_the_set_up_only_of_the_stops_that_it_causes():
    jobs = [Decision(equipment_id=n, grouping_id=1, multiple=k) for n, k in enumerate([2, 2, 3, 6])]
    assert setup_shares(jobs) == pytest.approx({0: 0.5, 1: 0.5, 2: 0.5, 3: 0})
