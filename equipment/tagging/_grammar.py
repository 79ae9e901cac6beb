"""What one text says: its part, its fault, its work and its side.

A name is a run of nouns. Its head, the noun that says what the thing is, comes last in English
("boom cylinder hose") and first in French ("flexible du vérin de flèche"). Here both are held
head first.
"""

from dataclasses import dataclass
from typing import NamedTuple

from equipment.tagging._ambiguity import role_at, settled
from equipment.tagging._lexicon import (
    AND,
    CLAUSE,
    END,
    FAULT,
    FILLER,
    FLUID,
    GENERIC,
    JOIN,
    MACHINE,
    MODIFIER,
    NO,
    NOT,
    OWNER,
    PART,
    SIDE,
    SKIPPED,
    UNKNOWN,
    WHOLE,
    WORK,
    Word,
)
from equipment.tagging._modes import mode_of
from equipment.tagging._spelling import CODE

_WORKS = ("replaced", "repaired", "adjusted", "cleaned", "lubricated", "inspected", "", "other")
_WORK_RANKS = {work: rank for rank, work in enumerate(_WORKS)}
_BETWEEN = {FAULT, SIDE, END, JOIN, SKIPPED}  # what may stand between a work and its object
_ACTION_ENDINGS = ("er", "ez", "ment", "age", "tion", "é", "ée")
# By the role of a name's head: its points against the text's other names, and how often it is right.
_POINTS = {PART: 3.0, MACHINE: 2.6, UNKNOWN: 2.0, GENERIC: 2.6, FLUID: 1.0, MODIFIER: 0.8, WHOLE: 0}
_CONFIDENCE = {
    PART: 0.92,
    MACHINE: 0.85,
    UNKNOWN: 0.6,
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


@dataclass(slots=True)
class _Run:
    """Nouns that follow one another, from `words[start]` to `words[stop - 1]`."""

    words: list[Word]
    start: int
    stop: int
    clause: int
    before: Word | None  # the last word before it that is not passed over
    joins: dict[Word, str]
    is_replaced: bool = False
    points: float = 0.0


def understand(words: list[Word], french: bool) -> Sense:
    words = settled(words, french)
    runs, marks = _runs(words, french)
    mode, mode_confidence = mode_of(words, french)
    if not runs:
        return Sense(mode=mode, mode_confidence=mode_confidence, work=_work_on(None, runs, words))
    for run in runs:
        run.is_replaced = _is_replaced(run, words)
        run.words = _head_first(run, french)
    best, confidence = _best(runs, words, french)
    owner = _owner(best, runs)
    side, end = _place(best, owner, runs, marks)
    name = (*best.words, *end)
    joins = tuple([best.joins.get(word, "") for word in name]) if best.joins else ()
    owned = tuple(owner.words) if owner else ()
    work = _work_on(best, runs, words)
    return Sense(name, owned, joins, side, confidence, mode, mode_confidence, work)


def _runs(words: list[Word], french: bool) -> tuple[list[_Run], list[tuple[int, int, Word]]]:
    """The runs of nouns, and the place and the clause of each word such as "left" or "rear"."""
    runs: list[_Run] = []
    marks = []
    run, before, clause, join = None, None, 0, ""
    for at, word in enumerate(words):
        role = word.role
        if role <= WHOLE:
            if run is None:
                run = _Run([], at, at, clause, before, {})
                runs.append(run)
            elif join:
                run.joins[word] = join
            run.words.append(word)
            run.stop, join = at + 1, ""
            if french and role == FLUID and before and before.role == FAULT and not run.words[1:]:
                run = None  # "fuite huile vérin"
        elif role in (SIDE, END):
            marks.append((at, clause, word))
        elif role == JOIN:
            join = word.name
        elif role == SKIPPED:
            if french and run and word is CODE and run.words[-1].role in (MACHINE, WHOLE):
                run = None  # "presse 3 vérin"
            elif join and word.key in ("la", "l'"):
                join += " " + word.key
        else:
            run, before, join = None, word, ""
            clause += role == CLAUSE
    return runs, marks


def _head_first(run: _Run, french: bool) -> list[Word]:
    """Without what hides its head: the level in "pump oil level", a verb that no list has."""
    name = run.words if french else run.words[::-1]
    if len(name) == 1:
        return name
    name = [word for word in name if word.role != WHOLE] or name
    for at, word in enumerate(name):
        role = word.role
        if role <= MACHINE or (role == GENERIC and name[at + 1 :]):
            return name[at:]
        if run.is_replaced and (role == FLUID or (role == MODIFIER and not french)):
            return name[at:]
        if role == UNKNOWN and not (name[at + 1 :] and _is_verb(word, run, french)):
            return name[at:]
    return name[next((at for at, word in enumerate(name) if word.role == FLUID), 0) :]


def _is_verb(word: Word, run: _Run, french: bool) -> bool:
    is_object = run.before is not None and run.before.role == WORK
    if french:
        return not is_object and word.name.endswith(_ACTION_ENDINGS)
    return word.key.endswith("ing") and not is_object


def _best(runs: list[_Run], words: list[Word], french: bool) -> tuple[_Run, float]:
    """The first name of a part, unless a later one is what was replaced."""
    if len(runs) == 1:
        return runs[0], _confidence(runs[0], words)
    previous = None
    for order, run in enumerate(runs):
        role, before, after = run.words[0].role, run.before, _next(words, run.stop)
        run.points = _POINTS[role] - 0.15 * order
        if role == UNKNOWN and any(word.role <= MACHINE for word in run.words):
            run.points += 0.7
        elif role == UNKNOWN and _is_verb(run.words[0], run, french):
            run.points -= 1.5
        if (before and before.role == FAULT) or (after and after.role in (FAULT, NOT)):
            run.points += 0.3
        if run.is_replaced:
            run.points = max(run.points, 2.0) + 1.0
        elif before and before.role == WORK:
            run.points += 0.3
        if previous and _is_on(previous, run) and _is_thing(previous):
            run.points -= 1.5
        previous = run
    best, second, *_others = sorted(runs, key=lambda run: -run.points)
    doubt = 0.2 if best.points - second.points < 0.7 else 0.05
    return best, _confidence(best, words) * (1 - doubt)


def _next(words: list[Word], at: int) -> Word | None:
    while at < len(words) and words[at].role in (SKIPPED, FILLER, SIDE, END):
        at += 1
    return words[at] if at < len(words) else None


def _is_replaced(run: _Run, words: list[Word]) -> bool:
    """As in "replace worn belt" or "belt needs replacing", but not "pump noisy replaced seal"."""
    at = run.start - 1
    while at >= 0 and words[at].role in _BETWEEN:
        at -= 1
    while at >= 0 and words[at].role in (WORK, AND, SKIPPED):
        if words[at].work == "replaced" and words[run.start - 1].role != AND:
            return True
        at -= 1
    after = _next(words, run.stop)
    if after is None or after.work != "replaced":
        return False
    return _object_of(words.index(after, run.stop), words) is None


def _object_of(verb: int, words: list[Word]) -> int | None:
    """Where the name starts that a work is done to, if one follows."""
    for at in range(verb + 1, len(words)):
        if words[at].role <= WHOLE:
            return at
        if words[at].role not in _BETWEEN and words[at].role not in (WORK, AND):
            break
    return None


def _is_thing(run: _Run) -> bool:
    return run.is_replaced or run.words[0].role <= UNKNOWN


def _confidence(run: _Run, words: list[Word]) -> float:
    """An unknown word is likely a part where a work or a fault stands beside it."""
    role = run.words[0].role
    if role == GENERIC and len(run.words) == 1:
        return _CONFIDENCE[WHOLE]
    if UNKNOWN <= role <= MODIFIER:
        before, after = run.before, _next(words, run.stop)
        if run.is_replaced:
            return 0.75
        is_framed = (before and before.role in (WORK, FAULT)) or (
            after and after.role in (WORK, FAULT, NOT)
        )
        if role == UNKNOWN and not is_framed:
            return 0.35
    return _CONFIDENCE[role]


def _is_on(run: _Run, following: _Run) -> bool:
    before = following.before
    return run.clause == following.clause and before is not None and before.role == OWNER


def _owner(best: _Run, runs: list[_Run]) -> _Run | None:
    """The pump in "seal leaking on pump", or in "pump noisy, replaced seal"."""
    if len(runs) == 1:
        return None
    at = next(at for at, run in enumerate(runs) if run is best)
    if at + 1 < len(runs) and _is_on(best, runs[at + 1]) and runs[at + 1].words[0].role <= UNKNOWN:
        return runs[at + 1]
    first = runs[0]
    if at != 1 or first.words[0].role > MACHINE or first.words[0].key == best.words[0].key:
        return None
    is_listed = best.before is not None and best.before.role == AND
    is_worked_on = first.before is not None and first.before.role == WORK
    return None if is_listed or is_worked_on else first


def _place(
    best: _Run, owner: _Run | None, runs: list[_Run], marks: list[tuple[int, int, Word]]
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


def _work_on(best: _Run | None, runs: list[_Run], words: list[Word]) -> str:
    """The most telling work that was done to this part.

    In "clean the pump, replace its hose" the pump was not replaced, and nor was it in "pump to be
    checked, not replaced".
    """
    others = [run.start for run in runs if run is not best and _is_thing(run)]
    work = ""
    for at, word in enumerate(words):
        if word.role != WORK or _WORK_RANKS[word.work] >= _WORK_RANKS[work]:
            continue
        if role_at(words, at - 1) == NO:
            continue
        if others:
            earlier = [run.start for run in runs if run.start < at and _is_thing(run)]
            target = _object_of(at, words)
            if target in others or (target is None and earlier and _is_others(earlier, best, runs)):
                continue
        work = word.work
    return work


def _is_others(earlier: list[int], best: _Run | None, runs: list[_Run]) -> bool:
    """Whether a work with no object is said of another part than the best or its owner."""
    owner = _owner(best, runs) if best else None
    return earlier[-1] not in [run.start for run in (best, owner) if run]
