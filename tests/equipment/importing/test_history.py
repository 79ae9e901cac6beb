import argparse

import numpy as np
import pytest
from django.utils import translation

from equipment.importing import (
    ROLES,
    Correction,
    Options,
    add_options,
    options_from,
    read_history,
)
from equipment.importing.vocabulary.codes import kind_of
from equipment.importing.vocabulary.headings import understand
from tests.equipment.importing.files import places, read


def test_each_fault_is_reported_by_row_and_column_and_only_some_reject():
    reading = read(
        "Machine,Start,End,Downtime (h),Cost\n"
        "A,2024-01-13 08:00,2024-01-13 07:00,,1\n"
        "A,2024-01-14 08:00,,-2,1\n"
        "A,2024-01-15 08:00,2024-01-15 10:00,5,1\n"
        "A,2024-01-16 08:00,,1,dear\n"
        "A,soon,,1,1\n"
        ",2024-01-18 08:00,,1,1\n"
    )
    assert places(reading) == [
        (2, "End", False),
        (3, "Downtime (h)", False),
        (4, "Downtime (h)", False),
        (5, "Cost", False),
        (6, "Start", True),
        (7, "Machine", True),
    ]
    assert (reading.counts.read, reading.counts.accepted, reading.totals.downtime) == (6, 4, 6)
    assert reading.rejected[0].cells == ("A", "soon", "", "1", "1")


def test_a_corrected_cell_brings_its_row_back():
    text = "Machine,Date\nA,2024-01-13\nA,13 or 14\n"
    reading = read(text, corrections=(Correction("", 3, "Date", "14/01/2024"),))
    assert (reading.problems, str(reading.totals.last)) == ((), "2024-01-14")


def test_answering_each_question_leads_to_a_reading():
    data = b"Foo;Bar;Type\nmill;1/2/2024;Z1\nmill;3/2/2024;Z2\nfan;4/2/2024;z1\nfan;5/2/2024;Z3"
    answers = {"dates:": "dmy", "columns:equipment": "Foo"}
    answers |= {"kinds:Z1": "corrective", "kinds:Z2": "overhaul", "kinds:Z3": "skip"}
    options = Options()
    for question in read_history(data, "x").questions:
        options = question.answer(options, answers.pop(question.key))
    reading = read_history(data, "x", Options.from_json(options.to_json()))
    assert (answers, reading.questions, reading.counts.skipped) == ({}, (), 1)
    assert list(reading.rows["kind"]) == ["corrective", "overhaul", "corrective"]


def test_two_equally_likely_columns_are_asked_about():
    text = "Machine,Date,Cost,Cost\nA,2024-01-13,1,2\n"
    assert [question.key for question in read(text).questions] == ["columns:total_cost"]
    assert read(text, columns={"total_cost": "cost (2)"}).totals.cost == 2
    assert read(text, ignored=("Cost (2)",)).totals.cost == 1


def test_a_column_that_the_file_lacks_is_asked_about():
    (question,) = read("Machine,Date\nA,2024-01-13", columns={"downtime": "TA"}).questions
    assert "“TA”" in question.text


@pytest.mark.parametrize(
    ("code", "kind"),
    {
        "Maintenance curative": "corrective",
        "Arrêt non planifié": "corrective",
        "Correctif planifié": "corrective",
        "Arrêt planifié": "preventive",
        "Préventif conditionnel": "preventive",
        "Inspection préventive": "inspection",
        "Remplacement planifié": "replacement",
        "Non préventif": "",
        "Réparation après inspection": "",
        "Remplacement": "",
        "PM02": "",
        "ZC": "",
        "PRM": "",
    }.items(),
)
def test_only_unmistakable_type_codes_are_recognised(code, kind):
    assert kind_of(code) == kind


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_label_of_each_role_is_a_heading_for_it(language):
    with translation.override(language):
        missed = [r for r in ROLES if understand(str(ROLES[r].label)).scores.get(r, 0) <= 60]
    assert missed == []


def test_the_rows_of_one_order_count_its_downtime_once_and_add_up_its_parts():
    reading = read(
        "OT;Machine;Date;Arrêt (h);Intervenant;Heures MO;Article;Coût pièces\n"
        "1;A;13/01/2024;5;Ali;2;Joint;10\n1;A;13/01/2024;5;Ali;2;Vis;3\n"
        "1;A;13/01/2024;5;Eve;2;Joint;10\n1;A;13/01/2024;5;Eve;2;Vis;3\n"
        "2;A;14/01/2024;1;Ali;1;Vis;3\n"
    )
    figures = reading.rows[["downtime", "labour_hours", "parts_cost"]].values.tolist()
    assert (figures, reading.counts.folded) == ([[5, 4, 13], [1, 1, 3]], 3)


def test_the_time_between_two_visits_of_one_order_is_no_downtime():
    reading = read(
        "WO,Asset,Start,End,Technician\n"
        "1,A,2024-01-13 08:00,2024-01-13 09:00,Al\n1,A,2024-01-15 08:00,2024-01-15 10:00,Al\n"
    )
    assert (reading.totals.rows, reading.totals.downtime) == (1, 3)


def test_stops_of_their_own_under_one_order_stay_apart_and_its_cost_counts_once():
    totals = read("WO,Asset,Date,Downtime (h),Cost\n1,A,2024-01-13,1,9\n1,A,2024-01-15,2,9").totals
    assert (totals.rows, totals.downtime, totals.cost) == (2, 3, 9)


