"""Which column could name the machine: codes that come back on other days, and tell much else."""

import math
import re

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from equipment.importing.cells import as_text
from equipment.importing.guessing._amounts import only_grows
from equipment.importing.guessing._profiles import Bid, Profile, Profiles
from equipment.importing.guessing.scores import SURE, is_clock, is_flag
from equipment.importing.tables import SHEET, TITLE
from equipment.importing.values._months import month_of
from equipment.importing.values.dates import is_written_date
from equipment.importing.vocabulary import DATE_FILLERS, PERIODS, words
from equipment.importing.vocabulary._clues import hinted_kind, is_just, is_status
from equipment.importing.vocabulary.codes import kind_of, suggested_kind
from equipment.importing.vocabulary.headings import understand
from equipment.importing.vocabulary.titles import machine_in
from fmdsite.display import number

NAMED = 100  # the points of a heading that plainly says "machine"
_LETTERS_AND_DIGITS = r"(?=.*\d)(?=.*[^\d.,\s]).{2,30}"
_LONG_NUMBER = r"\d{3,}"
_NEUTRAL = {"code", "name", "equipment", "species", "unit", "post", "technical", "system", "text"}
_NO_MACHINE = frozenset(
    words(
        "person user labour shift trade supplier parts component order notice status failure "
        "cause mode reason remark cost count hours duration production"
    )
)
_ROWS_FOR_CHANCE = 200


def machine_bids(profiles: Profiles, every: bool = False) -> list[Bid]:
    """A column whose heading says "machine" has few rivals, unless `every` bid is wanted."""
    mapping = profiles.mapping
    named = mapping.heading("equipment")
    rivals = profiles.free()
    if mapping.has("equipment") and _heading_points(named) == NAMED and not every:
        return _named_bids(profiles, named, rivals)
    if not mapping.has("equipment") and _has_one_meter(profiles):
        return _section_bids(profiles)
    headings = [named, *rivals] if mapping.has("equipment") else rivals
    if mapping.has("equipment_name") and mapping.is_guessed("equipment_name"):
        headings.append(mapping.heading("equipment_name"))
    bids = [_bid(profiles, heading) for heading in headings]
    bids = [bid for bid in bids if bid.points > 10 or bid.heading == named]
    bids = [_behind_its_machines(profiles, bid, bids) for bid in bids]
    if mapping.has("equipment"):
        return bids
    return [*bids, *_section_bids(profiles)]


def _behind_its_machines(profiles: Profiles, bid: Bid, bids: list[Bid]) -> Bid:
    """A line is no machine beside a column of codes that each belong to one line."""
    if "location" not in understand(bid.heading).notions:
        return bid
    finer = [
        other.points
        for other in bids
        if _heading_points(other.heading) >= 0 and profiles[other.heading].fill > 0.8
        if _subdivides(profiles, other.heading, bid.heading)
    ]
    if not finer:
        return bid
    return Bid(bid.heading, min(bid.points, max(finer) - 1), bid.reason)


def _subdivides(profiles: Profiles, heading: str, coarser: str) -> bool:
    """Whether a column holds recurring codes that each belong to one value of the other."""
    fine, coarse = profiles[heading], profiles[coarser]
    if not _is_coded(fine) or fine.distinct <= coarse.distinct:
        return False
    return coarse.goes_with(fine) and _recurrence(profiles, heading) > 0.2


def _has_one_meter(profiles: Profiles) -> bool:
    """Readings that grow from each date to the next are those of one machine."""
    meter = profiles.of("meter")
    if not meter or meter.is_counter or not np.isfinite(profiles.moments()).any():
        return False
    return only_grows(profiles, profiles.mapping.heading("meter"), share=1, fewest=5)


def _named_bids(profiles: Profiles, named: str, rivals: list[str]) -> list[Bid]:
    """ "Vehicle" may hold "van" and "truck", beside the plates that tell one van from another."""
    finer = [
        heading
        for heading in rivals
        if not _is_coded(profiles[named]) and _heading_points(heading) >= -5
        if _subdivides(profiles, heading, named)
    ]
    reason = _("Each of its codes has one value in “%(heading)s”, which several share.")
    reason %= {"heading": named}
    return [Bid(named, NAMED), *(Bid(heading, NAMED + 1, reason) for heading in finer)]


def _section_bids(profiles: Profiles) -> list[Bid]:
    bids = []
    for heading in (SHEET, TITLE):
        mapping = profiles.mapping
        names = mapping.table.columns[heading].values if heading in mapping.unused() else ()
        if heading == TITLE and any(map(machine_in, names)):
            bids.append(Bid(heading, NAMED + 20))
        elif sum(map(_may_be_machine, names)) > 1:
            bids.append(Bid(heading, 75, _("Each sheet or section has a name of its own.")))
    return bids[:1]


def _may_be_machine(name: str) -> bool:
    return not kind_of(name) and (
        any(word not in PERIODS and not word.isdigit() for word in words(name))
        or bool(re.fullmatch(r"0\d{2,}", name))
    )


