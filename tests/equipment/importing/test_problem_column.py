"""A column headed "Problem" is a failure mode or a description, by what it holds."""

from itertools import product

import pytest

from equipment.importing import Options, read_history

SENTENCES = [
    f"{part} {fault} on the {side} side"
    for part, fault, side in product(
        ["belt", "seal", "bearing", "hose", "chain"], ["worn", "broken", "loose"], ["left", "right"]
    )
]


def read(problems, **options):
    lines = [f"P-{at % 3};2024-01-{at + 1:02};2;{text}" for at, text in enumerate(problems)]
    data = "\n".join(["Equipment;Date;Downtime (h);Problem", *lines]).encode()
    return read_history(data, "export.csv", Options(**options)).rows


def test_sentences_that_seldom_repeat_are_descriptions():
    rows = read(SENTENCES)
    assert (rows["description"].tolist(), set(rows["mode"])) == (SENTENCES, {""})


@pytest.mark.parametrize(
    ("problems", "options"),
    [(SENTENCES[:3] * 10, {}), (SENTENCES, {"columns": {"mode": "Problem"}})],
)
def test_a_short_list_or_a_persons_choice_stays_the_mode(problems, options):
    assert read(problems, **options)["mode"].tolist() == problems
