"""Histories from real plants. They are not ours to copy, so a test skips where they are absent."""

import functools

import pytest

from equipment.history import History
from equipment.importing import Options, read_history
from tests.reference import ROOT

REAL = ROOT.parent / "shared" / "real"
_OTHER_WORK = ("PS", "ACC", "RDS", "FC", "PA", "CON", "RQ", "OC", "MEP", "TEDU")

# What each plant's engineer would answer to the importer's questions.
ANSWERS = {
    "food-group.csv": Options(),
    "machine-shop-labour.csv": Options(repeats="fold"),
    "machine-shop-parts.csv": Options(columns={"parts_cost": "Coût matériel"}, repeats="fold"),
    "excavators.csv": Options(
        kinds={"PM01": "corrective", "PM02": "replacement", "t swing": "skip"}
        | dict.fromkeys(("PM04", "PM05", "PM06", "PM13"), "other")
    ),
    "hospital.csv": Options(
        columns={"end": ""},
        kinds=dict.fromkeys(_OTHER_WORK, "other"),
        statuses=dict.fromkeys(("CMPLT", "ACTIV", "PENDG"), "keep")
        | dict.fromkeys(("CANCL", "CNP"), "skip"),
    ),
}
HISTORIES = tuple(ANSWERS)


def real_file(name):
    if not (REAL / name).exists():
        pytest.skip(f"{name} is not ours to copy, and {REAL} is absent")
    return REAL / name


@functools.cache
def real_history(name):
    """Shared between tests: never change it."""
    reading = read_history(real_file(name).read_bytes(), name, ANSWERS[name])
    assert not reading.questions
    return History.of_rows(reading.rows, reading.unit)
