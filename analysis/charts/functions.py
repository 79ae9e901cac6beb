"""The "octopus" of a functional analysis: the machine, its outside elements, and its functions."""

import math
from collections import defaultdict
from collections.abc import Iterator

from django.utils.translation import gettext as _

from analysis.charts import svg, theme
from analysis.models.fmeca import FunctionKind
from analysis.studies.fmeca.functions import Function
from equipment.columns import label_key
from equipment.models import Equipment
from fmdsite._naming import named

Point = tuple[float, float]
_MACHINE, _ELEMENT = (125, 70), (78, 32)  # half-axes


def functions_diagram(equipment: Equipment, functions: list[Function]) -> svg.Diagram | None:
    """The elements of a main function stand side by side, as far as that is possible."""
    linking_first = sorted(functions, key=lambda one: -len(one.elements))
    names: dict[str, str] = {}
    codes = defaultdict(list)
    for one in linking_first:
        keys = tuple(dict.fromkeys(map(label_key, one.elements)))
        names |= {label_key(name): name for name in one.elements if label_key(name) not in names}
        codes[keys, one.row.kind == FunctionKind.MAIN].append(one.code)
    if not names:
        return None
    ring = (max(320, 32 * len(names)), max(175, 20 * len(names)))
    centre = (ring[0] + _ELEMENT[0] + 10, ring[1] + _ELEMENT[1] + 10)
    angles = {key: math.pi + math.tau * at / max(len(names), 3) for at, key in enumerate(names)}
    parts = [_ellipse(centre, _MACHINE, "#e4f1f9")]
    for (keys, main), own in codes.items():
        if keys:
            parts += _link(centre, ring, [angles[key] for key in keys], ", ".join(own), main)
    parts.append(svg.text(*centre, svg.wrapped(str(equipment), 150), font_weight=700))
    for key, name in names.items():
        place = _on(centre, ring, angles[key])
        parts += [_ellipse(place, _ELEMENT, "#fff"), svg.text(*place, svg.wrapped(name, 130, 2))]
    width, y = 2 * centre[0], 2 * centre[1]
    for one in sorted(functions, key=lambda one: one.row.kind != FunctionKind.MAIN):
        lines = svg.wrapped(one.row.text, width - 70) or [""]
        parts.append(svg.text(12, y + svg.LINE / 2, [one.code], "start", font_weight=700))
        parts.append(svg.text(56, y + len(lines) * svg.LINE / 2, lines, "start"))
        y += len(lines) * svg.LINE + 4
    caption = _(
        "A main function (FP) links two outside elements through the machine. A constraint (FC) "
        "links the machine to one."
    )
    title = _("Functions of %(machine)s") % {"machine": named(equipment.code, equipment.name)}
    return svg.diagram(title, width, y + 8, *parts, caption=caption)


def _on(centre: Point, axes: Point, angle: float, scale: float = 1) -> Point:
    return (
        centre[0] + scale * axes[0] * math.cos(angle),
        centre[1] + scale * axes[1] * math.sin(angle),
    )


def _ellipse(centre: Point, axes: Point, fill: str) -> str:
    (x, y), (rx, ry) = centre, axes
    return svg.element("ellipse", cx=x, cy=y, rx=rx, ry=ry, fill=fill, stroke=theme.INK)


def _link(centre: Point, ring: Point, angles: list[float], label: str, main: bool) -> Iterator[str]:
    start, colour = _on(centre, ring, angles[0]), theme.VERMILION if main else theme.BLUE
    if len(angles) == 1:
        end = _on(centre, _MACHINE, angles[0])
        path = "M{:.0f} {:.0f}L{:.0f} {:.0f}".format(*start, *end)
        x, y = (0.35 * a + 0.65 * b for a, b in zip(start, end, strict=True))
    else:
        end = _on(centre, ring, angles[1])
        between = angles[0] + math.remainder(angles[1] - angles[0], math.tau) / 2
        x, y = _on(centre, _MACHINE, between, 0.72)
        # The control point of the parabola that passes through (x, y).
        control = 2 * x - (start[0] + end[0]) / 2, 2 * y - (start[1] + end[1]) / 2
        path = "M{:.0f} {:.0f}Q{:.0f} {:.0f} {:.0f} {:.0f}".format(*start, *control, *end)
    yield svg.element("path", d=path, fill="none", stroke=colour, stroke_width=3 if main else 1.5)
    half = len(label) * svg.LETTER / 2 + 6
    box = {"x": x - half, "y": y - 10, "width": 2 * half, "height": 20}
    yield svg.element("rect", **box, rx=5, fill="#fff", stroke=colour)
    yield svg.text(x, y, [label], font_weight=600)
