"""The machine, the type, the status and the description, chosen together from their bids.

A clear winner is taken and told. A close or surprising one is proposed in a question.
"""

from collections.abc import Callable
from itertools import product

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from equipment.importing.cells import as_text
from equipment.importing.guessing._kind_bids import CLEAR, failure_marks, kind_bids, ticked_kinds
from equipment.importing.guessing._machine_bids import machine_bids
from equipment.importing.guessing._profiles import Bid, Profile, Profiles
from equipment.importing.guessing.scores import is_flag
from equipment.importing.values._free_text import is_free_text
from equipment.importing.values.dates import is_written_date
from equipment.importing.vocabulary import words
from equipment.importing.vocabulary._clues import is_just, is_status
from equipment.importing.vocabulary.codes import is_trade
from equipment.importing.vocabulary.headings import understand

_BEST_FEW, _MOST_OFFERED = 3, 5
_NO_COLUMN = {"equipment": 25, "kind": 40}  # the points of a reading in which no column has it
_OF_THE_JOB = {"work", "failure", "repair", "actual", "type"}
# What a column of the jobs' texts is called, and the words that may go with it; in the singular.
_STORIES = frozenset(
    words(
        "work job action repair resolution remedy solution narrative issue finding complaint "
        "happened travail travaux intervention operation reparation rendu rapport constat remede "
        "demande"
    )
)
_OF_A_STORY = frozenset(
    words(
        "performed carried out taken done completed requested required reported corrective what "
        "effectue effectuee realise realisee menee apportee compte nature de d"
    )
)
_FEWEST_PHRASES = 5  # fewer are kinds of work
_CLEAR_MACHINE, _CLEAR_LEAD = 65, 20


def choose_labels(profiles: Profiles, roles: tuple[str, ...]) -> None:
    mapping = profiles.mapping
    bids = {}
    for role in filter(mapping.is_guessed, roles):
        if role != "equipment" or not _is_given(profiles):
            bids[role] = sorted(_BIDDERS[role](profiles), key=lambda bid: -bid.points)
            if bids[role] and bids[role][0].points > _NO_COLUMN.get(role, 0):
                profiles.likely[role] = bids[role][0].heading
    profiles.likely.clear()
    for role, winner in _best_together(bids).items():
        if role == "equipment":
            _take_machine(profiles, winner, bids[role])
        elif role == "kind":
            _take_kind(profiles, winner, bids[role])
        elif role == "description" and winner.heading:
            _take(profiles, role, winner.heading)
        elif winner.heading:
            mapping.assume(role, winner.heading)


def _is_given(profiles: Profiles) -> bool:
    return bool(profiles.mapping.options.equipment) and not profiles.mapping.has("equipment")


def _best_together(bids: dict[str, list[Bid]]) -> dict[str, Bid]:
    """The bids with most points in all, no two of which are of one column."""
    choices = [[*own[:_BEST_FEW], Bid("", _NO_COLUMN.get(role, 0))] for role, own in bids.items()]
    best = max(
        filter(_are_apart, product(*choices)), key=lambda each: sum(bid.points for bid in each)
    )
    return dict(zip(bids, best, strict=True))


def _are_apart(bids: tuple[Bid, ...]) -> bool:
    headings = [bid.heading for bid in bids if bid.heading]
    return len(set(headings)) == len(headings)


def _take_machine(profiles: Profiles, winner: Bid, bids: list[Bid]) -> None:
    mapping = profiles.mapping
    named = mapping.heading("equipment") if mapping.has("equipment") else ""
    if named and not winner.heading:
        winner = next(bid for bid in bids if bid.heading == named)
    rivals = [bid for bid in bids if bid.heading not in (winner.heading, mapping.heading("kind"))]
    close = [
        bid
        for bid in rivals
        if bid.points > winner.points - _CLEAR_LEAD and not _are_twins(profiles, bid, winner)
    ]
    if not bids or (named and winner.heading == named and not close):
        return
    if not named and not close and winner.points >= _CLEAR_MACHINE:
        _take(profiles, "equipment", winner.heading)
        return
    if not named and not winner.heading and bids[0].points < _NO_COLUMN["equipment"] - 5:
        return
    text = _("Which column names the equipment? With none, all rows are of one machine.")
    reason = winner.reason or _("Its heading says so.")
    if not winner.heading:
        reason = _("No column holds values that repeat as machine codes do.")
    mapping.ask("equipment", text, _offered(winner, bids), True, winner.heading, reason)
    if winner.heading:
        _take(profiles, "equipment", winner.heading)


def _are_twins(profiles: Profiles, one: Bid, other: Bid) -> bool:
    """A code and its name tell the same machines apart."""
    if not (one.heading and other.heading):
        return False
    first, second = profiles[one.heading], profiles[other.heading]
    return first.distinct == second.distinct and first.goes_with(second)


def _take_kind(profiles: Profiles, winner: Bid, bids: list[Bid]) -> None:
    mapping = profiles.mapping
    named = mapping.heading("kind") if mapping.has("kind") else ""
    if not bids:
        return
    others = [bid for bid in bids if bid is not winner and bid.points >= 60]
    is_clear = winner.points >= CLEAR or (named and winner.heading == named)
    if is_clear and not any(_disagree(profiles, winner, other) for other in others):
        _take(profiles, "kind", winner.heading)
        return
    text = _("Does one of these columns tell failures from planned work?")
    reason = winner.reason or _("Its heading says so.")
    if not winner.heading:
        reason = _("None of their values speaks of planned work.")
    mapping.ask("kind", text, _offered(winner, bids), True, winner.heading, reason)


