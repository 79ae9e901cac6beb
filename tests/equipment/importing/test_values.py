import datetime as dt

import numpy as np
import pytest

from equipment.importing.values.date_columns import parse_dates
from equipment.importing.values.dates import NO_MOMENT, is_date, parse_clock, parse_moment
from equipment.importing.values.durations import HOURS, parse_duration
from equipment.importing.values.numbers import parse_number
from tests.equipment.importing.files import as_xlsx, places, read


@pytest.mark.parametrize(
    ("text", "number"),
    {
        "1.000,4": 1000.4,
        "1,000.4": 1000.4,
        "12,50-": -12.5,
        "(12.50)": -12.5,
        "-$1,200.00": -1200,
        "21 429,75 DA": 21429.75,
        "1'234.50 CHF": 1234.5,
        "R$ 1.200,00": 1200,
        "1,23,456.50": 123456.5,
        "1.234.567": 1234567,
        "0,125": 0.125,
        "1.5E+03": 1500,
        "2,5 k€": 2500,
        "٢٫٥": 2.5,
    }.items(),
)
def test_numbers_that_can_be_read_in_one_way(text, number):
    assert np.unique(np.nan_to_num(parse_number(text)[:2], nan=number)).tolist() == [number]
    assert parse_number(text).readable


@pytest.mark.parametrize("text", ["1,2,3", "12 34", "1.2.2024", "5%", "3-4", "--2", "inf", "12 kg"])
def test_what_is_no_number_is_not_made_into_one(text):
    assert not parse_number(text).readable


@pytest.mark.parametrize(
    ("cell", "hours"),
    [
        ("41h45", 41.75),
        ("41:30", 41.5),
        ("1:30:36", 1.51),
        ("13 heures 30 min", 13.5),
        ("2 j 3 h", 51),
        ("1 day, 10:00:00", 34),
        ("90 mn", 1.5),
        ("1,5 h", 1.5),
        ("1/2 h", 0.5),
        ("2 Std. 15 Min.", 2.25),
        ("PT34H00M00S", 34),
        (dt.time(3, 30), 3.5),
        (dt.timedelta(hours=34), 34),
        (dt.datetime(1900, 1, 1, 10), 34),
        (dt.date(1900, 1, 2), 48),
    ],
)
def test_durations(cell, hours):
    point, comma, unit = parse_duration(cell)
    assert np.fmin(point, comma) * HOURS[unit] == pytest.approx(hours)


@pytest.mark.parametrize("text", ["1h75", "2:75", "30 min 2 h", "2 à 3 h", "12 €", "3 mois"])
def test_what_is_no_duration_is_not_made_into_one(text):
    assert not parse_duration(text).readable


@pytest.mark.parametrize(
    "cell",
    [
        "15/01/2024 14:30",
        "15.01.24 14h30",
        "2024-01-15T14:30:00.000",
        "2024-01-15-14.30.00",
        "15 janv. 2024 à 14:30",
        "Monday, January 15th, 2024 2:30 PM",
        "lun. 15/01/2024 14:30",
        "15-JAN-24 02.30.00.000000 PM",
        "15 de enero de 2024 14:30",
        "15. Januar 2024 um 14:30 Uhr",
        "١٥/٠١/٢٠٢٤ ١٤:٣٠",
        "20240115143000",
        "45306,604167",
        45306.6041667,
    ],
)
def test_dates(cell):
    moment = parse_moment(cell)
    found = dt.datetime(1970, 1, 1) + dt.timedelta(days=moment.dmy, seconds=moment.clock)
    assert found == dt.datetime(2024, 1, 15, 14, 30)


@pytest.mark.parametrize(
    "cell", ["31/02/2024", "26 25/06/2007", "15/01", "01/2024", "15/01/202", "15/01/2024 25:00", 12]
)
def test_what_is_no_date_is_not_made_into_one(cell):
    assert not is_date(cell)


@pytest.mark.parametrize("cell", ["8:30", "08h30", "083000", 83000.0, 830, "8:30 AM", 8.5 / 24])
def test_times_of_day(cell):
    assert parse_clock(cell) == 8.5 * 3600


def costs(*cells, **options):
    return read(
        "Machine;Date;Cost\n" + "".join(f"A;2024-01-1{n};{c}\n" for n, c in enumerate(cells)),
        **options,
    )


def test_the_decimal_mark_is_settled_by_the_whole_column():
    assert costs("1,419", "2.5").totals.cost == 1421.5
    assert costs("1,419", "2,5").totals.cost == pytest.approx(3.919)
    assert costs("1,5", "2.25").totals.cost == 3.75


