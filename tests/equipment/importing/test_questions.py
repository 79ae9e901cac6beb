"""Each question proposes an answer, and one step takes them all."""

import io
import json

import pytest
from django.core.management import CommandError, call_command

from equipment.importing import Options
from equipment.importing.questions import CodeTable, candidates, grouped, with_proposals
from equipment.models import Intervention
from tests.equipment.importing.files import log, places, read, roles

ORDERS = log(
    "Type;Status;Text;Cost;Cost;Shift",
    "Y7;CMPLT;Seal leaking;10;1;A",
    "Y3;CMPLT;Monthly greasing;20;2;B",
    "Y7;CANCL;Belt torn;40;4;A",
    "Y3;PENDG;Monthly greasing;80;8;B",
    "Y7;PENDG;Shaft broken;160;16;A",
)


def test_columns_are_asked_first_and_all_codes_are_one_table():
    column, table = grouped(read(ORDERS).questions)
    assert (column.key, type(table)) == ("columns:total_cost", CodeTable)
    assert {line.subject: line.suggested for line in table.lines} == {
        "Y7": "corrective",
        "Y3": "preventive",
        "CMPLT": "keep",
        "CANCL": "skip",
        "PENDG": "waiting",
    }
    assert all(line.reason for line in table.lines)


def test_the_provisional_totals_are_those_of_the_proposed_answers():
    reading = read(ORDERS)
    settled = read(ORDERS, **vars(with_proposals(Options(), reading.questions)))
    assert (settled.questions, settled.totals) == ((), reading.totals)
    assert (reading.totals.failures, reading.totals.cost) == (2, 190)


def test_each_candidate_shows_its_values_and_the_totals_that_it_would_give():
    reading = read(ORDERS)
    found = candidates(reading, grouped(reading.questions)[0])
    assert [(one.value, one.samples[0], one.totals.cost, one.proposed) for one in found] == [
        ("Cost", "10", 190, True),
        ("Cost (2)", "1", 19, False),
    ]


def test_unused_columns_and_rows_set_aside_are_named():
    reading = read(ORDERS + "A;soon;Y7;CMPLT;Jam;1;1;A\nA;later;Y7;CMPLT;Jam;1;1;A\n")
    assert [column.heading for column in reading.unused] == ["Cost (2)", "Shift"]
    groups = [(group.rejected, group.first_rows) for group in reading.set_aside]
    assert groups == [(True, (7, 8)), (False, (4,)), (False, (5,))]


def test_a_stray_type_sets_its_row_aside_and_blocks_nothing():
    text = "Machine;Date;Type\n" + "".join(f"M{n};2024-01-13;CM\n" for n in range(30))
    reading = read(text + "M1;2024-01-14;t swing\n")
    assert (reading.questions, places(reading)) == ((), [(32, "Type", True)])


def run(tmp_path, command, *arguments):
    (tmp_path / "orders.csv").write_text(ORDERS)
    call_command(command, str(tmp_path / "orders.csv"), *arguments, stdout=(out := io.StringIO()))
    return json.loads(out.getvalue())


def test_a_command_proposes_answers_and_takes_them_only_when_told_to(tmp_path):
    with pytest.raises(CommandError, match=r"(?s)cost of 19,.*Y3 .*preventive.*--accept-guesses"):
        run(tmp_path, "analyze", "--json")
    found = run(tmp_path, "analyze", "--json", "--accept-guesses")
    assert [question["key"] for question in found["questions"]] == ["columns:total_cost", "codes"]
    assert (found["totals"]["failures"], found["totals"]["cost"]) == (2, 190)


@pytest.mark.django_db
def test_accepted_guesses_are_remembered(tmp_path):
    first = run(tmp_path, "import_history", "--plant", "P", "--json", "--accept-guesses")
    again = run(tmp_path, "import_history", "--plant", "P", "--json")
    assert (first["created"], len(first["questions"])) == (3, 2)
    assert (again["unchanged"], again["questions"]) == (3, [])


@pytest.mark.django_db
def test_columns_found_by_their_values_are_remembered_for_a_file_too_short_to_tell(tmp_path):
    def load(rows):
        (tmp_path / "log.csv").write_text("Qx;Zw;Kv\n" + rows)
        call_command("import_history", tmp_path / "log.csv", plant="P", stdout=io.StringIO())

    load("".join(f"2024-01-{13 + n};PU-10{n % 2};{['CM', 'PM'][n > 3]}\n" for n in range(6)))
    load("2024-02-13;Mill;CM\n")
    last = Intervention.objects.latest("start")
    assert (last.equipment.code, last.kind) == ("Mill", "corrective")


def test_flat_rates_in_a_file_sorted_by_job_are_not_the_price_of_the_machine():
    lines = [
        f"{machine};{day}/{month:02}/{year};{kind};{cost}"
        for machine, repair in (("P1", 150), ("P2", 900))
        for kind, day, cost in (("Corrective", 13, repair), ("Preventive", 20, 40))
        for year in (2022, 2023)
        for month in range(1, 13)
    ]
    reading = read("\n".join(["Machine;Date;Type;Cost", *lines]))
    assert (reading.questions, reading.totals.cost) == ((), 24 * (150 + 900 + 2 * 40))


@pytest.mark.parametrize(
    ("heading", "is_text"),
    [
        ("Work performed", True),
        ("Action taken", True),
        ("Corrective action", True),
        ("Travaux effectués", True),
        ("Compte rendu d'intervention", True),
        ("Objet", True),
        ("Work performed by", False),
    ],
)
def test_stock_phrases_are_descriptions_under_a_heading_that_says_so(heading, is_text):
    phrases = ("belt torn", "replace fuse", "valve stuck", "bearing noisy", "air leak")
    reading = read(log(f"Type;{heading}", *(f"Corrective;{text}" for text in phrases * 3)))
    assert (roles(reading).get(heading) == "description") == is_text
