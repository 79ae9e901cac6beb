"""Which recorded labels can teach."""

import numpy as np
import pandas as pd

from equipment.columns import label_key

_NO_LABEL = {"n/a", "na", "nc", "none", "null", "unknown", "inconnu", "aucun", "tbd", "ras"}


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
