"""The overview from a book's sums, against that of a ledger built from the rows for those dates."""

import datetime
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analysis.studies._book.book import book_of
from analysis.studies._book.excerpt import Excerpt, can_excerpt
from analysis.studies._period_overview import BookOverview
from analysis.studies.ledger import Period, build_ledger
from analysis.studies.overview import Overview
from equipment.calendars import WorkingCalendar
from equipment.history import History
from tests.histories import history_of, row
from tests.messy_plants import messy_rows
from tests.real import HISTORIES, real_history

COMPARED = ("failures", "interventions", "downtime", "cost", "up", "mttr", "lost_to_failures")
COUNTS = ("jobs", "joined", "unused", "failures", "open_orders")


def periods(history, random, count):
    """The whole history, then dates inside it, beyond it, and open at either end."""
    yield Period()
    first, days = history.first.date(), (history.last - history.first).days
    for turn in range(count):
        since, until = np.sort(random.integers(-days // 5, days * 6 // 5, 2)).tolist()
        since, until = (first + datetime.timedelta(day) for day in (since, until))
        yield Period.of_days(None if turn % 4 == 1 else since, None if turn % 4 == 2 else until)


def assert_alike(history, book, period, monthly=1e-4):
    summed, built = BookOverview(Excerpt(book, period)), Overview(build_ledger(history, period))
    assert summed.machines.index.equals(built.machines.index), period
    if built.machines.empty:
        return
    # Stops with no time of day that overlap the period's edge share their hours a little otherwise.
    margin = 0 if period == Period() else 0.005
    for name in COMPARED:
        assert getattr(summed.totals, name) == pytest.approx(
            getattr(built.totals, name), rel=1e-6 + margin, nan_ok=True
        ), (name, period)
    assert summed.totals.ended == pytest.approx(built.totals.ended, rel=margin), period
    assert summed.dates == built.dates
    assert [getattr(summed.counts, name) for name in COUNTS] == [
        getattr(built.counts, name) for name in COUNTS
    ], period
    if period == Period():
        assert summed.sentence == built.sentence
        assert {one.code for one in summed.findings} == {one.code for one in built.findings}
        shown = ["failures", "downtime", "cost", "mtbf", "mttr", "availability"]
        pd.testing.assert_frame_equal(
            summed.course[shown], built.course[shown], rtol=monthly, atol=0.01, check_freq=False
        )


@pytest.mark.parametrize("calendar", [WorkingCalendar(), WorkingCalendar(16, 6, "1111100")])
@pytest.mark.parametrize("seed", [1, 2])
def test_a_messy_plant_has_the_same_overview_either_way(seed, calendar):
    random = np.random.default_rng(seed)
    history = replace(History.of_rows(messy_rows(random)), calendar=calendar)
    history.machines.loc[1, "retired"] = pd.Timestamp("2023-01-15")
    history.machines.loc[2, "commissioned"] = pd.Timestamp("2021-06-01")
    book = book_of(build_ledger(history))
    for period in periods(history, random, 4):
        assert_alike(history, book, period)


@pytest.mark.tour
@pytest.mark.parametrize("name", HISTORIES)
def test_a_real_plant_has_the_same_overview_either_way(name):
    history = real_history(name)
    book = book_of(build_ledger(history))
    assert can_excerpt(book)
    for period in periods(history, np.random.default_rng(0), 8):
        assert_alike(history, book, period)


def test_a_list_of_lives_has_no_excerpt():
    assert not can_excerpt(book_of(build_ledger(history_of(row(tbf=10.0), row(tbf=30.0)))))


def test_a_few_machines_with_a_meter_or_a_list_keep_their_own_figures():
    random = np.random.default_rng(3)
    rows = messy_rows(random, machines=12)
    metered = rows["equipment"] == "M-0"
    rows["meter"] = ((rows["start"] - pd.Timestamp("2021-01-01")) / pd.Timedelta("2h")).where(
        metered
    )
    listed = pd.DataFrame({"equipment": "L-1", "tbf": [100.0, 400.0, 250.0], "ttr": 2.0})
    history = History.of_rows(pd.concat([rows, listed]).fillna({"start_timed": False}))
    book = book_of(build_ledger(history))
    assert sorted(book.summaries["clock"][book.apart]) == ["given", "meter"]
    assert can_excerpt(book)
    for period in periods(history, random, 3):
        # The meter is read at each month's edge, where a ledger shares it out between two stops.
        assert_alike(history, book, period, monthly=0.01)