def _disagree(profiles: Profiles, winner: Bid, other: Bid) -> bool:
    """Whether a serious rival would count other rows as failures."""
    is_named = other.heading == profiles.mapping.heading("kind")
    if other.points < CLEAR and not is_named and winner.points >= CLEAR:
        return False
    if ticked_kinds(winner.heading) and ticked_kinds(other.heading):
        return False
    marks = [np.array(failure_marks(profiles[bid.heading])) for bid in (winner, other)]
    return bool((marks[0] != marks[1]).mean() > 0.05)


def _offered(winner: Bid, bids: list[Bid]) -> list[str]:
    headings = dict.fromkeys(bid.heading for bid in (winner, *bids) if bid.heading)
    return list(headings)[:_MOST_OFFERED]


def _take(profiles: Profiles, role: str, heading: str) -> None:
    """From whatever role its heading gave it."""
    mapping = profiles.mapping
    if heading != mapping.heading(role):
        for other in [other for other, own in mapping.roles.items() if heading in own]:
            del mapping.roles[other]
        mapping.assume(role, heading)


def ask_for_orders(profiles: Profiles) -> None:
    """Codes that come back only on one machine and one day number jobs of several rows."""
    mapping, days = profiles.mapping, profiles.moments() // 1
    if not mapping.is_open("work_order") or not np.isfinite(days).any():
        return
    jobs = pd.factorize(profiles.machines() + 1j * np.nan_to_num(days))[0]
    orders = [heading for heading in profiles.free() if _numbers_jobs(profiles[heading], jobs)]
    orders = [h for h in orders if understand(h).notions <= {"code", "work", "order", "repair"}]
    if orders:
        text = _("Does one of these columns number the jobs, with several rows to a job?")
        reason = _("Each of its codes stays with one machine and one day.")
        mapping.ask("work_order", text, orders[:_MOST_OFFERED], True, orders[0], reason)


def _numbers_jobs(profile: Profile, jobs: np.ndarray) -> bool:
    rows = len(jobs)
    if profile.fill < 0.9 or not 3 <= profile.distinct <= min(0.9 * rows, rows - 2):
        return False
    if profile.share(r"[^\W\d]{0,6}\W?\d{3}[\w/-]*") < 0.9 or profile.cells.share(is_written_date):
        return False
    pairs = pd.unique(profile.cells.codes + 1j * jobs)
    return len(pairs) <= 1.02 * len(pd.unique(profile.cells.codes)) and len(set(profile.counts)) > 1


def _status_bids(profiles: Profiles) -> list[Bid]:
    if profiles.mapping.has("status"):
        return []
    ticks = profiles.mapping.unused(is_flag)
    struck = [Bid(h, 90) for h in ticks if is_just(h, "deleted")]
    return struck or [
        Bid(heading, 70)
        for heading in profiles.free()
        if 1 < profiles[heading].distinct <= 30
        if profiles[heading].cells.share(lambda value: is_status(as_text(value))) >= 0.8
    ]


def _cause_bids(profiles: Profiles) -> list[Bid]:
    if profiles.mapping.has("cause", "stop_reason"):
        return []
    return [
        Bid(heading, 30 * profiles[heading].fill)
        for heading in _unexplained(profiles)
        if profiles[heading].words <= 2
        if profiles[heading].cells.share(lambda value: is_trade(as_text(value))) > 0.5
    ]


def _description_bids(profiles: Profiles) -> list[Bid]:
    """Sentences that seldom come back, or stock phrases under a heading such as "Action taken"."""
    if profiles.mapping.has("description"):
        return []
    if _mode_is_free_text(profiles):
        return [Bid(profiles.mapping.heading("mode"), 30)]
    bids = [
        Bid(heading, min(10 + profile.words, 20) * profile.fill)
        for heading in _unexplained(profiles)
        if (profile := profiles[heading]).words >= 2 and profile.distinct > profile.counts.sum() / 2
        if profile.share(r"(?s).*[^\W\d]{3}.*") > 0.8 and not np.isfinite(profile.days).any()
    ]
    return bids or [
        Bid(heading, 5 * profile.fill)
        for heading in filter(_heads_a_story, profiles.free())
        if (profile := profiles[heading]).words >= 2 and profile.distinct >= _FEWEST_PHRASES
        if profile.share(r"(?s).*[^\W\d]{3}.*") > 0.8 and not np.isfinite(profile.days).any()
    ]


def _heads_a_story(heading: str) -> bool:
    found = {word.removesuffix("s") for word in words(heading)}
    return bool(found & _STORIES) and found <= _STORIES | _OF_A_STORY


def _mode_is_free_text(profiles: Profiles) -> bool:
    mapping = profiles.mapping
    if not mapping.has("mode") or not mapping.is_guessed("mode"):
        return False
    return is_free_text(pd.Series(profiles[mapping.heading("mode")].cells.map(as_text)))


def _unexplained(profiles: Profiles) -> list[str]:
    return [heading for heading in profiles.free() if understand(heading).notions <= _OF_THE_JOB]


_BIDDERS: dict[str, Callable[[Profiles], list[Bid]]] = {
    "equipment": machine_bids,
    "status": _status_bids,
    "cause": _cause_bids,
    "description": _description_bids,
    "kind": kind_bids,  # last, since it is judged by the machines and the descriptions
}
LABEL_ROLES = tuple(_BIDDERS)
