"""Failures and downtime against the CMMS's rows. Expected values are worked out by hand."""

import math
from dataclasses import replace

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.studies.counts import counts_of
from analysis.studies.ledger import build_ledger
from analysis.studies.monthly import monthly_course
from analysis.studies.overview import Overview
from analysis.studies.pareto import pareto
from analysis.studies.record import record_findings
from equipment.calendars import WorkingCalendar
from tests.histories import history_of, machine_of, period, row


def codes(machine):
    return [finding.code for finding in record_findings(machine.ledger)[machine.id]]


def bounds(machine):
    lives = machine.ledger.life_table
    return lives.loc[lives["failed"], ["shortest", "longest"]].to_numpy().tolist()


def test_rows_of_one_day_with_no_time_are_failures_of_their_own_whose_durations_add_up():
    figures = machine_of(row("2024-01-08", downtime=2), row("2024-01-08", downtime=3)).figures
    assert (figures.failures, figures.mttr, figures.downtime) == (2, 2.5, 5)


def test_a_row_with_no_time_is_never_joined_to_one_that_has_a_time():
    machine = machine_of(
        row("2024-01-08 20:00", "2024-01-09 06:00"),
        row("2024-01-09 06:00", "2024-01-09 08:00"),
        row("2024-01-08"),
        row("2024-01-09", downtime=3),
    )
    assert (machine.figures.failures, machine.figures.downtime) == (3, 15)


def test_a_life_between_dates_is_known_to_a_day_either_way():
    days = ("2024-01-08", "2024-01-08", "2024-01-09", "2024-01-12")
    machine = machine_of(*map(row, days))
    assert bounds(machine) == [[0, 24], [0, 48], [48, 96]]
    assert machine.figures.mtbf == 96 / 3


def test_a_time_of_day_at_one_end_halves_the_doubt_and_the_stop_shortens_the_life():
    machine = machine_of(row("2024-01-08 06:00", downtime=4), row("2024-01-11"))
    assert bounds(machine) == [[62, 86]]


def test_a_working_day_is_as_long_as_its_hours():
    history = history_of(row("2024-01-05"), row("2024-01-09"))  # a Friday and a Tuesday
    history = replace(history, calendar=WorkingCalendar(8, 8, "1111100"))
    assert bounds(build_ledger(history).machine(0)) == [[8, 24]]


def test_stops_that_begin_on_one_day_cannot_all_have_followed_one_another():
    machine = machine_of(*(row("2024-01-08", downtime=60) for _ in range(3)))
    assert machine.figures.failures == 3
    assert machine.figures.downtime == pytest.approx(24 + 60, abs=0.02)
    assert machine.figures.mttr == 60


@pytest.mark.parametrize(
    "days", [("01-01", "02-01", "02-01", "04-01"), ("01-31", "02-29", "04-30")]
)
def test_failures_dated_by_month_are_counted_and_not_fitted(days):
    machine = machine_of(*(row(f"2024-{day}", downtime=100) for day in days))
    assert (machine.figures.failures, machine.figures.downtime) == (len(days), 100 * len(days))
    assert machine.lives.time.size == 0
    assert codes(machine) == ["dated_by_month"]


def test_routine_work_on_the_first_of_each_month_is_not_dated_by_month():
    machine = machine_of(*(row(f"2024-0{month}-01", kind="preventive") for month in range(1, 6)))
    assert not machine.figures.by_month


def order_of_900_hours(time="", inside=("20", "28"), **fields):
    short = (row(f"2025-01-{day}{time}", downtime=2) for day in inside)
    return row(f"2025-01-15{time}", downtime=900, total_cost=50, **fields), *short


