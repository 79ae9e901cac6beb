"""Reads all of a plant's texts together, since each word is judged by the plant's use of it."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain

from equipment.importing.vocabulary import fold
from equipment.tagging._grammar import Sense, understand
from equipment.tagging._lexicon import ENGLISH, FRENCH, SKIPPED, UNKNOWN, Word, lexicon, tokens
from equipment.tagging._spelling import Spelling

_LONGEST = 300  # characters read of a text: its subject comes first
_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)*")
_MARKUP = re.compile(r"</?[a-z][^<>\0]{0,80}>|&nbsp;|_x000d_")
_STAND_INS = {"’": "'", "`": "'", "\\": "/", "\n": " ; ", "–": "-", "—": "-", "œ": "oe"}
_STEP = 5000


@dataclass(frozen=True, slots=True)
class Text:
    words: list[Word]
    french: bool
    sense: Sense


def read_texts(
    texts: Sequence[str], labels: Sequence[str], progress: Callable[[float], None]
) -> tuple[list[Text], list[int]]:
    """The texts that differ by more than their case and numbers, and which one each text is.

    The `labels` are read too, and come after the texts in both lists.
    """
    places: dict[str, int] = {}
    codes = [places.setdefault(text, len(places)) for text in _tidied([*texts, *labels])]
    chunked = [text.split() for text in places]
    french = _are_french(chunked)
    spellings = {}
    for is_french in set(french):
        own = (chunks for chunks, each in zip(chunked, french, strict=True) if each == is_french)
        language = FRENCH if is_french else ENGLISH
        spellings[is_french] = Spelling(Counter(chain.from_iterable(own)), language)
    found = []
    for at, (chunks, is_french) in enumerate(zip(chunked, french, strict=True)):
        if at % _STEP == 0:
            progress(at / len(chunked))
        words = spellings[is_french].read(chunks)
        found.append(Text(words, is_french, understand(words, is_french)))
    return found, codes


def is_foreign(texts: Sequence[Text]) -> bool:
    """Whether so few words are known that the plant must write in another language."""
    roles = Counter(word.role for text in texts[:2000] for word in text.words if word.name)
    return roles[UNKNOWN] > 0.65 * (roles.total() - roles[SKIPPED]) and roles.total() > 20


def _tidied(texts: Sequence[str]) -> list[str]:
    """In lower case, with every number as 0. One long string is much faster than many short."""
    joined = "\0".join([text[:_LONGEST].replace("\0", " ") for text in texts]).lower()
    for mark, stand_in in _STAND_INS.items():
        joined = joined.replace(mark, stand_in)
    joined = _MARKUP.sub(" ", unicodedata.normalize("NFC", joined))
    return _NUMBER.sub("0", joined).split("\0")


def _are_french(chunked: list[list[str]]) -> list[bool]:
    """By the words that only one language has. A stray word does not outweigh the plant's habit."""
    english, french = lexicon(ENGLISH), lexicon(FRENCH)
    votes = {}
    for chunk in set(chain.from_iterable(chunked)):
        vote = 0
        for token in map(fold, tokens(chunk)):
            if len(token) > 1:
                vote += french.lists(token) - english.lists(token)
        votes[chunk] = vote
    scores = [sum(map(votes.__getitem__, chunks)) for chunks in chunked]
    in_french, in_english = sum(s > 0 for s in scores), sum(s < 0 for s in scores)
    margin = 0 if min(in_french, in_english) > 0.2 * (in_french + in_english) else 1
    if in_french > in_english:
        return [score >= -margin for score in scores]
    return [score > margin for score in scores]
