"""FMECA sheets as people make them, and the `fmeca` command."""

import datetime
import io
import json

import openpyxl
import pytest
from django.core.management import CommandError, call_command

from equipment.importing import Options
from equipment.importing.worksheets import read_worksheet
from equipment.importing.worksheets.columns import recognise


def workbook(**sheets):
    """Each sheet is its rows; a text such as "A1:A2" among them merges those cells."""
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            (sheet.merge_cells if isinstance(row, str) else sheet.append)(row)
    book.save(out)
    return out.getvalue()


def read(data, **chosen):
    return read_worksheet(data.encode() if isinstance(data, str) else data, Options(), chosen)


def products(reading):
    return [
        (row.values.get("mode"), row.criticality, row.criticality_after) for row in reading.rows
    ]


@pytest.fixture
def run(tmp_path):
    def command(data, *options):
        file, out = tmp_path / "sheet", io.StringIO()
        file.write_bytes(data.encode() if isinstance(data, str) else data)
        call_command("fmeca", str(file), *options, stdout=out)
        return json.loads(out.getvalue()) if "--json" in options else out.getvalue()

    return command


@pytest.mark.parametrize(
    ("role", "headings"),
    {
        "subassembly": "Élément|Sous-ensemble|Item / Function|Organe|Sous-système",
        "mode": "Modes de défaillance|Potential Failure Mode(s)|Défaillance",
        "cause": "Cause de la défaillance|Potential Cause(s)/Mechanism(s) of Failure",
        "effect": "Effet sur le système|Failure effects|Effet N+1",
        "means": "Mode de détection|Current Process Controls Detection",
        "frequency": "F|Fréq.|Occurrence (O)|Criticité F|Indice de fréquence",
        "severity": "G|SEV|Criticité Gravité|Severity (1-10)",
        "detection": "N|Non-détection|Criticité (D)",
        "criticality": "C|IPR|C = F x G x D|Criticité (F*G*D)|RPN (S×O×D)|R.P.N.",
        "frequency_after": "F'|Action Results OCC|Nouvelle criticité F|F après action",
        "action": "Actions correctives|Recommended Action(s)|Action à engager",
        "": "N°|Code|Failure rate|Temps d'arrêt|Observations",
    }.items(),
)
def test_headings_are_known_in_french_and_english(role, headings):
    assert {h: recognise(h) for h in headings.split("|")} == dict.fromkeys(
        headings.split("|"), role
    )


@pytest.mark.parametrize("merged", [True, False])
def test_a_thesis_sheet_has_a_template_first_two_heading_rows_and_merged_items(merged):
    top = ["Élément", "Fonction", "Mode de défaillance", "Cause", "Détection", "Criticité"]
    top += [None, None, None, "Action corrective", "Criticité finale", None, None, None]
    under = [None] * 5 + ["G", "D", "F", "C", None, "G", "D", "F", "C"]
    merges = [*(f"{c}2:{c}3" for c in "ABCDEJ"), "F2:I2", "K2:N2", "A4:A6", "B4:B6", "C4:C5"]
    rows = [
        ["AMDEC machine : pompe P-101"],
        top,
        under,
        ["Pompe", "Débiter", "Fuite", "Usure", "Visuel", 2, 3, 4, 24, "Changer", 2, 1, 2, 4],
        [None, None, None, "Montage", "Visuel", 2, 3, 1, 6],
        [None, None, "Arrêt total", None, None, 4, 1, 2, 9],
        ["Moteur", None, "Grillé", "Surcharge", "Odeur", 3, 3, 1, 9],
    ]
    template = [top, under, *[[None] * 8 + [0]] * 9]
    reading = read(workbook(Modèle=template, Pompe=rows + merges * merged))
    assert products(reading) == [
        ("Fuite", 24, 4),
        ("Fuite", 6, None),
        ("Arrêt total", 8, None),
        ("Grillé", 9, None),
    ]
    first, _second, third, last = (row.values for row in reading.rows)
    assert (first["frequency"], first["severity"], first["means"]) == (4, 2, "Visuel")
    assert (third["subassembly"], third["function"]) == ("Pompe", "Débiter")
    assert "function" not in last
    assert [(problem.row, problem.value) for problem in reading.problems] == [(6, "9")]


@pytest.mark.parametrize(
    "text",
    [
        "Mode;F;G;D;C;F;G;D;C\nLeak;2;3;4;24;1;3;2;6",
        "Mode;F;F';G;G';D;D'\nLeak;2;1;3;3;4;2",
        "Mode;F1;G1;D1;C1;F2;G2;D2;C2\nLeak;2;3;4;24;1;3;2;6",
        "Mode;After action;;;Before action;;\n;F;D;G;F;D;G\nLeak;1;2;3;2;4;3",
        "Item,Failure mode,Severity,Cause,Occurrence,Controls,Detection,RPN,New SEV,New OCC,New DET"
        "\nSeal,Leak,3 - Serious,Wear,2,Round,4,24,3,1,2",
    ],
)
def test_scores_given_twice_are_told_apart(text):
    assert products(read(text)) == [("Leak", 24, 6)]


def test_a_row_of_few_words_is_no_total_and_needs_no_due_date():
    text = "Mode;F;G;D;Délai\nPerte totale;1;4;2;\nFuite;2;2;2;25/03/2027\nBruit;1;1;1;26/03/2027"
    reading = read(text + "\nCasse;;;;\nTotal;4;7;5;")
    assert [row.values["mode"] for row in reading.rows] == [
        "Perte totale",
        "Fuite",
        "Bruit",
        "Casse",
    ]
    assert reading.rows[1].values["due"] == datetime.date(2027, 3, 25)


def test_what_cannot_be_read_is_reported_and_never_guessed():
    reading = read(
        "Mode;F;G;D;Action;Délai\nFuite;2,5;44;haut;Resserrer;prochain arrêt\nBruit;1;1;1;;"
    )
    assert [problem.value for problem in reading.problems] == [
        "2,5",
        "44",
        "haut",
        "prochain arrêt",
    ]
    assert reading.rows[0].values == {
        "mode": "Fuite",
        "action": "Resserrer (Délai: prochain arrêt)",
    }


def test_the_command_recomputes_criticality_and_reports_a_sheet_that_disagrees(run):
    text = "Mode;F;G;D;C;Due\nLeak;2;3;4;25;01/02/2027\nJam;7;8;;56;"
    result = run(text, "--json")
    assert [(m["mode"], m["criticality"]) for m in result["modes"]] == [("Leak", 24), ("Jam", None)]
    assert [(one["row"], one["value"]) for one in result["problems"]] == [(2, "25"), (3, "56")]
    assert result["modes"][0]["due"] is None
    assert run(text, "--json", "--dates", "dmy")["modes"][0]["due"] == "2027-02-01"
    assert "F·G·D is 24" in run(text)


def test_the_command_names_the_option_that_settles_a_doubt(run):
    text = "Quoi;F;G;D\nFuite;1;2;3"
    with pytest.raises(CommandError, match="--column mode=HEADING"):
        run(text)
    with pytest.raises(CommandError, match="no column “Rien”"):
        run(text, "--column", "mode=Rien")
    with pytest.raises(CommandError, match="empty"):
        run("")
    assert run(text, "--json", "--column", "mode=quoi")["modes"][0]["criticality"] == 6
