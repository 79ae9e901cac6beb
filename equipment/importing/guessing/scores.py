"""How well a column suits each role: what its heading says, checked against its values."""

import re
from typing import Any

import numpy as np

from equipment.importing.cells import Cells, as_text
from equipment.importing.roles import ROLES
from equipment.importing.values.dates import NONE, is_date, is_written_date, parse_clock
from equipment.importing.values.durations import HOURS, is_duration
from equipment.importing.values.labels import parse_flag
from equipment.importing.values.numbers import is_number, parse_number
from equipment.importing.vocabulary import UNITS, fold
from equipment.importing.vocabulary.codes import is_trade, kind_of, status_of
from equipment.importing.vocabulary.headings import THRESHOLD, understand

SURE = 80  # from this score up, a heading is believed even against unreadable values
WEAK = 60  # up to this one, a role is told as an assumption
_MAX_CODES = 40


def scores(heading: str, cells: Cells, among_costs: bool) -> dict[str, int]:
    meaning = understand(heading)
    if not cells.sample:  # an empty column gives way to any other
        return {role: score - 100 for role, score in meaning.scores.items() if score >= SURE}
    dated = "date" in meaning.notions or {"repair", "start"} <= meaning.notions
    found = {role: _checked(role, score, cells, dated) for role, score in meaning.scores.items()}
    for role in found.keys() & {"labour_cost", "parts_cost", "production_cost", "total_cost"}:
        if found[role] and "cost" not in meaning.notions:  # "Labour" may be hours, "Parts" codes
            found[role] = found[role] + 20 if among_costs or cells.share(_has_currency) else 0
    if meaning.notions & {"duration", "hours", "cost"}:  # of the order, but not its number
        found.pop("work_order", None)
    if _is_time_of_day(heading, cells):
        found = {role: score for role, score in found.items() if ROLES[role].sort != "duration"}
    if meaning.notions & {"type", "family"} or "kind" in found:
        if cells.share(lambda value: is_trade(as_text(value))) > 0.5:
            found |= (
                {"kind": 0, "family": 0, "cause": max(found.get("cause", 0), 70)}
                if "equipment" not in meaning.notions
                else {}
            )
        elif holds_kinds(
            cells, 0.5, "type" in meaning.notions and "failure" not in meaning.notions
        ):
            found["kind"] = max(found.get("kind", 0), 90) + 6
        elif "kind" in found and cells.share(lambda value: len(as_text(value).split()) > 2) > 0.4:
            found |= {"kind": 0, "description": 75}  # "Nature des travaux" is often free text
    return {role: score for role, score in found.items() if score >= THRESHOLD}


def _is_time_of_day(heading: str, cells: Cells) -> bool:
    """As under "Downtime start" and "Repair end time", but not under "Time to repair"."""
    bound = understand(heading).notions & {"start", "end", "restart"}
    return bool(bound) and not re.search(r"time.?to", fold(heading)) and cells.share(is_clock) > 0.5


def _checked(role: str, score: int, cells: Cells, dated: bool) -> int:
    """Under a heading that is `dated`, a number such as 45300 is Excel's form of a date."""
    sort = ROLES[role].sort
    if sort == "date":
        if cells.share(is_date if score >= SURE or dated else is_written_date) >= 0.5:
            return score
        times = cells.share(lambda value: is_duration(value) or is_clock(value))
        return THRESHOLD if score >= SURE and times < 0.5 else 0
    if sort in ("number", "duration"):
        if role == "downtime" and cells.share(is_flag) == 1 and cells.share(is_number) < 1:
            return 0  # yes or no
        if cells.share(is_number if sort == "number" else is_duration) >= 0.5:
            return score
        return THRESHOLD if score > 90 and cells.share(is_written_date) < 0.5 else 0
    if sort == "flag":
        return score if cells.share(is_flag) >= 0.8 else 0
    return score if sort != "clock" and _suits_labels(role, score, cells) else 0


def _suits_labels(role: str, score: int, cells: Cells) -> bool:
    if role == "duration_unit":
        return cells.share(lambda value: UNITS.get(fold(as_text(value))) in HOURS) >= 0.8
    if cells.share(is_written_date) > 0.5:
        return score > SURE and role in ("equipment", "work_order")
    if role == "status":
        return len(cells.values) <= _MAX_CODES or holds_statuses(cells)
    if role == "part" and score < SURE:  # not a number of parts
        return cells.share(is_number) < 0.5
    if score <= WEAK and role == "equipment":  # not a row number
        return repeats(cells) or cells.share(is_number) < 0.5
    return score > WEAK or cells.share(is_flag) < 0.8


def _has_currency(value: Any) -> bool:
    return bool(parse_number(value).unit) and not _is_lettered_code(value)


def _is_lettered_code(value: object) -> bool:
    """R1 and F20 can be read as rand and francs, but are mostly machines or parts."""
    return bool(re.fullmatch(r"[^\W\d]{1,3}-?\d+", as_text(value)))


def is_flag(value: Any) -> bool:
    return parse_flag(value, "failed") >= 0


def is_clock(value: Any) -> bool:
    """A time of day that is written as one."""
    return parse_clock(value) != NONE and not is_number(value)


def repeats(cells: Cells) -> bool:
    filled = cells.codes[~cells.blank]
    return int(np.count_nonzero(np.bincount(filled))) < 0.8 * len(filled)


def holds_kinds(cells: Cells, share: float, named: bool) -> bool:
    """Unless its heading says so, a column that only speaks of failures holds their causes."""
    kinds = [kind_of(as_text(value)[:80]) for value in cells.sample]
    telling = {"corrective", "preventive"} if named else {"preventive"}
    return bool(telling & set(kinds)) and sum(map(bool, kinds)) >= share * len(kinds)


def holds_statuses(cells: Cells) -> bool:
    return cells.share(lambda value: status_of(as_text(value)[:80])) >= 0.8
