"""Ishikawa's diagram: a spine that ends in the failure mode, and a bone for each of the five Ms."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from analysis.charts import svg, theme
from analysis.models.fmeca import Branch
from analysis.studies.fmeca.fishbone import Cause, Fishbone
from fmdsite.display import number

MOST_CAUSES = 8
_COLUMN, _TEXT, _SLANT, _HEAD = 275, 200, 60, 170
_RIB, _LABEL, _CLEAR = 42, 30, 20
_NOSE = 3 * _COLUMN + 30


def fishbone_diagram(fishbone: Fishbone) -> svg.Diagram:
    bones = [(str(branch.label), fishbone.on(branch)) for branch in Branch]
    if unsorted := fishbone.on(""):
        bones.append((_("To be sorted"), unsorted))
    above, below = (
        _RIB * (1 + max(2, *(min(len(causes), MOST_CAUSES + 1) for _name, causes in side)))
        for side in (bones[:3], bones[3:])
    )
    spine = _LABEL + 8 + above
    parts = [svg.line(10, spine, _NOSE, spine, stroke_width=4), *_head(fishbone, spine)]
    for rank, (name, causes) in enumerate(bones):
        reach = -above if rank < 3 else below
        parts += _bone(name, causes, _COLUMN * (rank % 3 + 1), spine, reach)
    return svg.diagram(
        _("Causes of: %(mode)s") % {"mode": fishbone.line.row.label},
        _NOSE + _HEAD + 8,
        spine + below + _LABEL + 8,
        *parts,
        caption=_(
            "In bold, the recorded causes, with their number of failures. A dashed cause was put "
            "on its branch from its wording, and nobody has confirmed that yet."
        ),
    )


def _head(fishbone: Fishbone, y: float) -> list[str]:
    lines = svg.wrapped(fishbone.line.row.label, _HEAD - 24, 6)
    half = len(lines) * svg.LINE / 2 + 16
    return [
        svg.element(
            "rect", x=_NOSE, y=y - half, width=_HEAD, height=2 * half, rx=8, fill=theme.BLUE
        ),
        svg.text(_NOSE + _HEAD / 2, y, lines, fill="#fff", font_weight=600),
    ]


def _bone(name: str, causes: list[Cause], root: float, spine: float, reach: float) -> Iterator[str]:
    """`reach` is the height of its tip from the spine: negative above it."""
    tip, side = (root - _SLANT, spine + reach), 1 if reach > 0 else -1
    middle = tip[1] + side * _LABEL / 2
    yield svg.line(root, spine, *tip, stroke_width=2.5)
    box = {"x": tip[0] - 85, "y": middle - _LABEL / 2, "width": 170, "height": _LABEL}
    yield svg.element("rect", **box, rx=5, fill="#e4f1f9", stroke=theme.BLUE)
    yield svg.text(tip[0], middle, [name], font_weight=600)
    if len(causes) > MOST_CAUSES + 1:
        more = _("and %(count)s more") % {"count": len(causes) - MOST_CAUSES}
        causes = [*causes[:MOST_CAUSES], Cause(more, 0, "", placed=True)]
    for rank, cause in enumerate(causes, 1):
        y = min(spine, tip[1]) + rank * _RIB + 6
        yield _rib(cause, root - _SLANT * (y - spine) / reach, y)


def _rib(cause: Cause, x: float, y: float) -> str:
    lines = svg.wrapped(cause.text, _TEXT - 30 * bool(cause.count), 2) or [""]
    if cause.count:
        lines[-1] += f"\u200e ({number(cause.count)})"
    dashes = None if cause.placed else "4 3"
    weight = 700 if cause.count else None
    return svg.element(
        "g",
        svg.tooltip(cause.text),
        svg.line(x - _TEXT, y, x, y, stroke=theme.GREY, stroke_dasharray=dashes),
        svg.text(x - _CLEAR, y - 2 - len(lines) * svg.LINE / 2, lines, "end", font_weight=weight),
    )
