"""The role of each column: the user's choices, then the headings, then the values."""

from collections.abc import Sequence

import numpy as np
from django.utils.translation import gettext as _

from equipment.importing.guessing._profiles import Profiles
from equipment.importing.guessing.mapping import Mapping
from equipment.importing.guessing.scores import SURE, WEAK, scores
from equipment.importing.options import Options
from equipment.importing.reading import Notes, some
from equipment.importing.roles import ROLES
from equipment.importing.tables import Table
from equipment.importing.vocabulary.headings import understand

__all__ = ["Mapping", "map_by_headings", "weigh_rivals"]

_COST_PARTS = {"labour_cost", "parts_cost", "production_cost"}
_FAR_FETCHED = 25
_ONE_WORD = 14  # what an unknown word takes from a heading's score
_FIGURES = ("date", "duration", "number")


def map_by_headings(table: Table, wanted: Sequence[str], options: Options, notes: Notes) -> Mapping:
    mapping = Mapping(table, options, notes, wanted)
    _follow_choices(mapping)
    among_costs = sum(bool(understand(h).scores.keys() & _COST_PARTS) for h in table.columns) > 1
    ranked = sorted(
        (
            (score, role, heading)
            for heading in mapping.unused()
            for role, score in _candidates(mapping, heading, among_costs).items()
        ),
        key=lambda each: -each[0],
    )
    free = set(mapping.unused())
    for _score, role, heading in ranked:
        if heading in free and all(_apart(table, heading, h) for h in mapping.roles.get(role, ())):
            mapping.roles.setdefault(role, []).append(heading)
            free.remove(heading)
    return mapping


def _candidates(mapping: Mapping, heading: str, among_costs: bool) -> dict[str, int]:
    """A column that loses the role which it plainly names does not take a far-fetched one."""
    found = scores(heading, mapping.table.columns[heading], among_costs)
    best = max(found.values(), default=0)
    return {
        role: score
        for role, score in found.items()
        if role in mapping.wanted and mapping.is_guessed(role) and score > best - _FAR_FETCHED
    }


def _apart(table: Table, heading: str, other: str) -> bool:
    """Whether two headings belong to different sheets, and so may be two names of one column."""
    return heading in table.origins and not table.origins[heading] & table.origins.get(other, {0})


def _follow_choices(mapping: Mapping) -> None:
    for role, name in mapping.options.columns.items():
        if role not in mapping.wanted or not name:
            continue
        if heading := mapping.table.find(name):
            others = [h for h in mapping.table.columns if understand(h).role == role]
            mapping.roles[role] = [
                heading,
                *(h for h in others if _apart(mapping.table, h, heading)),
            ]
        else:
            text = _("The file has no column “%(heading)s”. Which column is “%(role)s”?")
            values = {"heading": name, "role": ROLES[role].label}
            mapping.ask(role, text % values, list(mapping.table.columns), optional=True)


def weigh_rivals(mapping: Mapping) -> None:
    """Say which plausible columns were left aside, and ask where nothing favours the one taken."""
    unused = [heading for heading in mapping.unused() if mapping.table.columns[heading].sample]
    fitness = {h: scores(h, mapping.table.columns[h], among_costs=False) for h in unused}
    for role, (heading, *_others) in list(mapping.roles.items()):
        if not mapping.is_guessed(role) or not mapping.has(role):
            continue
        score = mapping.score(role)
        rivals = [h for h in unused if fitness[h].get(role, 0) > WEAK and _differ(mapping, h, role)]
        values = {"heading": heading, "role": ROLES[role].label, "others": some(rivals)}
        unit = understand(heading).unit  # in another unit, a column is mostly the same, converted
        # Of "Downtime (user)" and "Downtime (shop)", neither is plainly the one.
        least = score - _ONE_WORD if role == "downtime" and SURE <= score < 90 else score
        equals = [h for h in rivals if least <= fitness[h][role] <= score]
        equals = [h for h in equals if understand(h).unit == unit]
        if ROLES[role].sort in _FIGURES and equals:
            text = _("Several columns could be “%(role)s”. Which is it?")
            reason = _("Nothing tells them apart, and this one comes first.")
            first = min(heading, *equals, key=list(mapping.table.columns).index)
            mapping.ask(role, text % values, [heading, *rivals], proposed=first, reason=reason)
        elif rivals:
            text = _("“%(role)s” is read from the column “%(heading)s”, not from: %(others)s.")
            mapping.notes.assume(text % values)
        elif 0 < score < SURE and (ROLES[role].sort in _FIGURES or role == "equipment"):
            kept = mapping.roles[role]
            mapping.assume(role, heading)
            mapping.roles[role] = kept


def _differ(mapping: Mapping, heading: str, role: str) -> bool:
    """Two columns that say the same, in whatever form, leave no doubt."""
    one, other = mapping.table.columns[heading], mapping.cells(role)
    if ROLES[role].sort == "date":
        profiles = Profiles(mapping)
        gaps = abs(profiles[heading].days - profiles.moments(role))
        if not (profiles[heading].is_timed and (profiles.moments(role) % 1 > 0).any()):
            gaps = abs(profiles[heading].days // 1 - profiles.moments(role) // 1)
        return not (gaps[~profiles[heading].cells.blank] < 1 / 1440).all()
    return not np.array_equal(one.values[one.codes], other.values[other.codes])
