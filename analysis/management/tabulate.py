"""Tables for a terminal."""

from collections.abc import Iterable, Sequence


def tabulate(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """The first column is aligned left and the others right."""
    lines = [[" ".join(cell.split()) for cell in line] for line in (headings, *rows)]
    first, *others = (max(map(len, column)) for column in zip(*lines, strict=True))
    return "\n".join(
        "  ".join([name.ljust(first), *map(str.rjust, cells, others)]) for name, *cells in lines
    )
