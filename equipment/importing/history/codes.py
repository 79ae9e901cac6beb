"""The kind of each row, and the rows that are no interventions."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from equipment.columns import label_key
from equipment.importing.cells import Cells
from equipment.importing.fields import Fields
from equipment.importing.guessing._kind_bids import numbers_plans
from equipment.importing.guessing.kinds import ticked_kinds
from equipment.importing.guessing.scores import is_flag
from equipment.importing.history._proposals import BLANK, Evidence, Proposal, proposed_status
from equipment.importing.history._untyped import signs_of_other_work, warn_of_planned_work
from equipment.importing.options import KEEP, KIND_ALIASES, SKIP, WAITING
from equipment.importing.reading import FIRST_ROWS, Choice, Code, Question, SetAside, some
from equipment.importing.values.labels import parse_flag, unified
from equipment.importing.vocabulary._clues import (
    hinted_kind,
    hinted_status,
    is_just,
)
from equipment.importing.vocabulary.codes import (
    kind_of,
    kind_of_reason,
    status_of,
)
from equipment.kinds import Kind
from fmdsite.display import number

_MOST_CODES_ASKED = 60
_STRAY = "stray"
_ROWS_AROUND_A_STRAY = 200


@dataclass(frozen=True)
class Sorting:
    kinds: np.ndarray
    skipped: np.ndarray
    codes: tuple[Code, ...]
    cancelled: tuple[str, ...]
    strays: np.ndarray = field(default_factory=lambda: np.zeros(0, dtype=bool))  # of unknown type
    set_aside: tuple[SetAside, ...] = ()


def sort_rows(fields: Fields) -> Sorting:
    statuses, status_codes = _statuses(fields)
    kinds, kind_codes = _kinds(fields, asked=statuses != SKIP)
    skipped = (kinds == SKIP) | (statuses == SKIP)
    strays = kinds == _STRAY
    not_done = (statuses == WAITING) & ~np.isin(kinds, [Kind.CORRECTIVE.value, ""]) & ~skipped
    set_aside = []
    if skipped.any():
        names = [code.code for code in (*kind_codes, *status_codes) if code.meaning == SKIP]
        text = ngettext(
            "%(count)s row marked %(codes)s is not an intervention, and is skipped.",
            "%(count)s rows marked %(codes)s are not interventions, and are skipped.",
            skipped.sum(),
        )
        set_aside.append(_skip(fields, skipped, text, names))
    if not_done.any():
        names = [code.code for code in status_codes if code.meaning == WAITING]
        text = ngettext(
            "%(count)s row of planned work marked %(codes)s is not done yet, and is skipped.",
            "%(count)s rows of planned work marked %(codes)s are not done yet, and are skipped.",
            not_done.sum(),
        )
        set_aside.append(_skip(fields, not_done, text, names))
    return Sorting(
        np.where(strays | (kinds == ""), Kind.CORRECTIVE.value, kinds),
        skipped | not_done,
        (*kind_codes, *status_codes),
        _cancelled(fields, statuses == SKIP),
        strays,
        tuple(set_aside),
    )


def _skip(fields: Fields, rows: np.ndarray, text: str, codes: list[str]) -> SetAside:
    count = int(rows.sum())
    fields.notes.assume(reason := text % {"codes": some(codes), "count": number(count)})
    return SetAside(reason, False, count, tuple(fields.table.rows[rows][:FIRST_ROWS].tolist()))


def _cancelled(fields: Fields, rows: np.ndarray) -> tuple[str, ...]:
    """The orders all of whose rows are cancelled."""
    rows = rows & ~fields.rejected
    if not rows.any():
        return ()
    orders = fields.texts("work_order")
    return tuple(sorted(set(orders[rows]) - {"", *orders[~rows]}))


def _decode(
    fields: Fields, cells: Cells, option: str, meaning: Callable[[str], str], asked: np.ndarray
) -> tuple[np.ndarray, list[Code]]:
    """Each row's meaning, and the codes of the `asked` rows, commonest first."""
    chosen = {
        label_key(code): KIND_ALIASES.get(answer, answer)
        for code, answer in getattr(fields.options, option).items()
    }
    positions, labels = pd.factorize(unified(cells)[0])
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
    meaning = partial(_meaning_of_status, is_just(fields.heading("status"), "deleted"))
    everywhere = np.ones(len(fields.table), dtype=bool)
    statuses, codes = _decode(fields, fields.text_cells("status"), "statuses", meaning, everywhere)
    unknown = [code for code in codes if not code.meaning]
    if _are_strays(unknown, len(statuses)) and not any(hinted_status(c.code)[0] for c in unknown):
        text = _("A few rows have a status that is not known, and are kept: %(codes)s.")
        fields.notes.assume(text % {"codes": some([code.code for code in unknown])})
        return statuses, [replace(code, meaning=code.meaning or KEEP) for code in codes]
    for code in codes[:_MOST_CODES_ASKED]:
        if not code.meaning:
            _ask_status(fields, code)
    return statuses, codes