@pytest.mark.parametrize("others", [("20",), ("1,5", "2.5")])
def test_a_decimal_mark_that_nothing_settles_is_asked(others):
    assert [question.option for question in costs("1,419", *others).questions] == ["decimal"]
    assert costs("1,419", *others, decimal=".").rows["total_cost"][0] == 1419


def test_an_amount_in_another_currency_is_not_added():
    reading = costs("10 €", "20 €", "500 DA")
    assert (reading.totals.cost, places(reading)) == (30, [(4, "Cost", False)])


def test_thousands_in_a_heading_scale_its_column():
    assert read("Machine;Date;Coût (k€)\nA;2024-01-13;2,5").totals.cost == 2500


@pytest.mark.parametrize("form", ["%d/%m/%Y %H:%M", "%Y-%m-%dT%H:%M:%S", "%d %b %Y %H:%M", None])
def test_long_columns_of_dates_are_read_like_short_ones(form):
    moments = [dt.datetime(2024, 1, 1) + dt.timedelta(minutes=77 * n) for n in range(1200)]
    cells = [*(moment.strftime(form) if form else moment for moment in moments), "soon", 45306]
    parsed, _ends = parse_dates(np.array(cells, dtype=object))
    seconds = parsed["dmy"][:-2] * 86_400 + parsed["clock"][:-2]
    assert seconds.astype("datetime64[s]").tolist() == moments
    assert parsed[-2:].tolist() == [NO_MOMENT, parse_moment("2024-01-15")]


def dates(*cells, **options):
    return read("Machine;Date\n" + "".join(f"A;{cell}\n" for cell in cells), **options)


def test_one_slip_is_rejected_but_two_orders_in_a_column_are_asked_about():
    slip = dates("13/01/2024", "14/01/2024", "15/01/2024", "01/16/2024", "02/03/2024")
    assert (slip.questions, places(slip)) == ((), [(5, "Date", True)])
    assert str(slip.totals.last) == "2024-03-02"
    assert dates("13/01/2024", "14/01/2024", "01/15/2024", "01/16/2024", "02/03/2024").questions


def test_a_remembered_order_that_the_file_contradicts_is_asked_again():
    assert dates("01/13/2024", "01/14/2024", "01/15/2024", "02/03/2024", dates="dmy").questions


def test_short_years_that_may_come_first_are_asked_about():
    cells = "24-01-15", "24-02-03", "24-02-26"
    assert "ymd" in dates(*cells).questions[0].flag
    assert str(dates(*cells, dates="ymd").totals.last) == "2024-02-26"


def test_days_and_months_that_excel_swapped_are_noticed():
    data = as_xlsx([["Machine", "Date"], ["A", dt.date(2024, 5, 1)], ["A", "15/01/2024"]])
    assert [question.option for question in read(data).questions] == ["swapped_dates"]
    assert str(read(data, swapped_dates="swap").totals.first) == "2024-01-05"


@pytest.mark.parametrize("year", [2204, 2004, 1024])
def test_a_wildly_wrong_year_rejects_its_row(year):
    reading = dates(*(f"2024-0{month}-13" for month in range(1, 6)), f"{year}-03-14")
    assert places(reading) == [(7, "Date", True)]


def test_times_with_an_offset_are_put_on_the_plants_clock():
    rows = dates("2024-01-13T23:30:00Z", "2024-07-13T10:00-04:00", time_zone="Europe/Paris").rows
    assert list(map(str, rows["start"])) == ["2024-01-14 00:30:00", "2024-07-13 16:00:00"]


@pytest.mark.parametrize(
    ("cells", "unit", "hours"), [((30, 45, 120), "min", 3.25), ((0.145833, 0.0625), "d", 5)]
)
def test_durations_with_no_unit_that_look_unlike_hours_are_asked_about(cells, unit, hours):
    text = "Machine,Date,Downtime\n" + "".join(f"A,2024-01-1{n},{c}\n" for n, c in enumerate(cells))
    assert read(text).questions[0].suggested == unit
    assert read(text, unit=unit).totals.downtime == pytest.approx(hours, abs=1e-4)


def test_midnight_in_a_workbook_is_a_time_only_beside_other_times():
    def downtime(*rows):
        cells = [["A", *map(dt.datetime.fromisoformat, row)] for row in rows]
        return read(as_xlsx([["Machine", "Start", "End"], *cells])).totals.downtime

    assert (
        downtime(("2024-01-01 20:00", "2024-01-02"), ("2024-01-03 12:00", "2024-01-03 18:00")) == 10
    )
    assert downtime(("2024-01-01", "2024-01-02"), ("2024-01-03", "2024-01-09")) is None
