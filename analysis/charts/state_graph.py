"""The state graph of a group's Markov chain."""

import math
from collections import defaultdict

from django.utils.translation import gettext as _

from analysis.charts import svg, theme
from analysis.stats.systems.chain import Chain
from analysis.studies.systems.tables import likeliest_states, part_shown
from fmdsite.display import number

Point = complex  # x + iy

_MOST_STATES, _MOST_LABELS = 16, 16
_RADIUS, _ACROSS, _DOWN, _MARGIN = 24, 200, 120, 80


def state_graph(chain: Chain) -> svg.Diagram:
    shown = likeliest_states(chain, _MOST_STATES)
    places = _places(chain, shown)
    rates = chain.rates[shown][:, shown].tocoo()
    labelled = rates.nnz <= _MOST_LABELS or len({place.imag for place in places.values()}) == 1
    arrows = [
        _arrow(places[shown[source]], places[shown[target]], rate, labelled)
        for source, target, rate in zip(rates.row, rates.col, rates.data.tolist(), strict=True)
    ]
    circles = [_state(f"E{state}", place, chain.up[state]) for state, place in places.items()]
    caption = _(
        "Failures go right and repairs go left, with their rates per hour. In a state with a "
        "double ring, the group is down."
    )
    hint = "" if labelled else _("Point at an arrow to read its rate.")
    return svg.diagram(
        _("State graph"),
        max(place.real for place in places.values()) + _MARGIN / 2,
        max(place.imag for place in places.values()) + _MARGIN,
        *arrows,
        *circles,
        caption=" ".join(filter(None, [caption, hint, part_shown(len(shown), len(chain.states))])),
    )


def _places(chain: Chain, shown: list[int]) -> dict[int, Point]:
    """A column for each number of units that are down."""
    columns = defaultdict(list)
    for state in shown:
        columns[sum(map(len, chain.states[state]))].append(state)
    tallest = max(map(len, columns.values()))
    return {
        state: complex(
            _MARGIN / 2 + _ACROSS * across,
            _MARGIN + _DOWN * (down + (tallest - len(columns[failed])) / 2),
        )
        for across, failed in enumerate(sorted(columns))
        for down, state in enumerate(columns[failed])
    }


def _state(label: str, place: Point, up: bool) -> str:
    colour, fill = (theme.BLUE, "#eaf4fb") if up else (theme.VERMILION, "#fdece0")
    rings = (
        svg.element("circle", cx=place.real, cy=place.imag, r=radius, fill=fill, stroke=colour)
        for radius in ([_RADIUS] if up else [_RADIUS, _RADIUS - 4])
    )
    return "".join(rings) + svg.text(place.real, place.imag, [label])


def _arrow(source: Point, target: Point, rate: float, labelled: bool) -> str:
    """Bent to its left, so that a failure and its repair do not overlap."""
    way = target - source
    skipped = math.ceil(abs(way.real) / _ACROSS) - 1
    bend = (source + target) / 2 - 1j * way / abs(way) * (110 if skipped else 34)
    start, tip = (end + _RADIUS * (bend - end) / abs(bend - end) for end in (source, target))
    back = 9 * (bend - tip) / abs(bend - tip)
    colour = theme.VERMILION if way.real > 0 else theme.BLUE
    head = " ".join(map(_xy, (tip, tip + back * (1 + 0.4j), tip + back * (1 - 0.4j))))
    curve = f"M{_xy(start)}Q{_xy(bend)} {_xy(tip)}"
    parts = [
        svg.element("path", svg.tooltip(number(rate)), d=curve, fill="none", stroke=colour),
        svg.element("polygon", points=head, fill=colour),
    ]
    if labelled:
        middle, words = (start + 2 * bend + tip) / 4, number(rate)
        width = 6.4 * len(words) + 4
        corner = {"x": middle.real - width / 2, "y": middle.imag - 7}
        parts.append(svg.element("rect", **corner, width=width, height=14, fill="#fff"))
        parts.append(svg.text(middle.real, middle.imag, [words], font_size=11))
    return "".join(parts)


def _xy(point: Point) -> str:
    return f"{point.real:.1f},{point.imag:.1f}"
