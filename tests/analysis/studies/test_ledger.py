"""From rows to stops, lives and indicators. Expected values are worked out by hand."""

import datetime
import math
from dataclasses import replace

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.studies.ledger import Scope, as_one, build_ledger
from analysis.studies.monthly import monthly_course
from analysis.studies.record import record_findings
from equipment.calendars import WorkingCalendar
from equipment.history import History
from tests.histories import history_of, machine_of, period, row

EIGHT_TO_FOUR = WorkingCalendar(8, 8, "1111100")


def lives(machine):
    return list(zip(machine.lives.time.round(6), machine.lives.failed, strict=True))


def codes(machine):
    return [finding.code for finding in record_findings(machine.ledger)[machine.id]]


def test_repairs_done_side_by_side_last_no_longer_than_their_stop():
    first = row("2024-01-01 08:00", "2024-01-01 12:00", ttr=3.0)
    beside = row("2024-01-01 09:00", "2024-01-01 12:00", ttr=3.0)
    after = row("2024-01-01 12:00", "2024-01-01 16:00", ttr=3.0)
    assert [machine_of(first, other).figures.mttr for other in (beside, after)] == [4, 6]


def test_a_planned_stop_is_neither_a_failure_nor_up_time():
    machine = machine_of(
        row("2024-01-01 20:00", "2024-01-02 00:00"),
        row("2024-01-03 12:00", "2024-01-03 18:00", kind="preventive"),
        start="2024-01-01",
        end="2024-01-05 04:00",
    )
    figures = machine.figures
    assert (figures.failures, figures.mtbf, figures.mttr, figures.down) == (1, 90, 4, 10)
    assert figures.operational_availability == 0.9
    assert lives(machine) == [(70, False)]  # the first 20 hours are of unknown age


def test_the_failure_that_opens_the_window_ended_no_up_time():
    machine = machine_of(row("2024-01-01"), row("2024-01-03"), row("2024-01-07"))
    assert (machine.figures.failures, machine.figures.mtbf) == (3, 72)
    assert lives(machine) == [(48, True), (96, True)]


def test_overlapping_and_back_to_back_rows_are_one_failure():
    machine = machine_of(
        row("2024-01-01 06:00", "2024-01-01 14:00"),
        row("2024-01-01 10:00", "2024-01-01 12:00"),
        row("2024-01-01 14:00", "2024-01-01 16:00"),
    )
    assert (machine.figures.failures, machine.figures.mttr, machine.figures.downtime) == (1, 10, 10)


def test_planned_work_that_follows_a_repair_does_not_lengthen_the_mttr():
    machine = machine_of(
        row("2024-01-01 06:00", "2024-01-01 08:00"),
        row("2024-01-01 07:00", "2024-01-01 12:00", kind="preventive"),
    )
    assert (machine.figures.mttr, machine.figures.downtime) == (2, 6)


def test_a_stated_downtime_wins_and_an_end_with_no_time_gives_none():
    stated = machine_of(row("2024-01-01 06:00", "2024-01-01 18:00", downtime=3))
    closed = machine_of(row("2024-01-01", "2024-09-01"))
    assert stated.figures.mttr == 3
    assert math.isnan(closed.figures.mttr)
    assert math.isnan(closed.figures.operational_availability)
    assert codes(closed) == ["no_downtime"]


def test_the_mttr_never_mixes_repair_time_with_downtime():
    machine = machine_of(row("2024-01-01", downtime=9, ttr=2), row("2024-02-01", downtime=7))
    assert (machine.figures.mttr, machine.figures.mdt) == (2, 8)
    assert machine.figures.repair_source == "ttr"
    assert codes(machine) == ["partial_downtime"]


def test_an_overhaul_suspends_a_life_and_an_inspection_pauses_it():
    machine = machine_of(
        row("2024-01-01"),
        row("2024-01-02", kind="inspection", downtime=4),
        row("2024-01-04", kind="overhaul"),
        row("2024-01-05"),
    )
    assert lives(machine) == [(68, False), (24, True)]


def test_the_window_ends_with_the_plants_history_or_at_retirement():
    rows = (row("2024-01-01"), row("2024-01-11", equipment="P-2"))
    assert lives(machine_of(*rows)) == [(240, False)]
    assert lives(machine_of(*rows, retired="2024-01-02")) == [(48, False)]


