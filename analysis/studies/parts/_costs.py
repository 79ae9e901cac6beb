"""What a part's failure and its planned replacement cost, as far as its own rows tell."""

import numpy as np

from analysis.stats.lives import Ints
from analysis.studies.ledger import Ledger
from analysis.studies.ledger.groups import Table, either, take
from analysis.studies.parts._lives import PartLives
from analysis.studies.policy.case import Origin, Source
from analysis.studies.policy.proposals import _READ, _means, _priced_stops, _tallies

# One invoice is no guide.
_FEWEST_INVOICES = 2


def proposed_costs(
    ledger: Ledger, parts: PartLives, pools: Ints, wanted: list[int]
) -> dict[int, dict[str, list[Source]]]:
    """By pair and term: the mean over its own jobs, or else over those of its pool.

    Only jobs that renewed the part count: greasing it says nothing of what a new one costs.
    """
    rows = take(parts.rows, parts.rows["failure"] | parts.rows["planned"])
    rows = take(rows, np.isin(pools[rows["pair"]], pools[wanted]))
    stops = _priced_stops(ledger, _jobs(ledger, rows))
    pairs, stops["group"] = np.unique(np.append(stops["group"], wanted), return_inverse=True)
    stops["group"], at = np.split(stops["group"], [stops["failed"].size])
    sharing = np.unique(pools[pairs], return_inverse=True)[1]
    found: dict[int, dict[str, list[Source]]] = {pair: {} for pair in wanted}
    for term, picked in ("corrective_cost", stops["failed"]), ("preventive_cost", ~stops["failed"]):
        for origin, pool in (
            (Origin.FAMILY_HISTORY, sharing),
            (Origin.HISTORY, np.arange(pairs.size)),
        ):
            means = _means(_tallies(stops, picked, pool), term, "")[term].T[at].tolist()
            for pair, (value, count, lost, overlap, outlier, _) in zip(wanted, means, strict=True):
                if value > 0 and count >= _FEWEST_INVOICES:
                    found[pair][term] = [
                        Source(origin, value, int(count), lost, True, overlap, outlier)
                    ]
    return found


def _jobs(ledger: Ledger, rows: Table) -> Table:
    """These rows as `_priced_stops` reads them, with a stop for each pair that it touched."""
    rows = take(rows, np.lexsort([rows["line"], rows["failure"], rows["pair"]]))
    table = {name: ledger.rows[name].to_numpy()[rows["line"]] for name in _READ}
    changes = [np.diff(column, prepend=-1) for column in (rows["pair"], table["stop"])]
    itemised = either(table["labour_cost"], 0) + either(table["parts_cost"], 0)
    return table | {
        **dict.fromkeys(("overhaul", "preventive", "of_a_part"), rows["planned"]),
        "group": rows["pair"],
        "stop": np.any(changes, axis=0).cumsum() - 1,
        "unexplained": np.round(table["total_cost"] - itemised, 2),
    }
