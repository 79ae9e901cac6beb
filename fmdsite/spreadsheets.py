"""Writes a table as xlsx or CSV: numbers and dates as such, and text that is never a formula."""

import codecs
import csv
import datetime
import re
import tempfile
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import IO, Any

from django.http import FileResponse
from django.utils import formats

from fmdsite.downloads import file_response

Lines = Iterable[Sequence[Any]]

FORMS = ("xlsx", "csv")
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_SHEET_ROWS = 1_048_575  # under the headings
_MOST_CELLS = {"xlsx": 750_000, "csv": 4_000_000}  # some four seconds' work
_FIRST_YEAR = 1901  # Excel has no dates before 1900, and miscounts the days of that year


def write_table(out: IO[bytes], form: str, headings: Sequence[str], lines: Lines) -> None:
    """A cell is text, a number, a date, a time or None. `form` is one of `FORMS`."""
    (_write_xlsx if form == "xlsx" else _write_csv)(out, headings, lines)


def table_response(name: str, form: str, headings: Sequence[str], lines: Lines) -> FileResponse:
    """The table as a download. `name` has no extension."""
    out = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    write_table(out, form, headings, lines)
    return file_response(out, name, form)


def _is_long(form: str, lines: int, columns: int) -> bool:
    return lines * columns > _MOST_CELLS[form]


def inert(text: str) -> str:
    """The text with a leading apostrophe, if a spreadsheet would run it from a CSV file."""
    return f"'{text}" if _FORMULA.match(text) else text


def _write_csv(out: IO[bytes], headings: Sequence[str], lines: Lines) -> None:
    """With the separator and the decimal mark that Excel expects in the reader's language."""
    mark = formats.get_format("DECIMAL_SEPARATOR")

    def shown(value: Any) -> Any:
        if isinstance(value, float):
            return format(Decimal(repr(value)), "f").removesuffix(".0").replace(".", mark)
        return inert(value) if isinstance(value, str) else value

    writer = csv.writer(codecs.getwriter("utf-8-sig")(out), delimiter=";" if mark == "," else ",")
    writer.writerow(map(shown, headings))
    writer.writerows(map(shown, line) for line in lines)


def _write_xlsx(out: IO[bytes], headings: Sequence[str], lines: Lines) -> None:
    import xlsxwriter

    with xlsxwriter.Workbook(out, {"constant_memory": True}) as book:
        styles = {
            datetime.date: book.add_format({"num_format": 14}),  # the reader's own short date
            datetime.time: book.add_format({"num_format": "hh:mm:ss"}),
            datetime.datetime: book.add_format({"num_format": 22}),
        }
        sheet = _headed_sheet(book, headings)
        for number, line in enumerate(lines):
            if number and not number % _SHEET_ROWS:
                sheet = _headed_sheet(book, headings)
            for column, value in enumerate(line):
                if value is not None and value != "":
                    _write_cell(sheet, number % _SHEET_ROWS + 1, column, value, styles)


def _headed_sheet(book: Any, headings: Sequence[str]) -> Any:
    sheet = book.add_worksheet()
    sheet.freeze_panes(1, 0)
    sheet.set_row(0, None, book.add_format({"bold": True}))
    for column, heading in enumerate(headings):
        sheet.set_column(column, column, min(40, max(13, len(heading) + 3)))
        write_text(sheet, 0, column, heading)
    return sheet


def _write_cell(sheet: Any, row: int, column: int, value: Any, styles: dict[Any, Any]) -> None:
    if isinstance(value, int | float):
        sheet.write_number(row, column, value)
    elif type(value) in styles and getattr(value, "year", _FIRST_YEAR) >= _FIRST_YEAR:
        sheet.write_datetime(row, column, value, styles[type(value)])
    else:
        text = str(value)  # a reader takes the apostrophe of '=1 for a guard, as in CSV
        write_text(sheet, row, column, inert(text) if text.startswith("'") else text)


def write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    """xlsxwriter's `write` makes formulas, and its `write_string` takes <r>…</r> for markup."""
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(
            row, column, text[0], text[1], text[2:], *([style] if style else [])
        )
    else:
        sheet.write_string(row, column, text, style)
