"""Today's routines, recognised from a history's planned jobs."""

import datetime

import numpy as np
import pytest

from analysis.studies.ledger import build_ledger
from analysis.studies.tasks import routines_of
from analysis.studies.tasks._texts import wordings_of
from tests.real import real_history
from tests.routines import FIRST, ledger_of, scored, simulated_plant


def found(rows):
    return [(one.task, round(one.days)) for one in routines_of(ledger_of(rows))]


def every(days, text, until=730, first=0, machine="P-1", **more):
    return [(machine, day, text, more) for day in np.arange(first, until, days)]


@pytest.mark.parametrize("with_text", [True, False])
def test_nearly_all_of_twenty_routines_are_found_and_few_others(with_text):
    ledger, truth = simulated_plant(100, with_text)
    right, false = scored(routines_of(ledger), truth)
    assert right >= 17
    assert false <= 2


def test_a_routine_gives_its_interval_its_cost_and_its_rows():
    rows = every(14, "Grease", until=365, total_cost=50.0, labour_hours=2.0)
    (one,) = routines_of(ledger_of(rows))
    assert (one.code, one.task, one.days, one.kept) == ("P-1", "Grease", 14, 1)
    assert one.yearly_cost == pytest.approx(50 * 365.25 / 14)
    assert one.yearly_hours == pytest.approx(2 * 365.25 / 14)
    assert one.last == (FIRST + datetime.timedelta(364)).date()
    assert one.rows == tuple(range(27))


def test_one_large_invoice_is_not_the_cost_of_a_routine():
    rows = [*every(14, "Grease", total_cost=50.0), ("P-1", 28, "Grease", {"total_cost": 9e5})]
    assert routines_of(ledger_of(rows))[0].cost == 50


def test_typing_errors_week_numbers_and_order_numbers_are_one_job():
    forms = ["Graissage paliers S{}", "OT 7{:04} graissage palier", "GRAISAGE DES PALIERS sem {}"]
    forms += ["Graissage paliers - 4{:03}", "Graissage paliers {}/03/2022", "Graissage paliers"]
    rows = [("P-1", 7 * week, forms[week % 6].format(week % 28 + 1)) for week in range(156)]
    (one,) = routines_of(ledger_of(rows))
    assert (one.task, one.days, len(one.rows)) == ("Graissage paliers", 7, 156)


@pytest.mark.parametrize(
    ("often", "seldom"),
    [
        ("250 hour service", "1000 hour service"),
        ("Service 250", "Service 2000"),
        ("Weekly inspection", "Monthly inspection"),
        ("Visite mensuelle", "Visite bimensuelle"),
        ("Grease LH track", "Grease RH track"),
        ("Service A", "Service B"),
        ("Check pump 1", "Check pump 2"),
    ],
)
def test_like_texts_can_be_two_routines(often, seldom):
    assert found(every(21, often) + every(84, seldom, first=3)) == [(often, 21), (seldom, 84)]


def test_skipped_late_and_doubled_jobs_leave_the_interval_as_it_is():
    days = [0, 28, 56, 57, 112, 140, 178, 196, 224, 226, 280, 308, 336]
    (one,) = routines_of(ledger_of([("P-1", day, "Inspect") for day in days]))
    assert one.days == 28
    assert one.kept == 9 / 12  # two were skipped, and one was ten days late


def test_rhythm_alone_tells_a_weekly_job_from_a_monthly_one():
    rows = every(7, "") + every(30.44, "", first=3)
    assert found(rows) == [("Preventive job", 7), ("Preventive job", 30)]


def test_a_job_of_every_working_day_is_daily():
    assert found([("P-1", day, "Round") for day in range(90) if day % 7 < 5]) == [("Round", 1)]


def test_a_changed_interval_is_read_as_it_now_is():
    rows = every(7, "Grease", until=365) + every(28, "Grease", first=371, until=600)
    (one,) = routines_of(ledger_of(rows))
    assert (one.days, one.kept) == (28, 1)


def test_planned_jobs_at_random_times_are_seldom_taken_for_routines():
    random = np.random.default_rng(1)
    rows = [
        (f"M{machine}", day, "")
        for machine in range(300)
        for day in random.uniform(0, 730, random.integers(2, 30))
    ]
    assert len(found(rows)) <= 3


def test_a_routine_that_stopped_is_not_todays():
    assert found(every(7, "Grease") + every(30, "Inspect", until=400)) == [("Grease", 7)]


def test_a_breakdown_typed_years_after_the_export_stops_no_routine():
    assert found([*every(7, "Grease"), ("P-1", 1800, "Jam", {"kind": "corrective"})]) == [
        ("Grease", 7)
    ]


def test_a_yearly_job_seen_twice_needs_like_machines_to_vouch_for_it():
    def devices(count):
        return [(f"D{n}", 9 * n + year * 365, "") for n in range(count) for year in (0, 1)]

    assert found(devices(2)) == []
    ledger = ledger_of([*devices(12), ("Odd", 10, ""), ("Odd", 250, "")])
    assert [one.days for one in routines_of(ledger)] == [365.25] * 12
    assert [one.code for one in routines_of(ledger.only([3]))] == ["D3"]


def test_months_missing_from_the_whole_export_are_no_skipped_jobs():
    rows = [row for n in range(7) for row in every(7, "Grease", first=n, machine=f"M{n}")]
    routines = routines_of(ledger_of([row for row in rows if not 200 < row[1] < 400]))
    assert [one.kept for one in routines] == [1] * 7


def test_failures_are_no_routine():
    assert found(every(7, "Jam", kind="corrective")) == []


@pytest.mark.tour
def test_a_hospital_has_yearly_and_half_yearly_routines_and_the_excavators_none():
    days = [round(one.days) for one in routines_of(build_ledger(real_history("hospital.csv")))]
    # Counted apart: 573 gaps of 365 or 366 days, and about a hundred devices seen four times.
    assert days.count(365) >= 550
    assert days.count(183) >= 95
    assert len(days) - days.count(365) - days.count(183) <= 15
    assert routines_of(build_ledger(real_history("excavators.csv"))) == []


def test_a_yearly_job_seen_twice_is_a_routine_if_its_text_says_so():
    assert found([("P-1", day, "Annual overhaul") for day in (10, 390)]) == [
        ("Annual overhaul", 365)
    ]
    assert found([("P-1", day, "Annual overhaul") for day in (10, 200)]) == []


def test_a_larger_service_stands_for_the_smaller_one_whose_place_it_takes():
    rows = [("P-1", 21 * n, "250 hr service" if n % 4 else "1000 hr service") for n in range(1, 33)]
    small, large = routines_of(ledger_of(rows))
    assert (small.days, small.kept, large.days, small.last) == (21, 1, 84, large.last)


def test_a_frequent_remark_is_the_same_job_only_if_it_fills_the_skips():
    texts = ["Check belt", "Check belt", "Check belt, nothing found"]
    (one,) = routines_of(ledger_of([("P-1", 14 * n, texts[n % 3]) for n in range(40)]))
    assert (one.days, one.kept, len(one.rows)) == (14, 1, 40)
    rows = every(14, "Check belt") + every(21, "Check belt tension", first=3)
    assert found(rows) == [("Check belt", 14), ("Check belt tension", 21)]


def test_a_visits_number_leaves_nothing_in_the_name_of_its_routine():
    texts = {f"Visite trimestrielle n°{number}": 1 for number in range(1, 9)}
    assert set(wordings_of(texts).values()) == {"Visite trimestrielle"}
