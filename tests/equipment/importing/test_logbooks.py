"""Habits of logbooks that are kept by hand, with totals worked out by hand."""

import pytest
from django.core.management.base import CommandError

from equipment.importing import Options
from equipment.management.reading import settled_reading
from tests.equipment.importing.files import log, read, roles


@pytest.mark.parametrize(
    "headings",
    [
        "Start;Stop",
        "Down;Up",
        "Time Down;Time Up",
        "Stop time;Restart time",
        "Stop time;Start time",
        "Downtime start;Downtime end",
        "Début arrêt;Fin arrêt",
        "Repair start time;Repair end time",
        "Ausfall von;Ausfall bis",
        "Arrêt;Reprise",
        "Arrêt;Démarrage",
        "Hora da parada;Hora da volta",
    ],
)
def test_the_time_of_a_stop_is_not_its_duration(headings):
    reading = read(log(headings, "8:00;9:00", "14:00;16:30"))
    assert (reading.totals.downtime, reading.questions) == (3.5, ())


@pytest.mark.parametrize(
    "text",
    [
        log("Arrêt", "1h00", "2h30"),
        log("Heure;Arrêt", "8:00;1:00", "14:00;2:30"),
        log("Start;End", "11:00 AM;12:00 PM", "2:00 PM;4:30 PM"),
        log("von;bis", "8:00 Uhr;9:00 Uhr", "14:00 Uhr;16:30 Uhr"),
        log("Start;End;Duration", "8:00;8:30;30:00", "9:00;12:00;180:00"),
        log("Time;Total time", "8:00;1:00", "14:00;2:30"),
        log("B/D Hours", 1, 2.5),
        log("DT (mins)", 60, 150),
        "Start time;Stop time\n2024-01-13 08:00;2024-01-13 11:30",
        "Stop time;Start time\n2024-01-13 08:00;2024-01-13 11:30",
        "Reported;Resolved\n2024-01-13 08:00;2024-01-13 11:30",
    ],
)
def test_three_and_a_half_hours_however_they_are_written(text):
    reading = read(text)
    assert (reading.totals.downtime, reading.questions) == (pytest.approx(3.5), ())


def test_a_breakdown_time_in_working_hours_may_be_the_time_of_day():
    (question,) = read(log("Breakdown time", "8:00", "14:10")).questions
    assert question.subject == "start_time"
    assert read(log("Breakdown time", "1:00", "2:30")).questions == ()


def test_the_time_to_repair_is_no_end():
    assert roles(read(log("Time to repair", "8:00", "14:10")))["Time to repair"] == "ttr"


def test_later_times_under_an_unknown_heading_may_be_the_ends():
    text = "Truck;Date In;Date Out\nT1;2024-01-13 08:00;2024-01-13 11:30"
    reading = read(text)
    (question,) = reading.questions
    assert (question.subject, roles(reading)["Truck"]) == ("end", "equipment")
    assert read(text, columns={"end": "Date Out"}).totals.downtime == 3.5


def test_hours_that_only_grow_are_a_meter():
    reading = read(log("Hours", 12000, 12010, 12030))
    assert (roles(reading)["Hours"], reading.totals.downtime) == ("meter", None)
    assert [q.subject for q in read(log("Hours", 900, 600, 1200)).questions] == ["meter"]
    assert read(log("Hours", 1, 2, 3)).totals.downtime == 6


@pytest.mark.parametrize("heading", ["Downtime cost per hour", "Unit cost", "Coût cumulé"])
def test_rates_and_running_totals_are_not_added_up(heading):
    assert read(log(heading, 500, 600)).totals.cost is None


@pytest.mark.parametrize("text", ["TBF\n45+\n100\n>60", "45+\n100\n60 (S)", "45+ 100 60+"])
def test_a_mark_on_a_life_makes_it_a_suspension(text):
    rows = read(text).rows
    assert (list(rows["tbf"]), list(rows["suspended"])) == ([45, 100, 60], [True, False, True])


@pytest.mark.parametrize(
    ("title", "code"),
    [
        ("Machine : Four 2;;", "Four 2"),
        ("Equipment:;P-101;\nLocation:;Hall;", "P-101"),
        ("Pannes du compresseur GA75;;", "compresseur GA75"),
        ("Pannes machines 2024;;", "press"),
        ("Type de machine : Tour;;", "press"),
    ],
)
def test_a_title_may_name_the_machine(title, code):
    reading = read(f"{title}\nDate;Cause;TTR (h)\n2024-01-13;Fuite;1\n2024-01-14;Usure;2")
    assert list(reading.rows["equipment"]) == [code, code]


def test_work_booked_on_a_coded_location_alone_is_kept():
    text = "ASSETNUM;LOCATION;ACTSTART\n11430;BR430;2024-01-13\n;BR460;2024-01-14"
    assert list(read(text).rows["equipment"]) == ["11430", "BR460"]


def test_planned_work_among_the_causes_is_no_failure():
    text = log("Cause", "Maintenance préventive", "Manque de préventif", "Graissage")
    assert list(read(text).rows["kind"]) == ["preventive", "corrective", "corrective"]


def test_rows_without_the_failure_tick_are_asked_about():
    text = log("Failure", 0, 1, 0)
    assert [question.subject for question in read(text).questions] == ["0"]
    assert read(text, kinds={"0": "skip"}).totals.rows == 1


def test_a_category_of_stops_is_not_hidden_by_their_reasons():
    text = log("Category;Reason", "Breakdown;belt", "Changeover;new size")
    assert [question.subject for question in read(text).questions] == ["kind"]


def test_an_open_order_counts_only_if_it_is_a_failure():
    reading = read(log("Work Type;Status", "CM;Open", "PM;Open", "PM;Closed"))
    assert (list(reading.rows["kind"]), reading.counts.skipped) == (["corrective", "preventive"], 1)


@pytest.mark.parametrize(
    ("text", "options", "flag"),
    [
        (log("AUSZT", 7200, 12600), Options(), r"AUSZT=h\|min\|s"),
        (log("Arrêt", 1), Options(encoding="ascii"), "--encoding"),
    ],
)
def test_a_refusal_names_the_option_that_settles_it(text, options, flag):
    with pytest.raises(CommandError, match=flag):
        settled_reading(text.encode(), "log.csv", options)
