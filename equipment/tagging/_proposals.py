"""From a table of texts and labels to a table of proposals."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import compress

import numpy as np
import pandas as pd

from equipment.importing.values._free_text import is_free_text
from equipment.kinds import Kind
from equipment.tagging._labels import teaching_labels
from equipment.tagging._learning import Proposals, Recorded, learn, likeness_of
from equipment.tagging._lexicon import UNKNOWN
from equipment.tagging._names import completed, name_parts
from equipment.tagging._texts import Text, is_foreign, read_texts

SURE_ENOUGH = 0.5  # the confidence from which a study may use a proposal

_CONFIDENCES = {"component": "confidence", "mode": "mode_confidence"}
_UNSURE = 0.3  # at most, of a text in a language that is not known
_FROM_CAUSE = 0.6  # of a mode that only the cause gives
_OWN_WORD = 0.65
_COMPLETED = 0.75  # at most, of a name that is longer than its text's
_MOST_CAUSES = 5000


def propose(rows: pd.DataFrame, *, progress: Callable[[float], None] | None = None) -> pd.DataFrame:
    """Each row's recorded `component` and `mode`, else the best proposal, however unsure.

    `rows` has `description`, `component` and `mode`, and may have `cause`, `kind` and `machine`.
    The result has the same index, and also `work_done`, `side`, `confidence` (of the component) and
    `mode_confidence`. `progress` is told the share that is done.
    """
    report = progress or (lambda _share: None)
    names = ("description", "component", "mode", "cause", "kind", "machine")
    given = pd.DataFrame({name: _column(rows, name) for name in names})
    found = given[["component", "mode"]].assign(work_done="", side="")
    for label, confidence in _CONFIDENCES.items():
        found[confidence] = (given[label] != "").astype(float)
    told = _with_symptoms(given)
    has_text = told["description"] != ""
    if has_text.any():
        proposed = _from_texts(told[has_text].reset_index(drop=True), report)
        proposed = proposed.set_axis(given.index[has_text]).reindex(given.index)
        for name in ("work_done", "side"):
            found[name] = proposed[name].fillna("")
        for label, confidence in _CONFIDENCES.items():
            is_open = has_text & (given[label] == "")
            found[label] = found[label].mask(is_open, proposed[label])
            found[confidence] = found[confidence].mask(is_open, proposed[confidence])
    report(1.0)
    return found.set_axis(rows.index)


def _column(rows: pd.DataFrame, name: str) -> pd.Series:
    if name not in rows:
        return pd.Series("", index=range(len(rows)), dtype="str")
    return rows[name].astype("str").fillna("").reset_index(drop=True)


def _with_symptoms(given: pd.DataFrame) -> pd.DataFrame:
    """A "Problem" column is imported as the mode, but may hold sentences, or the only text."""
    modes, descriptions = given["mode"], given["description"]
    if (descriptions != "").any() and not is_free_text(modes):
        return given
    text = (modes + " ; " + descriptions.mask(descriptions == modes, "")).str.strip(" ;")
    return given.assign(description=text, mode="")


def _from_texts(given: pd.DataFrame, report: Callable[[float], None]) -> pd.DataFrame:
    text_codes, distinct = pd.factorize(given["description"])
    cause_codes, causes = pd.factorize(given["cause"])
    taught = {label: teaching_labels(given[label], given["machine"]) for label in _CONFIDENCES}
    # Labels and causes are read with the texts, so that a word is the same in all of them.
    labels = [label for _codes, own in taught.values() for label in own]
    others = list(dict.fromkeys([*labels, *causes[:_MOST_CAUSES]]))
    texts, places = read_texts(distinct.tolist(), others, lambda share: report(0.7 * share))
    read = {other: texts[at] for other, at in zip(others, places[len(distinct) :], strict=True)}
    codes = np.array(places[: len(distinct)])[text_codes]
    texts = texts[: codes.max() + 1]
    rows = pd.DataFrame(
        {"text": codes, "cause": cause_codes, "machine": pd.factorize(given["machine"])[0]}
    )
    cause_modes = [read[cause].sense.mode if cause in read else "" for cause in causes]
    proposals = {
        "component": _parts(texts, rows),
        "mode": _modes(texts, codes, np.array(cause_modes, dtype=object)[cause_codes]),
    }
    is_failure = given["kind"].isin(["", Kind.CORRECTIVE.value])
    wanted = {"component": True, "mode": is_failure | (proposals["mode"].labels != "")}
    found = {
        "work_done": _each(texts, lambda text: text.sense.work)[codes],
        "side": _each(texts, lambda text: text.sense.side)[codes],
    }
    if is_foreign(texts):
        for each in proposals.values():
            each.confidence.clip(max=_UNSURE, out=each.confidence)
    for done, (label, confidence) in enumerate(_CONFIDENCES.items()):
        report(0.8 + 0.1 * done)
        label_codes, own = taught[label]
        recorded = Recorded(label_codes, own, [read[each] for each in own])
        asked = rows.assign(wanted=(given[label] == "") & wanted[label])
        best = learn(texts, asked, recorded, proposals[label], of_parts=label == "component")
        found[label], found[confidence] = best.labels, best.confidence.round(2)
    return pd.DataFrame(found)


def _each(texts: Sequence[Text], value: Callable[[Text], str]) -> np.ndarray:
    return np.array([value(text) for text in texts], dtype=object)


def _parts(texts: Sequence[Text], rows: pd.DataFrame) -> Proposals:
    codes = rows["text"].to_numpy()
    names = name_parts(texts, np.bincount(codes, minlength=len(texts)))
    confidence = _confidences(texts)[codes]
    fuller = completed(names, codes, rows["machine"].to_numpy())
    places = np.where(confidence >= SURE_ENOUGH, fuller, codes)
    shown = np.array([name.text for name in names], dtype=object)
    is_completed = shown[places] != shown[codes]
    return Proposals(
        shown[places],
        np.where(is_completed, np.minimum(confidence, _COMPLETED), confidence),
        likeness_of([name.text for name in names], texts)[places],
        np.fromiter(((frozenset(name.key), name.side) for name in names), object)[places],
    )


def _confidences(texts: Sequence[Text]) -> np.ndarray:
    """A word that no list has, but that several texts use as a part, is one in the others too."""
    confidence = np.array([text.sense.confidence for text in texts])
    heads = [text.sense.name[0] if text.sense.name else None for text in texts]
    is_sure = (confidence >= SURE_ENOUGH).tolist()
    uses = Counter(compress(heads, is_sure))
    own = {head for head, count in uses.items() if head and head.role == UNKNOWN and count >= 3}
    return np.where([head in own for head in heads], np.maximum(confidence, _OWN_WORD), confidence)


def _modes(texts: Sequence[Text], codes: np.ndarray, cause_modes: np.ndarray) -> Proposals:
    """A correction of a mode teaches the same fault of the same kind of part."""
    modes = _each(texts, lambda text: text.sense.mode)[codes]
    confidence = np.array([text.sense.mode_confidence for text in texts])[codes]
    from_cause = (modes == "") & (cause_modes != "")
    marks = [
        (text.sense.mode, text.sense.name[0].key) if text.sense.mode and text.sense.name else ()
        for text in texts
    ]
    modes = np.where(from_cause, cause_modes, modes)
    return Proposals(
        modes,
        np.where(from_cause, _FROM_CAUSE, confidence),
        likeness_of(marks, texts)[codes],
        modes,
    )
