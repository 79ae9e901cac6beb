"""What a column's values are like, whatever its heading says."""

import numpy as np

from equipment.importing.cells import Cells
from equipment.importing.values.date_columns import parse_dates
from equipment.importing.values.dates import DAY, NONE


def days_of(cells: Cells) -> np.ndarray:
    """Each row's moment in days from 1970, or NaN, in the order that reads most of them."""
    parsed = parse_dates(cells.values)[0]
    order = min(("dmy", "mdy"), key=lambda order: (parsed[order] == NONE).sum())
    days = parsed[order] + np.maximum(parsed["clock"], 0) / DAY
    return np.where(parsed[order] == NONE, np.nan, days)[cells.codes]
