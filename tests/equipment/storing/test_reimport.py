import datetime

import pandas as pd
import pytest

from equipment.models import ImportBatch, Intervention
from equipment.resources import BulkResource
from equipment.storing import OpenQuestions, push_rows
from tests.equipment.storing.logs import LOGBOOK, ORDERS, correct, counts, held, load

JANUARY = ["W1,P-1,2024-01-10,2,Seal", "W2,P-2,2024-01-20,3,Belt", "W3,P-1,2024-01-30,4,Motor"]
UNNUMBERED = [line.partition(",")[2] for line in JANUARY]


def test_an_overlapping_export_adds_the_new_orders_and_updates_the_changed(plant):
    load(plant, ORDERS, *JANUARY)
    outcome = load(plant, ORDERS, JANUARY[1], "W3,P-1,2024-01-30,9,Motor", "W4,P-3,2024-02-15,1,")
    assert counts(outcome) == (1, 1, 1)
    assert outcome.updates == ((3, "P-1", "downtime", 4, 9),)
    assert outcome.new_equipment == ("P-3",)
    assert held(plant, "work_order", "downtime") == [("W1", 2), ("W2", 3), ("W3", 9), ("W4", 1)]


def test_an_order_is_followed_to_another_date_or_another_machine(plant):
    load(plant, ORDERS, *JANUARY)
    outcome = load(plant, ORDERS, "W1,P-1,2024-02-14,2,", "W2,P-9,2024-01-20,3,Belt", JANUARY[2])
    assert counts(outcome) == (0, 2, 1)
    assert held(plant, "equipment__code", "start__month") == [("P-1", 2), ("P-9", 1), ("P-1", 1)]


def test_one_order_on_two_machines_in_two_files_is_two_rows(plant):
    load(plant, ORDERS, JANUARY[0])
    assert counts(load(plant, ORDERS, "W1,P-2,2024-01-10,2,Seal")) == (1, 0, 0)


@pytest.mark.parametrize("later", ["2025-01", "2024-02"])
def test_a_logbook_that_numbers_its_rows_from_one_again_overwrites_nothing(plant, later):
    load(plant, ORDERS, *(f"{n},P-1,2024-01-1{n},2,Leak" for n in (1, 2, 3)))
    outcome = load(plant, ORDERS, *(f"{n},P-1,{later}-1{n},5,Leak" for n in (1, 2, 3)))
    assert counts(outcome) == (3, 0, 0)


def test_with_no_work_order_a_row_is_known_by_its_machine_and_date(plant):
    load(plant, LOGBOOK, *UNNUMBERED)
    outcome = load(
        plant, LOGBOOK, "p-1,2024-01-30,4,Motor", "P-2,2024-01-20,8,Drive belt", "P-2,2024-02-20,3,"
    )
    assert counts(outcome) == (1, 1, 1)
    assert held(plant, "description") == ["Seal", "Drive belt", "Motor", ""]


def test_another_trades_log_of_the_same_day_is_other_work(plant):
    load(plant, LOGBOOK, *UNNUMBERED)
    assert counts(load(plant, LOGBOOK, "P-1,2024-01-10,1,Fuse")) == (1, 0, 0)


def test_exact_copies_are_kept_and_counted_one_for_one(plant):
    assert counts(load(plant, LOGBOOK, *UNNUMBERED, UNNUMBERED[0])) == (4, 0, 0)
    assert counts(load(plant, LOGBOOK, *UNNUMBERED, UNNUMBERED[0])) == (0, 0, 4)
    assert counts(load(plant, LOGBOOK, *UNNUMBERED, *UNNUMBERED[:1] * 2)) == (1, 0, 4)


def test_a_thinner_export_erases_nothing(plant):
    load(
        plant, "Work order,Equipment,Type,Date,Downtime (h)", "W1,P-1,Preventive,2024-01-20 08:30,2"
    )
    assert counts(load(plant, ORDERS, "W1,P-1,2024-01-20,,Greasing")) == (0, 1, 0)
    assert held(plant, "kind", "start__hour", "downtime") == [("preventive", 8, 2)]


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        ([100, 200, 300, 400, 500], [100, 200, 300, 400, 500]),
        ([500, 400, 300, 200, 100, 600], [100, 200, 300, 400, 500, 600]),
        ([400, 500, 200], [100, 200, 300, 400, 500, 200]),
        ([100, 250, 300, 400, 500], [100, 250, 300, 400, 500]),
        ([700, 200, 900], [100, 200, 300, 400, 500, 700, 200, 900]),
    ],
    ids=["same", "sorted and longer", "overlapping", "retyped", "equal by chance"],
)
def test_a_bare_list_is_known_as_a_list(plant, second, expected):
    load(plant, "TBF", "100", "200", "300", "400", "500")
    load(plant, "TBF", *map(str, second))
    assert held(plant, "tbf") == expected


def test_rows_that_only_look_alike_can_all_be_added(plant):
    load(plant, "TTR", "1", "2")
    assert counts(load(plant, "TTR", "1", "2", overlap="add")) == (2, 0, 0)


