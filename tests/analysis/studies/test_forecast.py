import datetime
import io

import numpy as np
import pandas as pd
import pytest
import xlsxwriter

from analysis.stats.forecasting.contest import Model
from analysis.studies.forecast import (
    NoSeries,
    Series,
    Settings,
    Step,
    forecast_of,
    series_of,
    wording,
)
from analysis.studies.forecast.failure_models import from_failure_models
from analysis.studies.forecast.outlook import typed_orders
from analysis.studies.forecast.reading import NotASeries, read_series
from analysis.studies.forecast.wording import models_table
from analysis.studies.ledger import build_ledger
from equipment.importing import Options
from tests.histories import history_of, period, row

TODAY = datetime.date(2024, 6, 15)
LOG = (
    row("2023-01-03", downtime=2, total_cost=100),
    row("2023-01-20", equipment="P-2", downtime=3),
    row("2023-03-05", kind="preventive", downtime=4, total_cost=50),
    row("2023-04-11", downtime=5, total_cost=10),
    row("2023-05-16", downtime=6, total_cost=10),
)


def ledger_of(*rows, start=None, end=None, **fields):
    return build_ledger(history_of(*rows, **fields), period(start, end))


def codes(findings):
    return [finding.code for finding in findings]


def read(text, first=None):
    return read_series(text.encode(), Options(), TODAY, first)


def test_empty_months_are_zero_and_the_unfinished_one_is_left_out():
    ledger = ledger_of(*LOG)
    failures, downtime, cost = (series_of(ledger, one) for one in ("failures", "downtime", "cost"))
    assert (str(failures.first), list(failures.values)) == ("2023-01", [2, 0, 0, 1])
    assert list(downtime.values) == [5, 0, 4, 5]
    assert list(cost.values) == [100, 0, 50, 10]
    assert codes(cost.findings) == ["unfinished_period", "blank_values"]
    assert list(series_of(ledger, step=Step.QUARTER).values) == [2]


def test_an_unfinished_month_is_not_forecast_under_what_it_holds_already():
    steady = (row(f"2023-0{month}-{day}") for month in range(1, 6) for day in ("03", "12", "21"))
    surge = (row(f"2023-06-{day:02}") for day in range(1, 11))
    forecast = forecast_of(series_of(ledger_of(*steady, *surge)), Settings(2, Model.MEAN))
    june, july = forecast.estimates
    assert (june.expected, july.expected) == pytest.approx((10 + 3 * 20 / 30, 3), abs=0.11)
    assert june.lower >= 10
    assert forecast.total.expected == pytest.approx(june.expected + july.expected)
    used = next(line for line in models_table(forecast).rows if line[-1] == "Used here")
    assert used[1] == "15"  # 12 in June and 3 in July, as in the headline


def test_only_whole_months_count_at_either_end():
    assert list(series_of(ledger_of(*LOG, end="2023-06-01")).values) == [2, 0, 0, 1, 1]
    assert list(series_of(ledger_of(*LOG, row("2023-05-31"))).values) == [2, 0, 0, 1, 2]
    assert str(series_of(ledger_of(*LOG[1:])).first) == "2023-02"
    assert str(series_of(ledger_of(*LOG, start="2023-01-04")).first) == "2023-02"


@pytest.mark.parametrize(
    ("rows", "fields", "measure", "message"),
    [
        ([row(tbf=100), row(tbf=200)], {}, "failures", "No dated"),
        ([row("2023-01-01"), row("2023-06-01")], {}, "cost", "no value for “Cost”"),
        ([row("2023-01-01"), row("2023-02-03")], {}, "failures", "two whole"),
        ([row("2023-01-20"), row("2023-06-03")], {}, "failures", "at zero"),
        (LOG, {"retired": "2023-04-20"}, "failures", "retired"),
    ],
)
def test_nothing_is_forecast_from_nothing(rows, fields, measure, message):
    with pytest.raises(NoSeries, match=message):
        forecast_of(series_of(ledger_of(*rows, **fields), measure))


def failing_on(days, **fields):
    start = pd.Timestamp("2021-01-01")
    return [row(str(start + pd.Timedelta(days=day).round("h")), **fields) for day in days]


def test_the_failure_models_stop_at_the_rate_seen_and_do_not_see_the_future():
    past = failing_on(730 * np.sqrt((np.arange(100) + 0.5) / 100), total_cost=7)
    burst = failing_on(731 + np.arange(90), total_cost=900)
    found = []
    for rows in (past, past + burst):
        ledger = ledger_of(*rows, row("2021-01-01", kind="inspection"), end="2024-01-01")
        found.append(from_failure_models(series_of(ledger, "cost"), ledger, 24, 12))
    # It failed 50 times a year on average, and 100 at the end. Its power law would give 125.
    assert 7 * 60 < found[0].mean.sum() < 7 * 100
    assert found[1].mean == pytest.approx(found[0].mean)
    assert found[1].covariance == pytest.approx(found[0].covariance)