@pytest.mark.parametrize("time", ["", " 08:00"])
def test_an_order_that_outlasts_other_failures_is_a_failure_but_no_stop(time):
    machine = machine_of(*order_of_900_hours(time))
    figures = machine.figures
    assert (figures.failures, figures.downtime, figures.mttr, figures.cost) == (3, 4, 2, 50)
    assert machine.ledger.history.last.date().isoformat() == "2025-01-28"
    assert codes(machine) == ["order_left_open"]
    assert counts_of(machine.ledger).differences == (
        "1 order left open (900\u00a0h) is not counted as downtime."
    )


def test_another_machines_failures_do_not_show_that_this_one_ran():
    others = (row(f"2025-01-{day}", equipment="P-2") for day in (18, 20, 22))
    assert machine_of(*order_of_900_hours(inside=()), *others).figures.downtime == 900


def test_jobs_done_during_a_weekends_stop_are_part_of_it():
    jobs = (row(f"2025-01-{day} 10:00", downtime=2) for day in (11, 12))
    figures = machine_of(row("2025-01-10 18:00", "2025-01-13 06:00"), *jobs).figures
    assert (figures.failures, figures.downtime) == (1, 60)


def test_a_long_order_with_no_witness_counts_and_is_pointed_out():
    machine = machine_of(*order_of_900_hours(" 08:00", inside=("20",)))
    assert (machine.figures.failures, machine.figures.downtime) == (1, 900)
    assert codes(machine) == ["long_order"]
    assert counts_of(machine.ledger).line == (
        "2 corrective jobs, 1 joined into another stop, 1 failure."
    )


def test_a_persons_word_on_a_long_order_wins():
    confirmed = machine_of(*order_of_900_hours(was_a_stop="yes"))
    denied = machine_of(*order_of_900_hours(inside=("20",), was_a_stop="no"))
    assert (confirmed.figures.downtime, denied.figures.downtime) == (900, 2)
    assert codes(confirmed) == codes(denied) == []


def test_a_machine_down_for_the_whole_period_heads_its_pareto():
    history = history_of(
        row("2025-01-20 08:00", "2025-03-14 16:00", "MILL", total_cost=9),
        row("2025-02-13 08:00", "2025-02-13 10:00", "BELT", total_cost=1),
    )
    ledger = build_ledger(history, period("2025-02-01", "2025-03-01"))
    mill = ledger.machine(0).figures
    assert (mill.failures, mill.availability, mill.operational_availability) == (0, 0, 0)
    ranked = pareto(ledger).items[["name", "value", "count"]].to_numpy().tolist()
    assert ranked == [["MILL", 28 * 24, 0], ["BELT", 2, 1]]
    assert pareto(ledger, measure="cost").items["name"].tolist() == ["BELT"]
    january = build_ledger(history, period("2025-01-01", "2025-02-01")).machine(0).figures
    assert (january.downtime, january.mttr) == (11 * 24 + 16, 53 * 24 + 8)


def test_a_last_stop_that_spills_into_a_month_does_not_show_it_as_free_of_failures():
    history = history_of(row("2025-02-10"), row("2025-03-30", downtime=60))
    assert monthly_course(build_ledger(history))["failures"].tolist() == [1, 1]


def test_one_stop_or_a_list_of_repair_times_gives_no_availability():
    for rows in [row("2025-01-20 08:00", downtime=3)], [row(ttr=2), row(ttr=3)]:
        assert math.isnan(machine_of(*rows).figures.operational_availability)


def weekly(first, weeks):
    days = pd.date_range(first, periods=weeks, freq="7D")
    return [row(f"{day:%Y-%m-%d}", downtime=0) for day in days]


TWO_YEARS = [row(day, equipment="P-2") for day in ("2023-01-02", "2024-12-30")]


def test_a_machine_that_had_not_yet_failed_was_running():
    machine = machine_of(*weekly("2024-12-16", 2), *TWO_YEARS)
    assert machine.figures.mtbf == 728 * 24 / 2
    assert codes(machine) == []


