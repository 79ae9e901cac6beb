"""The plan of tasks: each job once, with dates and lateness that can be known."""

import datetime

import pytest

from analysis.models.plan import Decision
from analysis.models.task import Task
from analysis.studies.tasks import jobs_due, plant_tasks, tasks_of
from analysis.studies.tasks._changing import as_task
from analysis.studies.tasks._keeping import counted
from tests.plans import COSTS, TODAY, lives, stop_the_clock
from tests.routines import FIRST, ago, ledger_of, record, weekly


@pytest.fixture(autouse=True)
def _today(monkeypatch):
    stop_the_clock(monkeypatch)


@pytest.fixture
def pump(add_machine):
    return add_machine("P-1")


def only_task(plant):
    (task,) = plant_tasks(plant).tasks
    return task


def test_a_plant_has_a_plan_with_nothing_stored(plant, pump):
    record(pump, weekly(last=2), "Greasing", labour_hours=2, total_cost=30)
    task = only_task(plant)
    assert (task.task, task.every, task.trade) == ("Greasing", "every week", "Lubrication")
    assert (task.last, task.standing.next, task.standing.late) == (ago(2), ago(-5), 0)
    assert task.yearly_cost == pytest.approx(30 * 365.25 / 7)
    assert not Task.objects.exists()


def test_a_job_is_late_only_if_the_history_goes_on_without_it(plant, pump):
    record(pump, weekly(last=20), "Greasing")
    waiting = only_task(plant).standing
    assert (waiting.late, waiting.pending, waiting.next) == (0, True, TODAY)
    record(pump, [1], "Jam", kind="corrective", imported=False)
    assert only_task(plant).standing.late == 0
    record(pump, [2], "Jam", kind="corrective")
    assert only_task(plant).standing.late == 20 - 7 - 2
    assert len(plant_tasks(plant).late) == 1


def test_nothing_is_late_because_nobody_imported_for_two_years(plant, pump):
    record(pump, weekly(last=702), "Greasing")
    record(pump, weekly(last=722), "Cleaning")
    plan = plant_tasks(plant)
    assert plan.late == []
    assert [(one.task, one.standing.late) for one in plan.were_late] == [("Cleaning", 13)]
    assert [one.standing.next for one in plan.tasks] == [ago(722 - 728), ago(702 - 707)]


def test_a_typed_task_is_late_from_its_date_however_old_the_history(plant, pump):
    record(pump, [700], "Jam", kind="corrective")
    pump.tasks.create(name="Test the valve", interval=12, unit="mo", first_due=ago(4))
    assert [one.standing.late for one in plant_tasks(plant).late] == [4]


def test_a_new_task_is_not_supposed_done_since_an_old_history(plant, pump):
    record(pump, [700], "Test the valve")
    task = pump.tasks.create(name="Test the valve", interval=6, unit="mo")
    assert (only_task(plant).standing.next, only_task(plant).standing.late) == (TODAY, 0)
    task.first_due = ago(4)
    task.save()
    assert only_task(plant).standing.late == 4


def test_a_renamed_routine_with_no_text_is_still_ticked_off(plant, pump):
    record(pump, weekly(last=9), "")
    task = as_task(only_task(plant))
    task.name = "Safety round"
    task.save()
    record(pump, [1], "")
    assert (only_task(plant).task, only_task(plant).last) == ("Safety round", ago(1))


def test_an_import_ticks_off_a_typed_task_by_its_words(plant, pump):
    pump.tasks.create(name="Safety valve test", interval=6, unit="mo", first_due=ago(10))
    record(pump, [5], "WO 48213 test safty valve")
    record(pump, [1], "Paint the guard")
    task = only_task(plant)
    assert (task.last, task.standing.next) == (datetime.date(2024, 3, 1), datetime.date(2024, 9, 1))


def test_a_typed_task_takes_the_place_of_the_routine_of_its_name(plant, pump):
    record(pump, weekly(last=2), "Grease bearings")
    pump.tasks.create(name="Grease the bearings", interval=2, unit="w", origin="maker")
    task = only_task(plant)
    assert (task.every, task.required, task.standing.next) == ("every 2 weeks", True, ago(-12))
    assert task.routine.days == 7


def test_a_mark_and_its_imported_order_are_one_job(plant, pump):
    task = pump.tasks.create(name="Inspect", interval=30)
    task.done.create(equipment=pump, day=ago(3))
    assert only_task(plant).done == (ago(3),)
    record(pump, [1], "Inspect")
    assert only_task(plant).done == (ago(1),)


def test_a_part_replaced_after_a_failure_restarts_its_replacement(plant, pump):
    pump.tasks.create(name="Replace the belt", component="Belt", interval=45, origin="advised")
    record(pump, [20], "", kind="corrective", component="belt", work_done="replaced")
    record(pump, [9], "", kind="corrective", component="belt", work_done="adjusted")
    record(pump, [5], "", kind="corrective", component="seal", work_done="replaced")
    assert only_task(plant).standing.next == ago(-25)


def test_running_hours_follow_the_working_calendar(plant, pump):
    plant.hours_per_day, plant.weekdays = 8, "1111100"
    plant.save()
    task = pump.tasks.create(name="Service", interval=400, unit="h")
    task.done.create(equipment=pump, day=TODAY)
    assert only_task(plant).standing.next == ago(-70)


def test_kilometres_follow_the_meter_and_have_no_date_without_one(plant, add_machine):
    truck = add_machine("T-1", meter_unit="km")
    task = truck.tasks.create(name="Oil change", interval=10_000, unit="meter")
    task.done.create(equipment=truck, day=ago(10))
    assert (only_task(plant).every, only_task(plant).standing.next) == ("every 10,000\xa0km", None)
    for days in (110, 60, 10):
        truck.readings.create(taken=ago(days), value=50_000 - 200 * days)
    assert only_task(plant).standing.next == ago(10 - 50)


def test_a_decision_is_a_task_for_as_long_as_it_sets_an_interval(plant, add_machine):
    pump = add_machine("P-1", lives(), **COSTS)
    pump.tasks.create(name="Pressure test", interval=12, unit="mo", origin="statutory")
    Decision.objects.create(equipment=pump, kind="rounded", period=21 * 24)
    decided, statutory = plant_tasks(plant).tasks
    assert (decided.every, decided.origin, decided.cost) == ("every 3 weeks", "advised", 500)
    Decision.objects.update(kind="no_job", period=None)
    assert plant_tasks(plant).tasks == [statutory]


def test_a_retired_machine_has_no_task(plant, add_machine):
    old = add_machine("P-0", retired=ago(1))
    record(old, weekly(last=2), "Greasing")
    old.tasks.create(name="Inspect", interval=30)
    assert plant_tasks(plant).tasks == []


def test_a_file_gives_the_jobs_done_on_time_and_those_to_come():
    days = [day for day in range(0, 210, 7) if day not in (35, 42, 161)]
    ledger = ledger_of([("P-1", day, "Grease") for day in days])

    def on(day):
        return (FIRST + datetime.timedelta(day)).date()

    due = [task.due_days for task in tasks_of(ledger).tasks]
    february = counted(due, on(29), on(56))
    assert (february.due, february.on_time) == (4, 2)
    assert counted(due, on(400), on(430)).share is None
    assert [job.day for job in jobs_due(ledger, on(204), on(220))] == [on(210), on(217)]
    assert [job.day for job in jobs_due(ledger, on(60), on(72))] == [on(63), on(70)]
