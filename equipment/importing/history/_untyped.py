"""With no column of types: the causes, texts and order numbers that show planned work."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from equipment.columns import label_key
from equipment.importing.cells import Cells, as_text
from equipment.importing.fields import Fields
from equipment.importing.history._signs import (
    LONGEST_LABEL,
    TELLING_SHARE,
    order_prefixes,
    shortened,
)
from equipment.importing.vocabulary import fold
from equipment.importing.vocabulary._clues import (
    is_just,
    is_production_stop,
    is_routine,
    mentions,
    speaks_of_failure,
)
from equipment.importing.vocabulary.codes import (
    is_planned_work,
    is_trade,
    kind_of,
)
from equipment.kinds import Kind

_MAX_LABELS = 5_000  # a column with more is free text
# Where other work than repairs shows, with no column of types.
_TELLING = ("stop_reason", "cause", "mode", "component", "description")


def signs_of_other_work(fields: Fields) -> Iterator[tuple[str, Cells, dict[str, str]]]:
    """For each role that may tell, its rows' labels and what `_other_work` finds among them."""
    for _heading, orders in fields.columns("work_order"):
        if prefixes := order_prefixes(orders):
            others = [text for text in prefixes.values if kind_of(text) not in ("", "corrective")]
            yield "work_order", prefixes, dict.fromkeys(map(label_key, others), "")
    for role in filter(fields.heading, _TELLING):
        labels = fields.text_cells(role)
        if role == "description":
            labels = shortened(labels, len(labels.values) > _MAX_LABELS)
        if len(labels.values) <= _MAX_LABELS:
            yield role, labels, _other_work(labels, role)


def _other_work(cells: Cells, role: str) -> dict[str, str]:
    """By its key, each label that is planned work; and with "", each that seems no failure."""
    found: dict[str, str] = {}
    counts = np.bincount(cells.codes, minlength=len(cells.values)).tolist()
    rows = pd.Series(counts).groupby(cells.values).sum().to_dict()
    # Among trades, "Programme" is what failed.
    of_trades = cells.share(lambda value: is_trade(as_text(value))) > 0.5
    labels = [label for label in rows if not of_trades or _is_no_trade(label)]
    doubtful = [label for label in labels if _seems_no_failure(label, role)]
    least = 0 if role == "stop_reason" else max(TELLING_SHARE * len(cells.codes), 1)
    if sum(rows[label] for label in doubtful) > least:
        found |= dict.fromkeys(map(label_key, doubtful), "")
    planned = filter(is_planned_work, labels)
    return found | dict.fromkeys(map(label_key, planned), Kind.PREVENTIVE.value)


def _is_no_trade(label: str) -> bool:
    return mentions(label, "preventive") or is_production_stop(label) or is_just(label, "nothing")


def _seems_no_failure(label: str, role: str) -> bool:
    """As a cause, "Greasing" may be the lack of it; as a text, "Cleaning" may be the repair."""
    if is_just(label, "nothing"):
        return role in ("mode", "cause", "stop_reason")
    if role == "component" or len(label.split()) > LONGEST_LABEL or speaks_of_failure(label):
        return False
    if is_production_stop(label):
        return role != "description" or not kind_of(label)
    if mentions(label, "lack") or (role in ("cause", "mode") and len(label.split()) == 1):
        return False
    return is_routine(label) or mentions(label, "inspection")


def warn_of_planned_work(fields: Fields) -> None:
    for role in _TELLING:
        for heading, cells in fields.columns(role):
            if cells.share(lambda value: "prevent" in fold(as_text(value))):
                text = _("Yet “%(heading)s” mentions preventive work: check those rows.")
                fields.notes.assume(text % {"heading": heading})
