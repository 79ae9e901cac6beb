"""The tree of equipment that a file's column of parents describes."""

from dataclasses import replace

import pandas as pd

from equipment.columns import label_key
from equipment.history import History


def with_parents(history: History, rows: pd.DataFrame) -> History:
    """`history`, made from the file's `rows`, with each machine's parent among its machines."""
    if "parent" not in rows:
        return history
    machines = history.machines
    named = rows[rows["parent"] != ""].groupby("equipment")["parent"].first()
    ids = {label_key(code): machine for machine, code in machines["code"].items()}
    added: dict[int, str] = {}
    for code in named.unique():
        if label_key(code) not in ids:
            machine = ids[label_key(code)] = len(machines) + len(added)
            added[machine] = code
    if added:
        like = machines.iloc[[0] * len(added)].set_axis(pd.Index(list(added), name="machine"))
        machines = pd.concat([machines, like.assign(code=list(added.values()), name="", family="")])
    parents = machines["code"].map(named.map(label_key).map(ids)).astype("float64")
    return replace(history, machines=machines.assign(parent=parents))


def subtree(history: History, root: int) -> list[int]:
    """The id of this machine, and those of everything under it."""
    machines, found, level = history.machines, [root], [root]
    while level:
        under = machines["parent"].isin(level) & ~machines.index.isin(found)
        level = machines.index[under].tolist()
        found += level
    return found
