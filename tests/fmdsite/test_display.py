import datetime

import pandas as pd
import pytest
from django.utils import translation

from fmdsite import display


@pytest.mark.parametrize(
    ("value", "english", "french"),
    [
        (13647.2, "13,647", "13\xa0647"),
        (8.413793, "8.41", "8,41"),
        (0.003462, "0.00346", "0,00346"),
        (-1.5, "-1.5", "-1,5"),
        (0, "0", "0"),
        (float("nan"), "—", "—"),
        (None, "—", "—"),
    ],
)
def test_numbers_have_three_digits_and_the_readers_marks(value, english, french):
    assert display.number(value) == english
    with translation.override("fr"):
        assert display.number(value) == french


@pytest.mark.parametrize(
    ("share", "text"), [(0.31, "31%"), (0.987, "98.7%"), (0.99996, "99.9960%"), (1, "100%")]
)
def test_a_high_availability_never_reads_as_100_percent(share, text):
    assert display.percent(share) == text


def test_a_date_cannot_be_misread_in_either_language():
    assert display.day(datetime.date(2024, 3, 5)) == "5\xa0Mar\xa02024"
    assert display.day(pd.NaT) == "—"
    with translation.override("fr"):
        assert display.day(datetime.date(2024, 3, 5)) == "05/03/2024"


def test_shares_that_add_up_to_all_read_as_all():
    assert display.percent(0.7 + 0.2 + 0.1) == "100%"
