"""Listing and editing the record, as an engineer does."""

import datetime
import re

import pytest
from django.urls import reverse

from equipment.models import Equipment, Intervention, Plant


@pytest.fixture
def pump(add_machine):
    return add_machine("P-101", name="Pompe à eau", family="Pumps")


@pytest.fixture
def post(signed_in, plant):
    def send(route, *ids, **fields):
        return signed_in.post(reverse(route, args=[plant.pk, *ids]), fields)

    return send


@pytest.fixture
def listed(signed_in, plant):
    def records(route, **query):
        table = signed_in.get(reverse(route, args=[plant.pk]), query).context["table"]
        if route == "equipment_list":
            return [plant.equipment.get(pk=row.record["id"]) for row in table.page]
        return [row.record for row in table.page]

    return records


def add_row(machine, day=1, **fields):
    start = datetime.datetime(2024, 3, day)
    return Intervention.objects.create(equipment=machine, **{"start": start, **fields})


def test_a_breakdown_needs_only_a_machine_and_a_date(post, pump):
    post("breakdown", equipment="p-101", stopped_day="2024-03-05")
    row = pump.interventions.get()
    assert (row.start, row.start_timed) == (datetime.datetime(2024, 3, 5), False)
    assert (row.kind, row.downtime) == ("corrective", None)


def test_a_breakdown_is_typed_the_french_way(signed_in, post, pump, settings):
    signed_in.cookies[settings.LANGUAGE_COOKIE_NAME] = "fr"
    typed = {"stopped_time": "02:30", "downtime": "1,5", "total_cost": "12 500,75"}
    post("breakdown", equipment="P-101", stopped_day="2024-03-31", **typed)
    row = pump.interventions.get()
    assert (row.start, row.start_timed) == (datetime.datetime(2024, 3, 31, 2, 30), True)
    assert (row.downtime, row.total_cost) == (1.5, 12500.75)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"restarted_day": "2024-03-04"}, "The end is before the start"),
        ({"downtime": "-2"}, "cannot be negative"),
        ({"downtime": "nan"}, "Enter a number"),
        ({"total_cost": "1,200"}, "Type 1200 or 1.200"),
        ({"equipment": "P-999"}, "No equipment has the code “P-999”"),
        ({"stopped_day": ""}, "Give the date of the intervention"),
        ({"stopped_day": "0024-03-05"}, "Check the year"),
        ({"stopped_day": "", "stopped_time": "10:00"}, "Give the date too"),
    ],
)
def test_a_faulty_intervention_is_refused_with_its_cause(post, pump, typed, message):
    fields = {"equipment": "P-101", "kind": "corrective", "count": 1, "stopped_day": "2024-03-05"}
    assert message in post("intervention_add", **fields | typed).text
    assert not Intervention.objects.exists()


def test_opening_a_row_shows_its_seconds_and_every_digit(signed_in, pump):
    start = datetime.datetime(2024, 3, 5, 5, 22, 30)
    row = add_row(pump, start=start, start_timed=True, total_cost=96146278.31)
    page = signed_in.get(row.get_absolute_url()).text
    assert 'value="05:22:30"' in page
    assert 'value="96146278.31"' in page


def test_the_search_ignores_case_and_accents(listed, pump):
    wanted = add_row(pump, cause="Défaut ÉLECTRIQUE (HF)")
    add_row(pump, cause="Fuite")
    assert listed("intervention_list", q="electrique defaut (hf)") == [wanted]
    assert listed("equipment_list", q="pompe a") == [pump]


@pytest.mark.parametrize("sign", ["*", "?", "[", "]", "[a]", "^", "%", "_", ".", "\\", "ß", "Ж"])
def test_a_sign_in_the_search_stands_for_itself(listed, pump, sign):
    wanted = add_row(pump, cause=f"x{sign}y")
    add_row(pump, cause="xay")
    assert listed("intervention_list", q=f"x{sign}y".replace("Ж", "ж")) == [wanted]


