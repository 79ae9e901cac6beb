"""Which column of a file of readings holds what."""

import re
from dataclasses import dataclass, field

from equipment.importing import Options
from equipment.importing.tables import SHEET, TITLE, Table
from equipment.importing.values.dates import is_date, is_written_date
from equipment.importing.values.numbers import is_number
from equipment.importing.vocabulary import words
from equipment.importing.vocabulary.headings import understand

ROLES = (
    *("equipment", "start", "start_time", "component"),
    *("parameter", "value", "unit", "alarm", "limit"),
)
_WORDS = {
    "alarm": "alarm alarme alert alerte warning",
    "limit": "limit limite admissible permissible allowable danger seuil threshold",
    "unit": "unit units unite unites uom",
    "parameter": "parameter parametre grandeur variable characteristic caracteristique "
    "measurement mesure measure indicator indicateur metric quantity type",
    "value": "value valeur reading releve result resultat measurement mesure measure",
    "component": "component composant organe part piece position point location emplacement "
    "sensor capteur",
}
_NAMING = {role: set(text.split()) for role, text in _WORDS.items()}
# Numbers that measure no condition: by any word of their heading, or by all of them.
_COUNTERS = frozenset(words("id numero compteur meter odometer hours heures"))
_NUMBERING = frozenset(words("n no num number ot wo row ligne year annee week semaine month mois"))
_UNIT_IN_HEADING = re.compile(r"(.+?)\s*(?:[(\[]([^()\[\]]*[^\d()\[\]][^()\[\]]*)[)\]])")
_UNIT_IN_CELL = re.compile(r"([-+]?[\d.,][\d., ]*?) ?((?:[^\W\d]|[°%])[^\s\d]*[23]?)")
_MOSTLY = 0.6
_FEWEST_ROWS_A_MACHINE = 3


@dataclass
class Layout:
    """`measures` are the columns of values: one, or one for each parameter."""

    roles: dict[str, str] = field(default_factory=dict)
    measures: list[str] = field(default_factory=list)
    levels: dict[tuple[str, str], str] = field(default_factory=dict)  # by role and measure

    @property
    def headings(self) -> set[str]:
        return {*self.roles.values(), *self.measures, *self.levels.values()}


def recognise(heading: str) -> str:
    """For finding the row of headings."""
    return understand(heading).role or next((role for role in _NAMING if _names(heading, role)), "")


def name_and_unit(heading: str) -> tuple[str, str]:
    match = _UNIT_IN_HEADING.fullmatch(heading)
    return (match[1], match[2].strip()) if match else (heading, "")


def number_and_unit(cell: object) -> tuple[object, str]:
    """ "4,5 mm/s" as "4,5" and "mm/s"."""
    match = _UNIT_IN_CELL.fullmatch(cell) if isinstance(cell, str) else None
    return (match[1], match[2]) if match else (cell, "")


def layout_of(table: Table, options: Options) -> Layout:
    roles = _roles(table, options)
    numbers = [name for name in _free(table, options, roles) if _is_numeric(table, name)]
    numbers = [name for name in numbers if not _only_counts(name)]
    levels = {name: role for role in ("limit", "alarm") for name in numbers if _names(name, role)}
    levels |= {roles[role]: role for role in ("limit", "alarm") if roles.get(role)}
    measures = [name for name in numbers if name not in levels]
    if roles.get("value"):
        measures = [roles["value"]]
    elif roles.get("parameter"):
        measures = [name for name in measures if _names(name, "value")][:1] or measures
    layout = Layout({role: name for role, name in roles.items() if name}, measures)
    for name, role in levels.items():
        for measure in measures:
            if len(measures) == 1 or {*words(name_and_unit(measure)[0])} <= {*words(name)}:
                layout.levels.setdefault((role, measure), name)
    return layout


