"""A long column is parsed at once. It must give what its cells give one by one."""

import datetime as dt
import random
import re

import numpy as np
import pytest

from equipment.importing.cells import objects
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
