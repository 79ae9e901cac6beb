"""What one text says: its part, its fault, its work and its side."""

from typing import NamedTuple

from equipment.tagging._ambiguity import role_at, settled
from equipment.tagging._lexicon import (
    AND,
    END,
    FAULT,
    FLUID,
    GENERIC,
    MACHINE,
    MODIFIER,
    NOT,
    OWNER,
    PART,
    SIDE,
    UNKNOWN,
    WHOLE,
    WORK,
    Word,
)
from equipment.tagging._modes import mode_of
from equipment.tagging._runs import Mark, Run, find_runs, is_verb, next_word
from equipment.tagging._work import work_on

_BESIDE = {"near", "behind", "beside", "under", "above", "below", "pres", "derriere", "sous"}
# By the role of a name's head: its points against other names, and the chance that it is right.
_POINTS = {PART: 3.0, MACHINE: 2.6, UNKNOWN: 2.0, GENERIC: 2.6, FLUID: 1.0, MODIFIER: 0.8, WHOLE: 0}
_CONFIDENCE = {
    PART: 0.92,
    MACHINE: 0.85,
    UNKNOWN: 0.65,
    GENERIC: 0.8,
    FLUID: 0.35,
    MODIFIER: 0.3,
    WHOLE: 0.1,
}


class Sense(NamedTuple):
    name: tuple[Word, ...] = ()  # head first
    owner: tuple[Word, ...] = ()  # what the part is on
    joins: tuple[str, ...] = ()  # in French, what stood before each word of the name
    side: str = ""
    confidence: float = 0.0
    mode: str = ""
    mode_confidence: float = 0.0
    work: str = ""


def understand(words: list[Word], french: bool) -> Sense:
    words = settled(words, french)
    runs, marks = find_runs(words, french)
    mode, mode_confidence = mode_of(words, french)
    if not runs:
        return Sense(mode=mode, mode_confidence=mode_confidence, work=work_on([], runs, words))
    best, confidence = _best(runs, words, french)
    owner, fullest = _owner(best, runs), _fullest(best, runs)
    side, end = _place(fullest, owner, runs, marks)
    name = (*fullest.words, *end)
    joins = tuple([fullest.joins.get(word, "") for word in name]) if fullest.joins else ()
    owned = tuple(owner.words) if owner else ()
    work = work_on([best, owner] if owner else [best], runs, words)
    return Sense(name, owned, joins, side, confidence, mode, mode_confidence, work)


def _best(runs: list[Run], words: list[Word], french: bool) -> tuple[Run, float]:
    """The first name of a part, unless a later one is what was replaced."""
    if len(runs) == 1:
        return runs[0], _confidence(runs[0], words)
    previous = None
    for order, run in enumerate(runs):
        run.points = _points(run, words, french, is_first=not previous) - 0.15 * order
        if previous and previous.is_on(run) and previous.is_thing:
            run.points -= 1.5
        elif not previous and run.before and run.before.role == OWNER and run.start < 3:
            run.points -= 1.0  # "In flight, engine stopped"
        previous = run
    best, second, *_others = sorted(runs, key=lambda run: -run.points)
    doubt = 0.2 if best.points - second.points < 0.7 else 0.05
    return best, _confidence(best, words) * (1 - doubt)


def _points(run: Run, words: list[Word], french: bool, is_first: bool) -> float:
    role, before, after = run.words[0].role, run.before, next_word(words, run.stop)
    points = _POINTS[role]
    if role == UNKNOWN:
        if is_first and _is_at_fault(run, words):
            points += 1.0
        elif any(word.role <= MACHINE for word in run.words):
            points += 0.7
        elif is_verb(run.words[0], run, french):
            points -= 1.5
    if (before and before.role == FAULT) or (after and after.role in (FAULT, NOT)):
        points += 0.3
    if run.is_replaced:
        return max(points, 2.0) + 1.0
    if before and before.role == WORK:
        return points + 0.3
    return points


def _is_at_fault(run: Run, words: list[Word]) -> bool:
    """As in "starwheel cracked", but not "rock damage to the door"."""
    following = [word.key for word in words[run.stop + 1 : run.stop + 2]]
    return role_at(words, run.stop) == FAULT and following != ["to"]


def _confidence(run: Run, words: list[Word]) -> float:
    """An unknown word is likely a part where a work or a fault stands beside it."""
    role = run.words[0].role
    if role == GENERIC and len(run.words) == 1:
        return _CONFIDENCE[WHOLE]
    if UNKNOWN <= role <= MODIFIER:
        before, after = run.before, next_word(words, run.stop)
        if run.is_replaced:
            return 0.75
        is_framed = (before and before.role in (WORK, FAULT)) or (
            after and after.role in (WORK, FAULT, NOT)
        )
        if role == UNKNOWN and not is_framed:
            return 0.35
    return _CONFIDENCE[role]


def _fullest(best: Run, runs: list[Run]) -> Run:
    """In "left drive belt snapped, fitted a new belt" there is one belt."""
    first = runs[0]
    is_same = len(best.words) == 1 and first.words[0].key == best.words[0].key
    if is_same and first.clause != best.clause:
        return first
    return best


def _owner(best: Run, runs: list[Run]) -> Run | None:
    """The pump in "seal leaking on pump", or in "pump noisy, replaced seal"."""
    if len(runs) == 1:
        return None
    at = next(at for at, run in enumerate(runs) if run is best)
    for following in runs[at + 1 : at + 2]:
        if best.is_on(following) and following.words[0].role <= UNKNOWN:
            is_beside = following.before is not None and following.before.key in _BESIDE
            return None if is_beside else following
    first = runs[0]
    if at != 1 or first.words[0].role > MACHINE or first.words[0].key == best.words[0].key:
        return None
    is_listed = best.before is not None and best.before.role == AND
    is_worked_on = first.before is not None and first.before.role == WORK
    return None if is_listed or is_worked_on else first


def _place(
    best: Run, owner: Run | None, runs: list[Run], marks: list[Mark]
) -> tuple[str, list[Word]]:
    """The side and the end (front or rear) of the part. Those of another part do not count."""
    if not marks:
        return "", []
    sides, ends = set(), {}
    for at, clause, word in marks:
        near = [run for run in runs if run.clause == clause and run.words[0].role <= UNKNOWN]
        nearest = min(near, key=lambda run: max(run.start - at, at - run.stop + 1), default=best)
        if word.role == SIDE and (nearest is best or nearest is owner):
            sides.add(word.name)
        elif word.role == END and nearest is best and best.start - 3 <= at <= best.stop + 1:
            ends[word.key] = word
    side = sides.pop() if len(sides) == 1 else ""
    return side, list(ends.values()) if len(ends) == 1 else []