def test_rows_that_differ_only_in_an_unknown_column_are_asked_about():
    text = "Machine,Date,Downtime (h),Wer\n" + "".join(
        f"A,2024-01-1{day},4,{who}\n" for day in (3, 4) for who in ("Al", "Eve")
    )
    assert [question.option for question in read(text).questions] == ["repeats"]
    assert [read(text, repeats=way).totals.downtime for way in ("fold", "keep")] == [8, 16]


def test_exact_duplicates_are_kept_and_told_unless_dropped():
    text = "Machine,Date,Downtime (h)\nA,2024-01-13,1\nA,2024-01-13,1\nA,2024-01-14,1\n"
    assert (read(text).totals.rows, read(text).exact_duplicates) == (3, 1)
    counts = read(text, drop_duplicates=True).counts
    assert (counts.read, counts.kept, counts.duplicates) == (3, 2, 1)


def test_orders_closed_in_a_batch_give_no_downtime():
    old = "".join(f"A,2024-0{month}-13 08:00,2024-09-01 17:0{month}\n" for month in range(1, 7))
    reading = read(f"Asset,Start,End\nA,2024-08-13 08:00,2024-08-13 10:00\n{old}")
    assert (reading.totals.downtime, len(reading.problems)) == (2, 6)


def test_orders_that_stay_open_for_days_are_asked_about():
    text = "Asset,Reported,Closed\n" + "".join(
        f"A,2024-0{month}-13 08:00,2024-0{month}-20 17:00\n" for month in (1, 2, 3)
    )
    assert [question.key for question in read(text).questions] == ["columns:end"]
    assert read(text, columns={"end": ""}).totals.downtime is None


def test_equipment_named_once_for_a_group_is_asked_about():
    text = "Machine,Date\nA,2024-01-13\n,2024-01-14\nB,2024-01-15\n,2024-01-16\n"
    assert [question.option for question in read(text).questions] == ["blank_equipment"]
    assert list(read(text, blank_equipment="above").rows["equipment"]) == list("AABB")


def test_spellings_are_one_label_but_leading_zeros_count():
    rows = read(
        "Machine;Date;Cause\n0107;2024-01-13;Défaut élec\n107;2024-01-14;DEFAUT  ELEC\n"
    ).rows
    assert (set(rows["equipment"]), set(rows["cause"])) == ({"0107", "107"}, {"Défaut élec"})


def test_year_month_and_day_in_three_columns():
    reading = read("Année;Mois;Jour;Machine\n2024;février;3;A\n2024;2;30;A\n")
    assert (str(reading.totals.first), places(reading)) == ("2024-02-03", [(3, "Jour", True)])


@pytest.mark.parametrize(
    "text",
    [
        "120\n45,5\n300",
        "120 45.5 300",
        "TBF TTR\n120 4\n45.5 3\n300 1",
        "N°;TBF\n1;120\n2;45,5\n3;300\nTotal;465,5",
    ],
)
def test_a_bare_list_of_lives(text):
    reading = read(text)
    assert (list(reading.rows["tbf"]), reading.questions) == ([120, 45.5, 300], ())


def test_grouped_and_suspended_lives():
    rows = read("time,failed,count\n50,0,288\n230,1,1\n").rows
    assert rows[["tbf", "suspended", "count"]].values.tolist() == [[50, True, 288], [230, False, 1]]


def test_an_interval_with_no_upper_bound_is_a_suspension():
    rows = read("lower,upper,count\n0,6.12,5\n6.12,inf,73\n7,,1\n").rows
    np.testing.assert_equal(
        rows[["tbf_lower", "tbf"]].values, [[0, 6.12], [np.nan, 6.12], [np.nan, 7]]
    )
    assert list(rows["suspended"]) == [False, True, True]


def test_ages_of_systems_become_successive_lives():
    text = "system,time,failed\n1,10,1\n2,5,0\n1,25,1\n1,30,0\n"
    assert list(read(text).rows["tbf"]) == [10, 5, 15, 5]
    assert [q.key for q in read(text.replace("system", "machine")).questions] == ["columns:age"]


def test_a_table_that_is_no_history_offers_its_columns():
    reading = read("Name,Town\nAli,Oran\nEve,Lyon\n")
    assert "no maintenance history" in reading.questions[-1].text
    assert [column.heading for column in reading.columns] == ["Name", "Town"]


def test_the_signature_follows_the_headings_not_the_rows():
    one, other = read("Machine,Date\nA,2024-01-13"), read("MACHINE;date\nB;14/02/2024")
    assert one.signature == other.signature != read("Asset,Date\nA,2024-01-13").signature


def parse(*arguments):
    parser = argparse.ArgumentParser(exit_on_error=False)
    add_options(parser)
    return options_from(parser.parse_args(arguments))


def test_the_command_line_gives_options():
    assert parse() == Options()
    assert parse("--column", "type=Nature", "--kind", "A=B=Skip", "--decimal", "comma") == Options(
        columns={"kind": "Nature"}, kinds={"A=B": "skip"}, decimal=","
    )


@pytest.mark.parametrize(
    "argument",
    ["--column=colour=A", "--kind=Z1=big", "--encoding=hex", "--time-zone=Mars", "--heading-row=x"],
)
def test_a_bad_option_names_what_would_do(argument):
    with pytest.raises(argparse.ArgumentError, match="Write one of"):
        parse(argument)
