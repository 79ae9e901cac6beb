"""The kind of each row, and the rows that are no interventions."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from equipment.columns import label_key
from equipment.importing.cells import as_text
from equipment.importing.fields import Fields
from equipment.importing.guessing.kinds import ticked_kinds
from equipment.importing.guessing.scores import is_flag
from equipment.importing.options import KEEP, KIND_ALIASES, SKIP
from equipment.importing.reading import Choice, Code, Question, some
from equipment.importing.values.labels import parse_flag, unified
from equipment.importing.vocabulary import fold
from equipment.importing.vocabulary.codes import (
    is_planned_work,
    kind_of,
    kind_of_reason,
    status_of,
    suggested_kind,
)
from equipment.kinds import Kind

BLANK = "(blank)"  # the code of the rows that have none
_MAX_QUESTIONS = 25
_MAX_LABELS = 5_000  # a column with more is free text
_TELLING = ("cause", "mode", "description")  # where planned work shows, with no column of types


@dataclass(frozen=True)
class Sorting:
    kinds: np.ndarray
    skipped: np.ndarray
    codes: tuple[Code, ...]
    cancelled: tuple[str, ...]


def sort_rows(fields: Fields) -> Sorting:
    statuses, status_codes = _statuses(fields)
    kinds, kind_codes = _kinds(fields, asked=statuses != SKIP)
    skipped = (kinds == SKIP) | (statuses == SKIP)
    not_done = (statuses == "waiting") & (kinds != Kind.CORRECTIVE) & (kinds != "") & ~skipped
    if skipped.any():
        names = [code.code for code in (*kind_codes, *status_codes) if code.meaning == SKIP]
        fields.notes.assume(
            _("Rows marked %(codes)s are no interventions, and are skipped (rows: %(count)s).")
            % {"codes": some(names), "count": skipped.sum()}
        )
    if not_done.any():
        names = [code.code for code in status_codes if code.meaning == "waiting"]
        fields.notes.assume(
            _("Planned work marked %(codes)s is not done yet, and is skipped (rows: %(count)s).")
            % {"codes": some(names), "count": not_done.sum()}
        )
    kinds = np.where(kinds == "", Kind.CORRECTIVE.value, kinds)
    return Sorting(
        kinds,
        skipped | not_done,
        (*kind_codes, *status_codes),
        _cancelled(fields, statuses == SKIP),
    )


def _cancelled(fields: Fields, rows: np.ndarray) -> tuple[str, ...]:
    """The orders all of whose rows are cancelled."""
    rows = rows & ~fields.rejected
    if not rows.any():
        return ()
    orders = fields.texts("work_order")
    return tuple(sorted(set(orders[rows]) - {"", *orders[~rows]}))


def _decode(
    fields: Fields, role: str, option: str, meaning: Callable[[str], str], asked: np.ndarray
) -> tuple[np.ndarray, list[Code]]:
    """Each row's meaning, and the codes of the `asked` rows, commonest first."""
    chosen = {
        label_key(code): KIND_ALIASES.get(answer, answer)
        for code, answer in getattr(fields.options, option).items()
    }
    positions, labels = pd.factorize(unified(fields.text_cells(role))[0])
    counts = np.bincount(positions[asked], minlength=len(labels)).tolist()
    codes = [
        Code(option, label or BLANK, chosen.get(label_key(label or BLANK)) or meaning(label), count)
        for label, count in zip(labels, counts, strict=True)
    ]
    meanings = np.array([code.meaning for code in codes], dtype=object)[positions]
    return meanings, sorted((code for code in codes if code.rows), key=lambda code: -code.rows)


