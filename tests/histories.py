"""Small histories written out in a test."""

import pandas as pd

from analysis.studies.ledger import Period, build_ledger
from equipment.history import History


def row(start=None, end=None, equipment="P-1", **fields):
    """A row whose dates have a time of day if their text has one."""
    dates = {"start": pd.Timestamp(start), "end": pd.Timestamp(end)}
    timed = {"start_timed": ":" in (start or ""), "end_timed": ":" in (end or "")}
    return {"equipment": equipment, **dates, **timed, **fields}


def history_of(*rows, unit="h", **machine_fields):
    """`machine_fields` are set on every machine."""
    history = History.of_rows(pd.DataFrame(rows), unit)
    for name, value in machine_fields.items():
        dated = name in ("commissioned", "retired")
        history.machines[name] = pd.Timestamp(value).as_unit("s") if dated else value
    return history


def period(start=None, end=None):
    return Period(*(when and pd.Timestamp(when).to_pydatetime() for when in (start, end)))


def machine_of(*rows, start=None, end=None, **machine_fields):
    """The first machine of these rows, over the period from `start` to `end`."""
    return build_ledger(history_of(*rows, **machine_fields), period(start, end)).machine(0)
