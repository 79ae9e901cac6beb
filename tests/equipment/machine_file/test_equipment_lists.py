"""The machine file's fields, in equipment lists and in a merge."""

import datetime

import pytest
from django.urls import reverse

from equipment._machine_file import FILE_FIELDS, characteristics_in, modifications_in
from equipment.importing.registers import content_of, read_equipment_list
from equipment.models import Plant
from equipment.quality.merging import merge
from equipment.storing.batches import new_batch, store_batch
from equipment.storing.profiles import read_batch
from equipment.storing.undo import undo
from tests.documents import attach
from tests.equipment.storing.logs import correct, counts, csv, last_batch, load

FILE = {
    "maker": "=Sulzer",
    "model": "CPT 32",
    "serial_number": "00417",
    "safety_criticality": "high",
    "environment_criticality": "low",
    "production_criticality": "medium",
    "characteristics": "Débit : 1 200,5 m³/h\nSeal: mechanical; double",
    "special_tools": "\n".join(f"Puller no. {number}" for number in range(30)),
    "spare_parts": "Bearing 6309 × 2",
    "modifications": "2024-03-18 Seal changed\n2023-01-05 Guard added",
}


def file_in(plant, code="P-1"):
    return plant.equipment.values(*FILE_FIELDS).get(code=code)


@pytest.mark.parametrize(("language", "form"), [("en", "xlsx"), ("fr", "csv")])
def test_an_export_reads_back_unchanged(signed_in, plant, add_machine, language, form):
    add_machine("P-1", **FILE), add_machine("P-2")
    url = reverse("equipment_export", args=[plant.pk])
    data = b"".join(signed_in.get(url, {"form": form}, headers={"Accept-Language": language}))
    copy = Plant.objects.create(name="Copy")
    for into, expected in ((copy, (2, 0, 0)), (plant, (0, 0, 2))):
        batch = new_batch(into, f"list.{form}", data)
        assert counts(store_batch(batch, read_batch(batch, data))) == expected
    assert file_in(copy) == FILE
    assert not any(file_in(copy, "P-2").values())


def test_a_french_register_gives_nameplate_criticality_and_characteristics():
    data = csv(
        "Code équipement;Désignation;Marque;Modèle;N° de série;Criticité;Puissance (kW);PDR",
        "P-1;Pompe;KSB;Etanorm;0042;A;7,5;Garniture",
        "P-2;Ventilateur;;;;faible;;",
    )
    assert content_of(data) == "equipment"
    reading = read_equipment_list(data, "")
    first, second = reading.rows[list(FILE_FIELDS)].to_dict("records")
    assert {name: value for name, value in first.items() if value} == {
        "maker": "KSB",
        "model": "Etanorm",
        "serial_number": "0042",
        "production_criticality": "high",
        "characteristics": "Puissance: 7,5 kW",
        "spare_parts": "Garniture",
    }
    assert set(second.values()) == {"", "low"}
    assert "The column “Criticité” is taken for “Production criticality”." in reading.assumptions


def test_a_criticality_given_as_a_number_is_not_guessed():
    reading = read_equipment_list(csv("Equipment,Safety criticality", "P-1,1", "P-2,High"), "")
    assert reading.rows["safety_criticality"].tolist() == ["", "high"]
    assert [(each.row, each.value) for each in reading.problems] == [(2, "1")]


def test_a_list_without_these_columns_leaves_them_and_an_undo_restores_them(plant):
    load(plant, "Equipment,Maker,Special tools", "P-1,KSB,Puller", content="equipment")
    before = file_in(plant)
    load(plant, "Equipment,Family", "P-1,Pumps", content="equipment")
    assert file_in(plant) == before
    load(plant, "Equipment,Maker,Safety criticality", "P-1,Sulzer,B", content="equipment")
    assert file_in(plant) == before | {"maker": "Sulzer", "safety_criticality": "medium"}
    undo(last_batch())
    assert file_in(plant) == before


def test_an_undo_keeps_a_machine_whose_file_was_filled_in_since(plant):
    load(plant, "Equipment,Maker", "P-1,KSB", "P-2,KSB", "P-3,KSB", content="equipment")
    correct(plant.equipment.get(code="P-1"), serial_number="7")
    attach(plant.equipment.get(code="P-2"))
    undo(last_batch())
    assert [machine.code for machine in plant.equipment.all()] == ["P-1", "P-2"]


def test_a_merge_loses_nothing_of_either_file(plant, add_machine):
    attach(add_machine("P1", **FILE), "manual.pdf", "manual", b"%PDF")
    own = {"serial_number": "9", "spare_parts": "Seal", "environment_criticality": "high"}
    kept = add_machine("P-1", safety_criticality="low", **own)
    merge(plant, "equipment", "P1", "P-1")
    assert file_in(plant) == FILE | own | {
        "spare_parts": "Seal\nBearing 6309 × 2",
        "characteristics": FILE["characteristics"] + "\nSerial number (P1): 00417",
    }
    assert kept.documents.get().file() == b"%PDF"


def test_lines_give_units_and_dates_only_where_they_have_them():
    read = characteristics_in(FILE["characteristics"] + "\nBearing: 6309 2RS\nATEX")
    assert [(each.name, each.value, each.unit) for each in read] == [
        ("Débit", "1 200,5", "m³/h"),
        ("Seal", "mechanical; double", ""),
        ("Bearing", "6309 2RS", ""),
        ("ATEX", "", ""),
    ]
    dated = modifications_in("2023-02-30 No such day\n2023-01-05: Guard")
    assert [each.day for each in dated] == [datetime.date(2023, 1, 5), None]
