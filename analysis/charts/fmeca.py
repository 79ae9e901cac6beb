"""A worksheet's criticality: its matrix, its Pareto, and before against after."""

from collections.abc import Sequence
from itertools import accumulate

import plotly.graph_objects as go
from django.utils.translation import gettext as _

from analysis.charts import svg, theme
from analysis.charts._names import name_bars
from analysis.charts.pareto import add_cumulative
from analysis.models.fmeca import SCORES, SCORES_AFTER
from analysis.studies.fmeca.worksheet import Line, Sheet, ranked

MOST_BARS = 25
_LEFT, _TOP, _WIDTH, _HEIGHT = 48, 8, 460, 320
_RED, _YELLOW, _BLUE = "#f6c3a4", "#fdf0cd", "#e4f1f9"


def matrix(sheet: Sheet, after: bool = False) -> svg.Diagram | None:
    """Frequency against severity. After action, a mode not scored again stays where it was."""
    if after and all(line.row.criticality_after is None for line in sheet.lines):
        return None
    cells: dict[tuple[int, int], list[tuple[Line, bool]]] = {}
    for line in ranked(sheet.lines):
        again = after and line.row.criticality_after is not None
        place = tuple(getattr(line.row, name) for name in (SCORES_AFTER if again else SCORES)[:2])
        if all(place):
            cells.setdefault(place, []).append(
                (line, line.critical_after if again else line.critical)
            )
    if not cells:
        return None
    size = max(sheet.scales.size, *map(max, cells))
    levels = range(1, size + 1)
    parts = [_cell(sheet, f, g, size, cells.get((f, g), [])) for f in levels for g in levels]
    title = _("Criticality matrix, after action") if after else _("Criticality matrix")
    caption = (
        _("The actions are supposed done. A mode with no scores after action keeps its place.")
        if after
        else _("Each square counts its modes and, in brackets, the critical ones.")
    )
    parts += [*_axes(size), *_legend()]
    return svg.diagram(title, _LEFT + _WIDTH + 8, _TOP + _HEIGHT + 108, *parts, caption=caption)


def _cell(sheet: Sheet, f: int, g: int, size: int, modes: list[tuple[Line, bool]]) -> str:
    width, height, scales = _WIDTH / size, _HEIGHT / size, sheet.scales
    x, y = _LEFT + (g - 1) * width, _TOP + (size - f) * height
    possible = _YELLOW if scales.is_critical(f * g * scales.size) else _BLUE
    fill = _RED if scales.is_critical(f * g) else possible
    square = svg.element("rect", x=x, y=y, width=width, height=height, fill=fill, stroke="#fff")
    if not modes:
        return square
    critical = sum(is_critical for _line, is_critical in modes)
    count = f"{len(modes)} ({critical})" if critical else str(len(modes))
    names = [line.row.label for line, _critical in modes]
    room = int(height // svg.LINE) - 2 if size <= 5 else 0  # lines, shared among the first names
    each = max(1, room // len(names))
    named = [part for name in names[:room] for part in svg.wrapped(name, width + 16, each)]
    middle = x + width / 2, y + height / 2
    return svg.element(
        "g",
        svg.tooltip("\n".join(names)),
        square,
        svg.text(middle[0], middle[1] - len(named) * svg.LINE / 2, [count], font_weight=700),
        svg.text(middle[0], middle[1] + svg.LINE / 2, named, font_size=11),
    )


def _axes(size: int) -> list[str]:
    steps = [(str(level), (level - 0.5) / size) for level in range(1, size + 1)]
    bottom, middle = _TOP + _HEIGHT, _TOP + _HEIGHT / 2
    return [
        *(svg.text(_LEFT + share * _WIDTH, bottom + 12, [level]) for level, share in steps),
        *(svg.text(_LEFT - 12, bottom - share * _HEIGHT, [level]) for level, share in steps),
        svg.text(_LEFT + _WIDTH / 2, bottom + 30, [_("Severity G")]),
        svg.text(12, middle, [_("Frequency F")], transform=f"rotate(-90 12 {middle})"),
    ]


def _legend() -> list[str]:
    meanings = {
        _RED: _("Critical whatever D is"),
        _YELLOW: _("Critical if it is hard to detect"),
        _BLUE: _("Never critical"),
    }
    parts = []
    for rank, (fill, meaning) in enumerate(meanings.items()):
        y = _TOP + _HEIGHT + 48 + 19 * rank
        parts.append(svg.element("rect", x=_LEFT, y=y, width=22, height=14, fill=fill))
        parts.append(svg.text(_LEFT + 30, y + 7, [meaning], "start"))
    return parts


def criticality_pareto(sheet: Sheet) -> theme.Chart | None:
    scored = [line for line in ranked(sheet.lines) if line.row.criticality]
    if not scored:
        return None
    lines, sums = scored[:MOST_BARS], list(accumulate(one.row.criticality or 0 for one in scored))
    figure = _figure(sheet, lines, "overlay")
    for critical, name in ((True, _("Critical")), (False, _("Under the limit"))):
        own = {at: line for at, line in enumerate(lines) if line.critical == critical}
        _add_bars(figure, own, "criticality", name, theme.VERMILION if critical else theme.SKY)
    shares = [total / sums[-1] for total in sums[:MOST_BARS]]
    add_cumulative(figure, list(range(len(lines))), shares)
    return theme.Chart(_("Pareto of criticality"), figure, _caption(sheet, scored))


def before_and_after(sheet: Sheet) -> theme.Chart | None:
    both = [one for one in ranked(sheet.lines) if one.row.criticality and one.row.criticality_after]
    if not both:
        return None
    lines = dict(enumerate(both[:MOST_BARS]))
    figure = _figure(sheet, both[:MOST_BARS], "group")
    _add_bars(figure, lines, "criticality", _("Before action"), theme.GREY)
    _add_bars(figure, lines, "criticality_after", _("After action"), theme.GREEN)
    return theme.Chart(_("Before and after action"), figure, _caption(sheet, both))


def _figure(sheet: Sheet, lines: Sequence[Line], barmode: str) -> go.Figure:
    figure = theme.figure("", _("Criticality C"), 400, showlegend=True, barmode=barmode)
    name_bars(figure, ((line.row.label, "") for line in lines))
    limit, dashed = sheet.scales.limit, {"dash": "dash", "color": theme.VERMILION, "width": 1.5}
    scores = (
        score or 0 for one in lines for score in (one.row.criticality, one.row.criticality_after)
    )
    figure.update_yaxes(range=[0, 1.08 * max(limit, *scores)])
    figure.add_shape(type="line", xref="paper", x0=0, x1=1, y0=limit, y1=limit, line=dashed)
    return figure


def _add_bars(
    figure: go.Figure, lines: dict[int, Line], field: str, name: str, colour: str
) -> None:
    rows = [line.row for line in lines.values()]
    figure.add_bar(
        x=list(lines),
        y=[getattr(row, field) for row in rows],
        name=name,
        marker_color=colour,
        hoverinfo="text",
        hovertext=[f"<b>{theme.plain(r.label, 80)}</b><br>C = {getattr(r, field)}" for r in rows],
        meta={"links": [row.get_absolute_url() for row in rows]},
    )


def _caption(sheet: Sheet, lines: Sequence[Line]) -> str:
    notes = [_("The dashed line is the limit, %(limit)s.") % {"limit": sheet.scales.limit}]
    if len(lines) > MOST_BARS:
        notes.append(_("Only the first %(count)s are drawn.") % {"count": MOST_BARS})
    return " ".join(notes)
