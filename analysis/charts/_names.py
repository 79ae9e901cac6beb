"""Names along an axis and in a legend. A machine's name may be cut, but its code tells it apart."""

import textwrap
from collections.abc import Iterable

import plotly.graph_objects as go

from analysis.charts import theme
from fmdsite._naming import named, own_name

_LONGEST_NAME, _LONGEST_LABEL = 20, 34
_FEW_BARS = 12
_ROOM_FOR_NAMES = 100  # px


def legend_name(code: str, name: str) -> str:
    if not own_name(code, name):
        return theme.plain(code, _LONGEST_LABEL)
    return theme.plain(named(code, name, _LONGEST_NAME))


def name_bars(figure: go.Figure, labels: Iterable[tuple[str, str]]) -> None:
    """`labels` are the code and name of the bars at 0, 1, 2…, or any other label and "".

    Bars stand at their ranks, so that a code such as 0107 is not read as a number or a date.
    A page lays them on their side if `meta.sideways` has names for its width, narrow or wide.
    """
    pairs = [(code, own_name(code, name)) for code, name in labels]
    ticks = [legend_name(code, name) for code, name in pairs]
    figure.update_xaxes(tickvals=list(range(len(pairs))), ticktext=ticks, showgrid=False)
    figure.update_xaxes(autotickangles=[0, -45, -90], ticklabeloverflow="allow")
    sideways = {"narrow": [on_two_lines(code, name) for code, name in pairs]}
    if any(name for _code, name in pairs):
        figure.layout.height += _ROOM_FOR_NAMES
        if len(pairs) <= _FEW_BARS:
            sideways["wide"] = [theme.plain(named(code, name)) for code, name in pairs]
    figure.update_layout(meta={"sideways": sideways})


def on_two_lines(code: str, name: str) -> str:
    if own_name(code, name):
        return f"{theme.plain(name, _LONGEST_NAME)}<br>{theme.plain(code, _LONGEST_LABEL)}"
    first, *rest = textwrap.wrap(code, _LONGEST_NAME) or [""]
    return "<br>".join(theme.plain(line, _LONGEST_NAME) for line in (first, " ".join(rest)) if line)
