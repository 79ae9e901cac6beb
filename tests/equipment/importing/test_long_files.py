"""Long columns and sheets take quicker paths, which must give what the plain ones give."""

import datetime as dt
import io
import random
import re
import zipfile

import numpy as np
import pytest
import xlsxwriter

from equipment.importing.cells import objects
from equipment.importing.sheets import pieces
from equipment.importing.sheets.workbook import read_workbook
from equipment.importing.values.date_columns import parse_dates
from equipment.importing.values.dates import parse_moment
from equipment.importing.values.durations import parse_duration
from equipment.importing.values.number_columns import parse_durations, parse_numbers
from equipment.importing.values.numbers import parse_number

# Each # stands for any digit.
NUMBERS = (
    "#|-#,##|#.###|0,###|##,####|# ###,## €|-$#,###.##|(##.#)|##,#-|#.###.###|#,#E+0#|#,## k€|"
    "###############|################|0,##############|#h##|#:##|## min|٢٫#|#,##,###.#|,#|#.|n/a|"
    "### EUR|0#.###|##,-|#.e#"
)
DATES = (
    "1#/0#/202# 0#:##|202#-0#-1#T1#:##:##|0#.0#.2# 2#:##:##|#/#/202# #:0# PM|2023-01-0# 24:00:0#|"
    "1#/0#/202#|202#-0#-0# 1#:3#:##.###|202#-0#-0#T0#:0#:##+0#:00|1# nov. 202#|4####|soon|"
    "0#/0#/202# 0#:1#:## PM|0#/0#/202# 0#h##|0#/0#/202#  0#:##:##|0#/0#/202# 0#:##:###"
)


def column(patterns, others, count=1200):
    draw = random.Random(1)
    texts = draw.choices(patterns.split("|"), k=count)
    return objects([re.sub("#", lambda _: draw.choice("00123456789"), t) for t in texts] + others)


@pytest.mark.parametrize(
    ("at_once", "singly"), [(parse_numbers, parse_number), (parse_durations, parse_duration)]
)
def test_numbers_are_the_same_to_the_last_bit(at_once, singly):
    values = column(NUMBERS, ["", "9" * 60, 2.5, 1e300, 7, True, dt.time(2, 30)])
    parsed = at_once(values)
    point, comma, units = zip(*map(singly, values), strict=True)
    np.testing.assert_array_equal(parsed["point"], point)
    np.testing.assert_array_equal(parsed["comma"], comma)
    assert parsed["unit"].astype(str).tolist() == list(units)


def test_dates_are_the_same():
    values = column(DATES, ["", "x" * 60, 45000.5, dt.date(2024, 1, 2), dt.datetime(2024, 1, 2, 3)])
    assert parse_dates(values)[0].tolist() == [tuple(parse_moment(value)) for value in values]


@pytest.mark.parametrize("texts_inline", [False, True])
def test_a_long_sheet_read_in_pieces_gives_the_cells_that_were_written(monkeypatch, texts_inline):
    monkeypatch.setattr(pieces, "_LONG", 0)
    monkeypatch.setattr(pieces, "_XML_AT_ONCE", 1000)
    expected, out = np.full((202, 5), "", dtype=object), io.BytesIO()
    with xlsxwriter.Workbook(out, {"constant_memory": texts_inline}) as book:
        sheet, style = book.add_worksheet(), book.add_format({"num_format": 22})
        for row in (*range(3, 60), *range(90, 200)):
            left = 1 + (row < 100)
            expected[row, left : left + 3] = f"P-{row % 3}", dt.datetime(2024, 1, 2, 3), row
            sheet.write_row(row, left, expected[row, left : left + 2], style)
            sheet.write(row, left + 2, row)
        sheet.merge_range(200, 0, 201, 0, "merged")
        expected[200:, 0] = "merged"
        sheet.write(201, 1, "end")
        expected[201, 1] = "end"
    with zipfile.ZipFile(out) as package:
        assert len(list(pieces.pieces(package, "xl/worksheets/sheet1.xml"))) > 10
    assert read_workbook(out.getvalue())[0].cells.tolist() == expected.tolist()
