from equipment.models import MeterReading
from equipment.storing.undo import undo
from tests.equipment.storing.logs import ORDERS, correct, counts, held, last_batch, load

FIRST = [ORDERS, "W1,P-1,2024-01-15,2,Seal", "W2,P-1,2024-01-20,3,Belt"]
SECOND = [ORDERS, "W1,P-1,2024-01-16 10:30,5,Seal", "W2,P-2,2024-01-20,6,", "W3,P-3,2024-02-20,1,"]
TREE = ["Code,Name,Parent equipment,Commissioning date", "P-1,Pump,L-1,2015-03-20", "L-1,Line,,"]


def test_undoing_puts_back_every_field_of_every_row(plant):
    load(plant, *FIRST)
    before = list(plant.interventions.order_by("pk").values()), list(plant.equipment.values())
    assert counts(load(plant, *SECOND)) == (1, 2, 0)
    assert undo(last_batch())
    assert (
        list(plant.interventions.order_by("pk").values()),
        list(plant.equipment.values()),
    ) == before
    assert not undo(last_batch())


def test_what_was_typed_since_survives_an_undo(plant):
    load(plant, *FIRST)
    load(plant, *SECOND)
    correct(plant.interventions.get(work_order="W1"), downtime=4.5)
    correct(plant.equipment.get(code="P-3"), corrective_cost=900)
    undo(last_batch())
    assert held(plant, "downtime", "start__day") == [(4.5, 15), (3, 20)]
    assert [machine.code for machine in plant.equipment.all()] == ["P-1", "P-3"]


def test_an_import_whose_rows_a_later_one_holds_is_undone_after_it(plant):
    load(plant, *FIRST)
    first = last_batch()
    load(plant, *SECOND)
    assert not undo(first)
    assert undo(last_batch())
    assert undo(first)
    assert not plant.equipment.exists()
    assert counts(load(plant, *FIRST)) == (2, 0, 0)


def test_an_equipment_list_builds_the_tree_and_can_be_undone(plant):
    load(plant, *FIRST)
    assert counts(load(plant, *TREE)) == (1, 1, 0)
    pump = plant.equipment.get(code="P-1")
    assert (pump.name, pump.parent.name, str(pump.commissioned)) == ("Pump", "Line", "2015-03-20")
    undo(last_batch())
    assert list(plant.equipment.values_list("code", "name", "parent")) == [("P-1", "", None)]


def test_a_later_list_updates_what_a_list_said_but_not_what_was_typed(plant):
    load(plant, *TREE)
    correct(plant.equipment.get(code="L-1"), name="Bottling line")
    outcome = load(plant, TREE[0], "P-1,Feed pump,L-1,2016-03-20", TREE[2])
    assert (*counts(outcome), outcome.corrected) == (0, 1, 1, 1)
    assert [machine.name for machine in plant.equipment.all()] == ["Bottling line", "Feed pump"]


def test_a_later_list_cannot_close_a_loop_in_the_tree(plant):
    load(plant, *TREE)
    load(plant, TREE[0], "L-1,Line,P-1,", "P-2,Spare,L-1,")
    assert plant.equipment.get(code="L-1").parent is None


def test_meter_readings_are_added_once_updated_and_undone(plant):
    heading = "Equipment,Date,Meter reading"
    load(plant, heading, "P-1,2024-01-15,100", "P-1,2024-02-15,400")
    assert counts(load(plant, heading, "P-1,2024-02-15,410", "P-1,2024-03-15,800")) == (1, 1, 0)
    values = MeterReading.objects.order_by("taken").values_list("value", flat=True)
    assert list(values) == [100, 410, 800]
    undo(last_batch())
    assert list(values.all()) == [100, 400]
    assert not plant.interventions.exists()


def test_a_plant_is_deleted_with_its_imports(plant):
    load(plant, *FIRST)
    plant.delete()
    assert last_batch() is None
