"""Counts agree with their noun."""

import pytest
from django.utils import translation

from analysis.studies._phrases import failures_text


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
