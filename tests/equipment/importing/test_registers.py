import pytest

from equipment.importing import content_of, read_equipment_list, read_meter_readings
from equipment.importing.roles import CODED_ROLES
from equipment.models.equipment import Clock, Unit
from tests.equipment.importing.files import places

MACHINES = """Code;Désignation;Famille;Parent;Date de mise en service;Localisation;Coût correctif
U1;Usine;;;01/01/2000;Nord;
007;Pompe;Pompes;u1;13/05/1975;Nord;1 200,50
P2;Ventilateur;pompes;P3;;Nord;
P3;Moteur;;P2;;Nord;
P4;Palier;;P3;;Nord;
p4;Palier bis;;;;Nord;
""".encode()
METERS = b"Asset,Reading date,Hour meter\nA,2024-01-13,1200\nA,2024-02-13,100\nA,2024-03-13,\n"


def test_an_equipment_list_keeps_its_tree_without_loops_or_doubles():
    reading = read_equipment_list(MACHINES, "list.csv")
    assert list(reading.rows["parent"]) == ["", "U1", "", "", "P3"]
    assert places(reading) == [(4, "Parent", False), (5, "Parent", False), (7, "Code", True)]
    pump = reading.rows.iloc[1]
    assert (pump["equipment"], pump["equipment_name"], pump["family"]) == ("007", "Pompe", "Pompes")
    assert (pump["commissioned"].year, pump["corrective_cost"]) == (1975, 1200.5)


def test_a_meter_that_falls_is_reported_and_a_missing_reading_rejected():
    reading = read_meter_readings(METERS, "meters.csv")
    assert list(reading.rows["meter"]) == [1200, 100]
    assert places(reading) == [(3, "Hour meter", False), (4, "Hour meter", True)]


@pytest.mark.parametrize(
    ("data", "content"),
    [
        (MACHINES, "equipment"),
        (b"Code,Name\nA,Pump\nB,Fan", "equipment"),
        (METERS, "meters"),
        (b"Asset,Date,Meter,Downtime\nA,2024-01-13,1200,2", "history"),
        (b"Asset,Date\nA,2024-01-13", "history"),
        (b"TBF\n1\n2", "history"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_a_file_holds_is_told_by_its_columns(data, content):
    assert content_of(data) == content


def test_a_list_takes_the_clocks_and_units_of_a_machine_and_names_them_for_any_other():
    assert set(CODED_ROLES["life_clock"]) == set(Clock.values) - {""}
    assert set(CODED_ROLES["life_unit"]) == set(Unit.values)
    reading = read_equipment_list(b"Equipment,Lives shown in\nP-1,D\nP-2,weeks\n", "list")
    assert reading.rows["life_unit"].tolist() == ["d", ""]
    assert [(each.row, each.message) for each in reading.problems] == [
        (3, "Write one of these: h, d, min. It is left empty.")
    ]


def test_the_unit_of_the_first_machine_does_not_make_its_row_a_heading():
    data = b"Equipment,Family,Lives shown in\nP-1,Family 3,h\nP-2,Family 3,d\n"
    assert read_equipment_list(data, "list").rows["equipment"].tolist() == ["P-1", "P-2"]
