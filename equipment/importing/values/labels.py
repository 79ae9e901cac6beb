"""Codes and labels."""

from typing import Any

import numpy as np

from equipment.columns import label_key
from equipment.importing.cells import Cells, as_text, objects
from equipment.importing.vocabulary import FLAGS, fold


def unified(cells: Cells) -> tuple[np.ndarray, list[tuple[str, str]]]:
    """Each row's label in its best spelling, and which spellings gave way to which."""
    texts = [" ".join(value.split()) for value in cells.values]
    keys = [text.lower().replace(" ", "") if text.isascii() else label_key(text) for text in texts]
    if len(set(keys)) == len(keys):
        return objects(texts)[cells.codes], []
    rows: dict[tuple[str, str], int] = {}
    for key, text, count in zip(keys, texts, np.bincount(cells.codes).tolist(), strict=True):
        rows[key, text] = rows.get((key, text), 0) + count
    # Care shows in accents and capitals. The order of the rows never decides.
    ranked = sorted(rows, key=lambda p: (p[1].isascii(), p[1].islower(), -rows[p], p[1]))
    chosen = dict(reversed(ranked))
    changed = [(text, chosen[key]) for key, text in ranked if text != chosen[key]]
    return objects([chosen[key] for key in keys])[cells.codes], changed


def parse_flag(value: Any, role: str) -> float:
    """1 or 0 as the cell says that its row is or is not `role` (failed or suspended); else NaN."""
    meaning = FLAGS.get(fold(as_text(value)).removesuffix(".0"))
    return float("nan") if meaning is None else float(meaning in ("yes", role))
