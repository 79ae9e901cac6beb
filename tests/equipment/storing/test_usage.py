"""A machine's meter stays in one unit, whatever files come."""

import io

import pytest
from django.core.management import call_command
from django.urls import reverse
from django.utils import translation

from equipment.importing import read_equipment_list, read_history, read_meter_readings
from equipment.models import Content, MeterReading, Plant
from equipment.storing import store_reading
from equipment.storing.sentences import outcome_sentences
from equipment.storing.undo import undo


def store(plant, heading, *rows):
    data = "\n".join([f"Equipment,Date,Type,{heading}", *rows]).encode()
    return store_reading(plant, read_history(data, "a.csv"), "a.csv", data)


def readings(plant):
    return list(plant.interventions.order_by("start").values_list("meter", flat=True))


def test_miles_are_stored_as_the_kilometres_of_their_machine(plant):
    store(plant, "Odometer (km)", "A,2025-01-13,Corrective,1000")
    store(plant, "Odometer (miles)", "A,2025-02-13,Corrective,1000")
    assert plant.equipment.get().meter_unit == "km"
    assert readings(plant) == pytest.approx([1000, 1609.344])


def test_a_file_that_states_no_unit_leaves_the_machine_its_own(plant):
    store(plant, "Odometer (km)", "A,2025-01-13,Corrective,1000")
    store(plant, "Meter", "A,2025-02-13,Corrective,1200")
    assert (plant.equipment.get().meter_unit, readings(plant)) == ("km", [1000, 1200])


def test_kilometres_never_join_the_readings_of_an_hour_meter(plant):
    store(plant, "Hour meter", "A,2025-01-13,Corrective,2100")
    outcome = store(plant, "Odometer (km)", "A,2025-02-13,Corrective,89000")
    assert (plant.equipment.get().meter_unit, readings(plant)) == ("h", [2100, None])
    assert (
        "On 1 row, the meter reading or TBF is left out"
        in outcome_sentences(outcome.counts(), "merge")[0]
    )


def test_an_odometer_once_stored_as_hours_takes_its_unit_until_the_import_is_undone(plant):
    store(plant, "Meter", "A,2025-01-13,Corrective,81000")
    outcome = store(plant, "Odometer (km)", "A,2025-02-13,Corrective,89000")
    assert (plant.equipment.get().meter_unit, outcome.relabelled) == ("km", 1)
    undo(plant.batches.latest("pk"))
    assert plant.equipment.get().meter_unit == "h"


def test_readings_alone_give_a_machine_its_unit_and_are_held_to_it(plant):
    for data in b"Equipment,Date,Cycles\nA,2025-01-13,900", b"Equipment,Date,Km\nA,2025-02-13,950":
        outcome = store_reading(plant, read_meter_readings(data, ""), "", content=Content.METERS)
    assert (plant.equipment.get().meter_unit, outcome.other_unit) == ("cycles", 1)
    assert MeterReading.objects.get().value == 900


@pytest.mark.parametrize("language", ["en", "fr"])
def test_exports_read_back_with_their_units(plant, language, monkeypatch, tmp_path):
    monkeypatch.setattr("fmdsite.database.call_command", lambda *args, **options: None)
    store(plant, "Meter", "A,2025-01-13,Corrective,81000 km", "B,2025-01-14,Corrective,70 h")
    for code, data in ("C", b"TBF (cycles)\n6700\n9120"), ("D", b"TBF (min)\n90\n30"):
        store_reading(plant, read_history(data, code), code)

    def exported(name, content):
        options = "--plant", name, "--content", content, "--output", tmp_path / "export.csv"
        with translation.override(language):
            call_command("export_history", *options, stdout=io.StringIO())
        return (tmp_path / "export.csv").read_bytes()

    expected = [("A", "km", "h"), ("B", "h", "h"), ("C", "h", "cycles"), ("D", "h", "h")]
    for content, read in ("history", read_history), ("equipment", read_equipment_list):
        data, again = exported(plant.name, content), Plant.objects.create(name=content)
        store_reading(again, read(data, ""), "", content=content)
        assert list(again.equipment.values_list("code", "meter_unit", "tbf_unit")) == expected
        assert exported(content, content) == data
        assert b"TBF (h)" not in data


def test_machines_in_two_units_are_not_merged(plant, signed_in):
    store(plant, "Meter", "A,2025-01-13,Corrective,81000 km", "B,2025-01-14,Corrective,70 h")
    plant.equipment.create(code="C")
    url = reverse("quality_merge", args=[plant.pk])
    assert "not in one unit" in signed_in.post(url, {"old": "A", "kept": "B"}).text
    signed_in.post(url, {"old": "A", "kept": "C"})
    assert dict(plant.equipment.values_list("code", "meter_unit")) == {"B": "h", "C": "km"}