def test_a_large_plant_offers_the_codes_that_match_what_is_typed(signed_in, plant):
    codes = [f"M{number:03}" for number in range(300)]
    Equipment.objects.bulk_create(Equipment(plant=plant, code=code, key=code) for code in codes)
    url = reverse("equipment_suggestions", args=[plant.pk])
    page = signed_in.get(reverse("breakdown", args=[plant.pk])).text
    assert url in page
    assert "M299" not in page
    assert re.findall('value="(.*?)"', signed_in.get(url, {"equipment": "m29"}).text) == codes[290:]


def test_the_history_filters_by_dates_inclusive_and_by_any_spelling_of_a_cause(listed, pump):
    rows = [add_row(pump, day, cause=cause) for day, cause in enumerate(("Usé", "use", "x", ""), 1)]
    assert listed("intervention_list", since="2024-03-02", until="2024-03-03") == [rows[2], rows[1]]
    assert listed("intervention_list", cause="USE", sort="start") == rows[:2]
    assert listed("intervention_list", without="cause") == [rows[3]]


def test_the_history_sorts_by_downtime_whether_stated_or_from_its_dates(listed, pump):
    unknown, short, long = add_row(pump), add_row(pump, downtime=1), add_row(pump, downtime=9)
    end = datetime.datetime(2024, 3, 1, 5)
    middle = add_row(pump, start_timed=True, end=end, end_timed=True)
    assert listed("intervention_list", sort="-recorded_downtime") == [long, middle, short, unknown]


def test_equipment_is_listed_as_a_tree_and_filtered_by_state(listed, add_machine):
    line, other = add_machine("L1"), add_machine("L2", retired=datetime.date(2020, 1, 1))
    part = add_machine("Z", parent=line)
    assert listed("equipment_list") == [line, part, other]
    assert listed("equipment_list", in_service="no") == [other]
    assert listed("equipment_list", in_service="yes") == [line, part]
    assert listed("equipment_list", in_service="", sort="-code") == [part, other, line]


def test_a_code_cannot_be_used_twice_in_any_spelling(post, pump):
    assert "P-101 already exists" in post("equipment_add", code="p-101", unit="h").text


def test_a_machine_cannot_be_put_under_its_own_part(post, pump, add_machine):
    add_machine("Seal", parent=pump)
    page = post("equipment_edit", pump.pk, code="P-101", unit="h", parent="Seal")
    assert "cannot be part of itself" in page.text


def test_deleting_a_machine_takes_its_rows_and_keeps_its_parts(post, add_machine):
    machine = add_machine("M", [10, 20])
    part = add_machine("Part", parent=machine)
    post("equipment_delete", machine.pk)
    assert list(Equipment.objects.all()) == [part]
    assert not Intervention.objects.exists()


def test_a_plant_that_rests_on_friday_keeps_its_calendar(post, plant):
    fields = {"name": "North works", "time_zone": "Africa/Algiers", "day_start": "07:30"}
    post("plant_edit", **fields, hours_per_day="8", weekdays=[0, 1, 2, 3, 5, 6])
    calendar = Plant.objects.get().calendar()
    assert (calendar.weekdays, calendar.hours_per_day, calendar.day_start) == ("1111011", 8, 7.5)


def test_the_search_box_goes_straight_to_a_machine(signed_in, plant, pump):
    found = signed_in.get(reverse("search", args=[plant.pk]), {"q": "p-101"})
    assert found.url == pump.get_absolute_url()


def test_a_name_with_markup_stays_text(signed_in, plant, add_machine):
    machine = add_machine("<b>x</b>", [10, 20])
    add_machine("other", [10])
    for route in ("equipment_list", "intervention_list", "overview", "pareto"):
        page = signed_in.get(reverse(route, args=[plant.pk])).text
        assert "&lt;b&gt;x&lt;/b&gt;" in page
        assert "<b>x</b>" not in page
        assert r"\u003Cb\u003Ex" not in page  # as a chart's JSON would hold the tag
    assert "<b>x</b>" not in signed_in.get(machine.get_absolute_url()).text