def test_a_correction_is_kept_and_reported_while_other_fields_are_updated(plant):
    load(plant, ORDERS, *JANUARY)
    correct(plant.interventions.get(work_order="W1"), downtime=2.5, excluded_reason="A test")
    later = [ORDERS, "W1,P-1,2024-01-10,7,Shaft seal"]
    outcome = load(plant, *later)
    assert outcome.corrections == ((2, "P-1", "downtime", 2.5, 7),)
    fields = ("downtime", "description", "excluded_reason")
    assert held(plant, *fields)[0] == (2.5, "Shaft seal", "A test")
    assert load(plant, *later, overlap="overwrite").corrected == 1
    assert held(plant, *fields)[0] == (7, "Shaft seal", "A test")
    assert load(plant, ORDERS, "W1,P-1,2024-01-10,8,").corrected == 0


def test_a_row_whose_date_and_machine_were_corrected_is_still_known(plant):
    load(plant, LOGBOOK, *UNNUMBERED)
    other = plant.equipment.get(code="P-2")
    row = plant.interventions.get(description="Seal")
    correct(row, start=datetime.datetime(2022, 5, 5), equipment=other)
    outcome = load(plant, LOGBOOK, *UNNUMBERED)
    assert (*counts(outcome), outcome.corrected) == (0, 0, 3, 1)


def test_what_was_deleted_by_hand_comes_back_only_on_request(plant):
    load(plant, LOGBOOK, *UNNUMBERED)
    plant.interventions.get(description="Seal").delete()
    plant.equipment.get(code="P-2").delete()
    outcome = load(plant, LOGBOOK, *UNNUMBERED)
    assert (outcome.created, outcome.deleted, plant.equipment.count()) == (0, 2, 1)
    assert counts(load(plant, LOGBOOK, *UNNUMBERED, overlap="overwrite")) == (2, 0, 1)
    assert load(plant, LOGBOOK, *UNNUMBERED).deleted == 0


def test_a_renamed_machine_keeps_its_rows(plant):
    load(plant, LOGBOOK, *UNNUMBERED)
    correct(plant.equipment.get(code="P-1"), code="PUMP")
    correct(plant.equipment.get(code="PUMP"), code="Feed pump")
    correct(plant.equipment.get(code="Feed pump"), code="FEED PUMP")
    assert counts(load(plant, LOGBOOK, *UNNUMBERED, "P-1,2024-03-15,1,")) == (1, 0, 3)
    assert plant.equipment.get(code="FEED PUMP").interventions.count() == 3


def test_a_breakdown_recorded_by_hand_is_completed_by_the_export(plant, add_machine):
    when = datetime.datetime(2024, 1, 20)
    Intervention(equipment=add_machine("P-1"), start=when, description="It leaks").save()
    assert counts(load(plant, ORDERS, "W1,P-1,2024-01-20,2,Seal")) == (0, 1, 0)
    assert held(plant, "work_order", "downtime", "description") == [("W1", 2, "It leaks")]


def test_a_label_takes_the_spelling_that_the_plant_has(plant):
    load(plant, "Equipment,Date,Cause", "P-1,2024-01-20,Défaut électrique")
    load(plant, "Equipment,Date,Cause", "P-1,2024-02-20,DEFAUT ELECTRIQUE")
    assert set(held(plant, "cause")) == {"Défaut électrique"}


def test_an_order_cancelled_since_the_last_export_stops_counting(plant):
    heading = "Work order,Equipment,Date,Status"
    load(plant, heading, "W1,P-1,2024-01-20,COMP", "W2,P-1,2024-01-25,COMP")
    outcome = load(plant, heading, "W1,P-1,2024-01-20,COMP", "W2,P-1,2024-01-25,CAN")
    assert outcome.cancelled == 1
    assert [bool(reason) for reason in held(plant, "excluded_reason")] == [False, True]
    correct(plant.interventions.get(work_order="W2"), excluded_reason="")
    next_year = ["W3,P-1,2025-01-20,COMP", "W1,P-1,2025-01-25,CAN"]
    assert load(plant, heading, *next_year).cancelled == 0
    assert load(plant, heading, "W1,P-1,2024-01-20,COMP", "W2,P-1,2024-01-25,CAN").cancelled == 0


def test_a_fault_while_writing_leaves_nothing(plant, monkeypatch):
    create = BulkResource.create

    def fail_after_the_rows(resource, *args):
        create(resource, *args)
        if resource.model is Intervention:
            raise OSError("disk full")

    monkeypatch.setattr(BulkResource, "create", fail_after_the_rows)
    with pytest.raises(OSError, match="disk full"):
        load(plant, ORDERS, *JANUARY)
    assert (plant.interventions.count(), plant.equipment.count()) == (0, 0)
    assert ImportBatch.objects.get().state == "draft"


def test_nothing_is_stored_while_a_question_is_open(plant):
    with pytest.raises(OpenQuestions):
        load(plant, LOGBOOK, "P-1,01/02/2024,2,", "P-1,03/04/2024,2,")
    assert not plant.interventions.exists()


def test_pushing_rows_again_changes_nothing_and_leaves_no_batch(plant):
    rows = pd.DataFrame({"equipment": ["P-1"], "work_order": "W1", "start": pd.Timestamp("2024")})
    assert counts(push_rows(plant, rows, "API")) == (1, 0, 0)
    assert counts(push_rows(plant, rows, "API")) == (0, 0, 1)
    assert plant.batches.count() == 1
    assert counts(push_rows(plant, rows.assign(start=pd.Timestamp("2020")), "API")) == (0, 1, 0)
