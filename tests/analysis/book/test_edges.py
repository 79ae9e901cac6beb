"""What lies across a period's edge, from the book and from a ledger, against sums done by hand."""

from dataclasses import replace

import pandas as pd
import pytest

from analysis.studies._book.book import book_of
from analysis.studies._book.excerpt import Excerpt
from analysis.studies._period_overview import BookOverview
from analysis.studies.ledger import Period, build_ledger
from analysis.studies.overview import Overview
from equipment.calendars import WorkingCalendar
from tests.histories import history_of, period, row


def both(history, dates):
    book = book_of(build_ledger(history))
    return BookOverview(Excerpt(book, dates)), Overview(build_ledger(history, dates))


def test_a_planned_stop_loses_only_the_hours_that_no_failure_covers():
    history = history_of(
        row("2023-01-29 00:00", kind="preventive", downtime=84.0),  # until noon on 1 February
        row("2023-01-30 00:00", downtime=6.0),
        row("2023-01-31 12:00", downtime=36.0),  # all of 1 February
        row("2023-02-20 00:00", downtime=1.0),
    )
    for overview in both(history, period("2023-02-01", "2023-02-02")):
        assert overview.totals.downtime == pytest.approx(24)
    for overview in both(history, Period()):
        assert overview.course["downtime"].tolist() == pytest.approx([72, 25])


def test_a_stop_begun_after_hours_is_down_time_in_the_next_days_period():
    history = history_of(
        row("2023-01-02 08:00", downtime=1.0),
        row("2023-01-06 18:00", downtime=12.0),  # a Friday evening
        row("2023-01-20 08:00", downtime=1.0),
    )
    history = replace(history, calendar=WorkingCalendar(8, 6, "1111100"))
    for overview in both(history, period("2023-01-09", "2023-01-16")):
        assert (overview.totals.up, overview.totals.down) == pytest.approx((28, 12))
        assert overview.totals.failures == overview.totals.ended == 0
    for overview in both(history, period("2023-01-09", "2023-01-10")):
        assert overview.totals.availability == 0


def test_the_first_failure_counts_in_its_month_if_the_period_opens_before_it():
    history = history_of(row("2023-01-11 00:00"), row("2023-01-21 00:00"))
    for overview in both(history, period("2023-01-02", "2023-02-01")):
        assert overview.course["mtbf"].tolist() == [30 * 24 / 2]


def test_identical_lives_on_one_dated_row_count_as_on_the_machines_page():
    history = history_of(
        row("2023-01-01 00:00", downtime=0.0), row("2023-01-11 00:00", downtime=2.0, count=3)
    )
    for overview in both(history, Period()):
        assert (overview.totals.mtbf, overview.totals.downtime) == (240, 6)
        assert overview.course[["downtime", "mttr"]].to_numpy().tolist() == [[6, 1.5]]


def test_a_line_with_a_meter_and_no_row_is_not_watched_as_a_machine():
    history = history_of(row("2023-01-01"), row("2023-03-01"), row(equipment="Line"))
    history.machines.loc[0, "parent"] = 1
    history.machines.loc[1, ["clock", "commissioned"]] = "meter", pd.Timestamp("2020-01-01")
    taken = pd.to_datetime(["2023-01-01", "2023-03-01"]).as_unit("s")
    readings = pd.DataFrame({"machine": 1, "taken": taken, "value": [5000.0, 6000.0]})
    history = replace(history, rows=history.rows.head(2), readings=readings)
    assert build_ledger(history).machines.at[1, "clock"] == "meter"
    for overview in both(history, period("2023-01-05", "2023-02-20")):
        assert overview.machines["code"].tolist() == ["P-1"]