def test_a_machine_that_fails_each_week_after_a_years_silence_arrived_then():
    machine = machine_of(*weekly("2024-10-14", 12), *TWO_YEARS)
    assert (machine.figures.mtbf, codes(machine)) == (168, ["late_arrival"])
    known = machine_of(*weekly("2024-10-14", 12), *TWO_YEARS, commissioned="2023-01-02")
    assert (known.figures.mtbf, codes(known)) == (728 * 24 / 12, [])


def test_a_machine_that_failed_each_week_and_fell_silent_is_gone():
    machine = machine_of(*weekly("2023-01-02", 12), *TWO_YEARS)
    assert (machine.figures.mtbf, codes(machine)) == (168, ["long_silence"])
    greased = machine_of(*weekly("2023-01-02", 12), row("2024-12-30", kind="preventive"))
    assert greased.figures.mtbf == 728 * 24 / 11


def test_one_burst_is_neither_an_arrival_nor_a_departure():
    burst = (row(f"2024-03-{day}") for day in range(10, 20))
    assert machine_of(*burst, *TWO_YEARS).figures.mtbf == 728 * 24 / 10


def test_only_the_time_after_a_late_entry_is_up_time():
    machine = machine_of(row(tbf=50, tbf_entry=40), row(tbf=70, tbf_entry=40, suspended=True))
    assert machine.figures.mtbf == 10 + 30
    assert machine.ledger.life_table["time"].tolist() == [50, 70]


@st.composite
def rows(draw):
    start = pd.Timestamp("2024-01-02") + pd.Timedelta(hours=draw(st.integers(0, 400)))
    return row(
        start.strftime(draw(st.sampled_from(["%Y-%m-%d", "%Y-%m-%d %H:%M"]))),
        kind=draw(st.sampled_from(["corrective", "corrective", "preventive"])),
        downtime=draw(st.sampled_from([0, 0.5, 8, 30, 70, 300])),
    )


@settings(max_examples=25)
@given(st.lists(rows(), min_size=1, max_size=25), st.integers(2, 12), st.integers(1, 10))
def test_every_job_is_accounted_for_and_downtime_fits_in_the_period(history_rows, first, days):
    start = pd.Timestamp(2024, 1, first)
    ledger = build_ledger(history_of(*history_rows), period(start, start + pd.Timedelta(days=days)))
    counts, figures = counts_of(ledger), ledger.machine(0).figures
    assert counts.jobs - counts.joined == counts.failures == figures.failures
    assert not figures.downtime > 24 * days + 1e-6
    if figures.downtime > 0 and not (course := monthly_course(ledger)).empty:
        assert course["downtime"].sum() == pytest.approx(figures.downtime, abs=0.01)


def test_an_order_closed_months_after_the_last_record_lengthens_no_other_machines_window():
    ledger = build_ledger(
        history_of(
            row("2024-01-01", kind="inspection"),
            row("2024-01-11", downtime=10),
            row("2024-01-21", downtime=10),
            row("2024-01-31", equipment="P-2", downtime=5000),
        )
    )
    assert ledger.machines["mtbf"].tolist() == [(30 * 24 - 20) / 2, 30 * 24]
    assert ledger.machines["downtime"].tolist() == [20, 5000]
    assert Overview(ledger).dates.replace("\xa0", " ") == "From 1 Jan 2024 to 31 Jan 2024"
    assert len(monthly_course(ledger)) == 1


def test_the_first_day_of_a_history_s_last_month_stands_for_all_of_it():
    machine = machine_of(*(row(f"2023-{month:02}-01", downtime=2) for month in range(1, 13)))
    assert machine.figures.mtbf == pytest.approx((365 * 24 - 24) / 12)


def test_a_machine_down_since_before_the_period_shows_in_the_plants_availability():
    rows = row("2024-01-10", downtime=1440), row("2024-02-05", equipment="P-2", downtime=24)
    overview = Overview(build_ledger(history_of(*rows), period("2024-02-01", "2024-02-11")))
    assert (overview.figures[-1].value, overview.figures[-1].note) == (
        "90%",
        "intrinsic; operational: 45%",
    )
