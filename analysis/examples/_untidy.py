"""Writes the simulated jobs down as a plant would: in haste, and with gaps."""

import unicodedata

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from equipment.columns import COST_PARTS
from equipment.kinds import Kind

# Shares of the rows.
_LABELLED, _WITH_CAUSE, _VAGUE = 0.12, 0.5, 0.04
_DAY_ONLY, _NO_DURATION, _NO_COST = 0.15, 0.07, 0.1
_MISTYPED, _IN_CAPITALS = 0.12, 0.25


def as_recorded(rows: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    rows = _with_gaps(rows, rng)
    draws = rng.random((len(rows), 3))
    texts = [_typed(text, *own) for text, own in zip(rows["description"], draws, strict=True)]
    return _with_oddities(rows.assign(description=texts))


def _with_gaps(rows: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    def some(share: float) -> pd.Series:
        return pd.Series(rng.random(len(rows)) < share, rows.index)

    rows = rows.copy()
    rows.loc[~some(_LABELLED), ["component", "mode"]] = ""
    rows.loc[~some(_WITH_CAUSE), "cause"] = ""
    vague = some(_VAGUE) & (rows["kind"] == Kind.CORRECTIVE.value)
    wordings = _("Stopped, restarted | see night shift | Called out by production | breakdown")
    rows.loc[vague, "description"] = np.resize(wordings.split(" | "), vague.sum())
    rows.loc[some(_NO_COST), [*COST_PARTS, "total_cost"]] = np.nan

    by_day, no_duration = some(_DAY_ONLY), some(_NO_DURATION)
    rows.loc[by_day, "start"] = rows["start"].dt.normalize()
    rows.loc[no_duration, ["downtime", "ttr", "labour_hours"]] = np.nan
    rows.loc[by_day | no_duration, "end"] = pd.NaT
    return rows.assign(start_timed=~by_day, end_timed=rows["end"].notna())


def _typed(text: str, slip: float, place: float, capitals: float) -> str:
    """Perhaps with two letters of its longest word swapped, or in capitals with no accents."""
    word = max(text.replace(",", " ").split(), key=len, default="")
    if slip < _MISTYPED and len(word) > 5:
        at = 2 + int(place * (len(word) - 4))
        text = text.replace(word, word[:at] + word[at + 1] + word[at] + word[at + 2 :])
    if capitals < _IN_CAPITALS:
        letters = unicodedata.normalize("NFD", text.upper())
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return text


def _with_oddities(rows: pd.DataFrame) -> pd.DataFrame:
    """An order left open for five weeks, one giant invoice, and a failure entered twice."""
    whole = (rows["kind"] == Kind.CORRECTIVE.value) & rows["end_timed"] & rows["parts_cost"].notna()

    def failure_of(code: str, days_ago: int) -> int:
        before = rows["start"] < rows["start"].max() - pd.Timedelta(days=days_ago)
        return rows.index[whole & before & (rows["equipment"] == code)][-1]

    left_open, invoiced = failure_of("LAB-1", 150), failure_of("C-1", 200)
    rows.loc[left_open, "downtime"] = 5 * 168
    rows.loc[left_open, "end"] = rows.loc[left_open, "start"] + pd.Timedelta(weeks=5)
    rows.loc[invoiced, ["component", "mode", "cause"]] = ""
    rows.loc[invoiced, "description"] = _("Rotor seized, replaced by the maker")
    rows.loc[invoiced, "parts_cost"] = 38_400
    twice = pd.concat([rows, rows.loc[[failure_of("CV-2", 90)]]])
    return twice.sort_index(kind="stable", ignore_index=True)
