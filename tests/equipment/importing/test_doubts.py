"""Layouts that would give a wrong number without a word, if they were read at face value."""

import pytest

from tests.equipment.importing.files import log, places, read


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        (log("Arrêt (h);Arrêt (min)", "1;30", "2;45"), 4.25),
        (log("Arrêt (h);Arrêt (min)", "1,5;90", "2;120"), 3.5),
        (log("Downtime (mm:ss)", "12:30", "17:30"), 0.5),
        (log("Downtime (hh:mm)", "12:30", "17:30"), 30),
        (log("Downtime;Unit", "2;H", "30;MIN"), 2.5),
        (log("Time of Failure;Hours Lost", "0800;2.5", "2300;2"), 4.5),
        (log("Downtime (h)", 0, 0, 0), None),
    ],
)
def test_downtime_in_its_less_usual_forms(text, hours):
    reading = read(text)
    assert (reading.totals.downtime, reading.questions) == (pytest.approx(hours), ())


def test_minutes_typed_after_the_point_are_asked_about():
    text = log("Arrêt", "1.30", "2.45", "0.15")
    assert read(text).questions[0].suggested == "h.mm"
    assert read(text, units={"arret": "h.mm"}).totals.downtime == 4.5


@pytest.mark.parametrize(
    "text",
    [log("Correctif;Préventif", "X;", ";X"), log("Planned", "No", "Yes"), log("Foo", "CM", "PM")],
)
def test_the_type_of_work_is_found_in_ticks_and_under_unknown_headings(text):
    assert list(read(text).rows["kind"]) == ["corrective", "preventive"]


@pytest.mark.parametrize("heading", ["Job Code", "Classe", "Foo"])
def test_site_codes_are_asked_about_under_any_heading(heading):
    questions = read(log(heading, "ZC", "ZP", "ZC", "ZC")).questions
    assert [(q.subject, q.suggested) for q in questions] == [
        ("ZC", "corrective"),
        ("ZP", "preventive"),
    ]


def test_a_status_of_the_sites_own_is_asked_about():
    text = log("Status", "Closed", "S9")
    assert [question.key for question in read(text).questions] == ["statuses:S9"]
    assert read(text, statuses={"S9": "skip"}).totals.rows == 1


def test_one_name_on_two_lines_is_asked_about():
    text = log("Ligne", "L1", "L2")
    assert [question.key for question in read(text).questions] == ["columns:place"]
    assert list(read(text, columns={"place": "Ligne"}).rows["equipment"]) == ["L1 / A", "L2 / A"]


def test_ditto_marks_repeat_the_cell_above_and_blank_dates_are_asked_about():
    text = "Date;Machine;Coût\n2024-01-13;A;1\n;idem;2\n2024-01-14;B;3\n;//;4\n"
    assert [question.option for question in read(text).questions] == ["blank_dates"]
    rows = read(text, blank_dates="above").rows
    assert (list(rows["equipment"]), list(rows["start"].dt.day)) == (list("AABB"), [13, 13, 14, 14])


def test_decimal_commas_in_a_file_of_commas_reject_their_rows():
    assert places(read("Machine,Date,Downtime (h),Cost\nA,2024-01-13,1,5,100")) == [
        (2, "Machine", True)
    ]


def test_order_numbers_that_excel_rounded_fold_no_rows():
    reading = read(log("OT;Arrêt (h)", "1,23457E+11;1", "1,23457E+11;1"))
    assert (reading.totals.downtime, places(reading)) == (2, [(2, "OT", False), (3, "OT", False)])


def test_a_dated_row_is_no_total_whatever_its_text():
    text = "Remarque;Date;Machine\nArrêt total;01/13/2024 08:00 AM;A\nTotal;;\n"
    assert read(text).counts.read == 1
