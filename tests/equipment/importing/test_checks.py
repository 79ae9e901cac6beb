"""A result that is not plausible is sent back with another proposal."""

import datetime

import pytest
from django.utils import translation

from equipment.importing import read_history
from equipment.importing.questions import grouped
from tests.equipment.importing.files import as_xlsx, log, read, roles


def asked(text, **options):
    return [(question.key, question.suggested) for question in read(text, **options).questions]


def test_many_rejected_rows_propose_the_column_that_keeps_them():
    text = "Machine;Start;Logged\n" + "".join(f"M1;tbd soon;2024-01-{d}\n" for d in range(13, 19))
    text += "M1;2024-01-20;2024-01-20\n" * 7
    assert asked(text) == [("columns:start", "Logged")]


def test_to_go_on_without_many_rows_is_asked_and_without_most_is_never_proposed():
    rows = [f"M1;2024-01-{day}" for day in range(13, 19)]
    some, most = ("\n".join(["Machine;Date", *rows, *["M1;13-13"] * bad]) for bad in (3, 7))
    assert (asked(some), asked(most)) == ([("many_rejected:", "accept")], [("many_rejected:", "")])
    assert not read(most).questions[0].has_proposal
    assert asked(most, many_rejected="accept") == []


def test_all_failures_beside_an_unread_column_of_categories_is_asked():
    text = log("Zork", "Blip", "Flop", "Blip", "Blip", "Flop", "Blip")
    assert asked(text) == [("columns:kind", "")]
    assert asked(text, columns={"kind": ""}) == []


def test_hours_beyond_the_calendar_are_no_downtime():
    text = log("Downtime (h)", 300, 410.5, 290, 350, 380)
    assert (asked(text), read(text).totals.downtime) == ([("columns:downtime", "")], None)
    assert read(text, columns={"downtime": "Downtime (h)"}).totals.downtime == 1730.5


def test_a_few_orders_left_open_raise_no_such_doubt():
    assert asked(log("Downtime (h)", 900, *[1, 2.5] * 7)) == []


def test_a_placeholder_can_be_kept_or_given_to_a_machine():
    text = "Asset;Date\nP-101;2024-01-13\nUnknown;2024-01-14\nUnknown;2024-01-15\n"
    assert (asked(text), read(text).counts.rejected) == ([("placeholders:", "reject")], 2)
    assert read(text, placeholders="keep").totals.equipment == 2
    given = read(text, placeholders="reject", equipment="Site")
    assert list(given.rows["equipment"]) == ["P-101", "Site", "Site"]


def test_the_hours_of_a_shift_are_not_those_of_a_stop():
    text = log("Horaire", "06:00-14:00", "14:00-22:00", "06:00-14:00")
    assert read(text).totals.downtime is None


def test_an_offset_west_of_greenwich_is_no_end():
    text = "Asset,Start\nA,2024-01-15 08:00-05:00\nA,2024-07-15 03:00-04:00\n"
    assert read(text).totals.downtime is None


def test_months_that_excel_holds_as_dates_head_their_columns():
    months = [datetime.date(2024, month, 1) for month in (1, 2, 3)]
    reading = read(as_xlsx([["Machine", *months], ["Kiln", 1.5, 0, 2], ["Mill", 0, 4, None]]))
    assert (reading.totals.rows, reading.totals.downtime) == (3, 7.5)
    assert not reading.rows["start_timed"].any()
    assert list(reading.rows["start"].dt.strftime("%m-%d")) == ["01-01", "03-01", "02-01"]


@pytest.mark.parametrize(("cells", "failures", "cost"), [("failures", 7, None), ("cost", 4, 7)])
def test_what_the_cells_of_a_crossed_table_hold_can_be_chosen(cells, failures, cost):
    text = "Machine;2024-01;2024-02;2024-03\nKiln;1;0;2\nMill;3;1;\n"
    totals = read(text, cells=cells).totals
    assert (totals.failures, totals.cost, totals.downtime) == (failures, cost, None)


def test_the_last_stop_of_a_log_has_no_end():
    reading = read(
        "Machine,Time,State\nA,2024-01-13 06:00,Running\nA,2024-01-13 07:00,Fault\n"
        "A,2024-01-13 09:00,Running\nA,2024-01-13 10:00,Fault\n"
    )
    assert (reading.totals.failures, reading.totals.downtime) == (2, 2)
    assert (len(grouped(reading.questions)), roles(reading)["State"]) == (1, "kind")


@pytest.mark.parametrize(
    ("encoding", "headings"),
    [("cp949", "날짜,설비,고장내용,작업자,비고"), ("gbk", "日期,设备,故障现象,维修人,备注")],
)
def test_korean_and_chinese_code_pages_are_told_apart(encoding, headings):
    reading = read(f"{headings}\n2024-01-13,M-1,a,b,c\n".encode(encoding))
    assert [column.heading for column in reading.columns] == headings.split(",")


def test_a_year_and_a_month_that_pandas_wrote_as_decimals():
    reading = read("Year,Month,Machine\n2024.0,3.0,A\n2024.0,4.0,A\n")
    assert (str(reading.totals.first), reading.counts.rejected) == ("2024-03-01", 0)


def test_excels_numbers_are_dates_under_any_heading_that_says_date():
    reading = read("Asset,Date Created,Completed Date\nA,45306,45400\n")
    assert str(reading.totals.first) == "2024-01-15"


def test_a_duration_that_never_varies_is_quoted_with_the_readers_decimal_mark():
    lines = [f"P-{day % 2};2024-01-{day:02};23,98" for day in range(1, 29, 3)]
    data = "\n".join(["Machine;Date;Downtime (h)", *lines]).encode()
    with translation.override("fr"):
        (question,) = read_history(data, "stops.csv").questions
    assert "23,98" in question.text
