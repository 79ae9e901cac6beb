"""From a system's description to what can be solved, with each fault and its place."""

import math
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from analysis.stats.laws import Law, Lognormal, Weibull
from analysis.stats.systems.structure import Group, Series, Unit
from analysis.studies.systems.document import (
    GROUP_KEYS,
    MOST_GROUPS,
    MOST_UNITS,
    NEEDS,
    NORMAL,
    STANDBYS,
    UNIT_KEYS,
    Json,
    Path,
    UnusableSystemError,
    walk,
)
from analysis.studies.systems.sources import Source, Sources
from fmdsite._text import clean_line
from fmdsite.display import isolated, number

LONGEST_NAME = 100
LIMITS = {
    "mtbf": (0.001, 1e9),
    "mttr": (0.001, 1e9),
    "beta": (0.3, 50),
    "repair_spread": (0.01, 5),
    "switch_failure": (0, 1),
    "count": (1, MOST_UNITS),
    "crews": (1, MOST_UNITS),
    **dict.fromkeys(NEEDS.values(), (1, MOST_UNITS)),
}
WHOLE_NUMBERS = ("count", "crews", *NEEDS.values())


@dataclass(frozen=True)
class Fault:
    """`key` is the setting at fault in the part at `path`, or "" for the part itself."""

    path: Path
    key: str
    place: str
    message: str

    def __str__(self) -> str:
        if not self.place:
            return self.message
        return _("%(place)s: %(message)s") % {"place": self.place, "message": self.message}


@dataclass(frozen=True)
class Origin:
    """Where a unit's figures come from. `from_history` holds those of mtbf and mttr that do."""

    path: Path
    place: str
    unit: Unit
    count: int
    source: Source | None
    from_history: tuple[str, ...]
    may_wait: bool


@dataclass
class Reading:
    """With `faults`, `series` can be drawn but not solved: NaN stands for what is unknown."""

    series: Series = ()
    origins: list[Origin] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)

    def checked(self) -> "Reading":
        if self.faults:
            raise UnusableSystemError(*map(str, self.faults[:10]))
        return self


def read(
    groups: list[Json], sources: Sources, regime: str = NORMAL, *, laws: bool = False
) -> Reading:
    """Every regime is checked. Only with `laws` are the machines' laws fitted."""
    reader = _Reader(sources, regime, laws)
    reading, parts = reader.reading, [part for _path, part in walk(groups)]
    units = sum(_usable(part, "count") or 1 for part in parts if "units" not in part)
    if not groups:
        reading.faults.append(Fault((), "", "", _("A system needs at least one group.")))
    elif units > MOST_UNITS or sum("units" in part for part in parts) > MOST_GROUPS:
        message = _("A system holds at most %(units)s units in %(groups)s groups. Split it in two.")
        reading.faults.append(
            Fault((), "", "", message % {"units": MOST_UNITS, "groups": MOST_GROUPS})
        )
    else:
        reading.series = tuple(reader.group(one, (at,), "") for at, one in enumerate(groups))
    return reading


def clean_name(text: Any) -> str:
    """On one line, and free of what neither XML nor PostgreSQL can hold."""
    if not isinstance(text, str):
        return ""
    return clean_line(text)[:LONGEST_NAME]


def name_of(part: Json, path: Path) -> str:
    numbered = _("Group %(number)s") if "units" in part or len(path) == 1 else _("Unit %(number)s")
    unnamed = numbered % {"number": ".".join(str(at + 1) for at in path)}
    return clean_name(part.get("name")) or clean_name(part.get("equipment")) or unnamed


def _usable(part: Json, key: str) -> Any:
    """The number under `key`; None if it is absent or out of bounds."""
    value, (low, high) = part.get(key), LIMITS[key]
    if isinstance(value, bool) or not isinstance(value, int | float) or not low <= value <= high:
        return None
    if key in WHOLE_NUMBERS:
        return int(value) if value == int(value) else None
    return float(value)


def _out_of_bounds(key: str) -> str:
    low, high = LIMITS[key]
    values = {"name": key.upper(), "low": number(low), "high": number(high)}
    messages = {
        "beta": _("β must be a number from %(low)s to %(high)s."),
        "repair_spread": _("The spread of repairs must be a number from %(low)s to %(high)s."),
        "switch_failure": _("The chance of a failed switch-over must be from 0 to 1 (100%%)."),
        "count": _("The number of units must be a whole number from %(low)s to %(high)s."),
        "crews": _("The number of crews must be a whole number from %(low)s to %(high)s."),
    }
    if key in NEEDS.values():
        return _("The number needed must be a whole number, 1 or more.")
    hours = _("The %(name)s must be a number of hours above zero, from %(low)s to %(high)s.")
    return messages.get(key, hours) % values


