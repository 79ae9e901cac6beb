"""What a site's own type codes most likely mean, from the rows that bear them."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from equipment.columns import label_key
from equipment.importing.fields import Fields
from equipment.importing.guessing._profiles import (
    clocks_of,
    days_of,
    running_state,
    set_texts,
    steady_interval,
)
from equipment.importing.options import KEEP, SKIP, WAITING
from equipment.importing.reading import Code
from equipment.importing.values.dates import is_written_date
from equipment.importing.values.labels import parse_flag
from equipment.importing.vocabulary import fold
from equipment.importing.vocabulary._clues import (
    are_states,
    hinted_kind,
    hinted_status,
    is_just,
    is_production_stop,
    mentions,
)
from equipment.importing.vocabulary.codes import is_trade, kind_of, suggested_kind
from equipment.kinds import Kind

BLANK = "(blank)"  # the code of the rows that have none
CORRECTIVE, PREVENTIVE, OTHER = Kind.CORRECTIVE.value, Kind.PREVENTIVE.value, Kind.OTHER.value

_TEXTS_READ = 200
_EXAMPLES = 3
# After the Z or Y of SAP's own codes: ZCM, CRM, PRV, ZM-P.
_ABBREVIATIONS = {
    CORRECTIVE: re.compile(r"[zy]?(m?c|cm|cr|co?r\w{0,2}|crm|bd|br?kd?n?|em|rep)\d*"),
    PREVENTIVE: re.compile(r"[zy]?(m?p|pm|pr|pv|pr[evm]\w{0,2}|ppm)\d*"),
}


class Proposal(NamedTuple):
    meaning: str
    reason: str


class Evidence:
    """The rows of each code: their texts and their dates. `labels` is each row's code."""

    def __init__(
        self, fields: Fields, labels: np.ndarray, codes: Sequence[Code], of_reasons: bool
    ) -> None:
        self._fields, self._codes, self._of_reasons = fields, codes, of_reasons
        self._positions, distinct = pd.factorize(labels)
        self._numbers = {label or BLANK: at for at, label in enumerate(distinct)}

    def examples(self, code: str) -> tuple[str, ...]:
        return tuple(text for text, _count in Counter(self._texts(code)).most_common(_EXAMPLES))

    def proposals(self) -> dict[str, Proposal]:
        """For each code that has no meaning yet."""
        found = {}
        for code in (each.code for each in self._codes if not each.meaning):
            found[code] = (
                self._by_own_words(code)
                or self._by_stays(code)
                or self._by_descriptions(code)
                or self._by_rhythm(code)
                or _by_abbreviation(code)
                or self._by_set_texts(code)
            )
        meanings = {each.code: each.meaning for each in self._codes}
        meanings |= {code: proposal.meaning for code, proposal in found.items() if proposal}
        failures = [code for code, meaning in meanings.items() if meaning == CORRECTIVE]
        if self._of_reasons:  # a stop's reason is a fault unless something says otherwise
            failures = []
        # Beside "Production", a trade stands for all failures. Beside "Brakes", it does not.
        if not any(is_just(code, "department") for code in meanings):
            failures = [code for code in failures if not is_trade(code)]
        left = [code for code, proposal in found.items() if not proposal]
        return {
            code: proposal or _by_default(code, left[0], failures)
            for code, proposal in found.items()
        }

    def _rows(self, code: str) -> np.ndarray:
        return np.flatnonzero(self._positions == self._numbers[code])

    def _texts(self, code: str) -> list[str]:
        rows = self._rows(code)
        rows = rows[:: len(rows) // _TEXTS_READ + 1]
        for role in ("description", "stop_reason", "mode", "cause"):
            for _heading, cells in self._fields.columns(role):
                texts = [cells.text(at) for at in rows[~cells.blank[rows]].tolist()]
                if set(texts) - {code}:
                    return texts
        return []

    def _by_own_words(self, code: str) -> Proposal | None:
        if self._of_ticks:
            if parse_flag(code if code != BLANK else "0", "") == 1:
                return Proposal(CORRECTIVE, _("These rows are ticked."))
            return Proposal(OTHER, _("These rows are not ticked as failures."))
        if code == BLANK:
            return None
        if is_just(code, "nothing"):
            return Proposal(SKIP, _("Its words suggest it."))
        if self._of_states and is_just(code, "running"):
            return Proposal(SKIP, _("The machine is running."))
        if is_just(code, "stopped") and not self._names_failures:
            return Proposal(CORRECTIVE, _("No other code stands for failures."))
        if (len(code) > 4 or not code.isascii()) and (kind := hinted_kind(code)):
            return Proposal(kind, _("Its words suggest it."))
        if is_just(code, "maintenance"):
            kind = PREVENTIVE if self._names_failures else CORRECTIVE
            return Proposal(kind, _("Its words suggest it."))
        if is_just(code, "department"):
            return Proposal(OTHER, _("It names another department than maintenance."))
        return None

    def _by_stays(self, code: str) -> Proposal | None:
        if self._running is None:
            return None
        if self._numbers[code] == self._running:
            return Proposal(SKIP, _("Machines always come back to this state, and stay in it."))
        return None

    @cached_property
    def _running(self) -> int | None:
        fields = self._fields
        if self._days is None or any(map(fields.has, ("end", "end_time", "downtime", "ttr"))):
            return None
        moments = self._days
        for _heading, cells in fields.columns("start_time"):
            moments = moments // 1 + clocks_of(cells)
        if not (moments % 1 > 0).any():
            return None
        return running_state(self._positions, self._machines, moments)

    @cached_property
    def _of_ticks(self) -> bool:
        """Yes and no, or a cross and a blank. The letters of C and P, or F and S, are no ticks."""
        codes = {each.code for each in self._codes} - {BLANK}
        return self._running is None and all(
            parse_flag(c, "") == parse_flag(c, "failed") == parse_flag(c, "suspended")
            for c in codes
        )

    @cached_property
    def _of_states(self) -> bool:
        return are_states([each.code for each in self._codes])

    @cached_property
    def _names_failures(self) -> bool:
        return any(hinted_kind(each.code) == CORRECTIVE for each in self._codes)

    def _by_descriptions(self, code: str) -> Proposal | None:
        texts = self._texts(code)
        kinds = Counter(filter(None, map(hinted_kind, texts)))
        if sum(mentions(text, "accident") for text in texts) > 0.2 * len(texts):
            return Proposal(OTHER, _("Its rows speak of accidents, not of failures."))
        if not kinds:
            return None
        planned = kinds.total() - kinds[CORRECTIVE]
        kind = CORRECTIVE
        if planned > kinds[CORRECTIVE]:
            del kinds[CORRECTIVE]
            kind = kinds.most_common(1)[0][0]
        if kinds[kind] < 0.2 * len(texts):
            return None
        example = next(text for text in texts if hinted_kind(text) == kind)
        reason = _("The words of its rows suggest it, as in “%(text)s”.") % {"text": example[:80]}
        return Proposal(kind, reason)

    def _by_rhythm(self, code: str) -> Proposal | None:
        """Planned work comes back to a machine at a steady interval, and failures do not."""
        if self._days is None:
            return None
        rows = self._rows(code)
        days = steady_interval(self._machines[rows], self._days[rows])
        if days is None:
            return None
        reason = _("It comes back to each machine about every %(days).0f days.")
        return Proposal(PREVENTIVE, reason % {"days": days})

    def _by_set_texts(self, code: str) -> Proposal | None:
        if self._of_reasons or self._numbers[code] not in self._with_set_texts:
            return None
        return Proposal(PREVENTIVE, _("Its rows repeat the same texts, as planned work does."))

    @cached_property
    def _with_set_texts(self) -> set[int]:
        for _heading, texts in self._fields.columns("description"):
            return set_texts(self._positions, texts)
        return set()

    @cached_property
    def _machines(self) -> np.ndarray:
        return self._fields.text_cells("equipment").codes

    @cached_property
    def _days(self) -> np.ndarray | None:
        return next((days_of(cells) for _heading, cells in self._fields.columns("start")), None)


def proposed_status(fields: Fields, code: str) -> Proposal:
    meaning, word = hinted_status(code)
    if meaning:
        return Proposal(meaning, _("It looks like the word “%(word)s”.") % {"word": word})
    rows = fields.text_cells("status").map(lambda text: label_key(text) == label_key(code), bool)
    for heading, cells in fields.table.columns.items():
        if rows.all() or cells.share(is_written_date) < 0.8:
            continue
        if cells.blank[rows].mean() > 0.7 and cells.blank[~rows].mean() < 0.3:
            reason = _("Unlike the others, its rows have no date in “%(heading)s”.")
            return Proposal(WAITING, reason % {"heading": heading})
    return Proposal(KEEP, _("Nothing suggests that the work was cancelled."))


def _by_abbreviation(code: str) -> Proposal | None:
    if kind := suggested_kind(code):
        return Proposal(kind, _("It has this meaning at most sites."))
    letters = re.sub(r"\W", "", fold(code))
    for kind, pattern in _ABBREVIATIONS.items():
        if pattern.fullmatch(letters) and not re.fullmatch(r"z?pm\d+", letters):  # any SAP order
            return Proposal(kind, _("Its letters suggest it."))
    return None


def _by_default(code: str, commonest: str, failures: list[str]) -> Proposal:
    """Beside "Breakdown", an unknown label is something else; beside "Belt torn", a fault."""
    is_word = len(code) > 4 and not re.search(r"\d", code)
    if any(map(_stands_for_all_failures, failures)):
        return Proposal(OTHER, _("Nothing suggests a failure, and failures have another code."))
    if is_word and code != BLANK and not is_production_stop(code):
        return Proposal(CORRECTIVE, _("Nothing suggests planned work."))
    if code == commonest:
        return Proposal(CORRECTIVE, _("It is the commonest code that nothing shows to be planned."))
    return Proposal(OTHER, _("Nothing suggests a failure, and failures have another code."))


def _stands_for_all_failures(code: str) -> bool:
    if len(code) <= 4 or is_trade(code) or is_just(code, "maintenance"):
        return True
    if mentions(code, "symptom") and not is_just(code, "symptom"):
        return False
    return len(code.split()) == 1 or kind_of(code.split()[-1]) == CORRECTIVE
