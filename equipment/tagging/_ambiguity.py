"""Settles the words that are nouns in one text, and work or faults in another."""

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

_PLACES = {"avant": Word(END, "avant", "avant"), "d": Word(SIDE, "d", "right")}
_ASKING = {"demande", "besoin", "travaux", "operation", "intervention", "cours", "attente"}
_CHANGED_IN_USE = {"outil", "palette", "format", "serie", "vitesse"}


def settled(words: list[Word], french: bool) -> list[Word]:
    """Each word that may be a noun or not ("grease", "alarm", "serrage") becomes one of the two."""
    for at, word in enumerate(words):
        if word.role <= WHOLE:
            if word.mode and _is_fault(words, at, french):
                words[at] = Word(FAULT, word.key, mode=word.mode)
            elif word.work and _is_work(words, at, french):
                words[at] = Word(WORK, word.key, work=word.work)
        elif word.role == WORK:
            if _names_a_function(words, at) if french else _qualifies_a_part(words, at):
                words[at] = Word(MODIFIER, word.key, word.name)
        elif word.role == NOT:
            _drop_verb(words, at)
        elif french and word.key in _PLACES and _is_a_place(words, at):
            words[at] = _PLACES[word.key]
    return words


def role_at(words: list[Word], at: int) -> int:
    return words[at].role if 0 <= at < len(words) else CLAUSE


def _names_a_function(words: list[Word], at: int) -> bool:
    """In "bras de changement d'outil", nothing was changed."""
    if at < 1 or not words[at].name.endswith(("ment", "age", "tion")):
        return False
    if words[at - 1].role == JOIN and at > 1:
        return words[at - 1].key.startswith("d") and words[at - 2].key not in _ASKING
    following = {word.key for word in words[at + 1 : at + 3]}
    is_inside = words[at - 1].role not in (CLAUSE, AND)
    return is_inside and words[at].work == "replaced" and bool(following & _CHANGED_IN_USE)


def _qualifies_a_part(words: list[Word], at: int) -> bool:
    """As in "alternator attach bolt"."""
    is_inside = role_at(words, at - 1) <= UNKNOWN and role_at(words, at + 1) == PART
    return is_inside and words[at].work == "other"


def _is_a_place(words: list[Word], at: int) -> bool:
    """As in "pneu avant crevé" and "pneu D crevé", but not "pneu avant départ" or "bac d huile"."""
    following = role_at(words, at + 1)
    is_before_something = following <= WHOLE or following in (JOIN, SKIPPED)
    return role_at(words, at - 1) in (PART, MACHINE, UNKNOWN, END) and not is_before_something


def _drop_verb(words: list[Word], at: int) -> None:
    """What follows "will not" or "ne" is a verb, whatever else it can be."""
    verb = at + 1 + (role_at(words, at + 1) == SKIPPED)
    if role_at(words, verb) <= WORK:
        if words[verb].work in ("replaced", "repaired"):  # "not replaced" reports no fault
            words[at] = Word(FILLER, words[at].key)
        words[verb] = Word(FILLER, words[verb].key)


def _is_fault(words: list[Word], at: int, french: bool) -> bool:
    """ "Pump vibration" is a fault, but not "replace vibration sensor" or "alarm not working"."""
    if french:
        return role_at(words, at - 1) != JOIN or role_at(words, at - 2) > WHOLE
    if words[at].role != PART and role_at(words, at + 1) > MODIFIER:
        return True
    if at and words[at - 1].mode in ("low", "overheating", "dirty"):  # "oil level low alarm"
        return role_at(words, at + 1) > WHOLE
    return not any(word.role in (FAULT, NOT) or word.work == "replaced" for word in words)


def _is_work(words: list[Word], at: int, french: bool) -> bool:
    """ "Grease the chain" is work, but not "grease leak" or "replace grease tank"."""
    before, after = role_at(words, at - 1), role_at(words, at + 1)
    if french:
        if words[at].role == PART:  # "règle" or "réglé"
            return before <= UNKNOWN or after == SKIPPED
        return before in (CLAUSE, AND, FILLER, SKIPPED)
    if words[at].role == MODIFIER and after > WHOLE and after != FAULT:
        return before != NOT
    if before == AND and role_at(words, at - 2) == WORK:
        return True
    if before not in (CLAUSE, FILLER) or after in (CLAUSE, OWNER, GENERIC):
        return False
    if after in (SKIPPED, SIDE, AND) or (after == FLUID and words[at].role == PART):
        return True
    return not any(word.role in (FAULT, NOT, WORK) for word in words[at + 1 :])
