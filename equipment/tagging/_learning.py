"""Fills blanks with the plant's own labels.

Labels that are a fair sample of the rows teach a classifier, which may fill any blank. A few
corrections, or groups that were confirmed one by one, are no such sample: most blanks are then of
parts that nobody has named yet. Those labels only go to the rows that are like theirs.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from equipment.columns import label_key
from equipment.tagging._classifier import classify
from equipment.tagging._lexicon import FAULT, WHOLE, WORK
from equipment.tagging._names import key_of
from equipment.tagging._texts import Text

_FAIR_SAMPLE = 30  # distinct texts, at the least
_RENAMING = 3  # distinct texts, from which a whole group takes another's name
_NO_LABEL = {"n/a", "na", "nc", "none", "null", "unknown", "inconnu", "aucun", "tbd", "ras"}


@dataclass(frozen=True)
class Proposals:
    """For each row. `likeness` is equal for rows that one label should suit, and -1 for none."""

    labels: np.ndarray
    confidence: np.ndarray
    likeness: np.ndarray


@dataclass(frozen=True)
class Recorded:
    codes: np.ndarray  # each row's place in `labels`; -1 if it has none that can teach
    labels: list[str]
    texts: Sequence[Text]  # the labels, read as any text is


def teaching_labels(recorded: pd.Series, machines: pd.Series) -> tuple[np.ndarray, list[str]]:
    """Each row's label as a code, and the labels. One that names no part teaches nothing."""
    codes, spellings = pd.factorize(recorded)
    keys = [label_key(label) for label in spellings]
    rows = np.bincount(codes)
    usual = {keys[at]: spellings[at] for at in np.argsort(rows, kind="stable")}
    useless = _NO_LABEL | {label_key(str(code)) for code in machines.unique()}
    useless |= {keys[at] for at in _machines_by_another_name(codes, spellings, machines)}
    kept = sorted(key for key in usual if key not in useless and any(map(str.isalnum, key)))
    places = {key: at for at, key in enumerate(kept)}
    return np.array([places.get(key, -1) for key in keys])[codes], [usual[key] for key in kept]


def _machines_by_another_name(
    codes: np.ndarray, labels: pd.Index, machines: pd.Series
) -> list[int]:
    """All the labels, if each machine has one, its own, on many rows."""
    pairs = pd.DataFrame({"label": codes, "machine": machines.to_numpy()})[(labels != "")[codes]]
    distinct = pairs.drop_duplicates()
    is_own = distinct["label"].is_unique and distinct["machine"].is_unique
    has_numbers = all(any(map(str.isdigit, labels[at])) for at in distinct["label"][:50])
    if is_own and has_numbers and 2 <= len(distinct) <= len(pairs) / 3:
        return distinct["label"].tolist()
    return []


def likeness_of(marks: Sequence[Hashable], texts: Sequence[Text]) -> np.ndarray:
    """Numbers the marks. A text that has none is like those with the same words."""
    places: dict[Hashable, int] = {(): -1}
    return np.array(
        [
            places.setdefault(mark or _telling_words(text), len(places) - 1)
            for mark, text in zip(marks, texts, strict=True)
        ]
    )


def _telling_words(text: Text) -> tuple[str, ...]:
    return tuple(sorted({word.key for word in text.words if word.role <= FAULT}))


def learn(
    texts: Sequence[Text], rows: pd.DataFrame, recorded: Recorded, read: Proposals, of_parts: bool
) -> Proposals:
    """What was `read` in the texts, with the plant's labels where they suit.

    `rows` numbers each row's `text`, `cause` and `machine`, and says which are `wanted`.
    """
    if not recorded.labels or not rows["wanted"].any():
        return read
    found = Proposals(read.labels.copy(), read.confidence.copy(), read.likeness)
    _respell(found, texts, rows, recorded, of_parts)
    _teach_the_like(found, texts, rows, recorded)
    if _is_fair_sample(rows, recorded.codes, read.likeness):
        _fill_by_classifier(found, texts, rows, recorded, of_parts)
    return found


def _meaning(text: Text, of_parts: bool) -> Hashable:
    sense = text.sense
    if of_parts:
        return (key_of(sense.name), sense.side) if sense.name else None
    return sense.mode or None


def _respell(
    found: Proposals, texts: Sequence[Text], rows: pd.DataFrame, recorded: Recorded, of_parts: bool
) -> None:
    """ "hydraulic pump" is written "PUMP-HYD" or "Hyd. pumps" if the plant has such a label."""
    spellings = {}
    counts = np.bincount(recorded.codes[recorded.codes >= 0])
    for at in np.argsort(counts, kind="stable"):
        text = recorded.texts[at]
        nouns = sum(word.role <= WHOLE for word in text.words)
        if nouns <= (len(text.sense.name) if of_parts else 0):
            spellings[_meaning(text, of_parts)] = recorded.labels[at]
    spellings.pop(None, None)
    codes = rows["text"].to_numpy()
    own = np.array([spellings.get(_meaning(text, of_parts), "") for text in texts], dtype=object)
    # A name is respelt on all its rows, whichever of them gave it.
    pairs = pd.DataFrame({"read": found.labels, "own": own[codes]})
    pairs = pairs[(pairs["own"] != "") & (pairs["read"] != "")]
    names = dict(pairs.value_counts().index[::-1].tolist())
    found.labels[:] = [names.get(label, label) for label in found.labels]


