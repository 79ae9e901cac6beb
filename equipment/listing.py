"""All of a plant's equipment as one table, in the order of its tree."""

from collections import defaultdict

import pandas as pd

from equipment.loading import tallies
from equipment.models import Plant
from fmdsite.caching import Topic, plant_stamp, remembered
from fmdsite.frames import table_of

_TYPES = {
    "id": "int64",
    **dict.fromkeys(("code", "name", "family"), "str"),
    "parent": "float64",
    **dict.fromkeys(("commissioned", "retired"), "datetime64[s]"),
}


def equipment_listing(plant: Plant) -> pd.DataFrame:
    """Each equipment followed by its parts, indexed by its rank among the codes.

    `parent` is a code, `depth` the level in the tree, and `recorded` counts its interventions.
    """
    stamp = plant_stamp(plant, Topic.ROWS, Topic.EQUIPMENT)
    return remembered(plant, "equipment listing", stamp, lambda: _listing(plant))


def _listing(plant: Plant) -> pd.DataFrame:
    listed = table_of(plant.equipment.order_by("code"), _TYPES)
    depths = _depths(listed)
    listed = listed.assign(
        parent=listed["parent"].map(listed.set_index("id")["code"]),
        recorded=tallies(plant)["recorded"].reindex(listed["id"], fill_value=0).to_numpy(),
    )
    return listed.loc[list(depths)].assign(depth=list(depths.values()))


def _depths(listed: pd.DataFrame) -> dict[int, int]:
    """By line, in the order of the tree. Lines caught in a loop come last."""
    ids, parts = listed["id"].tolist(), defaultdict(list)
    for line, parent in enumerate(listed["parent"].fillna(0).tolist()):
        parts[parent].append(line)
    depths, waiting = {}, [(line, 0) for line in reversed(parts.pop(0, []))]
    while waiting:
        line, depths[line] = waiting.pop()
        waiting += [(part, depths[line] + 1) for part in reversed(parts.pop(ids[line], []))]
    return depths | {line: 0 for looped in parts.values() for line in looped}
