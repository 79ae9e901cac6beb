"""The database stamps each change, however it is written."""

import datetime

import pytest
from django.apps import apps
from django.core.management import call_command
from django.db import connection, transaction

from equipment.models import Intervention, Plant
from fmdsite.caching import Topic, machine_stamps, plant_stamp
from fmdsite.caching.triggers import WATCHED, stop_watching
from fmdsite.database import prepare_database

DAY, NOON = datetime.date(2020, 1, 1), datetime.datetime(2020, 1, 1, 12)
REQUIRED = {
    "code": "new",
    "first_day": DAY,
    "last_day": DAY,
    "day": DAY,
    "taken": NOON,
    "value": 1,
    "setup_cost": 1,
}


@pytest.mark.parametrize("table", WATCHED)
def test_adding_changing_and_deleting_a_row_each_give_a_new_stamp(table, plant, add_machine):
    model = next(model for model in apps.get_models() if model._meta.db_table == table)
    values = REQUIRED | {"plant": plant, "equipment": add_machine("A")}
    values["task"] = values["equipment"].tasks.create(name="Grease")
    values["intervention"] = values["equipment"].interventions.create(start=NOON)
    values = {
        field.name: values[field.name] for field in model._meta.fields if field.name in values
    }
    other, topic = Plant.objects.create(name="Other"), WATCHED[table][0]
    untouched, seen = plant_stamp(other), [plant_stamp(plant, topic)]
    row = model.objects.bulk_create([model(**values)])[0]
    seen.append(plant_stamp(plant, topic))
    with connection.cursor() as cursor:
        for change in (f"UPDATE {table} SET id = id", f"DELETE FROM {table}"):
            cursor.execute(f"{change} WHERE id = %s", [row.pk])
            seen.append(plant_stamp(plant, topic))
    assert len(set(seen)) == 4
    assert plant_stamp(other) == untouched


def test_a_row_that_moves_stamps_both_its_machines_and_no_other(plant, add_machine):
    old, new, _other = (add_machine(code, [10]) for code in "ABC")
    before = machine_stamps(plant, Topic.ROWS)
    old.interventions.update(equipment=new)
    after = machine_stamps(plant, Topic.ROWS)
    assert {machine for machine in after if after[machine] != before[machine]} == {old.pk, new.pk}


def test_the_stamp_of_a_change_that_was_rolled_back_is_not_given_again(plant, add_machine):
    add_machine("A", [10])
    before = plant_stamp(plant)
    with transaction.atomic():
        Intervention.objects.update(downtime=1)
        abandoned = plant_stamp(plant)
        transaction.set_rollback(True)
    assert plant_stamp(plant) == before
    Intervention.objects.update(downtime=2)
    assert plant_stamp(plant) not in (before, abandoned)


def test_emptying_the_tables_changes_the_stamp(transactional_db, plant, add_machine):
    add_machine("A", [10])
    before = plant_stamp(plant, Topic.ROWS)
    call_command("flush", interactive=False)
    assert plant_stamp(plant, Topic.ROWS) != before


def test_a_database_without_triggers_gets_them_at_the_next_start(
    transactional_db, plant, add_machine
):
    machine = add_machine("A", [10])
    before = plant_stamp(plant, Topic.ROWS)
    stop_watching("default", plan=["an interrupted upgrade"])
    machine.interventions.update(downtime=1)
    prepare_database()
    started = plant_stamp(plant, Topic.ROWS)
    machine.interventions.update(downtime=2)
    assert len({before, started, plant_stamp(plant, Topic.ROWS)}) == 3