def _heading_points(heading: str) -> int:
    meaning = understand(heading)
    score = max(meaning.scores.get("equipment", 0), meaning.scores.get("equipment_name", 0))
    if score >= SURE:
        return NAMED
    if meaning.notions - {"code", "name"} == {"system"}:  # as often the brakes as the truck
        return 15
    if score > 62 or (score and "species" in meaning.notions):
        return 50
    if score or meaning.notions & {"equipment", "species"}:
        return 15
    if meaning.notions & _NO_MACHINE:
        return -35
    return 0 if meaning.notions <= _NEUTRAL else -5


def _bid(profiles: Profiles, heading: str) -> Bid:
    profile = profiles[heading]
    points = (_value_points(profiles, heading) + _heading_points(heading)) * profile.fill
    reason = _("Its %(count)s values come back from day to day, as machine codes do.")
    if _recurrence(profiles, heading) < 0.1:
        reason = _("Its %(count)s values look like the names or codes of machines.")
    return Bid(heading, points, reason % {"count": number(profile.distinct)})


def _value_points(profiles: Profiles, heading: str) -> float:
    profile = profiles[heading]
    if not _may_be_names(profile):
        return 0
    recurs, rows = _recurrence(profiles, heading) >= 0.1, profile.counts.sum()
    if profile.distinct == 1:
        return 25 * _is_coded(profile)
    if not recurs and (rows > 30 or profile.is_counter):
        return 0
    points = 35 * recurs + min(3 * math.log2(profile.distinct), 20) * recurs
    points += 30 * profile.share(_LETTERS_AND_DIGITS) + 20 * profile.share(_LONG_NUMBER)
    points += 20 * profile.cells.share(_names_a_machine)
    points -= 30 * (profile.words > 4) + 20 * (profile.counts.max() > 0.85 * rows)
    points -= 60 * profile.cells.share(is_another_label)
    points += 8 * (recurs and _tells_another(profiles, heading))
    return points - 35 * _is_like_chance(profile)


def _may_be_names(profile: Profile) -> bool:
    cells = profile.cells
    if any(cells.share(test) > 0.5 for test in (is_written_date, is_clock, month_of)):
        return False
    if cells.share(is_flag) > 0.9:
        return False
    if profile.share(r"[-+(]?\W{0,2}\d[\d\s.,]*\W?") < 0.9:
        return True
    # Of numbers, only those that could be codes: whole, about as long as each other, seldom round.
    lengths = [len(text) for text in profile.texts if text != "0"]
    if profile.share(r"\d+") < 0.95 or not lengths or profile.share(r"(19|20)\d\d") == 1:
        return False
    is_long = np.quantile(lengths, 0.1) >= 3 or max(lengths) <= 2 or profile.share(r"0\d+") > 0.3
    return bool(is_long and profile.share(r"\d+[05]") < 0.8)


def _is_coded(profile: Profile) -> bool:
    return profile.share(f"{_LETTERS_AND_DIGITS}|{_LONG_NUMBER}") > 0.5


def _names_a_machine(value: object) -> bool:
    parts = words(as_text(value))[:4]
    return any(len(w) > 3 and understand(w).notions & {"species", "equipment"} for w in parts)


def is_another_label(value: object) -> bool:
    """A type of work, a fault, a status, a department, a weekday or a shift."""
    text = as_text(value)[:80]
    if len(text) < 2:
        return False
    parts = [word for word in words(text) if not word.isdigit()]
    if parts and all(len(word) > 2 and word in DATE_FILLERS | PERIODS for word in parts):
        return True
    if re.fullmatch(r"[^\W\d]{1,4}\W*\d+", text):  # CM-01 is a compressor
        return bool(suggested_kind(text)) and len(text) > 2
    return bool(
        hinted_kind(text) or is_status(text) or is_just(text, "department") or is_just(text, "rank")
    )


def _recurrence(profiles: Profiles, heading: str) -> float:
    """The share of a column's mentions that repeat one of another moment."""
    profile = profiles[heading]
    filled, moments = ~profile.cells.blank, profiles.moments()
    mentions = int(filled.sum())
    if np.isfinite(moments).any():
        mentions = len(pd.unique(profile.cells.codes[filled] + 1j * np.nan_to_num(moments[filled])))
    return 1 - profile.distinct / max(mentions, 1)


def _tells_another(profiles: Profiles, heading: str) -> bool:
    """A machine has one name, one family and mostly one place."""
    profile = profiles[heading]
    others = [profiles[other] for other in profiles.mapping.table.columns if other != heading]
    return any(
        other.fill > 0.8
        and other.counts.max() < 0.8 * other.counts.sum()
        and other.goes_with(profile)
        for other in others[:40]
    )


def _is_like_chance(profile: Profile) -> bool:
    """Machines never fail equally often. Values that do are shifts, or mean nothing."""
    counts = profile.counts
    if counts.sum() < _ROWS_FOR_CHANCE:
        return False
    return bool(counts.var(ddof=1) / counts.mean() < 1 + 4 * math.sqrt(2 / (len(counts) - 1)))
