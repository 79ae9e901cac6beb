import datetime as dt

import pytest

from equipment.importing import UnreadableFile, errors
from equipment.importing.sheets import workbook
from tests.equipment.importing import files
from tests.equipment.importing.files import as_ods, as_xlsx, as_zip, places, read, roles

HEADINGS = ["Machine", "Date", "Downtime (h)"]


def day(number):
    return dt.datetime(2024, 1, number)


def test_a_control_character_on_every_row_does_not_make_a_file_binary():
    text = "Machine,Date\n" + "".join(f"P\x01-1,2024-01-{at}\n" for at in range(13, 29))
    assert list(read(text).rows["equipment"]) == ["P-1"] * 16
    with pytest.raises(UnreadableFile, match="neither a spreadsheet nor text"):
        read(bytes(range(1, 128)) * 9)


def test_an_orders_number_among_the_downtimes_spoils_only_its_own_cell():
    hours = [2, 3, 40012345, 1, 5, 4]
    lines = (f"P-1,2024-01-{13 + at},{each}\n" for at, each in enumerate(hours))
    reading = read(",".join(HEADINGS) + "\n" + "".join(lines))
    assert (reading.questions, reading.totals.rows, reading.totals.downtime) == ((), 6, 15)
    assert [(each.row, each.value) for each in reading.problems] == [(4, "40012345")]


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "mac_roman", "utf-16-le", "utf-32"])
def test_french_survives_each_encoding(encoding):
    text = "Équipement;Date;Durée d'arrêt (h);Cause\nA;13/01/2024;2;Câble brûlé à côté\n"
    assert list(read(text.encode(encoding)).rows["cause"]) == ["Câble brûlé à côté"]


@pytest.mark.parametrize(
    ("encoding", "cause"),
    [
        ("cp1251", "Износ подшипника насоса"),
        ("cp1256", "تسرب زيت محرك"),
        ("cp1250", "Zużycie łożyska"),
    ],
)
def test_other_alphabets_are_told_apart(encoding, cause):
    reading = read(f"Machine;Date;Cause\nA;13/01/2024;{cause}\n".encode(encoding))
    assert list(reading.rows["cause"]) == [cause]


def test_a_fragment_of_html_with_a_spanned_cell():
    rows = read(
        "<h2>Stops</h2><table><tr><th>Machine<th>Date<tr><td rowspan=2><b>A&amp;B</b><td>2024-01-13"
        "<tr><td>2024-01-14</table>"
    ).rows
    assert list(rows["equipment"]) == ["A&B", "A&B"]


def test_what_cannot_be_seen_is_removed():
    text = 'Machine,Date,Description\n"=""0107""\u200b",\xa02024-01-13,DÃ©faut_x000D_grave\n'
    row = read(text).rows.iloc[0]
    assert (row["equipment"], row["description"]) == ("0107", "Défaut\ngrave")


def test_a_stray_quote_swallows_no_row_and_a_slipped_row_is_rejected():
    reading = read(
        "Machine,Date,Description,Downtime (h)\nA,2024-01-13,leak, big,2\n"
        'A,2024-01-14,"two\nlines",3\nB,2024-01-15,"3 inch,1\nB,2024-01-16,ok,1\n'
        'B,2024-01-17,pipe of 2",1\n'
    )
    assert places(reading) == [(2, "Machine", True)]
    assert list(reading.rows["description"]) == ["two\nlines", '"3 inch', "ok", 'pipe of 2"']


def test_csv_lines_in_one_column_of_a_workbook_are_split():
    data = as_xlsx([["Machine,Date,Downtime (h)"], ["A,2024-01-13,2.5"], ["B,2024-01-14,1"]])
    assert read(data).totals.downtime == 3.5


def test_a_legend_beside_the_table_is_not_read():
    reading = read(
        "Machine;Date;;Code;Cost\nA;2024-01-13;;MO;50\nA;2024-01-14;;PR;9\nA;2024-01-15;;;\n"
        "A;2024-01-16;;;\n"
    )
    assert (roles(reading), reading.totals.rows) == ({"Machine": "equipment", "Date": "start"}, 4)


def test_a_word_that_could_be_a_total_drops_no_dated_row():
    assert read("Priorité;Machine;Date\nMoyenne;A;2024-01-13\nHaute;A;2024-01-14").totals.rows == 2


