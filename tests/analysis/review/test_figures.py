"""A period's figures, against counts made by hand or with plain pandas."""

import datetime
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analysis.studies._book.book import book_of
from analysis.studies.ledger import Period, build_ledger
from analysis.studies.overview import Overview
from analysis.studies.review import NothingToReviewError, Part, Span, review_of
from analysis.studies.review._study import WHOLE, comparison_of, looking_back
from equipment.calendars import WorkingCalendar
from equipment.history import History
from tests.histories import history_of, row
from tests.reviews import bursty_rows, ledger_of

ENDS = [row(day, kind="other") for day in ("2024-01-01", "2024-03-31")]


def figures(ledger, key, part=WHOLE, **targets):
    return looking_back(comparison_of(book_of(ledger), Span.named(key), part), part, targets)


def of_rows(key, *rows, **targets):
    return figures(build_ledger(history_of(*rows)), key, **targets)


def shown(review):
    return {one.indicator.key: one for one in review.readings}


@pytest.fixture(scope="module")
def rows():
    return bursty_rows(np.random.default_rng(3), machines=8, days=500, monthly=30)


@pytest.fixture(scope="module")
def ledger(rows):
    return ledger_of(rows)


@pytest.mark.parametrize(
    ("key", "first", "last", "year_before"),
    [
        ("2023-02", "2023-02-01", "2023-02-28", "2022-02"),
        ("2023-W09", "2023-02-27", "2023-03-05", "2022-W09"),
        ("2023-Q1", "2023-01-01", "2023-03-31", "2022-Q1"),
        ("2022", "2022-01-01", "2022-12-31", "2021"),
    ],
)
def test_counts_and_costs_are_those_of_the_rows(rows, ledger, key, first, last, year_before):
    own = rows[rows["start"].between(first, last)]
    failed, planned = own[own["kind"] == "corrective"], own[own["kind"] != "corrective"]
    data = figures(ledger, key).data
    month = data["month"]
    assert (month["first"], month["last"], data["last_year"]["period"]) == (
        first,
        last,
        year_before,
    )
    assert month["failures"] == len(failed)
    assert month["cost"] == pytest.approx(own["total_cost"].sum())
    assert month["failure_cost"] == pytest.approx(failed["total_cost"].sum())
    for name, column in (("cost", "total_cost"), ("hours", "labour_hours")):
        share = planned[column].sum() / own[column].sum()
        assert month[f"planned_{name}_share"] == pytest.approx(share)


@pytest.mark.parametrize("calendar", [WorkingCalendar(), WorkingCalendar(16, 6, "1111100")])
def test_figures_are_those_of_a_ledger_made_for_the_same_dates(rows, calendar):
    hours = np.random.default_rng(0).uniform(0, 24, len(rows)).round()
    timed = rows.assign(start=rows["start"] + pd.to_timedelta(hours, "h"), start_timed=True)
    timed["downtime"] *= 8
    mixed = pd.concat([timed[timed["equipment"] < "M-4"], rows[rows["equipment"] >= "M-4"]])
    history = replace(History.of_rows(mixed.fillna({"start_timed": False})), calendar=calendar)
    whole = build_ledger(history)
    for key in ("2022-06", "2022-W44"):
        review = figures(whole, key)
        own = Overview(build_ledger(history, review.period))
        for name in ("failures", "downtime", "cost", "mtbf", "mttr", "availability"):
            assert review.data["month"][name] == pytest.approx(getattr(own.totals, name), 1e-3)


def test_a_stop_is_shared_between_its_months_and_fails_once():
    review = of_rows("2024-03", *ENDS, row("2024-02-29 20:00", downtime=10.0, total_cost=70.0))
    month, previous = review.data["month"], review.data["previous"]
    assert (previous["failures"], previous["downtime"], previous["cost"]) == (1, 4, 70)
    assert (month["failures"], month["downtime"]) == (0, 6)
    assert "At least 6\xa0h of the downtime come from failures of an earlier" in review.remarks[0]


def test_a_failure_dated_on_the_first_day_counts_in_the_mtbf():
    history = history_of(*ENDS, row("2024-02-01"), row("2024-02-10"))
    february = Period.of_days(datetime.date(2024, 2, 1), datetime.date(2024, 2, 29))
    assert Overview(build_ledger(history, february)).totals.mtbf == 29 * 24 / 2
    assert figures(build_ledger(history), "2024-02").data["month"]["mtbf"] == 29 * 24 / 2


def test_what_the_history_cannot_give_is_neither_shown_nor_zero():
    review = of_rows("2024-01", *ENDS, row("2024-01-10"), row("2024-01-25"))
    assert list(shown(review)) == ["failures", "mtbf"]
    assert shown(review)["failures"].against == []
    assert review.data["month"]["downtime"] is review.data["previous"]["failures"] is None


def test_a_month_whose_rows_have_no_cost_is_unknown_and_one_with_no_row_is_zero():
    data = of_rows("2024-03", row("2024-01-01"), row("2024-03-31", total_cost=5.0)).data
    assert [month["cost"] for month in data["course"][-3:]] == [None, 0, 5]


def daily(first, last, **fields):
    return [row(f"{day:%Y-%m-%d}", **fields) for day in pd.date_range(first, last)]