def test_the_verdict_gives_the_total_and_says_when_the_mean_is_unbeaten():
    values = np.array([8, 12, 9, 11, 7, 13, 10, 10], dtype=float)
    answer = wording.answer_of(forecast_of(Series("Leaks", pd.Period("2020Q1"), values)))
    start, bounds = answer.verdict.replace("\xa0", " ").split(", with a 90% chance of ")
    assert start == "Leaks from Q1 2022 to Q4 2022: expect about 40 in all"
    # A fixed level gives 40 − 1.895 × 2 × √(4 + 16/8) = 30.7, and a possible drift a little less.
    assert 26 < int(bounds.split()[0]) < 30.7
    assert answer.detail.startswith("On past periods, no model did better than the plain mean")


def test_a_silence_in_a_busy_log_is_pointed_out_but_not_one_in_a_quiet_log():
    def found(*values):
        series = Series("Leaks", pd.Period("2020-01"), np.array(values, dtype=float))
        return codes(wording.answer_of(forecast_of(series)).findings)

    assert "empty_stretch" in found(9, 7, 8, 9, 6, 8, 0, 0, 0, 0)
    assert "empty_stretch" not in found(1, 0, 0, 1, 0, 1, 0, 0, 0, 0)


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("Mois;Pannes\nnov. 2022;1,5\ndécembre 2022;2\nJan-23;3", "2022-11"),
        ("Month,Hours\n2023-03,3\n2023-02,2\n2023-01,1.5\nTotal,6.5", "2023-01"),
        ("Mois;Coût\n01/01/2023;1,5\n01/02/2023;2\n01/03/2023;3", "2023-01"),
        ("Date,Cost\n3/31/2023,1.5\n6/30/2023,2\n9/30/2023,3", "2023Q1"),
        ("Trimestre;N\nT4 2022;1.5\n2023-T1;2\n2e trim. 2023;3", "2022Q4"),
        ("Année;Mois;N\n2022;11;1,5\n;12;2\n2023;1;3", "2022-11"),
        ("Year,Quarter,N\n2022,4,1.5\n2023,1,2\n2023,2,3", "2022Q4"),
        ("Month,N\n202301,1.5\n202302,2\n202303,3", "2023-01"),
        ("Month,N\n02/2023,\n03/2023,1.5\n04/2023,2\n05/2023,3\n06/2023,", "2023-03"),
        ("Month,N\n2024-03,1.5\n2024-04,2\n2024-05,3\n2024-06,1", "2024-03"),
    ],
)
def test_periods_are_read_as_people_write_them(text, first):
    (series,) = read(text)
    assert (str(series.first), list(series.values)) == (first, [1.5, 2, 3])


def test_a_workbook_gives_a_series_for_each_column_and_its_gaps_are_zero():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"default_date_format": "mmm-yy"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Month", "Failures", "Cost"])
        for line, month in enumerate((2, 3, 4, 6, 7), 1):
            sheet.write_row(line, 0, [datetime.date(2023, month, 1), month, 1000.125 * month])
    failures, cost = read_series(out.getvalue(), Options(), TODAY)
    assert (list(failures.values), cost.name) == ([2, 3, 4, 0, 6, 7], "Cost")
    assert codes(failures.findings) == ["empty_periods"]
    quarters = failures.by(Step.QUARTER)
    assert (str(quarters.first), list(quarters.values)) == ("2023Q2", [10])


def test_a_bare_list_needs_its_first_period_and_a_history_is_no_series():
    assert list(read("4\n5\n6", pd.Period("2020Q2"))[0].values) == [4, 5, 6]
    for text in ("4\n5\n6", "Equipment,Date,Downtime\nP-1,2023-01-01,4\nP-2,2023-02-01,5"):
        with pytest.raises(NotASeries):
            read(text)


@pytest.mark.parametrize(
    ("last", "message"),
    [
        ("2023-04;-1", "Row 5, column “N”, has “-1”. A forecast takes no negative"),
        ("2023-04;many", "Row 5.*not a number"),
        ("2023-04;1,200", "Row 5.*two ways"),
        ("2023-03;1", "Row 5.*comes twice"),
        ("2023-13;1", "Row 5, column “Month”"),
        ("2023Q2;1", "Row 5.*like the others"),
    ],
)
def test_a_bad_cell_is_named(last, message):
    with pytest.raises(NoSeries, match=message):
        read(f"Month;N\n2023-01;1\n2023-02;2\n2023-03;3\n{last}")


@pytest.mark.parametrize("typed", [("1,1", ""), ("9,0,0", ""), ("a,b,c", ""), ("0,1,1", "1,1,0,1")])
def test_impossible_orders_are_refused(typed):
    with pytest.raises(ValueError, match=r"orders|season"):
        typed_orders(*typed)


@pytest.mark.parametrize(("change", "words"), [(0, []), (8, ["risen"]), (-8, ["fallen"])])
def test_a_mean_that_the_level_has_left_is_pointed_out(change, words):
    values = 20.0 + np.tile([2, -1, 0, -2, 1], 4) + change * (np.arange(20) >= 12)
    series = Series("Stops", pd.Period("2020-01"), values)
    answer = wording.answer_of(forecast_of(series, Settings(model=Model.MEAN)))
    messages = [one.message for one in answer.findings if one.code == "drifting_level"]
    assert [word for word in ("risen", "fallen") if word in "".join(messages)] == words