def _roles(table: Table, options: Options) -> dict[str, str]:
    """The columns that say when, where and what. "" where the user says that there is none."""
    roles = {role: name and (table.find(name) or "") for role, name in options.columns.items()}

    def free() -> list[str]:
        return _free(table, options, roles)

    def texts() -> list[str]:
        return [name for name in free() if not _is_numeric(table, name)]

    def give(role: str, headings: list[str]) -> None:
        if headings:
            roles.setdefault(role, headings[0])

    give("start", [n for n in _understood(free(), "start") if table.columns[n].share(is_date)])
    give("start", [n for n in free() if table.columns[n].share(is_written_date) >= _MOSTLY])
    clocks = [name for name in texts() if words(name) in (["time"], ["heure"])]
    give("start_time", clocks + _understood(texts(), "start_time"))
    named = [name for name in _understood(free(), "equipment") if recognise(name) == "equipment"]
    give("equipment", [name for name in named if _holds_machines(table, name, named)])
    give("equipment", _understood(texts(), "equipment_name"))
    units = [name for name in texts() if _names(name, "unit")]
    give("equipment", [n for n in units if table.columns[n].share(_is_fleet_number) >= _MOSTLY])
    give("unit", [name for name in texts() if _names(name, "unit")])
    plain = [
        name for name in texts() if _names(name, "parameter") and not _names(name, "component")
    ]
    give("parameter", sorted(plain, key=lambda name: "type" in words(name)))
    give("component", [name for name in texts() if _names(name, "component")])
    if SHEET in table.columns and not options.equipment:
        give("equipment", [SHEET])
    return roles


def _holds_machines(table: Table, heading: str, rivals: list[str]) -> bool:
    """Numbers under "Pump A" and "Pump B" are readings, and under "No" they count the rows."""
    if not _is_numeric(table, heading):
        return True
    cells, found = table.columns[heading], words(heading)
    if set(found) <= _NUMBERING:
        return len(cells.codes) >= _FEWEST_ROWS_A_MACHINE * len(set(cells.codes.tolist()))
    notions = understand(heading).notions
    if "code" in notions:
        return True
    if sum(words(name)[:1] == found[:1] and _is_numeric(table, name) for name in rivals) > 1:
        return False
    return "equipment" in notions or not cells.share(_has_decimals)


def _has_decimals(cell: object) -> bool:
    return bool(re.search(r"[.,]\d*[1-9]", str(cell)))


def _is_fleet_number(cell: object) -> bool:
    """As "TRK-1" and "T12" are under "Unit", but neither "m3" nor "g/100"."""
    return bool(re.fullmatch(r"[^\W\d]+(?:[-_ #]\d+|\d\d+)", str(cell)))


def _free(table: Table, options: Options, roles: dict[str, str]) -> list[str]:
    taken = {TITLE, SHEET, *map(table.find, options.ignored), *roles.values()}
    return [name for name, cells in table.columns.items() if cells.sample and name not in taken]


def _understood(headings: list[str], role: str) -> list[str]:
    """Those that the importer of histories might take for this role, the likeliest first."""
    scores = {name: understand(name).scores.get(role, 0) for name in headings}
    return sorted(filter(scores.__getitem__, scores), key=lambda name: -scores[name])


def _is_numeric(table: Table, heading: str) -> bool:
    return table.columns[heading].share(_is_measure) >= _MOSTLY


def is_bare(heading: str) -> bool:
    """Whether a column of values is headed "Value", and not by what it measures."""
    return set(words(name_and_unit(heading)[0])) <= _NAMING["value"]


def _names(heading: str, role: str) -> bool:
    return not _NAMING[role].isdisjoint(words(name_and_unit(heading)[0]))


def _only_counts(heading: str) -> bool:
    found = set(words(name_and_unit(heading)[0]))
    return bool(found & _COUNTERS) or found <= _NUMBERING


def _is_measure(cell: object) -> bool:
    return is_number(number_and_unit(cell)[0])
