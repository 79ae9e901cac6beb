"""Counts stand in sentences, with a real plural and a formatted number."""

import pytest
from django.utils import translation

from equipment.storing.sentences import counts_sentence
from tests.equipment.importing.files import read


def spaced(text):
    return " ".join(text.split())


@pytest.mark.parametrize(
    ("language", "nights", "expected"),
    [
        ("en", 1, "On 1 row, the end time"),
        ("en", 1099, "On 1,099 rows, the end time"),
        ("fr", 1, "Sur 1 ligne, l’heure de fin"),
        ("fr", 1099, "Sur 1 099 lignes, l’heure de fin"),
    ],
)
def test_an_assumption_counts_its_rows_in_the_readers_language(language, nights, expected):
    rows = [f"M{number},2024-01-15,22:00,02:00\n" for number in range(nights)]
    with translation.override(language):
        reading = read("Machine,Date,Start time,End time\n" + "".join(rows))
    assert expected in spaced(" ".join(reading.assumptions))


@pytest.mark.parametrize(
    ("rejected", "ending"), [(0, ""), (1, " 1 a été rejetée."), (2, " 2 ont été rejetées.")]
)
def test_each_count_of_an_import_agrees_with_its_own_number(rejected, ending):
    counts = {"created": 1200, "updated": 1, "unchanged": 3, "rejected": rejected}
    with translation.override("fr"):
        sentence = spaced(counts_sentence(counts))
    assert sentence == "1 200 lignes ajoutées, 1 mise à jour, 3 déjà présentes." + ending
