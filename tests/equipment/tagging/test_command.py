import io
import json

import pytest
import xlsxwriter
from django.core.management import CommandError, call_command
from django.utils import translation

HISTORY = """Breakdowns of March
Date;Work order;Machine;Description;Component;Downtime (h)
01/03/2025;WO1;P1;Replace drive belt;;2
01/03/2025;WO1;P1;Replace drive belt;;2

not a date;WO2;P2;Hose leaking;;1
13/03/2025;WO3;P2;Pump noisy;Main pump;1
14/03/2025;WO4;P2;;;1
"""


@pytest.fixture
def tag(tmp_path):
    def run(content, *options):
        path, out = tmp_path / "file.csv", io.StringIO()
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        call_command("tag", path, *options, stdout=out)
        return json.loads(out.getvalue())["rows"] if "--json" in options else out.getvalue()

    return run


def test_each_row_of_the_file_is_listed_under_its_number_in_a_spreadsheet(tag):
    rows = tag(HISTORY, "--json")
    assert [(row["row"], row["component"], row["mode"]) for row in rows] == [
        (3, "drive belt", None),
        (4, "drive belt", None),
        (6, "hose", "leak"),
        (7, "Main pump", "noise"),
        (8, None, None),
    ]
    assert [row["confidence"] for row in rows[-2:]] == [1, 0]


@pytest.mark.parametrize("heading", ["Description", "text", "Short text", "Problem", "Libellé"])
def test_one_column_of_text_is_enough(tag, heading):
    texts = [
        "belt worn, replaced",
        "hose leaking",
        "fan noisy; bearing to watch",
        "total loss of oil pump",
    ]
    rows = tag("\n".join([heading, *texts]), "--json")
    assert [row["row"] for row in rows] == [2, 3, 4, 5]
    assert [row["component"] for row in rows[:3]] == ["belt", "hose", "fan"]


@pytest.mark.parametrize("heading", ["Organe", "Label"])
def test_a_text_and_a_label_are_enough(tag, heading):
    rows = tag(f"Texte;{heading}\ncourroie usée;Transmission\nchgt courroie;\n", "--json")
    assert [row["component"] for row in rows] == ["Transmission"] * 2


def test_a_column_of_problems_is_the_text_where_there_is_no_other(tag):
    content = "Date;Machine;Problem\n2025-03-01;P1;Drive belt worn\n2025-03-09;P1;Hose burst\n"
    assert [row["component"] for row in tag(content, "--json")] == ["drive belt", "hose"]


def test_a_component_that_repeats_its_machine_is_none(tag):
    content = "Machine;Component;Description\nP1;P1;Belt worn\nP2;Seal;Pump leaking\n"
    assert [row["component"] for row in tag(content, "--json")] == ["belt", "Seal"]


def test_the_columns_can_be_named(tag):
    content = "Alpha,Beta\nbelt worn,hose leaking\nbelt cut,hose burst\n"
    rows = tag(content, "--json", "--column", "description=Beta")
    assert [row["component"] for row in rows] == ["hose", "hose"]


def test_rows_of_several_sheets_say_which(tag):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        for name, text in (("May", "belt worn"), ("June", "hose burst")):
            book.add_worksheet(name).write_column(0, 0, ["Description", text])
    rows = tag(data.getvalue(), "--json")
    assert [(row["sheet"], row["row"]) for row in rows] == [("May", 2), ("June", 2)]


def test_the_table_is_in_the_users_language(tag):
    with translation.override("fr"):
        lines = tag(HISTORY).splitlines()
    assert lines[0].split()[:3] == ["Ligne", "Organe", "Confiance"]
    assert "Remplacé" in lines[1]
    assert "saisi" in lines[4]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("Date,Downtime\n2025-03-01,2\n2025-03-09,1\n", [], "No column of text.*description="),
        (HISTORY, ["--column", "description=Notes"], "no column “Notes”"),
        ("Description\n", [], "no rows"),
        ("", [], "empty"),
    ],
)
def test_a_file_that_cannot_be_tagged_says_why(tag, content, options, message):
    with pytest.raises(CommandError, match=message):
        tag(content, *options)


def test_a_list_with_no_heading_starts_at_its_first_row(tag):
    rows = tag("Replace drive belt\nPump failure\nMotor fault\n", "--json")
    assert [(row["row"], row["component"]) for row in rows] == [
        (1, "drive belt"),
        (2, "pump"),
        (3, "motor"),
    ]


def test_a_cell_of_several_lines_is_one_row(tag):
    texts = ["Description", "belt worn,\nreplaced", "hose burst", "fan noisy", "seal leak"]
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        book.add_worksheet().write_column(0, 0, texts)
    rows = tag(data.getvalue(), "--json")
    assert [row["row"] for row in rows] == [2, 3, 4, 5]
    assert rows[0]["work_done"] == "replaced"


def test_a_proposed_answer_is_taken_only_when_asked_and_is_then_told(tmp_path):
    path, out, err = tmp_path / "texts.xlsx", io.StringIO(), io.StringIO()
    with xlsxwriter.Workbook(path) as book:
        sheets = {
            "North": [["Description", "Cause"], ["belt worn", "age"], ["hose burst", "shock"]],
            "South": [["Libellé", "Organe"], ["courroie usée", "Transmission"]],
        }
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    with pytest.raises(CommandError, match="--sheet"):
        call_command("tag", path, "--json")
    call_command("tag", path, "--json", "--accept-guesses", stdout=out, stderr=err)
    assert [row["component"] for row in json.loads(out.getvalue())["rows"]] == ["belt", "hose"]
    assert "Taken as proposed: North." in err.getvalue()