def test_a_first_life_is_fitted_only_if_commissioning_lies_inside_the_history():
    rows = (row("2024-01-11"), row("2024-01-01", equipment="P-2"))
    assert lives(machine_of(*rows, commissioned="2024-01-06")) == [(120, True)]
    assert lives(machine_of(*rows, commissioned="2010-01-01")) == []


def test_a_stop_that_runs_into_the_period_is_down_time_but_no_failure_of_it():
    machine = machine_of(
        row("2023-12-31 20:00", "2024-01-01 04:00"),
        row("2024-01-02 04:00", "2024-01-02 05:00"),
        start="2024-01-01",
        end="2024-01-03",
    )
    assert (machine.figures.failures, machine.figures.down, machine.figures.up) == (1, 5, 43)
    assert lives(machine) == [(24, True), (19, False)]


def test_a_period_that_holds_nothing_gives_unknowns():
    figures = machine_of(row("2024-01-01"), start="2030-01-01").figures
    assert math.isnan(figures.mtbf)
    assert math.isnan(figures.failures)


def test_a_working_calendar_counts_no_night_weekend_or_shutdown():
    friday, tuesday = "2024-01-05", "2024-01-16"
    history = history_of(row(f"{friday} 15:00", "2024-01-08 09:00"), row(f"{tuesday} 10:00"))
    closed = ((datetime.date(2024, 1, 10), datetime.date(2024, 1, 11)),)
    history = replace(history, calendar=replace(EIGHT_TO_FOUR, shutdowns=closed))
    machine = build_ledger(history).machine(0)
    assert machine.figures.mttr == 2
    assert lives(machine) == [(7 + 8 + 8 + 8 + 2, True)]


def test_a_failure_on_a_rest_day_is_pointed_out():
    history = history_of(row("2024-01-03", downtime=1), row("2024-01-13", downtime=1))
    assert codes(build_ledger(replace(history, calendar=EIGHT_TO_FOUR)).machine(0)) == [
        "outside_calendar"
    ]


def metered(*readings):
    months = enumerate(readings, 1)
    return machine_of(*(row(f"2024-{month:02}-01", meter=m, downtime=1) for month, m in months))


def test_lives_follow_the_meter():
    assert lives(metered(1000, 1200, 1550)) == [(200, True), (350, True)]


def test_a_replaced_meter_gives_no_negative_life_and_is_pointed_out():
    machine = metered(1000, 1310, 20, 330)  # 10 h a day over 31, 29 and 31 days
    assert lives(machine) == [(310, True), (290, True), (310, True)]
    assert codes(machine) == ["meter_mended"]


def test_a_meter_in_kilometres_is_not_taken_for_hours():
    assert metered(10_000, 22_000, 31_000).figures.clock == "calendar"


def test_a_tbf_column_is_taken_as_given():
    machine = machine_of(row(tbf=100, ttr=2), row(tbf=0, ttr=4), row(tbf=50, suspended=True))
    assert lives(machine) == [(100, True), (50, False)]
    assert (machine.figures.failures, machine.figures.mtbf, machine.figures.mttr) == (2, 150, 3)


def test_only_an_unsorted_list_is_taken_to_be_in_time_order():
    assert machine_of(*(row(tbf=t) for t in (5, 9, 2))).figures.ordered
    assert not machine_of(*(row(tbf=t) for t in (2, 5, 9))).figures.ordered


def test_tbfs_that_do_not_fit_between_their_dates_are_pointed_out():
    rows = [row(tbf=500, ttr=1)] * 3
    assert codes(machine_of(*rows)) == []
    assert codes(machine_of(*rows, start="2024-01-01", end="2024-06-01")) == []
    assert codes(machine_of(*rows, start="2024-01-01", end="2024-02-01")) == ["lives_exceed_window"]


def test_a_machine_silent_for_far_longer_than_any_life_is_pointed_out():
    rows = [row(f"2024-01-0{day}", downtime=1) for day in (1, 3, 5, 7)]
    assert codes(machine_of(*rows, end="2024-01-09")) == []
    assert codes(machine_of(*rows, row("2024-06-01", equipment="P-2"))) == ["long_silence"]


def test_a_period_far_wider_than_the_history_is_pointed_out():
    rows = [row(f"2024-01-0{day}", downtime=1) for day in (1, 3)]
    assert codes(machine_of(*rows, start="2020-01-01")) == ["period_beyond_history"]


