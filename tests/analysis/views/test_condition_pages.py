import datetime
import html
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from analysis.models.action import ActionState, TakenAction
from analysis.models.condition import ConditionReading, MeasuringPoint
from analysis.studies.actions import plant_actions
from analysis.studies.condition import alerts
from analysis.studies.condition._of_plant import points_of, watched
from analysis.studies.tasks import plant_tasks
from equipment.quality.merging import merge
from fmdsite.accounts.models import ApiToken, Role

FILE = "Machine;Date;Paramètre;Valeur\nP-1;15/01/2024;Vibration;2,5\np-2;16/01/2024;Usure;0,125\n"


@pytest.fixture
def ago(plant):
    midnight = datetime.datetime.combine(plant.now().date(), datetime.time())
    return lambda days: midnight - datetime.timedelta(days=days)


@pytest.fixture
def pump(add_machine):
    return add_machine("P-1", name="Feed pump")


@pytest.fixture
def point(pump, ago):
    """It gains 0.25 in 10 days, read 4.75 ten days ago, and so reaches 7 in 80 days."""
    point = pump.measuring_points.create(
        parameter="Vibration", component="Bearing", unit="mm/s", alarm=4.5, limit=7
    )
    for back in range(1, 11):
        point.readings.create(taken=ago(10 * back), value=5 - back / 4)
    return point


def said(response):
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", response.text)).split())


def condition(plant):
    return watched(plant, points_of(plant))[0].condition


def record(client, point, value, when):
    typed = {f"point_{point.pk}": value, "taken_day": when.date(), "taken_time": ""}
    address = reverse("condition_record", args=[point.equipment.plant_id, point.equipment_id])
    return client.post(address, typed, follow=True)


def send(client, plant, text, **choices):
    """The preview, and the function that confirms it."""
    address = reverse("condition_import", args=[plant.pk])
    file = SimpleUploadedFile("round.csv", text.encode())
    preview = client.post(address, {"file": file, **choices})

    def confirm(**changed):
        shown = {"data": preview.context["data"], "store": preview.context["seen"]}
        return client.post(address, {"name": "round.csv", **shown, **choices, **changed})

    return preview, confirm


def test_a_point_in_alarm_gives_its_date_and_when_to_read_it(signed_in, plant, point, ago):
    found = condition(plant)
    assert (found.reaches_limit.day - ago(0).date()).days == pytest.approx(80, abs=1)
    assert found.next_reading == ago(5).date()  # half its usual ten days
    assert "past the alarm level of 4.5 mm/s" in said(signed_in.get(point.get_absolute_url()))
    listed = said(signed_in.get(reverse("condition", args=[plant.pk])))
    assert "1 point is in alarm or nearing its limit. P-1 · Feed pump" in listed


def test_the_tab_is_offered_only_once_the_machine_has_a_point(signed_in, plant, pump):
    tab = reverse("equipment_tab", args=[plant.pk, pump.pk, "condition"])
    assert tab not in signed_in.get(pump.get_absolute_url()).text
    assert "no measuring point yet" in said(signed_in.get(tab))
    adding = reverse("condition_point_add", args=[plant.pk, pump.pk])
    typed = {"parameter": "Thickness", "limit": "9"}
    assert "say whether it rises or falls" in said(signed_in.post(adding, typed))
    typed["direction"] = "falling"
    assert "must be reached before" in said(signed_in.post(adding, typed | {"alarm": "8"}))
    assert "Too few readings" in said(signed_in.post(adding, typed, follow=True))
    assert "already has this point" in said(signed_in.post(adding, typed))
    assert tab in signed_in.get(pump.get_absolute_url()).text
    assert "no reading yet" in said(signed_in.get(pump.measuring_points.get().get_absolute_url()))


def test_a_slip_of_the_thumb_is_questioned_and_can_be_corrected(signed_in, plant, point, ago):
    assert "is in the future" in said(record(signed_in, point, "5", ago(-9)))
    assert "Type at least one value" in said(record(signed_in, point, "", ago(0)))
    assert "far from what the others lead to expect" in said(record(signed_in, point, "50", ago(0)))
    assert condition(plant).state == "alarm"
    assert "Another value is stored" in said(record(signed_in, point, "5,0", ago(0)))
    reading = point.readings.get(value=50)
    signed_in.post(reverse("condition_reading", args=[plant.pk, reading.pk]), {"value": "5,0"})
    assert (condition(plant).values[-1], condition(plant).doubted) == (5, False)
    assert reading.history.first().history_replaced == {"value": "50.0"}


@pytest.mark.parametrize(
    ("job", "counted"),
    [
        ({"component": "bearing", "work_done": "replaced"}, 3),
        ({"kind": "overhaul"}, 3),
        ({"component": "Bearing", "work_done": "lubricated"}, 10),
        ({"component": "Seal", "work_done": "replaced"}, 10),
    ],
)
def test_the_trend_starts_at_the_renewal_of_its_own_part(plant, pump, point, ago, job, counted):
    row = pump.interventions.create(plant=plant, start=ago(40))
    pump.interventions.filter(pk=row.pk).update(**job)
    assert len(condition(plant).values) == counted