def test_the_history_is_found_among_larger_sheets_and_extracts_do_not_count_twice():
    history = [HEADINGS, ["A", day(13), 1], ["B", day(14), 2]]
    machines = [["Code", "Name", "Family"], *([f"M{n}", f"Pump {n}", "Pumps"] for n in range(9))]
    reading = read(as_xlsx({"List": machines, "Only A": history[:2], "Log": history}))
    assert (reading.sheets, reading.totals.downtime) == (("Log",), 3)
    assert read(as_xlsx({"A": history[:2], "Log": history}), sheets=("a",)).totals.downtime == 1


def test_sheets_join_even_if_their_headings_and_units_differ():
    later = [["Date", "Équipement", "Arrêt (min)"], [day(14), "B", 90]]
    rows = read(as_xlsx({"Q1": [HEADINGS, ["A", day(13), 1]], "Q2": later})).rows
    assert rows[["equipment", "downtime", "sheet"]].values.tolist() == [
        ["A", 1, "Q1"],
        ["B", 1.5, "Q2"],
    ]


@pytest.mark.parametrize(
    ("names", "column", "expected"),
    [
        (("P-1", "Fan"), "equipment", ["P-1", "Fan"]),
        (("Janvier 2024", "T2"), "equipment", ["press", "press"]),
        (("Pannes", "Préventif"), "kind", ["corrective", "preventive"]),
    ],
)
def test_a_sheets_name_may_be_its_machine_or_its_type(names, column, expected):
    sheets = {name: [HEADINGS[1:], [day(13 + n), 1]] for n, name in enumerate(names)}
    assert list(read(as_xlsx(sheets)).rows[column]) == expected


def test_a_merged_code_holds_for_each_row_but_a_merged_downtime_counts_once():
    def merge(book):
        book.active.merge_cells("A2:A3")
        book.active.merge_cells("C2:C3")

    reading = read(as_xlsx([HEADINGS, ["A", day(13), 5], [None, day(14), None]], merge))
    assert (list(reading.rows["equipment"]), reading.totals.downtime) == (["A", "A"], 5)


def test_merged_cells_and_long_times_of_an_ods_file():
    merged = (
        b'<table:table-cell table:number-rows-spanned="2" office:value-type="string">'
        b"<text:p>A</text:p></table:table-cell>"
    )
    hours = b'<table:table-cell office:value-type="time" office:time-value="PT34H00M00S"/>'
    rows = read(
        as_ods([HEADINGS, [merged, day(13), hours], [b"<table:covered-table-cell/>", day(14), 1]])
    ).rows
    assert rows[["equipment", "downtime"]].values.tolist() == [["A", 34], ["A", 1]]


def test_zeros_that_only_a_format_shows_are_kept_and_error_cells_are_reported():
    def pad(book):
        book.active["A2"].number_format = "0000"

    reading = read(
        as_xlsx([HEADINGS, [107, day(13), "#DIV/0!"], [5, day(14), "=1+1"], [5, day(15), 1]], pad)
    )
    assert list(reading.rows["equipment"]) == ["0107", "5", "5"]
    assert places(reading) == [(2, "Downtime (h)", False), (3, "Downtime (h)", False)]


def test_empty_formatted_cells_are_harmless_but_a_far_value_is_refused():
    def far(value):
        def change(book):
            book.active["XFD1048576"].number_format = "0.00"
            book.active["XFD1048576"].value = value

        return as_xlsx([HEADINGS, ["A", day(13), 1]], change)

    assert read(far(None)).totals.rows == 1
    with pytest.raises(UnreadableFile, match="too large"):
        read(far(1))


def test_files_past_the_limits_are_refused(monkeypatch):
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 10**6)
    with pytest.raises(UnreadableFile, match="unpacks"):
        read(as_zip({"xl/a.xml": "0" * (10**6 + 1)}))
    with pytest.raises(UnreadableFile, match="too large"):
        read(b"1\n" * (errors.MAX_ROWS + 1))


@pytest.mark.parametrize(
    ("data", "word"),
    [
        (b"", "empty"),
        (b"Machine;Date\r\n", "no rows"),
        (b"%PDF-1.7", "PDF"),
        (bytes(range(256)) * 4, "neither"),
        (as_xlsx([HEADINGS])[:900], "damaged"),
        (files.as_html([HEADINGS, ["A", "2024-01-13", 1]])[:-30], "damaged"),
        (as_zip({"word/document.xml": ""}), "not a workbook"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (
            b'<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><Workbook>&b;</Workbook>',
            "entities",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_file_is_named_for_what_it_is(data, word):
    with pytest.raises(UnreadableFile, match=word):
        read(data)
