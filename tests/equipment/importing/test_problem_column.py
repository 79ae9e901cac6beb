"""A column headed "Problem" is a failure mode or a description, by what it holds."""

from itertools import product

import pytest

from equipment.history import History
from equipment.importing import Options, read_history
from equipment.storing import store_reading

SENTENCES = [
    f"{part} {fault} on the {side} side"
    for part, fault, side in product(
        ["belt", "seal", "bearing", "hose", "chain"], ["worn", "broken", "loose"], ["left", "right"]
    )
]


PHRASES = ["Drive belt worn", "Hose burst", "Motor bearing noisy"] * 8


def export(problems, heading="Problem"):
    lines = [f"P-{at % 3};2024-01-{at + 1:02};2;{text}" for at, text in enumerate(problems)]
    return "\n".join([f"Equipment;Date;Downtime (h);{heading}", *lines]).encode()


def read(problems, **options):
    return read_history(export(problems), "export.csv", Options(**options)).rows


def test_sentences_that_seldom_repeat_are_descriptions():
    rows = read(SENTENCES)
    assert (rows["description"].tolist(), set(rows["mode"])) == (SENTENCES, {""})


@pytest.mark.parametrize(
    ("problems", "options"),
    [(SENTENCES[:3] * 10, {}), (SENTENCES, {"columns": {"mode": "Problem"}})],
)
def test_a_short_list_or_a_persons_choice_stays_the_mode(problems, options):
    assert read(problems, **options)["mode"].tolist() == problems


def test_recurring_phrases_stay_the_mode_and_are_read_for_their_part(plant):
    data = export(PHRASES)
    store_reading(plant, read_history(data, "export.csv"), "export.csv", data)
    rows = History.of_plant(plant).rows.sort_values("start")
    assert rows["mode"].tolist() == PHRASES
    assert rows["component"].str.lower().tolist() == ["drive belt", "hose", "motor bearing"] * 8


def test_rows_stored_with_no_description_are_not_added_again(plant):
    data = export(PHRASES)
    for options in (Options(columns={"description": ""}), Options()):
        outcome = store_reading(plant, read_history(data, "a.csv", options), "a.csv", data)
    assert (outcome.created, outcome.updated) == (0, 24)


@pytest.mark.parametrize(
    ("heading", "problems"), [("Failure mode", PHRASES), ("Problem", ["Leak", "Noise"] * 12)]
)
def test_a_list_of_modes_or_of_single_words_is_no_description(heading, problems):
    rows = read_history(export(problems, heading), "export.csv").rows
    assert (rows["mode"].tolist(), set(rows["description"])) == (problems, {""})