def test_an_import_is_shown_first_and_adds_nothing_the_second_time(signed_in, plant, pump):
    preview, confirm = send(signed_in, plant, FILE)
    assert "2 new readings. Nothing is stored yet." in said(preview)
    assert "p-2 · Usure new machine" in said(preview)
    assert confirm(parameter="\t").status_code == 200  # other choices are shown first too
    assert not MeasuringPoint.objects.exists()
    confirm()
    assert sorted(ConditionReading.objects.values_list("value", flat=True)) == [0.125, 2.5]
    preview, confirm = send(signed_in, plant, FILE)
    assert "no new reading. 2 are already stored." in said(preview)
    confirm()
    assert ConditionReading.objects.count() == 2


def test_a_second_import_undoes_no_correction_deletion_or_merge(signed_in, plant, pump):
    send(signed_in, plant, FILE)[1]()
    ConditionReading.objects.filter(value=2.5).update(value=2.4)
    wrong = ConditionReading.objects.get(value=0.125)
    signed_in.post(reverse("condition_reading_delete", args=[plant.pk, wrong.pk]))
    merge(plant, "equipment", "p-2", "P-1")
    preview, confirm = send(signed_in, plant, FILE)
    confirm()
    assert "2 are left out" in said(preview)
    assert list(ConditionReading.objects.values_list("value", flat=True)) == [2.4]
    assert (plant.equipment.count(), pump.measuring_points.count()) == (1, 2)
    plant.delete()
    assert not ConditionReading.objects.exists()


def test_an_import_asks_for_what_the_file_does_not_say(signed_in, plant, pump):
    text = "Date,Wear\n03/04/2024,1\n05/06/2024,2\n"
    preview, confirm = send(signed_in, plant, text)
    assert "which machine" in said(preview)
    assert "does the day or the month come first" in said(preview)
    assert confirm().status_code == 200
    send(signed_in, plant, text, machine="p-1", **{"dates:": "mdy"})[1]()
    readings = pump.measuring_points.get().readings.order_by("taken")
    assert [each.taken.month for each in readings] == [3, 5]
    assert "No column holds the dates" in said(send(signed_in, plant, "A,B\nx,1.5\ny,2.5")[0])


def test_the_api_stores_readings_once_and_gives_the_points(plant, engineer, point, ago):
    secret = ApiToken(plant=plant, issuer=engineer, name="PLC", role=Role.EDITOR).issue()
    client = Client(headers={"Authorization": f"Bearer {secret}"})
    address = reverse("api:condition", args=[plant.pk])
    row = {"equipment": "p-1", "component": "bearing", "parameter": "vibration", "value": 5.0}
    row["date"] = ago(0).isoformat()

    def push(*rows):
        return client.post(address, list(rows), "application/json")

    for fault in ({"unit": "g"}, {"date": "2199-01-01"}, {"date": "soon"}, {"value": 6.0}):
        assert push(row, row | fault).status_code == 422
    assert [push(row).json()["created"], push(row).json()["unchanged"]] == [1, 1]
    (item,) = client.get(address).json()["items"]
    assert (item["id"], item["state"], item["readings"]) == (point.pk, "alarm", 11)
    assert item["reaches_limit"] in (ago(-79).date().isoformat(), ago(-80).date().isoformat())


def test_readings_tick_their_round_off_in_the_plan(signed_in, plant, pump, point, ago):
    def due():
        (task,) = plant_tasks(plant).tasks
        return task.standing.due

    pump.interventions.create(plant=plant, kind="preventive", start=ago(3))  # some other job
    signed_in.post(reverse("condition_round", args=[plant.pk, pump.pk]), {"days": 14})
    assert due() == ago(-4).date()
    record(signed_in, point, "5", ago(0))
    assert due() == ago(-14).date()
    reading = point.readings.get(value=5)
    signed_in.post(reverse("condition_reading_delete", args=[plant.pk, reading.pk]))
    assert due() == ago(-4).date()


def test_an_alert_is_an_action_until_the_work_and_again_if_it_outlives_it(plant, pump, point, ago):
    def states():
        return [item.state for item in plant_actions(plant) if item.action.kind == "condition"]

    assert [each.point for each in alerts(plant)] == [point]
    assert states() == ["proposed"]
    about = {"kind": "condition", "component": "Bearing", "task": "Vibration"}
    TakenAction.objects.create(equipment=pump, state=ActionState.DONE, done_on=ago(5), **about)
    assert states() == ["done"]
    point.readings.create(taken=ago(0), value=5)
    assert sorted(states()) == ["done", "proposed"]
    pump.retired = ago(1).date()
    pump.save()
    assert alerts(plant) == []


def test_a_hidden_failure_gets_a_test_interval_for_the_plan(signed_in, plant):
    address = reverse("condition_hidden", args=[plant.pk])
    page = signed_in.get(address, {"years": "5", "target": "99"})
    assert "Test it every 36 days." in said(page)  # about 2 × 1% of 5 years
    assert signed_in.get(page.context["task_url"]).context["form"]["interval"].value() == "36"
    hopeless = signed_in.get(address, {"years": "1", "target": "99,9", "repair": "48"})
    assert "Even a daily test gives only 99.32%" in said(hopeless)  # down 12 + 48 h a year


def test_points_that_were_never_read_reassure_nobody(signed_in, plant, point):
    point.readings.all().delete()
    text = said(signed_in.get(reverse("condition", args=[plant.pk])))
    assert "No reading has been entered yet." in text
    assert "No point is in alarm" not in text
