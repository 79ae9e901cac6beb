"""The scales, ranges and ticks of a redrawn chart."""

import re
from typing import Any

import numpy as np
from django.utils import formats
from matplotlib import dates, ticker
from matplotlib.axes import Axes

from analysis.reports.renderers.stills.words import label
from analysis.stats.lives import Floats
from fmdsite.display import day, number, percent

_LETTERS_ACROSS = 105


class Scale:
    """One axis. It turns dates and categories into the numbers at which they are drawn."""

    def __init__(self, axes: Axes, letter: str, options: dict[str, Any], values: list[Any]) -> None:
        self.axes, self.letter, self.options = axes, letter, options
        self.axis = getattr(axes, f"{letter}axis")
        words = [value for value in values if isinstance(value, str)]
        dated = all(re.match(r"\d{4}-\d\d-\d\d", word) for word in words)
        self.kind = options.get("type") or ("date" if dated else "category") * bool(words)
        self.categories = {name: place for place, name in enumerate(dict.fromkeys(values))}
        if self.kind == "log":
            axes.set(**{f"{letter}scale": "log"})

    def places(self, values: list[Any]) -> Floats:
        if self.kind == "date":
            return dates.date2num(np.array(values, dtype="datetime64[ns]"))
        if self.kind == "category":
            values = [self.categories.get(value, value) for value in values]
        return np.array(values, dtype=float)

    def finish(self, grid: bool) -> None:
        self._limit()
        self.axis.set_minor_locator(ticker.NullLocator())
        if "tickvals" in self.options:
            values = self.options["tickvals"]
            self._name_ticks(values, self.options.get("ticktext") or map(self._text, values))
        elif self.kind == "category":
            self._name_ticks(list(self.categories), self.categories)
        else:
            self.axis.set_major_locator(self._locator())
            self.axis.set_major_formatter(ticker.FuncFormatter(lambda at, _rank: self._text(at)))
        self.axis.set_label_text(label(self.options.get("title", "")))
        self.axis.grid(self.options.get("showgrid", grid))
        self.axis.set_visible(self.options.get("visible", True))

    def _limit(self) -> None:
        low, high = self.axis.get_view_interval()
        if self.options.get("rangemode") == "tozero" and self.kind != "log":
            low = min(0, self.axis.get_data_interval()[0])
        if given := self.options.get("range"):
            ends = 10 ** self.places(given) if self.kind == "log" else self.places(given)
            if ends[0] != ends[1]:
                low, high = np.where(np.isfinite(ends), ends, (low, high))
        if self.options.get("autorange") == "reversed":
            low, high = high, low
        self.axes.set(**{f"{self.letter}lim": (low, high)})

    def _name_ticks(self, values: list[Any], texts: Any) -> None:
        low, high = sorted(self.axis.get_view_interval())
        named = zip(self.places(values), map(label, texts), strict=True)
        ticks = {place: text for place, text in named if low <= place <= high}
        self.axis.set_ticks(list(ticks), list(ticks.values()))
        widest = max(map(len, ticks.values()), default=0)
        if self.letter == "x" and (widest + 2) * len(ticks) > _LETTERS_ACROSS:
            for text in self.axis.get_ticklabels():
                text.set(rotation=30, horizontalalignment="right", rotation_mode="anchor")

    def _locator(self) -> ticker.Locator:
        if self.kind == "date":
            return dates.AutoDateLocator(minticks=3, maxticks=9)
        if self.kind == "log":
            low, high = sorted(self.axis.get_view_interval())
            return ticker.LogLocator(subs=(1, 2, 5) if high < 1e4 * low else (1,))
        return ticker.MaxNLocator("auto", steps=(1, 2, 5, 10))

    def _text(self, at: float) -> str:
        if self.kind == "date":
            when, days = dates.num2date(at), np.ptp(self.axis.get_view_interval())
            if days < 4:
                return f"{day(when)}\n{when:%H:%M}"
            return day(when) if days < 150 else formats.date_format(when, "N Y")
        at = round(at, 14)
        if self.options.get("tickformat", "").endswith("%"):
            return percent(at, len(f"{100 * at:.8f}".rstrip("0").partition(".")[2]))
        return number(at, 9) + self.options.get("ticksuffix", "")


class Plot:
    """The axes of a chart: `x`, and `ys` by Plotly's names for them."""

    def __init__(self, axes: Axes, layout: dict[str, Any], traces: list[dict[str, Any]]) -> None:
        self.axes, self.layout = axes, layout
        across = [value for trace in traces for value in trace.get("x", [])]
        self.x = Scale(axes, "x", layout.get("xaxis", {}), across)
        self.ys: dict[str, Scale] = {}
        for name in sorted({"y", *(trace.get("yaxis", "y") for trace in traces)}):
            own = [trace for trace in traces if trace.get("yaxis", "y") == name]
            values = [value for trace in own for value in trace.get("y", [])]
            options = layout.get(name.replace("y", "yaxis"), {})
            self.ys[name] = Scale(axes if name == "y" else axes.twinx(), "y", options, values)

    def finish(self) -> None:
        self.x.finish(grid=self.x.kind != "category")
        for name, scale in self.ys.items():
            scale.finish(grid=name == "y" and scale.kind != "category")
