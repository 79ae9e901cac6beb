"""Turns what studies and charts give into the blocks of a snapshot."""

import base64
import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from analysis.charts import theme
from analysis.reports.snapshot import Chart, Column, Figure, Figures, Finding, Table
from analysis.studies import findings as found
from analysis.studies.figures import KeyFigure
from fmdsite.display import UNKNOWN, day, known, number, percent

PRINTED_ROWS = 20
WORST_ROWS = 10


def figures(shown: Iterable[KeyFigure]) -> Iterator[Figures]:
    if frozen := [Figure(one.label, one.value, one.note, one.formula) for one in shown]:
        yield Figures(frozen)


def _known_figures(shown: Iterable[KeyFigure]) -> Iterator[Figures]:
    return figures(one for one in shown if one.value != UNKNOWN)


def findings(shown: Iterable[found.Finding]) -> Iterator[Finding]:
    return (Finding(one.code, one.message, one.remedy, bool(one.warning)) for one in shown)


def charts(*shown: theme.Chart | None) -> Iterator[Chart]:
    for chart in filter(None, shown):
        figure = json.loads(chart.figure.to_json(), object_hook=_unpacked)
        for trace in figure["data"]:
            trace.pop("meta", None)  # its links lead into the application
        yield Chart(chart.title, figure, chart.caption)


def _unpacked(data: dict[str, Any]) -> Any:
    """Plotly packs an array of numbers in base 64."""
    if "bdata" not in data:
        return data
    values = np.frombuffer(base64.b64decode(data["bdata"]), data["dtype"])
    plain = np.array([known(value) for value in values.tolist()], dtype=object)
    shape = [int(size) for size in data.get("shape", "-1").split(",")]
    return plain.reshape(shape).tolist()


def texts(
    label: str, shown: Iterable[Any], key: str = "", codes: Iterable[str] | None = None
) -> Column:
    """`codes` stand for the texts in any language."""
    words = [str(text) for text in shown]
    return Column(label, "text", words if codes is None else list(codes), words, key)


def numbers(label: str, values: Iterable[Any], key: str = "") -> Column:
    exact = [known(value) for value in values]
    return Column(label, "number", exact, [number(value) for value in exact], key)


def estimates(label: str, values: Iterable[Any], key: str = "") -> Column:
    """Numbers that do not deserve more than three digits."""
    return numbers(label, (value and float(f"{value:.3g}") for value in values), key)


def percents(label: str, shares: Iterable[Any], key: str = "", places: int = 1) -> Column:
    """With more `places` for a share that would otherwise read as 100%."""
    exact = [known(share) for share in shares]
    nearly = 1 - 0.5 * 0.1 ** (places + 2)
    shown = [percent(one, None if one and nearly <= round(one, 9) < 1 else places) for one in exact]
    return Column(label, "percent", exact, shown, key)


def dates(label: str, days: Iterable[Any], key: str = "") -> Column:
    given = list(days)
    exact = [None if pd.isna(when) else f"{when:%Y-%m-%d}" for when in given]
    return Column(label, "date", exact, [day(when) for when in given], key)


def _off_paper(column: Column) -> Column:
    return replace(column, on_paper=False)


def tables(
    title: str, *columns: Column, printed: int = PRINTED_ROWS, caption: str = ""
) -> Iterator[Table]:
    """The table, less the columns that hold nothing; no table where only its names are left."""
    names, *others = columns
    filled = [one for one in others if any(value not in (None, "") for value in one.values)]
    if filled:
        yield Table(title, [names, *filled], min(printed, len(names.values)), caption)
