"""An indicator's last twelve periods, small enough to stand beside its figure."""

import math

from django.utils.translation import gettext as _

from analysis.charts import svg, theme
from analysis.studies.review._readings import Point, Reading

_HEIGHT, _TOP, _BOTTOM = 74, 15, 15  # pixels
_PALE, _SMALL = "#a9cde3", 10
_SHEET_WIDTH, _GAP, _TITLE = 640, 18, 15


def course(reading: Reading) -> svg.Diagram | None:
    """None where there is no course to show."""
    if sum(map(_is_drawn, reading.course)) < 2:
        return None
    block = _plot(reading, 215)
    return svg.diagram(str(reading.indicator.label), block.width, block.height, block.drawing)


def courses(readings: list[Reading], title: str) -> svg.Diagram | None:
    """Side by side, each under its name."""
    drawn = [one for one in readings if sum(map(_is_drawn, one.course)) > 1]
    if not drawn:
        return None
    across = 3 if len(drawn) <= 9 else 4
    width, height = (_SHEET_WIDTH + _GAP) / across - _GAP, _TITLE + _HEIGHT + _GAP / 2
    parts = []
    for place, reading in enumerate(drawn):
        x, y = place % across * (width + _GAP), place // across * height
        name = svg.wrapped(str(reading.indicator.label), 1.35 * width, most=1)
        parts.append(svg.text(x, y + 7, name, "start", font_size=_SMALL, font_weight="bold"))
        parts.append(_plot(reading, width).at(x, y + _TITLE))
    caption = ""
    if any(one.target_text for one in drawn):
        caption = _("A dashed line is a target.")
    if any(_is_drawn(point) and not point.complete for point in drawn[0].course):
        caption += " " + _("A hollow mark is a period that the history covers only in part.")
    rows = math.ceil(len(drawn) / across)
    return svg.diagram(title, _SHEET_WIDTH, rows * height, *parts, caption=caption.strip())


def _is_drawn(point: Point) -> bool:
    return math.isfinite(point.value)


def _plot(reading: Reading, width: float) -> svg.Block:
    """Sums are bars and ratios are points. All start at zero, but for the availability."""
    points = reading.course
    values = [point.value for point in points if _is_drawn(point)]
    values += [reading.target] if reading.target_text else []
    low, high = min(0, *values), max(0, *values)
    if reading.indicator.key == "availability":
        low = min(values) - (high - min(values)) / 4
    step, base = width / len(points), _HEIGHT - _BOTTOM

    def y_of(value: float) -> float:
        return base - (base - _TOP - 3) * (value - low) / ((high - low) or 1)

    parts = [svg.line(0, base, width, base, stroke=theme.GREY, stroke_width=0.5)]
    for place, point in enumerate(points):
        x, after = (place + 0.5) * step, points[place + 1 : place + 2]
        if not _is_drawn(point):
            continue
        y, colour = y_of(point.value), _PALE if after else theme.BLUE
        tip = svg.tooltip(f"{point.span.short_label} · {point.text}")
        paint = {"fill": colour if point.complete else "#fff", "stroke": colour}
        if reading.indicator.summed:
            bar, size = min(0.7 * step, 22), abs(y - y_of(0))
            box = {"x": x - bar / 2, "y": min(y, y_of(0)), "width": bar, "height": size}
            parts.append(svg.element("rect", tip, **box, **paint))
            continue
        if after and _is_drawn(after[0]):
            parts.append(svg.line(x, y, x + step, y_of(after[0].value), stroke=_PALE))
        parts.append(svg.element("circle", tip, cx=x, cy=y, r=2.5 if after else 3.5, **paint))
    if reading.target_text:
        y = y_of(reading.target)
        parts.append(svg.line(0, y, width, y, stroke=theme.VERMILION, stroke_dasharray="4 3"))
    return svg.Block(width, _HEIGHT, "".join([*parts, *_labels(reading, width)]))


def _labels(reading: Reading, width: float) -> list[str]:
    """The first and last periods, and the range of the values in place of an axis."""
    points = reading.course
    known = sorted(filter(_is_drawn, points), key=lambda point: point.value)
    ends = _("%(low)s to %(high)s") % {"low": known[0].text, "high": known[-1].text}
    small = {"font_size": _SMALL - 1, "fill": "#56606e"}
    return [
        svg.text(0, 4, [ends], "start", **small),
        svg.text(0, _HEIGHT - 8, [points[0].span.short_label], "start", **small),
        svg.text(width, _HEIGHT - 8, [points[-1].span.short_label], "end", **small),
    ]