def _meaning_of_status(under_deleted: bool, code: str) -> str:
    if under_deleted and is_flag(code):
        return SKIP if parse_flag(code, "") == 1 else KEEP
    actions = {"cancelled": SKIP, "done": KEEP, "waiting": WAITING, "": ""}
    return actions[status_of(code)] if code else KEEP


def _are_strays(unknown: list[Code], among: int) -> bool:
    """So few rows that no figure turns on them."""
    rows = sum(code.rows for code in unknown)
    return 0 < rows <= max(0.02 * among, int(among >= 20))


def _ask_status(fields: Fields, code: Code) -> None:
    text = ngettext(
        "In “%(heading)s”, does the row marked “%(code)s” count?",
        "In “%(heading)s”, do the %(count)s rows marked “%(code)s” count?",
        code.rows,
    )
    choices = (
        Choice(KEEP, _("Yes, the work took place")),
        Choice(SKIP, _("No, skip them")),
        Choice(WAITING, _("Only failures: the work is not done yet")),
    )
    proposal = proposed_status(fields, code.code)
    heading, flag = fields.heading("status"), f'--status "{code.code}=keep|skip|waiting"'
    text %= {"heading": heading, "code": code.code, "count": number(code.rows)}
    fields.notes.ask(
        Question(text, choices, flag, "statuses", code.code, *proposal, heading, code.rows)
    )


def _kind_by_tick(ticks: tuple[str, str], code: str) -> str:
    return {1.0: ticks[0], 0.0: ticks[1]}.get(parse_flag(code or "0", ""), "")


def _kind_by_plan(label: str) -> str:
    return Kind.PREVENTIVE.value if label else Kind.CORRECTIVE.value


def _untyped_kinds(fields: Fields, asked: np.ndarray) -> tuple[np.ndarray, list[Code]]:
    """With no column of types, a row is a failure unless its cause or text says otherwise."""
    for role, cells, other_work in signs_of_other_work(fields):
        if other_work:
            meaning = partial(_kind_by_label, other_work)
            kinds, codes = _decode(fields, cells, "kinds", meaning, asked)
            codes = [code for code in codes if label_key(code.code) in other_work]
            fields.notes.assume(
                _("No column gives the type of work: every row is a failure, except: %(codes)s.")
                % {"codes": some([code.code for code in codes])}
            )
            return _settle_unknown(fields, role, cells, kinds, codes)
    fields.notes.assume(_("No column gives the type of work: every row is taken as a failure."))
    warn_of_planned_work(fields)
    return np.full(len(asked), Kind.CORRECTIVE.value, dtype=object), []


def _kind_by_label(other_work: dict[str, str], label: str) -> str:
    return other_work.get(label_key(label), Kind.CORRECTIVE.value)


def _kind_of_type(code: str) -> str:
    """Among types, a changeover is known for what it is, but a trade says nothing."""
    return kind_of(code) or (Kind.OTHER.value if kind_of_reason(code) == Kind.OTHER else "")


