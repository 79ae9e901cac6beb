"""How a machine is named to a reader: by its name, and by the code that tells it from its twins."""

from collections.abc import Iterable
from typing import Protocol

from fmdsite._labels import label_key
from fmdsite.display import isolated, listed

_LONGEST_CODE, _LONGEST_NAME = 24, 44
_MOST_LISTED = 3


class Named(Protocol):
    @property
    def code(self) -> str: ...

    @property
    def name(self) -> str: ...


def cut(text: str, longest: int) -> str:
    """Users' text, on one line of bounded length."""
    words = " ".join(text.split())
    if len(words) > longest:
        words = words[: longest - 1].rstrip() + "…"
    return isolated(words)


def own_name(code: str, name: str) -> str:
    """The name, unless it only says the code again."""
    if not name or label_key(name) == label_key(code):
        return ""
    return name


def named(code: str, name: str, longest: int = _LONGEST_NAME) -> str:
    """For a sentence or a legend: "Filler (FIL-1)". The name is cut to `longest` letters."""
    if not own_name(code, name):
        return cut(code, _LONGEST_CODE + longest)
    return f"{cut(name, longest)} ({cut(code, _LONGEST_CODE)})"


def named_list(machines: Iterable[Named]) -> str:
    """The first few and how many others there are: fewer with names than with codes alone."""
    pairs = list(dict.fromkeys((machine.code, machine.name) for machine in machines))
    if any(own_name(code, name) for code, name in pairs):
        return listed((named(code, name) for code, name in pairs), _MOST_LISTED)
    return listed(code for code, _name in pairs)
