"""A history's labels and texts, and those that another column stands in for."""

import re

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from equipment.importing.cells import Cells, as_text
from equipment.importing.fields import Fields
from equipment.importing.fields.machines import rounded_codes
from equipment.importing.guessing._sums import is_stop_flag
from equipment.importing.values._free_text import usual_words
from equipment.importing.vocabulary import words
from equipment.importing.vocabulary._clues import is_production_stop
from equipment.importing.vocabulary.codes import kind_of

_PROBLEM = {"problem", "probleme", "problema", "symptom", "symptome", "panne"}
_DETAIL = re.compile(r"\s*\(.*", re.DOTALL)


def read_texts(fields: Fields) -> dict[str, np.ndarray]:
    labels = ("equipment_name", "family", "parent", "component", "mode", "cause")
    texts = {role: fields.labels(role) for role in labels}
    texts |= {role: fields.texts(role) for role in ("description", "work_order", "excluded_reason")}
    texts["was_a_stop"] = _stop_answers(fields)
    if not fields.verbatim:
        useless = (texts["work_order"] == "0") | rounded_codes(fields, "work_order")
        texts["work_order"] = np.where(useless, "", texts["work_order"])
    if fields.has("stop_reason") and not fields.has("cause"):
        texts["cause"] = fields.labels("stop_reason")
    elif not fields.has("cause") and not fields.verbatim and _are_reasons(fields):
        texts["cause"] = fields.labels("kind")
    elif not fields.verbatim and "cause" not in {*fields.roles, *fields.options.columns}:
        texts["cause"] = _causes_in(fields, texts["description"])
    if _tells_the_problem(fields, texts["mode"]):
        text = _("“%(heading)s” is the only text, so it is also read for the parts that it names.")
        fields.notes.assume(text % {"heading": fields.heading("mode")})
        texts["description"] = texts["mode"]
    return texts


def _tells_the_problem(fields: Fields, modes: np.ndarray) -> bool:
    """Stock phrases under a bare "Problem", such as "Drive belt worn", name a part as well."""
    if fields.verbatim or fields.has("description") or "description" in fields.options.columns:
        return False
    heading = " ".join(words(fields.heading("mode"))).removesuffix("s")
    return heading in _PROBLEM and usual_words(pd.Series(modes)) >= 2


def _stop_answers(fields: Fields) -> np.ndarray:
    answers = fields.texts("was_a_stop")
    if not fields.has("was_a_stop"):
        return answers
    if is_stop_flag(fields.heading("was_a_stop")) and not fields.verbatim:  # see `read_stops`
        return np.full(len(answers), "", dtype=object)
    unclear = ~np.isin(answers, ["", "yes", "no"])
    fields.report(unclear, fields.heading("was_a_stop"), _("Write yes or no, or leave it empty."))
    return np.where(unclear, "", answers)


def _are_reasons(fields: Fields) -> bool:
    """Whether the column of types names each stop's reason, changeovers among them."""
    for _heading, cells in fields.columns("kind"):
        labels = [as_text(value) for value in cells.values[:300]]
        unknown = sum(not kind_of(label) or " " in label for label in labels)
        is_cause = "cause" not in fields.options.columns and unknown > len(labels) / 2
        return is_cause and any(
            is_production_stop(label) and not kind_of(label) for label in labels
        )
    return False


def _causes_in(fields: Fields, descriptions: np.ndarray) -> np.ndarray:
    """Descriptions that repeat a few labels, each with its detail in brackets, give causes."""
    cells = Cells(*pd.factorize(descriptions))
    if cells.share(_DETAIL.search) > 0.5:
        labels = cells.map(lambda text: _DETAIL.sub("", text))
        if len(set(labels)) <= min(50, len(labels) / 3):
            fields.notes.assume(
                _("The cause is what stands before the brackets in “%(heading)s”.")
                % {"heading": fields.heading("description")}
            )
            return fields.labels("cause", labels)
    return np.full(len(descriptions), "", dtype=object)
