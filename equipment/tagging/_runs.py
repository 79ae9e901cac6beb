"""The names in a text.

A name is a run of nouns. Its head, the noun that says what the thing is, comes last in English
("boom cylinder hose") and first in French ("flexible du vérin de flèche"). Here both are held
head first.
"""

from dataclasses import dataclass
from typing import NamedTuple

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
    OWNER,
    PART,
    SIDE,
    SKIPPED,
    UNKNOWN,
    WHOLE,
    WORK,
    Word,
)
from equipment.tagging._spelling import CODE

_ACTION_ENDINGS = ("er", "ez", "ment", "age", "tion", "é", "ée")
_BETWEEN = {FAULT, SIDE, END, JOIN, SKIPPED}  # what may stand between a work and its object
_OF = Word(OWNER, "of")


class Mark(NamedTuple):
    """A word such as "left" or "rear"."""

    at: int
    clause: int
    word: Word


@dataclass(slots=True, eq=False)
class Run:
    """Nouns that follow one another, from the text's word `start` to the one before `stop`."""

    words: list[Word]
    start: int
    stop: int
    clause: int
    before: Word | None  # the last word before it that is not passed over
    joins: dict[Word, str]  # in French, the "de" or "à" before each word
    is_replaced: bool = False
    points: float = 0.0

    @property
    def is_thing(self) -> bool:
        """A part, and not what leaks from one or what damaged it."""
        role = self.words[0].role
        is_object = self.before is not None and self.before.role in (WORK, FAULT)
        return self.is_replaced or role <= MACHINE or (role == UNKNOWN and is_object)

    def is_on(self, following: "Run") -> bool:
        before = following.before
        return self.clause == following.clause and before is not None and before.role == OWNER


def find_runs(words: list[Word], french: bool) -> tuple[list[Run], list[Mark]]:
    runs: list[Run] = []
    marks = []
    run: Run | None = None
    before, clause, join = None, 0, ""
    for at, word in enumerate(words):
        role = word.role
        if role <= WHOLE:
            if run is None or (french and _ends_in_french(run, words[at - 1])):
                run = Run([], at, at, clause, before, {})
                runs.append(run)
            elif join:
                run.joins[word] = join
            run.words.append(word)
            run.stop, join = at + 1, ""
        elif role in (SIDE, END):
            marks.append(Mark(at, clause, word))
            if run and not french and run.words[1:] and run.words[-1].role == PART:
                run, before = None, _OF  # "turbo hose LH engine"
        elif role == JOIN or (join and word.key in ("la", "l'")):
            join = f"{join} {word.name}".strip()
        elif role != SKIPPED:
            run, before, join = None, word, ""
            clause += role == CLAUSE
    for each in runs:
        each.is_replaced = _is_replaced(each, words)
        each.words = _head_first(each, french)
    return runs, marks


def _ends_in_french(run: Run, last: Word) -> bool:
    """Before "vérin", in "fuite huile vérin" and "presse 3 vérin"."""
    if last is CODE:
        return run.words[0].role in (MACHINE, WHOLE)
    is_after_fault = run.before is not None and run.before.role == FAULT
    return is_after_fault and run.words[0].role == FLUID


def _head_first(run: Run, french: bool) -> list[Word]:
    """Without what hides its head: the level in "pump oil level", a verb that no list has."""
    name = run.words if french else run.words[::-1]
    if len(name) == 1:
        return name
    name = [word for word in name if word.role != WHOLE] or name
    for at, word in enumerate(name):
        role, others = word.role, name[at + 1 :]
        if role <= MACHINE or (role == GENERIC and others):
            return name[at:]
        if run.is_replaced and (role == FLUID or (role == MODIFIER and not french)):
            return name[at:]
        if role == UNKNOWN:
            is_scrap = len(word.key) <= 3 and any(other.role <= MACHINE for other in others)
            if not others or not (is_scrap or is_verb(word, run, french)):
                return name[at:]
    return name[next((at for at, word in enumerate(name) if word.role == FLUID), 0) :]


def is_verb(word: Word, run: Run, french: bool) -> bool:
    """Of a word that no list has, by its ending."""
    if run.before is not None and run.before.role == WORK:
        return False
    return word.name.endswith(_ACTION_ENDINGS if french else "ing")


def next_word(words: list[Word], at: int) -> Word | None:
    while at < len(words) and words[at].role in (SKIPPED, FILLER, SIDE, END):
        at += 1
    return words[at] if at < len(words) else None


def object_of(verb: int, words: list[Word]) -> int | None:
    """Where the name starts that a work is done to, if one follows."""
    for at in range(verb + 1, len(words)):
        if words[at].role <= WHOLE:
            return at
        if words[at].role not in _BETWEEN and words[at].role not in (WORK, AND):
            break
    return None


def _is_replaced(run: Run, words: list[Word]) -> bool:
    """As in "replace worn belt" or "belt needs replacing", but not "pump noisy replaced seal"."""
    at = run.start - 1
    while at >= 0 and words[at].role in _BETWEEN:
        at -= 1
    while at >= 0 and words[at].role in (WORK, AND, SKIPPED):
        if words[at].work == "replaced" and words[run.start - 1].role != AND:
            return True
        at -= 1
    after = next_word(words, run.stop)
    if after is None or after.work != "replaced":
        return False
    return object_of(words.index(after, run.stop), words) is None