def _statuses(fields: Fields) -> tuple[np.ndarray, list[Code]]:
    if not fields.has("status"):
        return np.full(len(fields.table), KEEP, dtype=object), []
    actions = {"cancelled": SKIP, "done": KEEP, "waiting": "waiting", "": ""}
    everywhere = np.ones(len(fields.table), dtype=bool)
    statuses, codes = _decode(
        fields,
        "status",
        "statuses",
        lambda code: actions[status_of(code)] if code else KEEP,
        everywhere,
    )
    text = _("In “%(heading)s”, do the rows marked “%(code)s” count (rows: %(count)s)?")
    choices = Choice(KEEP, _("Yes, the work took place")), Choice(SKIP, _("No, skip them"))
    for code in [code for code in codes if not code.meaning][:_MAX_QUESTIONS]:
        values = {"heading": fields.heading("status"), "code": code.code, "count": code.rows}
        flag = f'--status "{code.code}=keep|skip"'
        fields.notes.ask(Question(text % values, choices, flag, "statuses", code.code))
    return statuses, codes


def _kind_by_tick(ticks: tuple[str, str], code: str) -> str:
    return {1.0: ticks[0], 0.0: ticks[1]}.get(parse_flag(code or "0", ""), "")


def _untyped_kinds(fields: Fields, asked: np.ndarray) -> tuple[np.ndarray, list[Code]]:
    """With no column of types, a row is a failure unless its cause or text is planned work."""
    for role in _TELLING:
        labels = [cells.values for _heading, cells in fields.columns(role)]
        few = (label for values in labels if len(values) <= _MAX_LABELS for label in values)
        if any(is_planned_work(as_text(label)) for label in few):
            kinds, codes = _decode(fields, role, "kinds", _kind_by_label, asked)
            codes = [code for code in codes if is_planned_work(code.code)]
            fields.notes.assume(
                _("No column gives the type of work: every row is a failure, except: %(codes)s.")
                % {"codes": some([code.code for code in codes])}
            )
            return kinds, codes
    fields.notes.assume(_("No column gives the type of work: every row is taken as a failure."))
    _warn_of_planned_work(fields)
    return np.full(len(asked), Kind.CORRECTIVE.value, dtype=object), []


def _kind_by_label(label: str) -> str:
    return Kind.PREVENTIVE.value if is_planned_work(label) else Kind.CORRECTIVE.value


def _warn_of_planned_work(fields: Fields) -> None:
    for role in _TELLING:
        for heading, cells in fields.columns(role):
            if cells.share(lambda value: "prevent" in fold(as_text(value))):
                text = _("Yet “%(heading)s” mentions preventive work: check those rows.")
                fields.notes.assume(text % {"heading": heading})


def _kinds(fields: Fields, asked: np.ndarray) -> tuple[np.ndarray, list[Code]]:
    role = "kind" if fields.has("kind") else "stop_reason"
    meaning: Callable[[str], str] = kind_of if role == "kind" else kind_of_reason
    if (ticks := ticked_kinds(fields.heading(role))) and all(
        cells.share(is_flag) >= 0.9 for _heading, cells in fields.columns(role)
    ):
        meaning = partial(_kind_by_tick, ticks)
    kinds, codes = _decode(fields, role, "kinds", meaning, asked)
    if role != "kind" and all(code.meaning in ("", Kind.CORRECTIVE) for code in codes):
        return _untyped_kinds(fields, asked)
    for kind in Kind:
        own = {kind.value, label_key(str(kind.label))}
        if names := [c.code for c in codes if c.meaning == kind and label_key(c.code) not in own]:
            fields.notes.assume(
                _("Taken as “%(kind)s”: %(codes)s.") % {"kind": kind.label, "codes": some(names)}
            )
    text = _("In “%(heading)s”, what kind of work is “%(code)s” (rows: %(count)s)?")
    choices = [Choice(kind.value, str(kind.label)) for kind in Kind]
    choices.append(Choice(SKIP, _("No intervention: skip these rows")))
    answers = "|".join(choice.value for choice in choices)
    for code in [code for code in codes if not code.meaning][:_MAX_QUESTIONS]:
        values = {"heading": fields.heading(role), "code": code.code, "count": code.rows}
        flag = f'--kind "{code.code}={answers}"'
        suggested = suggested_kind(code.code)
        fields.notes.ask(Question(text % values, (*choices,), flag, "kinds", code.code, suggested))
    return kinds, codes
