"""The JSON form of a system: {"series": [group, ...]}, where a group's "units" may hold groups."""

import json
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy

from fmdsite._text import clean_data

Json = dict[str, Any]
Path = tuple[int, ...]

NORMAL = "normal"
REGIMES = {
    "minimal": pgettext_lazy("regime", "Minimal"),
    NORMAL: pgettext_lazy("regime", "Normal"),
    "maximal": pgettext_lazy("regime", "Maximal"),
}
STANDBYS = {
    "active": gettext_lazy("Active: all run"),
    "cold": gettext_lazy("Cold: spares wait"),
}
# The keys of a group that say how many members each regime needs.
NEEDS = {"minimal": "need_minimal", NORMAL: "need", "maximal": "need_maximal"}
GROUP_KEYS = ("name", *NEEDS.values(), "standby", "crews", "switch_failure", "units")
UNIT_KEYS = ("name", "equipment", "mtbf", "mttr", "count", "beta", "repair_spread", "from_history")
MOST_UNITS, MOST_GROUPS, MOST_LEVELS, MOST_BYTES = 200, 100, 5, 1_000_000


class UnusableSystemError(ValueError):
    """Its arguments are sentences for the user, each naming its place."""

    def __str__(self) -> str:
        return " ".join(self.args)


def parse(data: bytes) -> Json:
    """A document whose groups and units can be walked. `reading` checks their values."""
    if len(data) > MOST_BYTES:
        raise UnusableSystemError(_("This file is too large to be a system."))
    try:
        document = clean_data(json.loads(data))
    except json.JSONDecodeError as error:
        message = _("This is not valid JSON: look at line %(line)s, column %(column)s.")
        raise UnusableSystemError(message % {"line": error.lineno, "column": error.colno}) from None
    except (ValueError, RecursionError):
        raise UnusableSystemError(_("This is not a JSON file in UTF-8.")) from None
    if not isinstance(document, dict) or not isinstance(document.get("series"), list):
        raise UnusableSystemError(_("The file must hold a list of groups named “series”."))
    _check_shape(document["series"], "series", 1)
    return document


def _check_shape(parts: Any, where: str, level: int) -> None:
    if not isinstance(parts, list) or not all(isinstance(part, dict) for part in parts):
        message = _("%(place)s must be a list of groups or units, each between braces.")
        raise UnusableSystemError(message % {"place": where})
    for at, part in enumerate(parts):
        if "units" in part and level > MOST_LEVELS:
            message = _("%(place)s: groups can nest only %(most)s deep.")
            raise UnusableSystemError(message % {"place": f"{where}[{at}]", "most": MOST_LEVELS})
        if "units" in part:
            _check_shape(part["units"], f"{where}[{at}].units", level + 1)


def walk(parts: list[Json], above: Path = ()) -> Iterator[tuple[Path, Json]]:
    for at, part in enumerate(parts):
        yield (*above, at), part
        yield from walk(part.get("units", []), (*above, at))


def codes_in(groups: list[Json]) -> set[str]:
    codes = (part.get("equipment") for _path, part in walk(groups))
    return {code for code in codes if isinstance(code, str) and code}


def regimes_in(groups: list[Json]) -> list[str]:
    """The normal regime, and the others for which some group states its need."""
    stated = {key for _path, part in walk(groups) for key in part if part[key] is not None}
    return [regime for regime, key in NEEDS.items() if regime == NORMAL or key in stated]
