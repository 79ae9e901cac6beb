"""One short name for each part, whatever the order and the number of the words that were typed."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from equipment.tagging._lexicon import END, FLUID, GENERIC, MACHINE, MODIFIER, UNKNOWN, Word
from equipment.tagging._texts import Text

MOST_WORDS = 4
_LARGE = 100  # texts, from which a phrase that is seen once can be called rare
_OFTEN = 10  # rows
# A fan motor is not a motor fan.
_EITHER_WAY = {"motor", "fan", "pump", "moteur", "ventilateur", "pompe"}
_SIDES = {
    (False, "left"): "left {}",
    (False, "right"): "right {}",
    (True, "left"): "{} (gauche)",
    (True, "right"): "{} (droite)",
}

Key = tuple[str, ...]  # a name's head, then its other words in alphabetical order
Phrase = tuple[Word, ...]  # head first
Form = tuple[Phrase, Phrase, tuple[str, ...], str, bool]  # name, owner, joins, side, is it French


class Name(NamedTuple):
    text: str  # with its side
    key: Key
    side: str


NO_NAME = Name("", (), "")


def key_of(phrase: Phrase) -> Key:
    """The brake system and the brakes are one, but the fuel system is not the fuel."""
    if len(phrase) == 2 and phrase[1].role == FLUID:
        return (phrase[0].key, phrase[1].key)
    head, *others = [word.key for word in phrase if word.role != GENERIC] or [phrase[0].key]
    return (head, *sorted(set(others) - {head}))


def name_parts(texts: Sequence[Text], counts: np.ndarray) -> list[Name]:
    """The name of each text's part. `counts` are the rows that have each text."""
    forms = [(*text.sense[:4], text.french) for text in texts]
    said: Counter[Form] = Counter()
    for form, count in zip(forms, counts.tolist(), strict=True):
        if form[0]:
            said[form] += count
    phrases = _phrases(said, is_large=len(texts) >= _LARGE)
    keys = _keys(phrases, said)
    wordings: dict[Key, Counter[tuple[str, str]]] = defaultdict(Counter)
    for form, phrase in phrases.items():
        name, _owner, joins, _side, french = form
        if key_of(phrase) == keys[form]:
            wording = _wording(phrase, dict(zip(name, joins, strict=False)), french)
            # "hydraulic" gives way to "hydraulic system"
            wordings[keys[form]][wording] += 0 if phrase[0].role == MODIFIER else said[form]
    usual = {key: min(own, key=lambda each: (-own[each], each)) for key, own in wordings.items()}
    names = {
        form: Name(_shown(usual[key], side=form[3], french=form[4]), key, form[3])
        for form, key in keys.items()
    }
    return [names.get(form, NO_NAME) for form in forms]


def _phrases(said: Counter[Form], is_large: bool) -> dict[Form, Phrase]:
    plain = _rows_by_key({form: _cut(form[0], form[3]) for form in said}, said)
    phrases = {form: _cut(_with_owner(form[0], form[1], plain), form[3]) for form in said}
    if not is_large:
        return phrases
    rows = _rows_by_key(phrases, said)
    return {
        form: _commoner(phrase, rows) if rows[key_of(phrase)] == 1 else phrase
        for form, phrase in phrases.items()
    }


def _rows_by_key(phrases: dict[Form, Phrase], said: Counter[Form]) -> Counter[Key]:
    rows: Counter[Key] = Counter()
    for form, phrase in phrases.items():
        rows[key_of(phrase)] += said[form]
    return rows


def _keys(phrases: dict[Form, Phrase], said: Counter[Form]) -> dict[Form, Key]:
    """The same words in any order are one name, with the head that they most often have."""
    rows = _rows_by_key(phrases, said)
    usual: dict[frozenset[str], Key] = {}
    for key in sorted(rows, key=lambda key: (-rows[key], key)):
        usual.setdefault(frozenset(key), key)
    keys = {form: key_of(phrase) for form, phrase in phrases.items()}
    return {
        form: key if {key[0], usual[frozenset(key)][0]} <= _EITHER_WAY else usual[frozenset(key)]
        for form, key in keys.items()
    }


def _length(phrase: Phrase) -> int:
    return sum(word.name.count(" ") + 1 for word in phrase)


def _cut(phrase: Phrase, side: str) -> Phrase:
    """The words nearest to the head, each once, with room for the side."""
    phrase = tuple({word.key: word for word in phrase}.values())[:MOST_WORDS]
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
    if len(name) == 1 and owner[0].role <= MACHINE:
        return name + owner
    return name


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

    Where the plant mostly writes "belt", a stray "drive belt" joins that instead.
    `codes` are the rows' own places, and `machines` numbers their machines.
    """
    places: dict[Name, int] = {}
    first = np.array([places.setdefault(name, at) for at, name in enumerate(names)])
    pairs, row_pairs, counts = np.unique(
        machines * len(names) + first[codes], return_inverse=True, return_counts=True
    )
    machine_of, meant = np.divmod(pairs, len(names))
    families: dict[tuple[int, str, str], list[int]] = defaultdict(list)
    own = [names[at] for at in meant.tolist()]
    for pair, (machine, name) in enumerate(zip(machine_of.tolist(), own, strict=True)):
        if name.key:
            families[machine, name.key[0], name.side].append(pair)
    rows = counts.tolist()
    mostly_bare = _mostly_bare(own, rows)
    for family in families.values():
        if len(family) == 1:
            continue
        bare = [pair for pair in family if len(own[pair].key) == 1]
        repeated = [pair for pair in family if rows[pair] > 1 and pair not in bare]
        if bare and own[bare[0]].key[0] in mostly_bare and len(repeated) <= 1:
            meant[family] = meant[bare[0]]
            continue
        for short, long in _fuller_names(family, own, rows):
            meant[short] = meant[long]
    return meant[row_pairs]


def _mostly_bare(names: list[Name], rows: list[int]) -> set[str]:
    """The heads that a plant mostly writes alone, and otherwise in one or two fuller ways."""
    bare: Counter[str] = Counter()
    fuller: dict[str, Counter[Key]] = defaultdict(Counter)
    for name, count in zip(names, rows, strict=True):
        if len(name.key) == 1:
            bare[name.key[0]] += count
        elif name.key:
            fuller[name.key[0]][name.key] += count
    return {
        head
        for head, ways in fuller.items()
        if len(ways) <= 2 and bare[head] >= max(_OFTEN, 1.5 * ways.total())
    }


def _fuller_names(
    family: list[int], names: list[Name], rows: list[int]
) -> Iterator[tuple[int, int]]:
    """Of one machine's names with one head: each that nearly always stands for a longer one."""
    longer: dict[frozenset[str], Counter[int]] = defaultdict(Counter)
    for pair in sorted(family, key=lambda pair: -len(names[pair].key)):
        words, meant = names[pair].key[1:], pair
        if rivals := longer.get(frozenset(words)):
            ((usual, count),) = rivals.most_common(1)
            least = rows[pair] / (2 if words else 4)
            if count >= max(2, 0.8 * rivals.total(), least):
                meant = usual
                yield pair, usual
        for size in range(len(words)):
            for fewer in combinations(words, size):
                longer[frozenset(fewer)][meant] += rows[pair]
