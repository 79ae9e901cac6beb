"""A query read as a table holds what the ORM would give."""

import datetime

import pandas as pd

from equipment.models import Intervention
from fmdsite import frames

TYPES = {"start": "datetime64[s]", "start_timed": "bool", "downtime": "float64", "cause": "str"}


def test_dates_numbers_and_texts_come_back_exactly(plant, add_machine, monkeypatch):
    monkeypatch.setattr(frames, "_ROWS_AT_ONCE", 2)
    written = [
        (datetime.datetime(1900, 3, 1, 0, 0, 1), True, 0.1 + 0.2, "Défaut"),
        (datetime.datetime(2024, 3, 31, 2, 59, 59, 999_999), False, None, ""),
        (None, False, 1e-300, "NaN"),
    ]
    machine = add_machine("A")
    for values in written:
        Intervention.objects.create(equipment=machine, **dict(zip(TYPES, values, strict=True)))
    found = frames.table_of(plant.interventions.order_by("pk"), TYPES)
    expected = pd.DataFrame(written, columns=list(TYPES)).astype(TYPES)
    pd.testing.assert_frame_equal(found, expected, check_exact=True)


def test_no_rows_give_columns_of_the_same_types(plant):
    for query in (plant.interventions.all(), plant.interventions.filter(pk__in=[])):
        assert frames.table_of(query, TYPES).dtypes.astype(str).to_dict() == TYPES