@dataclass(frozen=True)
class _Part:
    """A group or a unit, being checked."""

    values: Json
    path: Path
    above: str
    faults: list[Fault]

    @property
    def name(self) -> str:
        return name_of(self.values, self.path)

    @property
    def place(self) -> str:
        return " › ".join(filter(None, [self.above, isolated(self.name)]))

    def refuse(self, key: str, message: str) -> None:
        self.faults.append(Fault(self.path, key, self.place, message))

    def numbers(self, keys: tuple[str, ...]) -> Json:
        """Those that are given and usable. Anything else that is given is refused."""
        found = {}
        for key, value in self.values.items():
            if key not in keys:
                message = _("“%(key)s” is not a known setting. Use: %(known)s.")
                self.refuse("", message % {"key": clean_name(key), "known": ", ".join(keys)})
            elif key in LIMITS and value is not None:
                found[key] = _usable(self.values, key)
                if found[key] is None:
                    self.refuse(key, _out_of_bounds(key))
        return {key: value for key, value in found.items() if value is not None}


@dataclass
class _Reader:
    sources: Sources
    regime: str
    laws: bool
    reading: Reading = field(default_factory=Reading)

    def group(self, values: Json, path: Path, above: str, waits: bool = False) -> Group:
        part = _Part(values, path, above, self.reading.faults)
        given, inner = part.numbers(GROUP_KEYS), values.get("units", [])
        size = sum(_usable(one, "count") or 1 for one in inner)
        standby = values.get("standby") or "active"
        _check_group(part, given, size, standby)
        need = given.get(NEEDS[self.regime], given.get("need", size))
        waits |= standby == "cold" and need < size
        members: list[Unit | Group] = []
        for at, one in enumerate(inner):
            if "units" in one:
                members.append(self.group(one, (*path, at), part.place, waits))
            else:
                members += self.units(_Part(one, (*path, at), part.place, part.faults), waits)
        crews, switch_failure = given.get("crews", 1), given.get("switch_failure", 0.0)
        branch = len(inner) > 1 and not given.keys() & NEEDS.values()
        terms = need, standby == "cold", crews, switch_failure
        return Group(tuple(members), *terms, part.name, branch)

    def units(self, part: _Part, waits: bool) -> list[Unit]:
        given, code = part.numbers(UNIT_KEYS), clean_name(part.values.get("equipment"))
        source = self.sources.named(code) if code else None
        lacking = tuple(key for key in ("mtbf", "mttr") if part.values.get(key) is None)
        recorded = _recorded(part, code, source, lacking)
        mtbf, mttr = ((given | recorded).get(key, math.nan) for key in ("mtbf", "mttr"))
        life, repair = source.laws if source and self.laws else (None, None)
        if "beta" in given:
            life = Weibull(given["beta"], 1.0)
        if "repair_spread" in given:
            repair = Lognormal(0.0, math.sqrt(math.log1p(given["repair_spread"] ** 2)))
        unit = Unit(mtbf, mttr, part.name, _with_mean(life, mtbf), _with_mean(repair, mttr))
        count = given.get("count", 1)
        origin = Origin(part.path, part.place, unit, count, source, lacking, waits)
        self.reading.origins.append(origin)
        return [unit] * count


def _check_group(part: _Part, given: Json, size: int, standby: Any) -> None:
    if not size:
        part.refuse("", _("This group is empty. Add a unit, or remove the group."))
    for key in NEEDS.values():
        if 0 < size < given.get(key, 0):
            message = _("It needs %(need)s but has only %(size)s. Add a unit, or need fewer.")
            part.refuse(key, message % {"need": given[key], "size": size})
    normal = given.get("need", size)
    if normal < given.get("need_minimal", 0) <= size:
        part.refuse("need_minimal", _("The minimal regime cannot need more than the normal one."))
    if given.get("need_maximal", normal) < normal <= size:
        part.refuse("need_maximal", _("The maximal regime cannot need fewer than the normal one."))
    if standby not in list(STANDBYS):
        part.refuse("standby", _("The standby must be “active” or “cold”."))
    elif standby == "active" and given.get("switch_failure"):
        message = _("Only a cold standby has a switch-over. Choose it, or leave the chance empty.")
        part.refuse("switch_failure", message)


def _recorded(part: _Part, code: str, source: Source | None, lacking: tuple[str, ...]) -> Json:
    """The means that were not typed, from the machine's history."""
    if code and lacking and source is None:
        message = _("No equipment has the code “%(code)s”. Correct it, or type the MTBF and MTTR.")
        part.refuse("equipment", message % {"code": code})
        return {}
    recorded = {key: float(getattr(source.figures, key)) for key in lacking} if source else {}
    for key in lacking:
        if _usable(recorded, key) is None:
            unknown = _("Its history gives no %(name)s. Type one.")
            message = unknown if source else _("Type its %(name)s, or name a machine of the plant.")
            part.refuse(key, message % {"name": key.upper()})
            recorded.pop(key, None)
    return recorded


def _with_mean(law: Law | None, mean: float) -> Law | None:
    """The law's shape with the chain's mean, so that the two methods differ by the shape alone."""
    return law.scaled(mean / law.mean) if law and 0 < law.mean < math.inf else None
