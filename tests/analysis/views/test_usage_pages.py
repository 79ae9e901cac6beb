"""Kilometres on the pages, in the plan and in reports, on a simulated fleet."""

import datetime
import io
import json
import re

import pytest
from django.core.management import call_command
from django.urls import reverse

from analysis.models.policy import PolicyChoice
from analysis.studies.plan import plant_plan
from analysis.studies.plan.deciding import accept_all, roundings
from analysis.studies.plan.schedule import schedule_of
from analysis.studies.plan.tables import plan_records
from analysis.views.tabs import all_tabs
from equipment.importing import read_history
from equipment.storing import store_reading
from fmdsite.accounts.models import ApiToken, Role
from tests.plans import COSTS, line_for, post_decision, stop_the_clock
from tests.reference import ROOT
from tests.trucks import HEADINGS, as_csv, truck_rows

ROWS = truck_rows(rates=(400, 900), days=1500)


def store(plant, data, name="A"):
    store_reading(plant, read_history(data, name), name, data)
    plant.equipment.update(**COSTS)


@pytest.fixture
def truck(plant, monkeypatch):
    stop_the_clock(monkeypatch)
    store(plant, as_csv(ROWS))
    return plant.equipment.get(code="T-1")


@pytest.fixture
def van(plant, monkeypatch):
    """200 km a day, on a meter that was replaced. Its last job, on 1 March, is at 30,000."""
    stop_the_clock(monkeypatch)
    last = datetime.date(2024, 3, 1)
    readings = {250: 90_000, 200: 100_000, 150: 110_000, 100: 10_000, 50: 20_000, 0: 30_000}
    rows = [
        ["V", "", last - datetime.timedelta(days), "Corrective", 9, "", reading]
        for days, reading in readings.items()
    ]
    rows[-1][3] = "Replacement"
    store(plant, as_csv(rows))
    return plant.equipment.get()


def text(client, route, *ids):
    response = client.get(reverse(route, args=ids))
    assert response.status_code == 200
    return re.sub(r"\s", " ", response.text)


def drive_faster(plant, code):
    reading = max(row[-1] for row in ROWS if row[0] == code) + 90_000
    store(plant, as_csv([[code, "Trucks", "2024-03-01 08:00", "Corrective", 6, 5000, reading]]))


def test_the_odometer_of_the_misread_file_is_read_unaided():
    path, printed = ROOT / "tests/data/misreads/odometer.csv", io.StringIO()
    call_command("analyze", path, "--json", stdout=printed)
    (found,) = json.loads(printed.getvalue())["equipment"]
    assert found["mtbf"] == pytest.approx(190 * 24 / 4)
    assert (found["usage"]["unit"], found["usage"]["mtbf"]) == ("km", 32_000 / 4)


def test_a_job_is_due_at_a_reading_of_the_present_meter_and_on_a_date(signed_in, plant, van):
    post_decision(signed_in, van, choice="overridden", interval="8000", unit="km", reason="Maker")
    (job,) = schedule_of(plant_plan(plant))
    assert job.due_reading == pytest.approx(38_000)
    assert abs(job.due - datetime.date(2024, 4, 10)).days <= 1  # 40 days later
    assert "at 38,000 km on the meter" in text(signed_in, "plan_calendar", plant.pk)
    signed_in.cookies["django_language"] = "fr"
    assert "à 38 000 km au compteur" in text(signed_in, "plan_calendar", plant.pk)


def test_a_job_left_out_of_the_history_counts_from_its_own_reading(
    signed_in, plant, van, monkeypatch
):
    post_decision(signed_in, van, choice="overridden", interval="8000", unit="km", reason="Maker")
    later = datetime.datetime(2024, 6, 3, 12, tzinfo=datetime.UTC)
    monkeypatch.setattr("django.utils.timezone.now", lambda: later)
    signed_in.force_login(plant.memberships.get().user)
    url = reverse("plan_done", args=[plant.pk, van.pk])
    assert "Meter reading (km)" in signed_in.get(url).text
    signed_in.post(url, {"done_on": "2024-06-03", "meter": "39500", "held": "on"})
    assert schedule_of(plant_plan(plant))[0].due_reading == pytest.approx(47_500)


def test_a_decided_interval_keeps_its_kilometres_when_the_rate_changes(plant, truck, engineer):
    assert all(re.match(r"\d+,000\skm", one.label) for one in roundings(line_for(truck)))
    accept_all(plant_plan(plant), engineer)
    before = {each["code"]: each for each in plan_records(plant_plan(plant))}["T-1"]
    drive_faster(plant, "T-1")
    after = {each["code"]: each for each in plan_records(plant_plan(plant))}["T-1"]
    assert after["usage"]["period"] == pytest.approx(18_000)
    assert before["usage"]["advised_period"] == pytest.approx(17_150, abs=50)
    assert after["period"] < 0.99 * before["period"]


