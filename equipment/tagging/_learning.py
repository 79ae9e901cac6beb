"""Fills blanks with the plant's own labels.

Labels that are a fair sample of the rows teach a classifier, which may fill any blank. A few
corrections, or groups that were confirmed one by one, are no such sample: most blanks are then of
parts that nobody has named yet. Those labels only go to the rows that are like theirs.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from equipment.columns import label_key
from equipment.tagging._classifier import classify
from equipment.tagging._lexicon import FAULT, WHOLE, WORK
from equipment.tagging._names import key_of
from equipment.tagging._texts import Text

_FAIR_SAMPLE = 30  # distinct texts, at the least
_RENAMING = 3  # distinct texts, from which a whole group takes another's name


@dataclass(frozen=True)
class Proposals:
    """For each row. `likeness` is equal for rows that one label should suit, and -1 for none."""

    labels: np.ndarray
    confidence: np.ndarray
    likeness: np.ndarray
    meanings: np.ndarray  # a mode, or the keys of a name's words with its side


@dataclass(frozen=True)
class Recorded:
    codes: np.ndarray  # each row's place in `labels`; -1 if it has none that can teach
    labels: list[str]
    texts: Sequence[Text]  # the labels, read as any text is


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
    found = replace(read, labels=read.labels.copy(), confidence=read.confidence.copy())
    _respell(found, recorded, of_parts)
    _teach_the_like(found, texts, rows, recorded)
    if _is_fair_sample(rows, recorded.codes, read.likeness):
        _fill_by_classifier(found, texts, rows, recorded, of_parts)
    return found


def _respell(found: Proposals, recorded: Recorded, of_parts: bool) -> None:
    """The hydraulic pump is written "PUMP-HYD" or "Hyd. pumps" if the plant has such a label."""
    spellings: dict[Hashable, str] = {}
    counts = np.bincount(recorded.codes[recorded.codes >= 0])
    for at in np.argsort(counts, kind="stable"):
        sense = recorded.texts[at].sense
        nouns = sum(word.role <= WHOLE for word in recorded.texts[at].words)
        if of_parts and sense.name and nouns <= len(sense.name):
            spellings[frozenset(key_of(sense.name)), sense.side] = recorded.labels[at]
        elif not of_parts and sense.mode and not nouns:
            spellings[sense.mode] = recorded.labels[at]
    if spellings:
        found.labels[:] = list(map(spellings.get, found.meanings, found.labels))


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
    suits = rows["wanted"].to_numpy()[blank].copy()
    # A label with too few rows to be learnt still goes to the rows like its own.
    unlearnt = set(recorded.labels) - {recorded.labels[label] for label in np.unique(labels)}
    if of_parts:
        sides = np.array([text.sense.side for text in texts])[codes[blank]]
        label_sides = np.array([text.sense.side for text in recorded.texts])[labels]
        suits &= (label_sides == "") | (sides == "") | (sides == label_sides)
        chances = np.where((label_sides != "") & (sides == ""), np.minimum(chances, 0.45), chances)
        if _are_parts_themselves(texts, codes, recorded):
            unlearnt = set(recorded.labels)
            # Such labels repeat the text, so a text that names no part gives only a guess.
            nameless = np.array([not _head(text) for text in texts])[codes[blank]]
            chances = np.where(nameless, np.minimum(chances, 0.45), chances)
            suits &= ~_names_a_new_part(texts, codes, recorded, labels)
    is_taught = np.array([label in unlearnt for label in found.labels[blank]])
    suits &= ~(is_taught & (found.confidence[blank] > chances))
    found.labels[blank[suits]] = np.array(recorded.labels, dtype=object)[labels[suits]]
    found.confidence[blank[suits]] = chances[suits]


def _head(text: Text) -> str:
    return text.sense.name[0].key if text.sense.name else ""


def _are_parts_themselves(texts: Sequence[Text], codes: np.ndarray, recorded: Recorded) -> bool:
    """Whether labels mostly name the part that the text names, rather than its assembly."""
    is_known = recorded.codes >= 0
    pairs = set(zip(codes[is_known].tolist(), recorded.codes[is_known].tolist(), strict=True))
    label_words = [_nouns(text) for text in recorded.texts]
    return sum(_head(texts[text]) in label_words[label] for text, label in pairs) > len(pairs) / 2


def _names_a_new_part(
    texts: Sequence[Text], codes: np.ndarray, recorded: Recorded, guesses: np.ndarray
) -> np.ndarray:
    """Of each blank row: whether its text plainly names a part that has no label yet.

    That is so if no labelled row has its noun. Where new labels keep coming, it is so unless the
    classifier's guess has that noun, and no word that the text lacks.
    """
    known = recorded.codes >= 0
    label_words = [_nouns(text) for text in recorded.texts]
    seen = {_head(texts[text]) for text in np.unique(codes[known])}.union(*label_words)
    is_open = (np.bincount(recorded.codes[known]) == 1).sum() > 0.1 * known.sum()

    def is_new(text: Text, guess: int) -> bool:
        if text.sense.confidence <= 0.5:
            return False
        if is_open:
            return _head(text) not in label_words[guess] or not label_words[guess] <= _nouns(text)
        return _head(text) not in seen

    asked = zip(codes[~known].tolist(), guesses.tolist(), strict=True)
    return np.array([is_new(texts[text], guess) for text, guess in asked])
