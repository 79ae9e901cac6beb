"""Real histories on their proposed answers: as exported, and in disguise."""

import csv
import datetime
import io
import random

import pytest

from equipment.importing import read_history
from equipment.importing.questions import grouped
from tests.equipment.importing.files import as_csv
from tests.real import real_file

pytestmark = pytest.mark.tour

# Counted with pandas, apart from the importer: machines, failures, the first day, downtime, cost.
EXPECTED = {
    "excavators.csv": (5, 5216, "2001-07-05", None, 17_506_068),
    "food-group.csv": (1819, 8065, "2023-01-01", None, 482_725_621),
    "hospital.csv": (6096, 6083, "2023-01-01", None, None),
    "machine-shop-labour.csv": (10, 1881, "2024-04-01", 18_959, 619_846),
    "machine-shop-parts.csv": (9, 981, "2024-04-01", 13_660, 94_974),
}


def rows_of(name):
    data = real_file(name).read_bytes()
    if name.startswith("machine-shop"):
        return list(csv.reader(io.StringIO(data.decode("cp1252")), delimiter=";"))
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))


def decoys(chance):
    """Columns of codes, categories, ratings, measures and dates that mean nothing."""
    day = datetime.date(1995, 1, 1)
    return {
        "Crew": lambda: f"T{chance.randrange(12):02}",
        "Zone": lambda: chance.choice(["North", "South", "East"]),
        "Rating": lambda: chance.randrange(1, 6),
        "Humidity": lambda: round(chance.uniform(20, 90), 1),
        "Batch": lambda: chance.randrange(10**6, 10**7),
        "Warranty date": lambda: day + datetime.timedelta(chance.randrange(9000)),
    }


def disguised(name, seed, scrambled, with_decoys):
    chance, (headings, *rows) = random.Random(seed), rows_of(name)
    columns = [[heading, *cells] for heading, *cells in zip(headings, *rows, strict=True)]
    for heading, draw in decoys(chance).items() if with_decoys else ():
        columns.append([heading, *(draw() for _row in rows)])
    chance.shuffle(columns)
    for column in columns if scrambled else ():
        column[0] = "".join(chance.choices("qxzwvkj", k=6))
    return as_csv(zip(*columns, strict=True), ";")


def check(name, data):
    reading = read_history(data, name)
    assert all(question.has_proposal for question in reading.questions)
    assert len(grouped(reading.questions)) <= 3
    totals = reading.totals
    machines, failures, first, downtime, cost = EXPECTED[name]
    assert (totals.equipment, str(totals.first)) == (machines, first)
    found = totals.failures, totals.downtime or 0, totals.cost or 0
    assert found == pytest.approx((failures, downtime or 0, cost or 0), rel=0.01)


@pytest.mark.parametrize("name", EXPECTED)
def test_a_real_history_is_read_rightly_on_its_proposed_answers(name):
    check(name, real_file(name).read_bytes())


@pytest.mark.parametrize(("scrambled", "with_decoys"), [(True, False), (False, True), (True, True)])
@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("name", EXPECTED)
def test_so_it_is_in_disguise(name, seed, scrambled, with_decoys):
    check(name, disguised(name, seed, scrambled, with_decoys))
