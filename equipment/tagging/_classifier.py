"""Learns a plant's labels from the words, the cause and the machine of its labelled rows."""

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from equipment.tagging._lexicon import FAULT, SIDE, WHOLE, WORK
from equipment.tagging._texts import Text

if TYPE_CHECKING:
    from scipy.sparse import csr_matrix

_MOST_LABELS = 200
_MOST_WORK = 120_000  # examples times labels, which the time of a fit follows
_FEW = 1500  # examples, up to which each is held out in turn
_FOLDS = 5
_BATCH = 20_000
_WEIGHTS = {"cause": 0.7, "machine": 0.3}  # against 1 for the text


def classify(
    texts: Sequence[Text], rows: pd.DataFrame, labels: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The likeliest label of each row whose label is -1, and the chance that it is right.

    `rows` numbers each row's `text`, `cause` and `machine`. A linear support vector machine picks
    the label. Its lead over the next one becomes a chance by Platt's method, on held-out examples.
    """
    examples = _examples(rows, labels)
    features = _features(texts, rows, examples)
    known, answers = features[examples], labels[examples]
    blank = np.flatnonzero(labels < 0)
    found, leads = _predict(known, answers, features[blank])
    learnt = np.isin(labels[labels >= 0], answers).mean()  # the others can never be guessed
    return found, learnt * _chances(known, answers, rows["text"].to_numpy()[examples], leads)


def _examples(rows: pd.DataFrame, labels: np.ndarray) -> np.ndarray:
    """The labelled rows, or as many of each common label as can be learnt quickly."""
    known = rows.assign(label=labels)[labels >= 0].drop_duplicates()
    commonest = known["label"].value_counts().index[:_MOST_LABELS]
    known = known[known["label"].isin(commonest)].sample(frac=1, random_state=0)
    ranks = known.groupby("label").cumcount().to_numpy()
    most = max(_MOST_WORK // len(commonest), 10 * len(commonest))
    return np.sort(known.index[np.argsort(ranks, kind="stable")[:most]])


def _terms(text: Text) -> list[str]:
    """Its words, its pairs of nouns, and again those that the grammar takes for the part."""
    nouns = [word.key for word in text.words if word.role <= WHOLE]
    terms = [word.key for word in text.words if word.role in (WORK, FAULT)]
    terms += [word.name for word in text.words if word.role == SIDE]
    terms += ["part " + word.key for word in text.sense.name]
    return [*nouns, *terms, *map(" ".join, pairwise(nouns)), "mode " + text.sense.mode]


def _features(texts: Sequence[Text], rows: pd.DataFrame, examples: np.ndarray) -> "csr_matrix":
    from scipy import sparse
    from sklearn.feature_extraction.text import TfidfVectorizer

    codes = rows["text"].to_numpy()
    words = TfidfVectorizer(analyzer=_terms, sublinear_tf=True)
    words.fit([texts[code] for code in np.unique(codes[examples])])
    blocks = [words.transform(texts)[codes]]
    for name, weight in _WEIGHTS.items():
        cells = (np.full(len(rows), weight), (np.arange(len(rows)), rows[name].to_numpy()))
        blocks.append(sparse.csr_matrix(cells))
    return sparse.hstack(blocks, format="csr")


def _predict(
    known: "csr_matrix", answers: np.ndarray, asked: "csr_matrix"
) -> tuple[np.ndarray, np.ndarray]:
    """The label of each row that is asked, and its lead."""
    from sklearn.svm import LinearSVC

    if len(set(answers)) == 1:
        return np.full(asked.shape[0], answers[0]), np.zeros(asked.shape[0])
    model = LinearSVC(C=0.7, dual=True, tol=0.01, random_state=0).fit(known, answers)
    found, leads = [], []
    for start in range(0, asked.shape[0], _BATCH):
        scores = model.decision_function(asked[start : start + _BATCH])
        if scores.ndim == 1:
            scores = np.column_stack([-scores, scores])
        second, first = np.partition(scores, -2, axis=1)[:, -2:].T
        found.append(model.classes_[scores.argmax(axis=1)])
        leads.append(first - second)
    return np.concatenate(found), np.concatenate(leads)


def _chances(
    known: "csr_matrix", answers: np.ndarray, texts: np.ndarray, leads: np.ndarray
) -> np.ndarray:
    """Rows of one text are held out together: a text that was seen says little of new ones."""
    from sklearn.linear_model import LogisticRegression

    folds = pd.factorize(texts)[0] % _FOLDS
    # One example of each outcome keeps the curve finite, and rising, when all went one way.
    tried, right = [np.array([0.0, 2.0])], [np.array([False, True])]
    for fold in range(_FOLDS if len(answers) <= _FEW else 1):
        held = folds == fold
        if held.any() and not held.all():
            found, lead = _predict(known[~held], answers[~held], known[held])
            tried.append(lead)
            right.append(found == answers[held])
    curve = LogisticRegression(C=10).fit(np.concatenate(tried)[:, None], np.concatenate(right))
    return np.minimum(curve.predict_proba(leads[:, None])[:, 1], 0.99)
