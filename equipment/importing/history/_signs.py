"""Labels of planned work, drawn from columns that are there for something else."""

import re

import numpy as np
import pandas as pd

from equipment.importing.cells import Cells, as_text
from equipment.importing.vocabulary._clues import is_routine, speaks_of_failure
from equipment.importing.vocabulary.codes import kind_of

TELLING_SHARE = 0.08  # of the rows must show other work than repairs
LONGEST_LABEL = 6  # words
_OPENING = 3  # words
_PREFIX = re.compile(r"[^\W\d]*")


def order_prefixes(orders: Cells) -> Cells | None:
    """The letters of COR-0101 and PREV-0044, where some of them stand for planned work."""
    if not 0 < orders.share(_numbers_planned_work) < 1:
        return None
    return Cells(*pd.factorize(orders.map(_prefix)))


def _prefix(value: object) -> str:
    match = _PREFIX.match(as_text(value))
    return match[0].upper() if match else ""


def _numbers_planned_work(value: object) -> bool:
    return kind_of(_prefix(value)) == "preventive"


def shortened(texts: Cells, is_long_list: bool) -> Cells:
    """Where long texts open with "Monthly PM" or the like, that opening is their label.

    Of a long list of texts, no other label is kept.
    """
    if texts.share(_opens_with_routine) <= TELLING_SHARE:
        return texts
    openings = Cells(*pd.factorize(texts.map(_opening)))
    others = "" if is_long_list else texts.map(str)
    labels = np.where(openings.map(_is_routine, bool), openings.map(str), others)
    return Cells(*pd.factorize(labels))


def _opening(value: object) -> str:
    text = as_text(value)
    parts = text.split(maxsplit=LONGEST_LABEL)
    if len(parts) > LONGEST_LABEL:
        return " ".join(parts[:_OPENING]).rstrip(" -:,") + "…"
    return text


def _is_routine(label: str) -> bool:
    return is_routine(label) and not speaks_of_failure(label)


def _opens_with_routine(value: object) -> bool:
    return _is_routine(_opening(value))