def _kinds(fields: Fields, asked: np.ndarray) -> tuple[np.ndarray, list[Code]]:
    role = "kind" if fields.has("kind") else "stop_reason"
    meaning: Callable[[str], str] = _kind_of_type if role == "kind" else kind_of_reason
    if (ticks := ticked_kinds(fields.heading(role))) and all(
        cells.share(is_flag) >= 0.9 for _heading, cells in fields.columns(role)
    ):
        meaning = partial(_kind_by_tick, ticks)
    cells = fields.text_cells(role)
    if role == "kind" and numbers_plans(fields.heading(role), cells):
        cells = Cells(*pd.factorize(np.where(cells.blank, "", fields.heading(role)).astype(object)))
        meaning = _kind_by_plan
    kinds, codes = _decode(fields, cells, "kinds", meaning, asked)
    if role != "kind" and all(code.meaning in ("", Kind.CORRECTIVE) for code in codes):
        return _untyped_kinds(fields, asked)
    for kind in Kind:
        own = {kind.value, label_key(str(kind.label))}
        if names := [c.code for c in codes if c.meaning == kind and label_key(c.code) not in own]:
            fields.notes.assume(
                _("Taken as “%(kind)s”: %(codes)s.") % {"kind": kind.label, "codes": some(names)}
            )
    if all(code.meaning for code in codes):
        return kinds, codes
    return _settle_unknown(fields, role, cells, kinds, codes)


def _settle_unknown(
    fields: Fields, role: str, cells: Cells, kinds: np.ndarray, codes: list[Code]
) -> tuple[np.ndarray, list[Code]]:
    """Strays are set aside. Other codes are asked about, but for the tail of a very long list."""
    labels = unified(cells)[0]
    evidence = Evidence(fields, labels, codes, of_reasons=role != "kind")
    proposals = evidence.proposals()
    unknown = [code for code in codes if not code.meaning]
    failures = sum(code.rows for code in codes if code.meaning == Kind.CORRECTIVE)
    strays = unknown if role == "kind" and _are_strays(unknown, failures) else []
    if role == "kind" and not strays and len(labels) >= _ROWS_AROUND_A_STRAY:
        strays = [code for code in unknown if code.rows == 1 and not hinted_kind(code.code)]
    decided = dict.fromkeys((code.code for code in strays), _STRAY)
    if tail := [code.code for code in codes[_MOST_CODES_ASKED:] if not code.meaning]:
        decided |= {code: proposals[code].meaning for code in tail}
        text = _("The rarest codes of “%(heading)s” are read from their words: %(codes)s.")
        fields.notes.assume(text % {"heading": fields.heading(role), "codes": some(tail)})
    for code in unknown:
        if code.code not in decided:
            _ask_kind(fields, role, code, proposals[code.code], evidence.examples(code.code))
    settled = pd.Series(labels).replace("", BLANK).map(decided).to_numpy(object, na_value="")
    shown = {code: SKIP if meaning == _STRAY else meaning for code, meaning in decided.items()}
    return (
        np.where(settled == "", kinds, settled),
        [replace(code, meaning=shown.get(code.code, code.meaning)) for code in codes],
    )


def _ask_kind(
    fields: Fields, role: str, code: Code, proposal: Proposal, examples: tuple[str, ...]
) -> None:
    text = ngettext(
        "In “%(heading)s”, what kind of work is “%(code)s” (%(count)s row)?",
        "In “%(heading)s”, what kind of work is “%(code)s” (%(count)s rows)?",
        code.rows,
    )
    choices = [Choice(kind.value, str(kind.label)) for kind in Kind]
    choices.append(Choice(SKIP, _("No intervention: skip these rows")))
    heading = fields.heading(role)
    text %= {"heading": heading, "code": code.code, "count": number(code.rows)}
    flag = f'--kind "{code.code}={"|".join(choice.value for choice in choices)}"'
    question = Question(text, (*choices,), flag, "kinds", code.code, *proposal)
    fields.notes.ask(replace(question, heading=heading, rows=code.rows, examples=examples))
