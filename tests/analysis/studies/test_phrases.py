"""Counts agree with their noun."""

import pytest
from django.utils import translation

from analysis.studies._phrases import elapsed_text, failures_text


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("en", ["0 failures", "1 failure", "1,099 failures"]),
        ("fr", ["0 panne", "1 panne", "1\u00a0099 pannes"]),
    ],
)
def test_a_count_is_formatted_and_agrees_with_its_noun(language, expected):
    with translation.override(language):
        assert [failures_text(count) for count in (0.0, 1.0, 1099.0)] == expected


def test_a_long_time_is_told_in_months_or_years():
    assert [elapsed_text(days) for days in (45, 365, 5498)] == ["45 days", "12 months", "15 years"]