PARTS = (
    row("2024-01-01", component="Seal", mode="Leak"),
    row("2024-01-02", component="Motor", mode="Trip", downtime=4),
    row("2024-01-03", component="seal", mode="Crack"),
    row("2024-01-04", component="Motor", kind="replacement"),
    row("2024-01-06", component="Seal", mode="Leak"),
)


def test_another_components_failure_or_replacement_does_not_end_a_life():
    machine = build_ledger(history_of(*PARTS), scope=Scope(component="SEAL")).machine(0)
    assert lives(machine) == [(44, True), (72, True)]


def test_another_mode_of_the_same_component_suspends_a_life():
    machine = build_ledger(history_of(*PARTS), scope=Scope(mode="Leak")).machine(0)
    assert lives(machine) == [(44, False), (72, True)]


def test_a_line_fails_with_any_machine_and_is_not_renewed_with_one():
    history = history_of(
        row("2024-01-01", equipment="Line"),
        row("2024-01-02", equipment="A", kind="overhaul"),
        row("2024-01-03", equipment="B"),
    )
    assert lives(build_ledger(as_one(history, 0)).machine(0)) == [(48, True)]


def test_a_stop_over_a_months_end_is_shared_between_the_months():
    history = history_of(row("2024-01-31 14:00", "2024-02-01 04:00"))
    course = monthly_course(build_ledger(history, period("2024-01-01", "2024-03-01")))
    assert course["up"].tolist() == [31 * 24 - 10, 29 * 24 - 4]
    assert course["failures"].tolist() == [1, 0]
    assert course["downtime"].tolist() == [10, 4]


def test_an_empty_plant_gives_an_empty_ledger(plant):
    ledger = build_ledger(History.of_plant(plant))
    assert (len(ledger.machines), ledger.lives.time.size) == (0, 0)
    assert monthly_course(ledger).empty
    assert record_findings(ledger) == {}


def test_one_machine_loaded_alone_keeps_the_window_of_its_plant(plant, add_machine):
    early = add_machine("A", [100], downtime=10)
    add_machine("B", [100, 200], downtime=10)
    machine = build_ledger(History.of_plant(plant, [early.pk])).machine(early.pk)
    assert lives(machine) == [(100, True), (210, False)]


@st.composite
def rows(draw):
    start = pd.Timestamp("2024-01-01") + pd.Timedelta(hours=draw(st.integers(0, 1500)))
    return row(
        start.strftime(draw(st.sampled_from(["%Y-%m-%d", "%Y-%m-%d %H:%M"]))),
        equipment=draw(st.sampled_from("AB")),
        kind=draw(st.sampled_from(["corrective", "corrective", "preventive", "overhaul"])),
        downtime=draw(st.sampled_from([math.nan, 0, 0.5, 8, 24, 300])),
    )


def by_code(history_rows):
    ledger = build_ledger(history_of(*history_rows))
    found = {}
    for machine in map(ledger.machine, ledger.machines.index):
        figures = machine.ledger.machines[["failures", "mtbf", "mttr", "downtime", "up"]]
        found[machine.code] = (lives(machine), figures.round(4).fillna(-1).to_numpy().tolist())
    return found


@settings(max_examples=15)
@given(st.lists(rows(), min_size=1, max_size=12), st.randoms(use_true_random=False))
def test_the_order_of_dated_rows_does_not_matter(history_rows, random):
    assert by_code(random.sample(history_rows, len(history_rows))) == by_code(history_rows)


@settings(max_examples=15)
@given(st.lists(rows(), min_size=1, max_size=12), st.integers(0, 40), st.integers(1, 40))
def test_up_time_plus_down_time_is_the_window(history_rows, offset, days):
    start = pd.Timestamp("2024-01-01") + pd.Timedelta(days=offset)
    ledger = build_ledger(history_of(*history_rows), period(start, start + pd.Timedelta(days=days)))
    machines = ledger.machines
    assert (machines["up"] + machines["down"].fillna(0)).tolist() == pytest.approx(
        [24 * days] * len(machines)
    )
    assert (ledger.life_table["time"] > 0).all()
    assert ledger.life_table["time"].sum() == pytest.approx(machines["up"].sum())
    if not (course := monthly_course(ledger)).empty:
        assert course["up"].sum() == pytest.approx(machines["up"].sum(), abs=0.01)
        assert course["failures"].sum() == machines["failures"].sum()
