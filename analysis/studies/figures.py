"""A figure as it is shown: with its unit, and with how it was computed."""

from dataclasses import dataclass


@dataclass(frozen=True)
class KeyFigure:
    """`note` holds bounds or a source. `formula` has this machine's own values in it.

    `compared` has a line for each other period that it is held against.
    """

    label: str
    value: str
    note: str = ""
    formula: str = ""
    compared: tuple[str, ...] = ()
