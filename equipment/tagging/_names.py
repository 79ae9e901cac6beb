"""One short name for each part, whatever the order and the number of the words that were typed."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd

from equipment.tagging._lexicon import END, FLUID, GENERIC, MACHINE, MODIFIER, UNKNOWN, Word
from equipment.tagging._texts import Text

MOST_WORDS = 4
_LARGE = 100  # texts, from which a phrase that is seen once can be called rare
_SIDES = {
    (False, "left"): "left {}",
    (False, "right"): "right {}",
    (True, "left"): "{} (gauche)",
    (True, "right"): "{} (droite)",
}

Key = tuple[str, ...]  # a name's head, then its other words in alphabetical order
Phrase = tuple[Word, ...]  # head first


class Name(NamedTuple):
    text: str  # with its side
    key: Key
    side: str


NO_NAME = Name("", (), "")


def key_of(phrase: Phrase) -> Key:
    """ "Brake system" and "brakes" are one."""
    head, *others = [word.key for word in phrase if word.role != GENERIC] or [phrase[0].key]
    return (head, *sorted(set(others) - {head}))


def name_parts(texts: Sequence[Text], counts: np.ndarray) -> list[Name]:
    """The name of each text's part. `counts` are the rows that have each text."""
    said: Counter[tuple[Phrase, Phrase, tuple[str, ...], str, bool]] = Counter()
    forms = [(*text.sense[:4], text.french) for text in texts]
    for form, count in zip(forms, counts.tolist(), strict=True):
        if form[0]:
            said[form] += count
    plain: Counter[Key] = Counter()
    for (name, _owner, _joins, side, _french), count in said.items():
        plain[key_of(_cut(name, side))] += count
    phrases = {form: _cut(_with_owner(form[0], form[1], plain), form[3]) for form in said}
    keys = {form: key_of(phrase) for form, phrase in phrases.items()}
    rows: Counter[Key] = Counter()
    for form, count in said.items():
        rows[keys[form]] += count
    for form, phrase in phrases.items():
        if rows[keys[form]] == 1 and len(texts) >= _LARGE:
            phrases[form] = _commoner(phrase, rows)
    wordings: dict[Key, Counter[tuple[str, str]]] = defaultdict(Counter)
    for form, phrase in phrases.items():
        name, _owner, joins, _side, french = form
        keys[form] = key_of(phrase)
        joined = dict(zip(name, joins, strict=False))
        weight = said[form]
        if phrase[0].role == MODIFIER:  # "hydraulic" gives way to "hydraulic system"
            weight = 0
        wordings[keys[form]][_wording(phrase, joined, french)] += weight
    names = {}
    usual = {key: min(own, key=lambda each: (-own[each], each)) for key, own in wordings.items()}
    for form, key in keys.items():
        side, french = form[3:]
        names[form] = Name(_shown(usual[key], side, french), key, side)
    return [names.get(form, NO_NAME) for form in forms]


def _length(phrase: Phrase) -> int:
    return sum(word.name.count(" ") + 1 for word in phrase)


def _cut(phrase: Phrase, side: str) -> Phrase:
    """The words nearest to the head, each once. Three say enough, and leave room for a side."""
    phrase = tuple({word.key: word for word in phrase}.values())[: MOST_WORDS - 1]
    while len(phrase) > 1 and _length(phrase) + bool(side) > MOST_WORDS:
        phrase = phrase[:-1]
    return phrase


def _with_owner(name: Phrase, owner: Phrase, plain: Counter[Key]) -> Phrase:
    """ "Hose on boom" is the boom hose. A longer name takes its owner if the plant writes it so."""
    if not owner or name[0].role > FLUID:
        return name
    for whole in (name + owner, name + owner[:1]):
        if plain[key_of(whole)]:
            return whole
    return name + owner if len(name) == 1 and owner[0].role <= MACHINE else name


def _commoner(phrase: Phrase, rows: Counter[Key]) -> Phrase:
    """A name that is seen once gives up a word, if it then joins one that the plant repeats."""
    head, *others = phrase
    if len(others) == 1 and (others[0].role in (UNKNOWN, END)) and rows[key_of((head,))] > 1:
        return (head,)
    if len(others) < 2:
        return phrase
    shorter = [(head, *kept) for kept in combinations(others, len(others) - 1)]
    shorter = [each for each in shorter if len(key_of(each)) > 1]
    best = max(shorter, key=lambda each: rows[key_of(each)], default=phrase)
    return best if rows[key_of(best)] > 1 else phrase


def _wording(phrase: Phrase, joins: dict[Word, str], french: bool) -> tuple[str, str]:
    """As it was written, and without the words such as "de" that it can do without."""
    if not french:
        return (" ".join(word.name for word in reversed(phrase)),) * 2
    written = [phrase[0].name]
    for word in phrase[1:]:
        written += [joins.get(word, ""), word.name]
    full = " ".join(filter(None, written)).replace(" d ", " d' ").replace("' ", "'")
    return full, " ".join(word.name for word in phrase)


def _shown(wordings: tuple[str, str], side: str, french: bool) -> str:
    room = MOST_WORDS - bool(side)
    full, bare = wordings
    if len(full.replace("'", " ").split()) > room:
        words = bare.split()
        full = " ".join(words[:room] if french else words[-room:])
    return _SIDES[french, side].format(full) if side else full


def completed(names: Sequence[Name], codes: np.ndarray, machines: np.ndarray) -> np.ndarray:
    """Each row's place in `names`, where a bare "belt" is its machine's usual "drive belt".

    `codes` are the rows' own places, and `machines` numbers their machines.
    """
    heads = [f"{name.key[0]} {name.side}" if name.key else "" for name in names]
    first = {name: at for at, name in reversed(list(enumerate(names)))}
    rows = pd.DataFrame(
        {
            "machine": machines,
            "head": pd.factorize(np.array(heads, dtype=object))[0][codes],
            "name": np.array([first[name] for name in names])[codes],
            "words": np.array([len(name.key) for name in names])[codes],
        }
    )
    found = codes.copy()
    for group in (["head"], ["machine", "head"]):
        bare, longer = rows[rows["words"] == 1], rows[rows["words"] > 1]
        usual = longer.groupby([*group, "name"]).size().rename("rows").reset_index()
        usual["longer"] = usual.groupby(group)["rows"].transform("sum")
        usual = usual.join(bare.groupby(group).size().rename("bare"), on=group, how="inner")
        is_clear = (usual["rows"] >= 0.8 * usual["longer"]) & (3 * usual["rows"] >= usual["bare"])
        usual = usual[is_clear & (usual["rows"] >= 3)].set_index(group)["name"]
        meant = bare[group].join(usual, on=group, how="inner")["name"]
        found[meant.index] = meant
    return found