def test_the_default_is_the_last_complete_month_and_a_part_is_not_compared():
    ledger = build_ledger(history_of(*daily("2024-01-15", "2024-04-20")))
    assert comparison_of(book_of(ledger), "month").span.key == "2024-03"
    april, february = figures(ledger, "2024-04", failures=25), figures(ledger, "2024-02")
    assert april.findings[0].message.startswith("The history covers only 20 of the 30 days")
    failures = shown(april)["failures"]
    assert (failures.now.value, failures.against[0].change, failures.met) == (20, "", None)
    assert shown(february)["failures"].against == []
    assert february.data["previous"]["complete"] is False


def test_a_month_that_ends_on_a_weekend_without_rows_is_complete():
    days = pd.bdate_range("2024-01-01", "2024-03-29")
    ledger = build_ledger(history_of(*(row(f"{day:%Y-%m-%d}") for day in days)))
    assert comparison_of(book_of(ledger), "month").span.key == "2024-03"


def test_a_stray_row_long_after_the_others_does_not_make_the_default():
    ledger = build_ledger(history_of(*daily("2023-01-01", "2023-09-10"), row("2024-05-03")))
    assert comparison_of(book_of(ledger), "month").span.key == "2023-08"
    assert figures(ledger, "2023-11").findings[0].code == "nothing_logged"


def test_a_period_outside_the_history_or_a_list_of_lives_is_refused():
    with pytest.raises(NothingToReviewError, match="does not reach May 2024"):
        of_rows("2024-05", *ENDS)
    with pytest.raises(NothingToReviewError, match="needs dated rows"):
        of_rows("2024-05", row(tbf=100.0), row(tbf=50.0))


def test_a_repeat_is_the_same_part_within_a_week():
    parts = {"03-01": "Belt", "03-06": "belt", "03-07": "Motor", "03-20": "Belt", "02-27": "Belt"}
    failures = [row(f"2024-{day}", component=part) for day, part in parts.items()]
    assert of_rows("2024-03", *ENDS, *failures).data["month"]["repeat_share"] == 2 / 4


def test_lost_production_is_set_against_labour_and_parts():
    costs = {"labour_cost": 100.0, "parts_cost": 150.0, "production_cost": 1000.0}
    month = of_rows("2024-03", *ENDS, row("2024-03-05", **costs)).data["month"]
    assert (month["cost"], month["lost_production"], month["production_ratio"]) == (1250, 1000, 4)


def test_a_routine_that_was_skipped_is_not_on_time():
    mondays = [
        day for day in pd.date_range("2024-01-01", "2024-04-29", freq="7D") if day.day_of_year != 71
    ]
    jobs = [row(f"{day:%Y-%m-%d}", kind="preventive", description="Grease") for day in mondays]
    assert of_rows("2024-03", *jobs).data["month"]["on_time_share"] == 3 / 4


def test_a_months_target_is_scaled_to_a_quarter_but_a_ratio_is_not(ledger):
    readings = shown(figures(ledger, "2023-Q1", failures=1000, mtbf=1e6))
    assert (readings["failures"].target, readings["failures"].met) == (3000, True)
    assert (readings["mtbf"].target, readings["mtbf"].met) == (1e6, False)


def test_a_part_of_the_plant_counts_its_own_machines(rows, ledger):
    ids = ledger.machines.index[ledger.machines["code"].isin(["M-1", "M-2"])]
    own = rows[rows["equipment"].isin(["M-1", "M-2"]) & (rows["start"].dt.year == 2022)]
    review = figures(ledger, "2022", Part("Line 1", ids.tolist()))
    assert review.data["month"]["failures"] == (own["kind"] == "corrective").sum()
    assert {one["code"] for one in review.data["worst"]} == {"M-1", "M-2"}


def test_the_worst_machines_are_named_with_what_failed_and_enter_zone_a():
    press = {"equipment": "P-2", "equipment_name": "Press", "mode": "leak"}
    review = of_rows(
        "2024-03",
        *({**one, "equipment_name": ""} for one in (*ENDS, row("2024-01-09", downtime=9.0))),
        row("2024-03-02", downtime=20.0, component="Hose", **press),
        row("2024-03-12", downtime=20.0, component="hose", **press),
        row("2024-03-22", downtime=1.0, component="Valve", **press),
    )
    (line,) = review.worst.lines
    assert (line.name, line.cells[-1]) == ("Press (P-2)", "Hose (leak)\xa0×2, Valve (leak)")
    assert review.data["zone_a"] == {"entered": ["P-2"], "left": ["P-1"]}


def test_next_month_is_foreseen_without_later_records(rows):
    greased = [
        row(f"{day:%Y-%m-%d}", equipment="G", kind="preventive")
        for day in pd.date_range("2022-01-03", "2022-08-31", freq="14D")
    ]
    rows = pd.concat(
        [rows, pd.DataFrame([*greased, row("2022-08-31", equipment="M-0", kind="other")])]
    )
    late, then = (
        review_of(ledger_of(known), Span.named("2022-08"))
        for known in (rows, rows[rows["start"] < "2022-09-01"])
    )
    assert late.risks.sentence == then.risks.sentence
    assert [one.cells for one in late.risks.lines] == [one.cells for one in then.risks.lines]
    assert {"equipment": "G", "due": "2022-09-12"}.items() <= late.jobs.records[0].items()
