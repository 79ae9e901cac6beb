"""The amounts that can be summed, each from one of the book's tables. NaN is unknown."""

from collections.abc import Callable

import numpy as np

from analysis.stats.lives import Flags, Floats
from analysis.studies._book.tables import REPEAT_DAYS
from analysis.studies.ledger.groups import Array, either

Column = Callable[[str], Array]  # of the entries that are summed, by its name


def _if(chosen: Flags, amounts: Array) -> Floats:
    return np.where(chosen, amounts, np.nan)


def _having(column: Column, name: str) -> Floats:
    return _if(~np.isnan(column(name)), column("count"))


def _repair(column: Column) -> Floats:
    """As the ledger of the whole history chose between TTR and downtime."""
    return _if(column("has_repair"), either(column("ttr"), column("downtime")) * column("count"))


def _repeats_by_chance(column: Column) -> Floats:
    """The chance of being a repeat, if failures came at random."""
    return _if(column("told"), -np.expm1(-REPEAT_DAYS * column("others") / column("days")))


def _direct_cost(column: Column) -> Floats:
    """A stated total holds the lost production, unless it is too small to."""
    direct = column("cost") - either(column("production_cost"), 0)
    return np.where(direct >= 0, direct, column("cost"))


_OF_TABLES: dict[str, dict[str, Callable[[Column], Floats]]] = {
    "stops": {
        "failures": lambda of: _if(of("failed"), of("count")),
        "ended": lambda of: _if(of("ends_life"), of("count")),
        "ttr": lambda of: of("ttr") * of("count"),
        "with_ttr": lambda of: _having(of, "ttr"),
        "failure_downtime": lambda of: of("downtime") * of("count"),
        "outages": lambda of: _having(of, "downtime"),
        "repair": _repair,
        "with_repair": lambda of: _if(of("has_repair"), of("count")),
        "failure_cost": lambda of: of("cost"),
        "repeats": lambda of: _if(of("told"), of("repeated")),
        "repeats_by_chance": _repeats_by_chance,
        "timed": lambda of: _if(of("timed"), of("count")),
        "untimed": lambda of: _if(of("untimed"), of("count")),
        "resting": lambda of: _if(of("resting"), of("count")),
    },
    "rows": {
        "interventions": lambda of: of("count").astype(np.float64),
        "cost": lambda of: of("cost"),
        "direct_cost": _direct_cost,
        "stated_production": lambda of: of("production_cost"),
        "planned_cost": lambda of: _if(of("planned"), of("cost")),
        "planned_hours": lambda of: _if(of("planned"), of("hours") * of("count")),
        "corrective_hours": lambda of: _if(of("failure"), of("hours") * of("count")),
        "corrective_ttr": lambda of: _if(of("failure"), of("ttr") * of("count")),
    },
    "losses": {
        "downtime": lambda of: of("lost"),
        "lost_to_failures": lambda of: _if(of("failure"), of("lost")),
        "priced_production": lambda of: _if(of("failure") & ~of("priced"), of("lost") * of("rate")),
    },
    "down": {"down": lambda of: of("down")},
    "lists": {"given_up": lambda of: of("up")},
    "jobs": {"on_time": lambda of: of("on_time")},
}
SERIES = {
    name: (table, amounts) for table, own in _OF_TABLES.items() for name, amounts in own.items()
}
