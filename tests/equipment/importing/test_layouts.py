"""Exports of other systems, in other words, give their totals on the proposed answers."""

import pytest

from equipment.importing.questions import grouped
from tests.equipment.importing.files import read
from tests.equipment.importing.layouts import differences, layouts

SETS = ("first", "second", "third", "fourth", "fifth")
LAYOUTS = {name: layout for each in SETS for name, layout in layouts(each).items()}


@pytest.mark.parametrize("name", LAYOUTS)
def test_an_export_is_read_rightly_on_a_few_proposals(name):
    reading = read(LAYOUTS[name]["text"])
    assert differences(reading, LAYOUTS[name]["expect"]) == {}
    assert all(question.has_proposal for question in reading.questions)
    assert len(grouped(reading.questions)) <= (0 if LAYOUTS[name].get("unaided") else 4)
