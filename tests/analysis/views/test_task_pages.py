"""The plan of tasks as its users meet it."""

import io

import icalendar
import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from analysis.models.plan import Decision
from analysis.models.task import Task, TaskDone
from analysis.studies.tasks import plant_tasks
from analysis.views.tasks.editing import new_task_url
from equipment.quality.merging import merge
from fmdsite.accounts.models import ApiToken, Role
from tests.plans import COSTS, TODAY, lives, stop_the_clock
from tests.routines import ago, record, weekly


@pytest.fixture(autouse=True)
def _today(monkeypatch):
    stop_the_clock(monkeypatch)


@pytest.fixture
def pump(add_machine):
    pump = add_machine("P-1", name="Feed pump", family="Pumps")
    record(pump, weekly(last=2), "Greasing", labour_hours=2, total_cost=30)
    return pump


def address(plant, route="task"):
    task = plant_tasks(plant).tasks[0]
    return reverse(route, args=[plant.pk, task.machine, task.key])


def get(client, plant, route, **query):
    return client.get(reverse(route, args=[plant.pk]), query)


def test_the_pages_show_a_routine_and_write_nothing(signed_in, plant, pump):
    pages = [reverse(route, args=[plant.pk]) for route in ("plan", "plan_year")]
    pages += [reverse("plan_week", args=[plant.pk]) + "?week=1"]
    pages += [reverse("machine_tasks", args=[plant.pk, pump.pk])]
    pages += [address(plant), address(plant, "task_change")]
    with CaptureQueriesContext(connection) as queries:
        texts = [signed_in.get(page).text for page in pages]
    assert all("Greasing" in text for text in texts)
    assert "The plan has 1 task on 1 machine. None is late." in texts[0]
    assert not {"INSERT", "UPDATE", "DELETE"} & {query["sql"].split()[0] for query in queries}


def test_an_empty_plan_says_why_and_what_to_do(signed_in, plant, add_machine):
    machine = add_machine("P-1", [100])
    assert "your history holds no planned job" in get(signed_in, plant, "plan").text
    record(machine, [3, 40, 47], "Paint")
    assert "the 3 planned jobs of your history show no" in get(signed_in, plant, "plan_year").text


def test_an_edited_routine_is_stored_and_shown_once(signed_in, plant, pump):
    url = address(plant, "task_change")
    typed = {"name": "Lube round", "interval": "2", "unit": "w", "origin": "maker"}
    for _click in range(2):
        assert signed_in.post(url, typed).status_code == 302
    record(pump, [0], "Greasing wk 10")
    (task,) = plant_tasks(plant).tasks
    assert (task.task, task.standing.next) == ("Lube round", ago(-14))
    assert Task.objects.get().history.get().history_author == "engineer"


def test_a_removed_routine_stays_out_until_it_is_put_back(signed_in, plant, pump):
    signed_in.post(address(plant, "task_remove"))
    record(pump, [0], "Greasing")
    assert plant_tasks(plant).tasks == []
    assert "1 task removed from the plan" in get(signed_in, plant, "plan").text
    signed_in.post(reverse("task_restore", args=[plant.pk, Task.objects.get().pk]))
    assert [one.last for one in plant_tasks(plant).tasks] == [TODAY]


def test_a_job_is_marked_done_once_and_never_ahead_of_time(signed_in, plant, pump):
    url = address(plant)
    assert "still to come" in signed_in.post(url, {"day": ago(-1)}).text
    record(pump, [1], "Jam", kind="corrective")
    pump.interventions.filter(start=ago(2)).delete()
    for _click in range(2):
        signed_in.post(url, {"day": ago(1)})
    assert (plant_tasks(plant).tasks[0].last, pump.interventions.count()) == (ago(1), 20)
    signed_in.post(reverse("task_unmark", args=[plant.pk, TaskDone.objects.get().pk]))
    assert plant_tasks(plant).tasks[0].last == ago(9)


