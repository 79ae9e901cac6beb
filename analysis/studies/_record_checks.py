"""What the checks of a machine's record share."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger

Found = Iterator[tuple[int, Finding]]


def machines_where(ledger: Ledger, which: pd.Series, **columns: pd.Series) -> Iterator[Any]:
    """The lines of `ledger.machines` that `which` marks, with these columns added."""
    if not which.any():
        return iter(())
    return ledger.machines.assign(**columns).loc[which.index[which]].itertuples()
