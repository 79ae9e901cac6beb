"""Typing errors. Many real words are one letter from another, so the plant's use must decide."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from equipment.tagging._lexicon import ENGLISH, FAULT, singulars

_VOWEL, _DOUBLED = re.compile("[aeiouy]"), re.compile(r"(.)\1")
_HABIT = 3  # a word typed in this many texts may be meant
_BATCH = 2000


def find_slips(
    strange: list[str], known: dict[str, int], counts: Counter[str], language: str
) -> dict[str, str]:
    """The word that each slip stands for. `known` gives roles, and `counts` the plant's uses."""
    habits = [token for token in strange if counts[token] >= _HABIT]
    targets = sorted(filter(str.isalpha, {*known, *habits}))
    found = defaultdict(list)
    for token, target, edits in _near_words(strange, targets):
        if _is_misspelt(token, target, edits, language):
            is_slip = target in known or counts[target] > counts[token]
        else:
            is_term = known.get(target, FAULT + 1) <= FAULT
            is_slip = _is_mistyped(token, target, edits, counts, is_term)
        if is_slip and target not in singulars(token) and token not in singulars(target):
            found[token].append((edits, not _is_shuffled(token, target), -counts[target], target))
    return {token: min(ranks)[-1] for token, ranks in found.items()}


def _near_words(strange: list[str], targets: list[str]) -> Iterator[tuple[str, str, int]]:
    """Pairs that are one edit apart, or two if they are long. A swap of two letters is one edit."""
    from rapidfuzz.distance import OSA
    from rapidfuzz.process import cdist

    by_length = defaultdict(list)
    for token in strange:
        if 3 <= len(token) <= 20:
            by_length[len(token)].append(token)
    for length, typed in by_length.items():
        most = 1 if length < 8 else 2
        near = [target for target in targets if abs(len(target) - length) <= most]
        for start in range(0, len(typed), _BATCH):
            batch = typed[start : start + _BATCH]
            edits = cdist(batch, near, scorer=OSA.distance, score_cutoff=most, dtype=np.uint8)
            for row, column in zip(*np.nonzero((edits > 0) & (edits <= most)), strict=True):
                yield batch[row], near[column], int(edits[row, column])


def _is_misspelt(token: str, target: str, edits: int, language: str) -> bool:
    """In a way that seldom makes another word: "gaurd", "moter", "alimantation", "réservoire"."""
    if len(token) < 4:
        return False
    if _is_shuffled(token, target):
        return len(target) > 3 and (edits == 1 or len(token) > 8)
    if len(token) > 7 and _VOWEL.sub("e", token) == _VOWEL.sub("e", target):
        return True
    if language == ENGLISH:
        return token.endswith(("er", "ar")) and target == token[:-2] + "or"
    return token == target + "e"


def _is_shuffled(token: str, target: str) -> bool:
    """Letters swapped, doubled or not doubled."""
    is_doubled = _DOUBLED.sub(r"\1", token) == _DOUBLED.sub(r"\1", target)
    return is_doubled or sorted(token) == sorted(target)


def _is_mistyped(token: str, target: str, edits: int, counts: Counter[str], is_term: bool) -> bool:
    """A rare word beside one that the plant uses more, or a long one beside a term of the trade."""
    own, other = counts[token], counts[target]
    same_start = token[0] == target[0]
    if len(target) < 4 or (own >= _HABIT and other < 4 * own):
        return False
    if target.endswith("e") and token == target + "r":  # a greaser is not grease
        return False
    if edits == 2:
        is_alike = same_start and token[-2:] == target[-2:]
        return is_alike and (other > own or (is_term and len(token) > 9))
    if len(token) < 5:
        return len(target) > len(token) and other > own and same_start
    if other > own:
        return same_start or len(token) > 6
    is_shortened, is_lengthened = len(token) < len(target), len(token) > max(len(target), 6)
    return is_term and same_start and (len(token) > 8 or is_shortened or is_lengthened)