def test_a_decided_job_is_marked_done_without_a_row_to_count_twice(signed_in, plant, add_machine):
    pump = add_machine("P-1", lives(), **COSTS)
    Decision.objects.create(equipment=pump, kind="rounded", period=21 * 24)
    signed_in.post(address(plant), {"day": ago(3)})
    assert plant_tasks(plant).tasks[0].standing.next == ago(3 - 21)
    record(pump, [5], "", kind="replacement")
    assert plant_tasks(plant).tasks[0].standing.next == ago(5 - 21)
    assert pump.interventions.filter(kind="replacement").count() == 1

    signed_in.post(address(plant, "task_change"), {"name": "New seal", "trade": "Fitters"})
    Decision.objects.update(period=28 * 24)
    (task,) = plant_tasks(plant).tasks
    assert (task.task, task.trade, task.every) == ("New seal", "Fitters", "every 4 weeks")
    Decision.objects.all().delete()
    assert (plant_tasks(plant).tasks, Task.objects.count()) == ([], 0)


def test_a_link_fills_the_form_whatever_the_language(signed_in, plant, pump):
    url = new_task_url(plant, equipment="P-1", name="Belt", cost=1.125, origin="advised")
    text = signed_in.get(url, headers={"Accept-Language": "fr"}).text
    assert 'value="1,125"' in text
    assert '<option value="advised" selected>' in text


@pytest.mark.parametrize("interval", ["", "0", "-3", "nan", "1e9", "soon"])
def test_an_impossible_interval_is_refused(signed_in, plant, pump, interval):
    typed = {"equipment": "P-1", "name": "Test", "unit": "mo", "origin": "typed"}
    response = signed_in.post(new_task_url(plant), typed | {"interval": interval})
    assert list(response.context["form"].errors) == ["interval"]


def test_the_year_counts_jobs_and_hours_under_the_filters(signed_in, plant, pump, add_machine):
    line = add_machine("L-1")
    fan = add_machine("F-1", parent=line)
    fan.tasks.create(name="Megger", interval=13, unit="w", duration=3, trade="Electricians")

    def load(**query):
        traces = get(signed_in, plant, "plan_year", **query).context["load"].figure.data
        return {trace.name: sum(trace.y) for trace in traces}

    assert load() == {"Lubrication": 51 * 2, "Electricians": 4 * 3}  # this week's is done
    assert load(line=line.pk) == load(trade="Electricians") == {"Electricians": 12}
    assert load(family="Pumps") == load(q="feed") == {"Lubrication": 102}
    assert "No task matches" in get(signed_in, plant, "plan", origin="statutory").text
    assert get(signed_in, plant, "plan_week", week="9" * 30, line="x").status_code == 200


def test_the_exports_hold_each_job_and_keep_text_as_text(signed_in, plant, add_machine):
    fan = add_machine("F-1")
    fan.tasks.create(name="=1+1\nEND:VEVENT", interval=26, unit="w", first_due=ago(-7))
    book = openpyxl.load_workbook(io.BytesIO(b"".join(get(signed_in, plant, "tasks_export"))))
    headings, row = book.active.rows
    assert (row[3].value, row[3].data_type) == ("=1+1\nEND:VEVENT", "s")
    weeks = [
        title.value for title, cell in zip(headings[-52:], row[-52:], strict=True) if cell.value
    ]
    assert weeks == ["2024-W11", "2024-W37"]
    text = b"".join(get(signed_in, plant, "tasks_export", form="ics"))
    events = icalendar.Calendar.from_ical(text).walk("VEVENT")
    assert [event["dtstart"].dt for event in events] == [ago(-7), ago(-7 - 182)]


def test_the_api_lists_the_tasks(client, plant, engineer, pump):
    secret = ApiToken(plant=plant, issuer=engineer, name="Program", role=Role.VIEWER).issue()
    url, headers = reverse("api:tasks", args=[plant.pk]), {"Authorization": f"Bearer {secret}"}
    (task,) = client.get(url, headers=headers).json()["items"]
    expected = {"equipment": "P-1", "task": "Greasing", "days": 7, "next": "2024-03-11"}
    assert expected.items() <= task.items()


def test_tasks_and_marks_follow_a_merge_and_go_with_their_plant(plant, pump, add_machine):
    twin = add_machine("P1")
    twin.tasks.create(name="Inspect", interval=30).done.create(equipment=twin, day=ago(3))
    merge(plant, "equipment", "P1", "P-1")
    assert [(one.code, one.last) for one in plant_tasks(plant).tasks][1] == ("P-1", ago(3))
    plant.delete()
    assert not Task.objects.exists()
