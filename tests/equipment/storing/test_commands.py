import datetime
import io
import json

import openpyxl
import pytest
from django.core.management import CommandError, call_command
from django.utils import translation

from equipment.columns import COLUMNS, NUMBERS
from equipment.models import Equipment, Intervention, Plant
from tests.equipment.storing.logs import csv, held
from tests.reference import DATA

SETTINGS = {
    "overhaul_cost": 9000,
    "corrective_time": 48,
    "preventive_time": 1.5,
    "clock": "meter",
    "unit": "d",
}
AWKWARD = [
    "=1+1",
    "+33 1",
    "-5",
    "@home",
    "'=quoted",
    "<r>x</r>",
    "مضخة",
    'a;b,"c"\nd',
    "007",
    "N/A",
]


@pytest.fixture(autouse=True)
def _already_migrated(db, monkeypatch):
    monkeypatch.setattr("fmdsite.database.call_command", lambda *args, **options: None)


def run(*arguments):
    out = io.StringIO()
    call_command(*map(str, arguments), stdout=out)
    return out.getvalue()


def imported(path, plant, *flags):
    result = json.loads(run("import_history", path, "--plant", plant, "--json", *flags))
    return result["created"], result["updated"], result["unchanged"]


def test_the_plant_is_created_and_a_second_import_changes_nothing():
    path = DATA / "exports" / "french-excel.csv"
    assert imported(path, "New") == (14, 0, 0)
    assert "Rows unchanged  14" in run("import_history", path, "--plant", "New")
    assert Plant.objects.get().batches.last().file() == path.read_bytes()


def test_an_open_question_names_its_flag_and_its_answer_is_remembered():
    path = DATA / "exports" / "ambiguous-dates.csv"
    with pytest.raises(CommandError, match="--dates"):
        imported(path, "New")
    assert not Plant.objects.exists()
    assert imported(path, "New", "--dates", "dmy") == (5, 0, 0)
    assert imported(path, "New") == (0, 0, 5)
    with pytest.raises(CommandError, match="--dates"):
        imported(path, "New", "--forget")


def test_a_list_is_not_given_to_the_machine_of_the_last_one(tmp_path, plant):
    for name in ("first.csv", "second.csv"):
        (tmp_path / name).write_bytes(csv("TBF", "10", "20"))
    imported(tmp_path / "first.csv", plant, "--default-equipment", "P-1")
    imported(tmp_path / "second.csv", plant)
    assert held(plant, "equipment__code") == ["P-1", "P-1", "second", "second"]


@pytest.fixture
def awkward_history(plant):
    line = Equipment.objects.create(plant=plant, code="0042", name="-Line")
    pump = Equipment.objects.create(
        plant=plant,
        code="=1+1",
        family="@pumps",
        parent=line,
        commissioned=datetime.date(2015, 3, 4),
        corrective_cost=1234.567,
        **SETTINGS,
    )
    day = datetime.datetime(2024, 3, 4)
    timed = {"start": day.replace(hour=8, second=7), "start_timed": True}
    for fields in (
        *(
            {"start": day, "description": text, "cause": text, "work_order": text}
            for text in AWKWARD
        ),
        timed | {"end": day + datetime.timedelta(1), "end_timed": True, "kind": "overhaul"},
        timed | {"downtime": 1 / 3, "total_cost": -1234.567, "ttr": 1e-7, "excluded_reason": "=no"},
        {"start": day, "downtime": 0, "meter": 1.234},
        {"start": day, "downtime": 0, "meter": 1.234},
        {"tbf": 200, "tbf_lower": 100, "count": 3},
        {"tbf": 50, "suspended": True},
    ):
        Intervention(equipment=pump, **fields).save()


@pytest.mark.usefixtures("awkward_history")
@pytest.mark.parametrize(("form", "language"), [("csv", "en"), ("csv", "fr"), ("xlsx", "fr")])
def test_an_export_imports_back_unchanged(tmp_path, plant, form, language):
    history, machines = tmp_path / f"history.{form}", tmp_path / f"machines.{form}"
    with translation.override(language):
        run("export_history", "--plant", plant, "--output", history)
        run("export_history", "--plant", plant, "--output", machines, "--content", "equipment")
    assert imported(history, plant) == (0, 0, 16)
    assert imported(machines, plant) == (0, 0, 2)
    assert imported(machines, "Copy") == (2, 0, 0)
    assert imported(history, "Copy") == (16, 0, 0)
    copy = Plant.objects.get(name="Copy")
    assert copy.equipment.values(*SETTINGS).get(code="=1+1") == SETTINGS
    for name in ("equipment__code", "equipment__parent__name", "equipment__commissioned", *COLUMNS):
        expected = held(plant, name)
        assert held(copy, name) == (pytest.approx(expected) if name in NUMBERS else expected), name


@pytest.mark.usefixtures("awkward_history")
def test_text_is_never_a_formula(tmp_path, plant):
    for form in ("csv", "xlsx"):
        run("export_history", "--plant", plant, "--output", tmp_path / f"out.{form}")
    rows = list(openpyxl.load_workbook(tmp_path / "out.xlsx").active.iter_rows(min_row=2))
    assert [(row[5].value, row[5].data_type) for row in rows[:10]] == [
        (t.replace("'", "''"), "s") for t in AWKWARD
    ]
    assert rows[0][6].value == datetime.datetime(2024, 3, 4)
    first = (tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines()[1]
    assert first.startswith("'=1+1,,'@pumps,0042,Corrective,'=1+1,2024-03-04,")


@pytest.mark.parametrize(
    ("name", "output", "cause"),
    [
        ("Nowhere", "out.csv", "no plant"),
        ("North works", "out.pdf", "must end in"),
        ("North works", "absent/out.csv", "cannot be written"),
    ],
)
def test_an_export_that_cannot_be_made_says_why(tmp_path, plant, name, output, cause):
    with pytest.raises(CommandError, match=cause):
        run("export_history", "--plant", name, "--output", tmp_path / output)
