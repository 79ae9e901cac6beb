"""A system's reliability block diagram."""

from dataclasses import dataclass
from itertools import groupby

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.charts import svg, theme
from analysis.stats.systems.structure import Group, Series, Unit
from analysis.studies.systems.tables import need_text
from fmdsite.display import duration, percent

_UNIT_WIDTH, _UNIT_HEIGHT, _GAP, _PAD = 140, 58, 14, 10
_ROW_WIDTH = 1050  # groups in series go on to another row beyond this
_MOST_REPEATS = 4  # more identical units than this are drawn as one block and a count


@dataclass(frozen=True)
class _Block(svg.Block):
    """It is entered on its left and left on its right, at the height `axis`."""

    axis: float


def block_diagram(series: Series) -> svg.Diagram | None:
    if not series:
        return None
    rows: list[list[_Block]] = []
    for block in map(_group, series):
        if not rows or sum(one.width + _GAP for one in rows[-1]) + block.width > _ROW_WIDTH:
            rows.append([])
        rows[-1].append(block)
    parts, top, end, left = [], 4.0, None, 2 * _GAP
    lines = [_in_series(row) for row in rows]
    for line in lines:
        axis = top + line.axis
        way = f"M{end[0]} {end[1]}V{top - _GAP}H{_GAP}V{axis}" if end else f"M2 {axis}"
        parts += [_wire(f"{way}H{left}"), line.at(left, top)]
        end, top = (left + line.width + _GAP, axis), top + line.height + 2 * _GAP
        parts.append(_wire(f"M{left + line.width} {axis}h{_GAP}"))
    width = max(line.width for line in lines) + left + _GAP + 2
    caption = _("Blocks side by side are all needed. A dashed block waits on cold standby.")
    return svg.diagram(_("Block diagram"), width, top - 2 * _GAP + 4, *parts, caption=caption)


def _wire(path: str) -> str:
    return svg.element("path", d=path, fill="none", stroke=theme.INK)


def _group(group: Group, waits: bool = False) -> _Block:
    blocks, size = _members(group, waits), len(group.members)
    inner = _in_series(blocks) if group.need == size or not size else _in_parallel(blocks)
    width = inner.width + 2 * _PAD
    name, terms = svg.wrapped(group.name, width - _PAD, 2), _terms(group, width)
    head = svg.LINE * (len(name) + len(terms)) + 12
    sound = 0 < group.need <= size
    frame = {"fill": "#f6f8fa", "stroke": "#9ca3af" if sound else theme.VERMILION, "rx": 6}
    height = head + inner.height + _PAD
    parts = (
        svg.element("rect", svg.tooltip(group.name), width=width, height=height, **frame),
        svg.text(width / 2, 6 + svg.LINE * len(name) / 2, name, font_weight=600),
        svg.text(width / 2, head - 6 - svg.LINE * len(terms) / 2, terms, font_size=11),
        _wire(f"M0 {head + inner.axis}h{_PAD}m{inner.width} 0h{_PAD}"),
        inner.at(_PAD, head),
    )
    return _Block(width, height, "".join(parts), head + inner.axis)


def _terms(group: Group, width: float) -> list[str]:
    size = len(group.members)
    if size < 2:
        return []
    terms = [need_text(group)]
    if group.need < size:
        terms.append(_("cold standby") if group.cold else _("all running"))
    if any(isinstance(member, Unit) for member in group.members):
        terms.append(ngettext("%(n)s crew", "%(n)s crews", group.crews) % {"n": group.crews})
    if group.switch_failure:
        terms.append(_("switch-over fails: %(share)s") % {"share": percent(group.switch_failure)})
    whole = ", ".join(term.replace(" ", "\u00a0") for term in terms)  # lines break between terms
    return svg.wrapped(whole, 1.3 * width, 4)


def _members(group: Group, waits: bool) -> list[_Block]:
    blocks, placed = [], 0
    for _same, run in groupby(group.members, key=id):
        members = list(run)
        repeats = len(members) if len(members) > _MOST_REPEATS else 1
        for member in members[::repeats]:
            idle = waits or (group.cold and placed >= group.need)
            placed += repeats
            blocks.append(
                _group(member, idle) if isinstance(member, Group) else _unit(member, idle, repeats)
            )
    return blocks or [_box([_("No unit yet")], [], theme.VERMILION, dashed=True)]


def _unit(unit: Unit, waits: bool, repeats: int) -> _Block:
    name = f"{repeats} × {unit.name}" if repeats > 1 else unit.name
    means = [f"MTBF {duration(unit.mtbf)}", f"MTTR {duration(unit.mttr)}"]
    colour = theme.BLUE if unit.mtbf > 0 and unit.mttr > 0 else theme.VERMILION
    return _box(svg.wrapped(name, _UNIT_WIDTH, 2), means, colour, dashed=waits)


def _box(name: list[str], notes: list[str], colour: str, *, dashed: bool) -> _Block:
    height = _UNIT_HEIGHT + svg.LINE * (len(name) - 1)
    style = {"fill": "#fff", "stroke": colour, "stroke_dasharray": "5 3" if dashed else None}
    middle, half = _UNIT_WIDTH / 2, svg.LINE / 2
    parts = (
        svg.element("rect", width=_UNIT_WIDTH, height=height, rx=4, stroke_width=1.5, **style),
        svg.text(middle, height / 2 - half * len(notes), name),
        svg.text(middle, height / 2 + half * len(name), notes, font_size=11, fill="#56606e"),
    )
    return _Block(_UNIT_WIDTH, height, "".join(parts), height / 2)


def _in_series(blocks: list[_Block]) -> _Block:
    axis, x, parts = max(block.axis for block in blocks), 0.0, []
    for block in blocks:
        parts += [_wire(f"M{x} {axis}h-{_GAP}") if x else "", block.at(x, axis - block.axis)]
        x += block.width + _GAP
    below = max(block.height - block.axis for block in blocks)
    return _Block(x - _GAP, axis + below, "".join(parts), axis)


def _in_parallel(blocks: list[_Block]) -> _Block:
    width, y, parts, axes = max(block.width for block in blocks) + 2 * _GAP, 0.0, [], []
    for block in blocks:
        x = (width - block.width) / 2
        axes.append(y + block.axis)
        parts += [_wire(f"M0 {axes[-1]}h{x}m{block.width} 0h{x}"), block.at(x, y)]
        y += block.height + _PAD
    parts.append(_wire(f"M0 {axes[0]}V{axes[-1]}M{width} {axes[0]}V{axes[-1]}"))
    return _Block(width, y - _PAD, "".join(parts), (axes[0] + axes[-1]) / 2)
