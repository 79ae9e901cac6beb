"""Draws a fault tree with the usual symbols, in pages that transfers join."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from analysis.charts import svg, theme
from analysis.studies.fault_trees.study import Study
from analysis.studies.fault_trees.tree import Symbol, Tree
from analysis.studies.fault_trees.wording import chance_text

BOX, BOX_HEIGHT, GAP, STEM, SIGN = 126, 66, 10, 8, 36
HEIGHT = BOX_HEIGHT + STEM + SIGN
DROP = 14  # from a gate to the bar that joins its inputs, and from there to each of them
WIDEST, DEEPEST, MARGIN = 6 * (BOX + GAP) + 2 * DROP, 5, 12
MOST_BOXES = 20  # on a page, unless they are all causes of one gate
TRANSFER = "transfer"
_SIGNS = {  # each hangs from the origin, and is SIGN high
    Symbol.OR: "M-16 36Q-16 12 0 0Q16 12 16 36Q0 24-16 36Z",
    Symbol.VOTE: "M-19 36Q-19 10 0 0Q19 10 19 36Q0 28-19 36Z",
    Symbol.AND: "M-16 36V16A16 16 0 0 1 16 16V36Z",
    Symbol.BASIC: "M0 0A17 17 0 0 1 0 34A17 17 0 0 1 0 0Z",
    Symbol.UNDEVELOPED: "M0 0L22 17L0 34L-22 17Z",
    Symbol.HOUSE: "M0 0L17 13V34H-17V13Z",
    TRANSFER: "M0 0L19 34H-19Z",
}


@dataclass(frozen=True)
class Pages:
    """`link` gives the address that selects a name on a page; without it, nothing is clickable."""

    study: Study
    link: Callable[[str, str], str] | None = None
    selected: str = ""

    @cached_property
    def homes(self) -> dict[str, str]:
        """For each name, the head of a page that shows it."""
        tree = self.study.tree
        apart = _set_apart(tree)
        homes, depths = {tree.top: tree.top}, {tree.top: 0}
        for name in reversed(tree.names[:-1]):
            node, parents = tree.nodes[name], tree.parents[name]
            depth = depths[parents[0]] + 1
            if name in apart or (node.is_gate and depth >= DEEPEST):
                homes[name], depths[name] = name, 0
            else:
                homes[name], depths[name] = homes[parents[0]], depth
        return homes

    @cached_property
    def heads(self) -> list[str]:
        """From the top down, and from left to right."""
        tree = self.study.tree
        found, seen = [tree.top], {tree.top}
        for name in found:
            found += [one for one in tree.nodes[name].inputs if one not in seen]
            seen.update(tree.nodes[name].inputs)
        return [name for name in found if self.homes[name] == name]

    def page_of(self, name: str, wished: str) -> str:
        """The `wished` page if the name is drawn in full on it, or else its own."""
        showing = {self.homes[gate] for gate in self.study.tree.parents[name]}
        return wished if wished in showing and self.homes[name] != name else self.homes[name]

    def diagram(self, *heads: str) -> svg.Diagram:
        """These pages, one under the other."""
        blocks = [self._branch(head, head, WIDEST) for head in heads]
        width, y, parts = max(2 * BOX, *(block.width for block in blocks)) + 2 * MARGIN, 0.0, []
        for block in blocks:
            parts += [svg.line(0, y, width, y, stroke=theme.GRID)] * (y > 0)
            parts.append(block.at((width - block.width) / 2, y + MARGIN))
            y += block.height + 2 * MARGIN
        first = self.study.tree.top == heads[0]
        caption = _(
            "Pointed gate: OR. Rounded gate: AND. Circle: basic event. Diamond: undeveloped event. "
            "Triangle: continued on the page of that gate. Orange: a single point of failure. "
            "×2: the same event appears twice."
        )
        title = self.study.title if first else self.study.tree.title(heads[0])
        return svg.diagram(title, width, y, *parts, caption=caption)

    def _branch(self, name: str, page: str, room: float) -> svg.Block:
        """Its own box is centred at its top."""
        transfer = self.homes[name] == name != page
        inputs = () if transfer else self.study.tree.nodes[name].inputs
        own = svg.Block(BOX, HEIGHT, self._node(name, page, transfer))
        rows = _rows([self._branch(one, page, room - DROP) for one in inputs], room - DROP)
        if not rows:
            return own
        indent = DROP * (len(rows) > 1)  # for the line that runs down to the further rows
        width = indent + max(map(_width, rows))
        parts, y = [svg.line(width / 2, HEIGHT - 8, width / 2, HEIGHT + DROP)], HEIGHT + DROP + 0.0
        for row in rows:
            x, ends = (width + indent - _width(row)) / 2, [width / 2] * (row is rows[0])
            if indent:
                parts.append(svg.line(1, HEIGHT + DROP, 1, y))
                ends.append(1)
            for block in row:
                ends.append(x + block.width / 2)
                parts += [svg.line(ends[-1], y, ends[-1], y + DROP), block.at(x, y + DROP)]
                x += block.width + GAP
            parts.append(svg.line(min(ends), y, max(ends), y))
            y += 2 * DROP + max(block.height for block in row)
        return svg.Block(width, y - DROP, "".join(parts) + own.at((width - BOX) / 2, 0))

    def _node(self, name: str, page: str, transfer: bool) -> str:
        tree, middle, level = self.study.tree, BOX / 2, BOX_HEIGHT + STEM + SIGN / 2
        node, uses, chosen = tree.nodes[name], len(tree.parents[name]), name == self.selected
        box = {"stroke": theme.BLUE if chosen else theme.INK, "stroke_width": 3 if chosen else 1}
        lines = svg.wrapped(node.label or name, BOX + 8, 4)
        short = name if len(name) < 8 else f"{name[:6]}…"
        parts = [
            svg.tooltip(f"{tree.title(name)} · {Symbol(node.symbol).label} · {self._value(name)}"),
            svg.element("rect", width=BOX, height=BOX_HEIGHT, rx=3, fill="#fff", **box),
            svg.text(middle, BOX_HEIGHT / 2, lines, font_size=12),
            svg.line(middle, BOX_HEIGHT, middle, BOX_HEIGHT + STEM),
            self._sign(TRANSFER if transfer else node.symbol, middle, BOX_HEIGHT + STEM, name),
            svg.text(middle - 23, level - 8, [short, f"×{uses}" * (uses > 1)], "end", font_size=11),
            svg.text(middle + 21, level - 10, [self._value(name)], "start", font_size=11),
        ]
        if node.is_gate and not transfer:
            words = {Symbol.OR: _("OR"), Symbol.AND: _("AND")}
            word = words.get(Symbol(node.symbol), f"{node.needed}/{len(node.inputs)}")
            parts.append(svg.text(middle, level + 3, [word], font_size=10, font_weight=600))
        if name == page != tree.top:  # the transfer that leads here
            parts += [svg.line(-30, 32, 0, 32), self._sign(TRANSFER, -39, 15, name)]
        if self.link is None:
            return "".join(parts)
        href, current = self.link(name, name if transfer else page), "true" if chosen else None
        return svg.element("a", *parts, href=href, data_node=name, aria_current=current)

    def _sign(self, symbol: str, x: float, y: float, name: str) -> str:
        fill = "#f3cf80" if name in self._single_points else "#eaf4fb"
        place = f"translate({x:g} {y:g})"
        return svg.element("path", d=_SIGNS[symbol], transform=place, fill=fill, stroke=theme.INK)

    @cached_property
    def _single_points(self) -> set[str]:
        return set(self.study.solution.single_points if self.study.solution else ())

    def _value(self, name: str) -> str:
        node, probability = self.study.tree.nodes[name], self.study.probability_of(name)
        if node.symbol == Symbol.HOUSE:
            return _("true") if node.state else _("false")
        if probability and probability < 1e-3:  # short enough to stand beside its symbol
            digits, power = f"{probability:.1e}".split("e")
            return f"{chance_text(float(digits))}e{int(power)}"
        return "?" if probability is None else chance_text(probability)


def _set_apart(tree: Tree) -> set[str]:
    """The gates that ask for a page, those used twice, and the largest of a crowded page."""
    apart, boxes = set(), dict[str, int]()
    for name in tree.names:
        node = tree.nodes[name]
        size = 1 + sum(boxes[one] for one in node.inputs)
        for one in sorted(node.inputs, key=lambda one: -boxes[one]):
            if size > MOST_BOXES and boxes[one] > 1:
                apart.add(one)
                size -= boxes[one] - 1
        if node.is_gate and (node.apart or len(tree.parents[name]) > 1):
            apart.add(name)
        boxes[name] = 1 if name in apart else size
    return apart


def _rows(blocks: list[svg.Block], room: float) -> list[list[svg.Block]]:
    rows: list[list[svg.Block]] = []
    for block in blocks:
        if rows and _width([*rows[-1], block]) <= room:
            rows[-1].append(block)
        else:
            rows.append([block])
    return rows


def _width(row: list[svg.Block]) -> float:
    return sum(block.width + GAP for block in row) - GAP