def _teach_the_like(
    found: Proposals, texts: Sequence[Text], rows: pd.DataFrame, recorded: Recorded
) -> None:
    """A label goes to the rows like its own.

    If it repeats words of its text that the grammar passed over ("turbo" for "engine noisy near the
    turbo"), it goes only to those that have these words too. One or two rows that are given
    another group's name were misread: they do not take their whole group along.
    """
    table = pd.DataFrame({"like": found.likeness, "text": rows["text"], "label": recorded.codes})
    table = table[table["like"] >= 0]
    lessons: dict[int, Counter[tuple[int, frozenset[str]]]] = defaultdict(Counter)
    label_words = [_nouns(text) for text in recorded.texts]
    known = table[table["label"] >= 0].drop_duplicates()
    examples = Counter(known["like"].tolist())
    names = {label_key(name) for name in set(found.labels)}
    for at, like, text, label in known.reset_index().to_numpy().tolist():
        passed_over = _nouns(texts[text]) - {word.key for word in texts[text].sense.name}
        needed = label_words[label] & passed_over
        if not needed and examples[like] < _RENAMING:
            given, read = label_key(recorded.labels[label]), label_key(found.labels[at])
            if read not in ("", given) and given in names:
                needed = _nouns(texts[text])
        lessons[like][label, needed] += 1
    asked = table[rows["wanted"][table.index] & table["like"].isin(list(lessons))]
    answers: dict[tuple[int, int], tuple[int, float]] = {}
    common = {like: own.most_common(20) for like, own in lessons.items()}
    for at, like, text in asked[["like", "text"]].reset_index().to_numpy().tolist():
        if (like, text) not in answers:
            answers[like, text] = _vote(common[like], _nouns(texts[text]))
        label, chance = answers[like, text]
        if label >= 0:
            found.labels[at], found.confidence[at] = recorded.labels[label], chance


def _nouns(text: Text) -> frozenset[str]:
    return frozenset([word.key for word in text.words if word.role <= WORK and word.name])


def _vote(
    lessons: list[tuple[tuple[int, frozenset[str]], int]], nouns: frozenset[str]
) -> tuple[int, float]:
    """The commonest label among the lessons that apply; those that ask for words come first."""
    votes: dict[int, int] = {}
    apt = [lesson for lesson in lessons if lesson[0][1] <= nouns]
    for (label, _needed), count in [lesson for lesson in apt if lesson[0][1]] or apt:
        votes[label] = votes.get(label, 0) + count
    if not votes:
        return -1, 0.0
    label = max(votes, key=votes.__getitem__)
    return label, min((votes[label] + 0.5) / (sum(votes.values()) + 1), 0.95)


def _is_fair_sample(rows: pd.DataFrame, labels: np.ndarray, likeness: np.ndarray) -> bool:
    """Whether a blank row finds its like among the labelled about as often as a labelled row does.

    The labels must also repeat: the share that are seen once is the chance that the next row needs
    a new one (Good and Turing).
    """
    table = pd.DataFrame({"text": rows["text"], "like": likeness, "label": labels})
    table = table[table["like"] >= 0]
    known = table[table["label"] >= 0].drop_duplicates("text")
    blank = table[rows["wanted"][table.index]].drop_duplicates("text")
    if len(known) < _FAIR_SAMPLE or known["label"].nunique() < 2 or blank.empty:
        return False
    if (~known["label"].duplicated(keep=False)).mean() > 0.4:
        return False
    among_known = known["like"].duplicated(keep=False).mean()
    return bool(blank["like"].isin(known["like"]).mean() >= 0.5 * among_known)


def _fill_by_classifier(
    found: Proposals, texts: Sequence[Text], rows: pd.DataFrame, recorded: Recorded, of_parts: bool
) -> None:
    labels, chances = classify(texts, rows[["text", "cause", "machine"]], recorded.codes)
    blank = np.flatnonzero(recorded.codes < 0)
    codes = rows["text"].to_numpy()
    suits = rows["wanted"].to_numpy()[blank]
    # A label with too few rows to be learnt still goes to the rows like its own.
    learnt = {recorded.labels[label] for label in np.unique(labels)}
    unlearnt = pd.Series(found.labels[blank]).isin(set(recorded.labels) - learnt).to_numpy()
    suits = suits & ~(unlearnt & (found.confidence[blank] > chances))
    if of_parts:
        sides = np.array([text.sense.side for text in texts])[codes[blank]]
        label_sides = np.array([text.sense.side for text in recorded.texts])[labels]
        suits &= (label_sides == "") | (sides == "") | (sides == label_sides)
        chances = np.where((label_sides != "") & (sides == ""), np.minimum(chances, 0.45), chances)
        suits &= ~_names_a_new_part(texts, codes, recorded)[codes[blank]]
    found.labels[blank[suits]] = np.array(recorded.labels, dtype=object)[labels[suits]]
    found.confidence[blank[suits]] = chances[suits]


def _names_a_new_part(texts: Sequence[Text], codes: np.ndarray, recorded: Recorded) -> np.ndarray:
    """Of each text, where labels name the part itself: whether no labelled text has its noun.

    Where they name assemblies, a part that was never seen still belongs to one of them.
    """
    heads = [text.sense.name[0].key if text.sense.name else "" for text in texts]
    is_known = recorded.codes >= 0
    pairs = set(zip(codes[is_known].tolist(), recorded.codes[is_known].tolist(), strict=True))
    label_words = [_nouns(text) for text in recorded.texts]
    if np.mean([heads[text] in label_words[label] for text, label in pairs]) < 0.5:
        return np.zeros(len(texts), dtype=bool)
    seen = {heads[text] for text, _label in pairs}.union(*label_words)
    is_sure = np.array([text.sense.confidence > 0.5 for text in texts])
    return is_sure & np.array([head not in seen for head in heads])
