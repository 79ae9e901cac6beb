"""When each machine's downtime was lost, so that it can be shared between periods."""

import numpy as np
import pandas as pd

from analysis.stats.lives import Ints
from analysis.studies.ledger.clocks import GIVEN
from analysis.studies.ledger.groups import Groups, Table, take
from analysis.studies.ledger.results import Ledger
from analysis.studies.ledger.stops import _stands_apart


def spans_of_losses(ledger: Ledger, rows: pd.DataFrame) -> Table:
    """The hours `lost` evenly from `since` to `until`, each with its `row`: a place in `rows`.

    A failure loses its last hours. Planned jobs that overlap other work lose together the time
    that no failure covers, which may be in several pieces.
    """
    lost, group = rows["lost"].to_numpy(), ledger.groups_of(rows)
    spans = {
        "row": np.arange(len(rows)),
        "since": rows["lost_since"].to_numpy(),
        "until": rows["lost_until"].to_numpy(),
        "lost": lost * rows["count"].to_numpy(),
    }
    failure, given = rows["failure"].to_numpy(), (ledger.machines["clock"] == GIVEN).to_numpy()
    overlapped = ~failure & ~given[group] & (lost < rows["recorded"].to_numpy())
    if not overlapped.any():
        return spans
    begin = np.fmax(rows["begin"].to_numpy(), ledger.machines["low"].to_numpy()[group])
    near = np.flatnonzero(np.isin(group, group[overlapped]) & (spans["until"] > begin))
    near = near[np.lexsort([begin[near], group[near]])]
    work = {"group": group, "begin": begin, "finish": spans["until"], "failure": failure}
    work = take(work | {"row": spans["row"], "lost": spans["lost"]}, near)
    alone = _stands_apart(work | {"given": np.zeros(near.size, bool), "tbf": np.zeros(near.size)})
    work["run"] = alone.cumsum() - 1
    work = take(work, np.isin(work["run"], work["run"][overlapped[near]]))
    pieces, replaced = _planned_pieces(work)
    spans["lost"][replaced] = 0
    return {name: np.append(spans[name], pieces[name]) for name in spans}


def _planned_pieces(work: Table) -> tuple[Table, Ints]:
    """Of each `run` of work with no break; and the rows whose losses these pieces hold."""
    planned = ~work["failure"] & ~np.isnan(work["lost"])
    moment, run = np.append(work["begin"], work["finish"]), np.tile(work["run"], 2)
    order = np.lexsort([moment, run])
    moment, run = moment[order], run[order]
    jobs, failures = (
        np.append(1 * which, -1 * which)[order].cumsum()[:-1]
        for which in (planned, work["failure"])
    )
    at = np.flatnonzero((jobs > 0) & (failures == 0) & (np.diff(moment) > 0))
    run, hours, runs = run[at], moment[at + 1] - moment[at], work["run"].max(initial=-1) + 1
    free, own = Groups(run, runs).count(hours), take(work, planned)
    lost = Groups(own["run"], runs).count(own["lost"])
    pieces = {
        "row": own["row"][np.searchsorted(own["run"], run)],
        "since": moment[at],
        "until": moment[at + 1],
        "lost": lost[run] * hours / free[run],
    }
    return pieces, own["row"][free[own["run"]] > 0]
