"""Columns and files that look like what they are not."""

import pytest

from equipment.importing import UnreadableFile, content_of
from tests.equipment.importing.files import log, read, roles

STOPS = "Machine;Start;End\nA;45300.25;45300.5\nA;45310.5;45310.75\n"
UNKNOWN = """연번,년도,월,일,설비,분
1,2024,1,15,R1,120
2,2024,1,28,R2,60
3,2024,2,14,R1,180
4,2024,3,3,R2,240
5,2024,3,21,R1,90
"""


def test_a_rare_stop_between_two_whole_serials_runs_from_midnight_to_midnight():
    reading = read(STOPS + "A;45320;45322\n")
    assert reading.totals.downtime == 6 + 6 + 48
    assert any("midnight to midnight: row 4." in text for text in reading.assumptions)


def test_many_rows_with_bare_dates_still_give_no_downtime():
    assert read(STOPS + "A;45320;45322\nA;45330;45339\n").totals.downtime == 12


@pytest.mark.parametrize("group", ["Values", "Details", "Failure"])
@pytest.mark.parametrize("heading", ["HM", "Xq (h)"])
def test_a_vague_group_does_not_hide_the_column_under_it(group, heading):
    text = (
        f"Asset;;{group};\nCode;Date;{heading};Cost\nT1;2024-01-15;2,5;10\nT2;2024-02-15;1,5;20\n"
    )
    assert read(text + "T1;2024-03-15;4;30\n").totals.downtime == 8


def test_the_parent_of_the_part_is_not_that_of_the_machine():
    def parents(*own):
        rows = (f"{'AB'[at % 2]};2024-01-{13 + at};{parent}\n" for at, parent in enumerate(own))
        return set(read("Machine;Date;Parent code\n" + "".join(rows)).rows["parent"])

    assert parents("A-GEAR", "B", "A", "B-PUMP") == {""}
    assert parents("LINE-1", "LINE-2", "LINE-1", "") == {"LINE-1", "LINE-2", ""}


@pytest.mark.parametrize("declined", ["equipment", "downtime"])
def test_a_column_that_is_declined_does_not_become_the_cost(declined):
    assert read(UNKNOWN, columns={declined: ""}).totals.cost is None


def test_rand_under_a_heading_of_costs_are_money():
    assert read("Machine;Date;Cost\nA;2024-01-15;R150\nA;2024-02-15;R20\n").totals.cost == 170


def test_an_order_s_duration_is_not_its_number_nor_a_temperature_its_downtime():
    rows = "A;2024-01-15;7;1.5\nA;2024-02-15;7;3.5\nB;2024-03-15;2;6\n"
    reading = read("Machine;Date;WODuration;Min temp (°C)\n" + rows)
    assert reading.totals.rows == 3
    assert "Min temp (°C)" not in roles(reading)


def test_an_unknown_date_before_the_repair_is_proposed_as_that_of_the_failure():
    reading = read(
        "Machine;Qzx;Repair start;Repair end\n"
        "A;2024-01-15 08:00;2024-01-15 11:00;2024-01-15 12:00\n"
        "A;2024-02-15 08:00;2024-02-15 09:00;2024-02-15 11:00\n"
    )
    assert [(each.key, each.suggested) for each in reading.questions] == [("columns:start", "Qzx")]
    assert (reading.totals.downtime, reading.rows["ttr"].sum()) == (7, 3)


def test_planned_work_is_found_in_a_column_of_trades():
    trades = ["Mechanical", "Electrical", "Preventive", "Mechanical", "Hydraulic"]
    rows = "".join(f"A;2024-01-{13 + at};{trade}\n" for at, trade in enumerate(trades))
    assert read("Machine;Date;Craft\n" + rows).totals.failures == 4


def test_an_fmeca_is_sent_to_its_own_page():
    text = "Function;Failure mode;Cause;S;O;D\nPump;Leak;Seal;3;2;2\nHeat;No heat;Scale;4;1;3\n"
    with pytest.raises(UnreadableFile, match="FMECA page"):
        content_of(text.encode())


def test_planned_work_is_known_by_its_set_text_in_an_unknown_language():
    failures = ["zab kolu", "mirt anso", "velu dran", "opsi takk"]
    rows = [f"Qal;{text}" for text in failures] + ["Vun;hesto limar"] * 3
    reading = read(log("Xq;Description", *rows))
    assert reading.totals.failures == 4


def test_the_codes_of_a_column_that_loses_the_type_are_not_asked_about():
    rows = ["Z7;Pump leaking", "Z9;Monthly greasing"] * 3
    reading = read(log("Xq;Description", *rows))
    assert {each.heading for each in reading.questions if each.option == "kinds"} == {"Xq"}


def test_planned_work_is_found_among_thousands_of_different_texts():
    texts = "Monthly PM of unit {} as in the manual", "Leak {} on the drive side of the pump"
    rows = (
        f"M{at % 50};2024-01-{13 + at % 15};{texts[at % 4 > 0].format(at)}\n" for at in range(6000)
    )
    assert read("Machine;Date;Description\n" + "".join(rows)).totals.failures == 4500


def test_types_under_a_heading_of_plans_keep_their_meaning():
    assert (
        read(
            log("PM code", "PM", "CM", "CM", "PM", "CM", ""), kinds={"(blank)": "other"}
        ).totals.failures
        == 3
    )


@pytest.mark.parametrize(("hours", "asked"), [((1, 0.5, 2), ["columns:downtime"]), ((2, 4, 3), [])])
def test_unread_hours_that_differ_from_end_minus_start_are_asked_about(hours, asked):
    times = "08:00;10:00", "08:00;12:00", "09:00;12:00"
    rows = (f"{pair};{own}" for pair, own in zip(times, hours, strict=True))
    reading = read(log("Start time;End time;Xq (h)", *rows))
    assert [question.key for question in reading.questions] == asked


def test_machines_that_differ_only_before_their_number_are_pointed_out():
    names = "Loom 1", "Loom N°1", "Loom-2", "Loom 2", "1-11", "11-1"
    reading = read("Machine;Date\n" + "".join(f"{name};2024-01-15\n" for name in names))
    assert reading.totals.equipment == 6
    assert any(t.endswith(": Loom 1 / Loom N°1, Loom-2 / Loom 2.") for t in reading.assumptions)


def test_a_line_is_not_the_machine_beside_the_stations_that_make_it_up():
    rows = (f"L{at % 2};ST{at % 6}0;2024-01-{at + 1:02}\n" for at in range(24))
    (question,) = read("Line;Xq;Date\n" + "".join(rows)).questions
    assert question.suggested == "Xq"
