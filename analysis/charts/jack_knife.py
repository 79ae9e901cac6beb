"""Knights' jack-knife plot (2001): how often against how long, split at the two means."""

from collections.abc import Sequence

import numpy as np
from django.utils.translation import gettext as _

from analysis.charts import theme
from analysis.charts.log_axis import log_axis
from analysis.charts.pareto import MOST_POINTS, ZONE_COLOURS, hover_texts
from analysis.charts.thinning import noting_first
from analysis.studies.pareto import Pareto
from fmdsite._naming import own_name

_MOST_NAMES = 12
# In shares of the plot's width and height: a name's size, and its middle from its point.
_NAME_SIZE = np.array([0.14, 0.07])
_PLACES = {
    "top center": (0, 0.055),
    "bottom center": (0, -0.055),
    "middle left": (-0.09, 0),
    "middle right": (0.09, 0),
}


def jack_knife_chart(pareto: Pareto, links: Sequence[str] = ()) -> theme.Chart | None:
    known = pareto.items[(pareto.items["mttr"] > 0) & (pareto.items["count"] > 0)]
    if known.empty or pareto.all_work:
        return None
    items = known.head(MOST_POINTS)
    points = items[["count", "mttr"]].to_numpy(float)
    low, high = points.min(axis=0) / 1.6, points.max(axis=0) * 1.6
    xs, ys = np.transpose([low, high]).tolist()
    figure = theme.figure(_("Failures"), _("MTTR (h)"), 380, showlegend=False)
    figure.update_layout(xaxis=log_axis(*xs), yaxis=log_axis(*ys))
    often, long = known["count"].mean(), np.average(known["mttr"], weights=known["count"])
    for x, y in (([often, often], ys), (xs, [long, long])):
        line = {"color": theme.GREY, "dash": "dash", "width": 1}
        figure.add_scatter(x=x, y=y, mode="lines", line=line, hoverinfo="skip")
    height = 2 if any(map(own_name, items["label"], items["machine_name"])) else 1
    places = _places_of_names(np.log(points / low) / np.log(high / low), height)
    names = list(map(_point_name, items["label"], items["machine_name"]))
    figure.add_scatter(
        x=items["count"].tolist(),
        y=items["mttr"].tolist(),
        mode="markers+text",
        text=[name if rank in places else "" for rank, name in enumerate(names)],
        textposition=[places.get(rank, "top center") for rank in range(len(names))],
        marker={"color": items["zone"].map(ZONE_COLOURS).tolist(), "size": 10},
        hoverinfo="text",
        hovertext=hover_texts(pareto, items),
        meta={"links": [links[rank] for rank in items.index if rank < len(links)]},
    )
    caption = _(
        "The dashed lines are the means. Right: fails often, so work on reliability. "
        "Top: long to repair, so work on spares and methods. Top right: both."
    )
    caption = noting_first(caption, len(known), MOST_POINTS)
    return theme.Chart(_("Frequency against repair time (jack-knife)"), figure, caption)


def _point_name(label: str, name: str) -> str:
    lines = [theme.plain(own_name(label, name), 12), theme.plain(label, 20)]
    return "<br>".join(filter(None, lines))


def _places_of_names(points: np.ndarray, lines: int = 1) -> dict[int, str]:
    """By rank, the worst first: on a side where it covers no other name, nor another's point."""
    worst, taken = points[:_MOST_NAMES], np.empty((0, 2))
    places, size = {}, _NAME_SIZE * (1.5 if lines > 1 else 1, lines)
    for rank, point in enumerate(worst):
        for place, offset in _PLACES.items():
            middle = point + offset * size / _NAME_SIZE
            if not _within(taken, middle, size) and not _within(worst, middle, size / 2):
                places[rank], taken = place, np.vstack([taken, middle])
                break
    return places


def _within(points: np.ndarray, middle: np.ndarray, reach: np.ndarray) -> bool:
    return bool((np.abs(points - middle) < reach).all(axis=1).any())
