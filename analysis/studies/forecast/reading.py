"""A file with a row for each month or quarter, read as one series for each column of numbers."""

import datetime
from collections import Counter
from typing import Any

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from analysis.stats.lives import Floats
from analysis.studies.findings import Finding
from analysis.studies.forecast.periods import periods_in
from analysis.studies.forecast.series import NoSeries, Series, left_out, period_name
from equipment.importing import Options
from equipment.importing.cells import as_text
from equipment.importing.reading import Notes, some
from equipment.importing.stages import tables_of
from equipment.importing.tables import SHEET, TITLE, Table, choose_table
from equipment.importing.values.dates import is_written_date
from equipment.importing.values.numbers import is_number, parse_number
from equipment.importing.vocabulary.headings import understand

_MOST_ROWS, _MOST_SERIES = 2400, 30
_MOSTLY = 0.6
# The headings of the columns that name the periods, and each row's period.
_Periods = tuple[tuple[str, ...], list[pd.Period | None]]


class NotASeries(NoSeries):
    """The file has no row for each period. It may be a history."""


def read_series(
    data: bytes, options: Options, today: datetime.date, first: pd.Period | None = None
) -> list[Series]:
    """`first` dates a bare list of values. Raises `UnreadableFile` or `NoSeries`."""
    notes = Notes()
    tables = tables_of(data, options, notes)
    table = choose_table(tables, options, lambda one: set(_periods(one)[0]), notes)
    headings, periods = _periods(table)
    if not headings and first and len(table) <= _MOST_ROWS:
        periods = list(pd.period_range(first, periods=len(table)))
    if not periods:
        raise NotASeries(
            _(
                "No column has one month or quarter a row, such as 2024-03 or 2024Q1. Add one, or "
                "give the first period of a bare list. A list of interventions is imported as a "
                "history instead."
            )
        )
    if question := next(iter(notes.questions.values()), None):
        raise NoSeries(question.text + " " + _("Keep that sheet alone in the file."))
    index = _checked(table, headings, periods)
    names = [
        heading
        for heading, cells in table.columns.items()
        if heading not in (*headings, *options.ignored, SHEET, TITLE)
        and cells.share(is_number) >= _MOSTLY
    ]
    if not 0 < len(names) <= _MOST_SERIES:
        raise NoSeries(
            _("The file needs from 1 to %(most)s columns of numbers beside the periods.")
            % {"most": _MOST_SERIES}
        )
    return [
        _series(name, pd.Series(_values(table, name, options.decimal), index), today)
        for name in names
    ]


def _periods(table: Table) -> _Periods:
    """From one column, or from a year's beside a month's or a quarter's. None for a history."""
    if len(table) > _MOST_ROWS:
        return (), []
    columns = {name: list(cells.values[cells.codes]) for name, cells in table.columns.items()}
    candidates: dict[tuple[str, ...], list[Any]]
    candidates = {(name,): cells for name, cells in columns.items()}
    for year, part in zip(columns, list(columns)[1:3], strict=False):
        word = "Q" * part.lower().startswith(("q", "t"))
        years = pd.Series([as_text(cell) or None for cell in columns[year]]).ffill()
        if years.str.fullmatch(r"\d{4}").all():
            parts = [f"{word * is_number(cell)}{as_text(cell)}" for cell in columns[part]]
            candidates[year, part] = [f"{a} {b}" for a, b in zip(years, parts, strict=True)]
    for headings, cells in candidates.items():
        periods = periods_in(cells)
        if sum(map(bool, periods)) >= _MOSTLY * len(table):
            return ((), []) if _is_history(table, headings, periods) else (headings, periods)
    return (), []


def _is_history(table: Table, headings: tuple[str, ...], periods: list[pd.Period | None]) -> bool:
    others = {name: cells for name, cells in table.columns.items() if name not in headings}
    machines = any(
        understand(name).role == "equipment" and cells.share(is_number) < _MOSTLY
        for name, cells in others.items()
    )
    dates = any(cells.share(is_written_date) >= _MOSTLY for cells in others.values())
    return machines or (dates and len(set(periods)) < len(periods))


def _checked(
    table: Table, headings: tuple[str, ...], periods: list[pd.Period | None]
) -> pd.PeriodIndex:
    usual = Counter(period.freqstr for period in periods if period).most_common(1)[0][0]
    for at, period in enumerate(periods):
        if period is None or period.freqstr != usual:
            message = _("Write this period like the others, such as 2024-03 or 2024Q1.")
            raise _bad_cell(table, headings[-1], at, message)
    index = pd.PeriodIndex(periods)
    if index.has_duplicates:
        message = _("This period comes twice. Keep one row for each.")
        raise _bad_cell(table, headings[-1], int(index.duplicated().argmax()), message)
    if len(index) > 2 and np.diff(np.sort(index.asi8)).min() > 1:
        raise NoSeries(_("No two rows follow each other. Give a row for each month or quarter."))
    return index


def _values(table: Table, heading: str, decimal: str) -> Floats:
    """NaN for a blank. The decimal mark is the one given, or the only one that reads the column."""
    cells = table.columns[heading]
    point, comma = np.array([parse_number(cell)[:2] for cell in cells.values])[cells.codes].T
    if not decimal and np.isnan(point).sum() != np.isnan(comma).sum():
        decimal = "," if np.isnan(point).sum() > np.isnan(comma).sum() else "."
    values = comma if decimal == "," else point
    faults = {
        _("This is not a number."): np.isnan(values) & ~cells.blank,
        _("A forecast takes no negative value."): values < 0,
        _("This can be read in two ways. Write it with no separator of thousands."): (
            (np.abs(point - comma) > 0) & (not decimal)
        ),
    }
    for message, rows in faults.items():
        if rows.any():
            raise _bad_cell(table, heading, int(rows.argmax()), message)
    return np.asarray(values)


def _bad_cell(table: Table, heading: str, at: int, message: str) -> NoSeries:
    place = {"row": table.rows[at], "column": heading, "text": table.columns[heading].text(at)[:40]}
    return NoSeries(_("Row %(row)s, column “%(column)s”, has “%(text)s”.") % place + f" {message}")


def _series(name: str, given: pd.Series, today: datetime.date) -> Series:
    """Blanks before the first value and after the last are not periods of the series."""
    given = given.dropna().sort_index()
    current = pd.Period(today, given.index.freq)
    findings = [left_out(current)] * bool(given.index[0] < current <= given.index[-1])
    whole = given.reindex(pd.period_range(given.index[0], min(given.index[-1], current - 1)))
    if empty := [period_name(period) for period in whole.index[whole.isna()]]:
        findings.append(
            Finding(
                "empty_periods",
                _("Periods with no value count as zero: %(periods)s.") % {"periods": some(empty)},
                _("If they are unknown and not zero, fill them in: the forecast is too low."),
            )
        )
    return Series(name, given.index[0], whole.fillna(0).to_numpy(float), tuple(findings))
