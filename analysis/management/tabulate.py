"""Tables for a terminal."""

from collections.abc import Iterable, Sequence


def tabulate(headings: Sequence[str], rows: Iterable[Sequence[str]], left: int = 1) -> str:
    """The first `left` columns are aligned left and the others right."""
    lines = [[" ".join(cell.split()) for cell in line] for line in (headings, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join(
            [*map(str.ljust, line[:left], widths), *map(str.rjust, line[left:], widths[left:])]
        )
        for line in lines
    )
