"""Many short texts as one matrix of code points, which numpy reads far faster than Python would."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

FEW = 1000  # so few values are parsed one by one
ZERO = ord("0")

_LONGEST = 40
_TEXTS_AT_ONCE = 100_000
_WEIGHTS = np.cumprod(np.full(_LONGEST, 0x9E3779B97F4A7C15, dtype=np.uint64))


def of_type(values: np.ndarray, sort: type) -> np.ndarray:
    """The positions of the values of exactly this type."""
    if pd.api.types.infer_dtype(values, skipna=False) == "string":
        return np.arange(len(values) if sort is str else 0)
    return np.flatnonzero(np.fromiter(map(type, values.tolist()), object, len(values)) == sort)


def letter_blocks(values: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """The positions of texts of usual length, and their letters: a row each, padded with 0."""
    texts = of_type(values, str)
    for at in range(0, len(texts), _TEXTS_AT_ONCE):
        positions = texts[at : at + _TEXTS_AT_ONCE]
        usual = min(max(map(len, values[positions[::50]])), _LONGEST)
        cut = values[positions].astype(f"U{usual + 1}")
        lengths = np.strings.str_len(cut)
        short = (lengths > 0) & (lengths <= usual)
        if short.any():
            letters = cut.view(np.uint32).reshape(len(cut), -1)
            yield positions[short], letters[short, :usual]


def distinct_rows(letters: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """As `pandas.factorize`, for rows. They are told apart by a hash of 64 bits."""
    codes, hashes = pd.factorize(np.einsum("ij,j", letters, _WEIGHTS[: letters.shape[1]]))
    examples = np.empty(len(hashes), dtype=np.intp)
    examples[codes] = np.arange(len(codes))
    return codes, letters[examples]


def texts_of(letters: np.ndarray) -> list[str]:
    """Each row as a text, without the padding on either side."""
    texts = np.ascontiguousarray(letters, np.uint32).view(f"U{letters.shape[1]}").ravel()
    return [text.lstrip("\0") for text in texts.tolist()]
