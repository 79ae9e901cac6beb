"""What the checks of a machine's record share."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from analysis.studies._record_facts import machine_facts, stop_facts, unlogged
from analysis.studies.counts import long_orders
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger, Period
from analysis.studies.ledger.groups import Groups
from equipment.history import History

Found = Iterator[tuple[int, Finding]]


@dataclass(frozen=True)
class Checked:
    """What most checks read, which a ledger and an excerpt of a book can both give.

    `machines` is `Ledger.machines` with the facts of `_record_facts`, summed by machine.
    With `only_warnings`, a check need not word what is a mere note.
    """

    history: History
    period: Period
    machines: pd.DataFrame
    long_orders: pd.DataFrame
    only_warnings: bool = False

    @classmethod
    def of(cls, ledger: Ledger) -> "Checked":
        by_machine = Groups(ledger.groups_of(ledger.stops), len(ledger.machines))
        counts = {name: by_machine.count(flags) for name, flags in stop_facts(ledger).items()}
        machines = ledger.machines.assign(**counts, **machine_facts(ledger))
        machines["unlogged"] = unlogged(ledger)
        return cls(ledger.history, ledger.period, machines, long_orders(ledger))

    def where(self, which: pd.Series, warning: pd.Series) -> Iterator[Any]:
        """As `machines_where`, with a column `warning`."""
        if self.only_warnings:
            which = which & warning
        return machines_where(self, which, warning=warning)


def machines_where(
    ledger: Ledger | Checked, which: pd.Series, **columns: pd.Series
) -> Iterator[Any]:
    """The lines of `ledger.machines` that `which` marks, with these columns added."""
    if not which.any():
        return iter(())
    return ledger.machines.assign(**columns).loc[which.index[which]].itertuples()
