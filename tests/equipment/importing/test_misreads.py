"""Small invented files, each with one trap that a real export held, through the commands."""

import io
import json

import pytest
from django.core.management import call_command

from tests.equipment.importing.files import read
from tests.reference import DATA

FOLDER = DATA / "misreads"
MISREADS = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
ODD = ["control-character.csv", "nul-in-a-cell.xlsx", "huge-number-as-time.xlsx"]


def output(command, name, *options):
    call_command(command, str(FOLDER / name), "--json", *options, stdout=(out := io.StringIO()))
    return json.loads(out.getvalue())


def check(found, expected):
    if not isinstance(expected, dict):
        is_number = isinstance(expected, float)
        assert found == (pytest.approx(expected, rel=1e-3) if is_number else expected)
        return
    for key, value in expected.items():
        check(found[key], value)


@pytest.mark.parametrize("name", MISREADS)
def test_each_trap_gives_its_result_on_the_proposed_answers(name):
    about = MISREADS[name]
    found = output("analyze", name, "--accept-guesses", *about.get("options", "").split())
    machines = {machine["code"]: machine for machine in found["equipment"]}
    check(found | {"machines": machines | {"*": found["equipment"][0]}}, about["expect"])
    assert len(found["questions"]) <= (0 if about.get("unaided") else 3)


def test_a_banner_over_an_fmeca_sheet_names_no_subassembly():
    modes = output("fmeca", "fmeca-banner.csv")["modes"]
    assert [mode["subassembly"] for mode in modes] == [None] * 5
    assert sum(mode["criticality"] for mode in modes) == 40


def test_control_characters_are_taken_out_of_text():
    assert set(read((FOLDER / ODD[0]).read_bytes()).rows["equipment"]) == {"P-1", "P-2"}
    row = read((FOLDER / ODD[1]).read_bytes()).rows.iloc[0]
    assert (row["equipment"], row["description"], row["cause"]) == ("N1", "seal leak", "wear")


def test_a_huge_number_in_a_cell_formatted_as_a_time_is_that_number():
    reading = read((FOLDER / ODD[2]).read_bytes())
    assert (reading.totals.rows, reading.columns[3].samples) == (5, ("4000123456",))


@pytest.mark.tour
@pytest.mark.parametrize("name", ODD)
def test_an_odd_character_or_cell_still_gives_a_pdf(name, tmp_path):
    call_command("report", str(FOLDER / name), "--output", tmp_path / "r.pdf", stdout=io.StringIO())
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")