def test_a_familys_interval_is_the_same_distance_for_each_truck(signed_in, plant, truck):
    url = reverse("equipment_tab", args=[plant.pk, truck.pk, "maintenance"])
    signed_in.post(url, {"today": "700", "save": "machine"})
    signed_in.post(url, {"today_km": "25000", "save": "family"})
    drive_faster(plant, "T-1")
    cases = [line.case for line in plant_plan(plant).everything]
    assert [case.today / case.unit.hours for case in cases] == pytest.approx([25_000] * 2)
    assert cases[0].today != pytest.approx(cases[1].today, rel=0.2)
    assert PolicyChoice.objects.get(equipment=None).terms == {"today_km": 25_000}


@pytest.mark.tour
def test_each_truck_shows_its_own_kilometres_on_the_overview_and_in_a_report(
    signed_in, plant, truck, tmp_path
):
    (source := tmp_path / "trucks.csv").write_bytes(as_csv(ROWS))
    options = "--output", tmp_path / "r.html", "--preventive-cost", "500"
    call_command("report", source, *options, stdout=io.StringIO())
    report, overview = (tmp_path / "r.html").read_text(), text(signed_in, "overview", plant.pk)
    token = ApiToken(plant=plant, issuer=plant.memberships.get().user, role=Role.VIEWER).issue()
    url, headers = f"/api/v1/plants/{plant.pk}/indicators", {"Authorization": f"Bearer {token}"}
    items = signed_in.get(url, headers=headers).json()["items"]
    assert "MTBF (km)" in report
    assert "T* (km)" in report
    for item in items:
        readings = [row[-1] for row in ROWS if row[0] == item["code"]]
        observed = (readings[-1] - readings[0]) / (len(readings) - 1)
        # The distance since its last failure adds less than one life.
        assert observed - 1 <= item["usage"]["mtbf"] < observed * (1 + 2 / len(readings))
        shown = f"{item['usage']['mtbf']:,.0f}"
        assert shown in report
        assert f"{shown} km" in overview


def test_the_api_takes_readings_with_their_unit(client, plant, engineer):
    token = ApiToken(plant=plant, issuer=engineer, role=Role.EDITOR).issue()
    url, headers = f"/api/v1/plants/{plant.pk}", {"Authorization": f"Bearer {token}"}
    for day, unit in (1, "km"), (2, None), (3, "cycles"):
        row = {"equipment": "A", "kind": "corrective", "start": f"2024-03-0{day}", "meter": day}
        rows = [row | {"meter_unit": unit}]
        answer = client.post(f"{url}/interventions", rows, "application/json", headers=headers)
        assert answer.json()["other_unit"] == (unit == "cycles")
    items = client.get(f"{url}/interventions", headers=headers).json()["items"]
    assert [(item["meter"], item["meter_unit"]) for item in items] == [
        (1, "km"),
        (2, "km"),
        (None, "km"),
    ]


@pytest.mark.tour
@pytest.mark.parametrize("language", ["en", "fr"])
def test_every_page_opens_on_meters_and_on_bare_lists(signed_in, plant, truck, engineer, language):
    lives = [(1000 * n, 3) for n in (31, 48, 22, 39, 44, 35, 52, 28, 41, 37, 33, 46)]
    store(plant, as_csv(lives, ["TBF (cycles)", "TTR (h)"]), "PRESS")
    store(plant, as_csv([["PUMP", "", *row[2:6]] for row in ROWS], HEADINGS[:6]))
    accept_all(plant_plan(plant), engineer)
    signed_in.cookies["django_language"] = language
    pages = [
        text(signed_in, route, plant.pk)
        for route in (
            "overview",
            "plan",
            "plan_advice",
            "plan_calendar",
            "risk",
            "compare",
            "pareto",
        )
    ]
    for machine in plant.equipment.exclude(code="PUMP"):
        pages += [
            text(signed_in, "equipment_tab", plant.pk, machine.pk, tab.slug) for tab in all_tabs()
        ]
        pages.append(text(signed_in, "plan_decision", plant.pk, machine.pk))
        unit = "cycles" if machine.code == "PRESS" else "km"
        assert re.search(rf"\d {unit}", pages[-1])
    assert {"en": "Rate of use unknown", "fr": "Utilisation journalière inconnue"}[
        language
    ] in pages[4]  # the risk
    assert not any(re.search(r"\bnan\b", page) for page in pages)
