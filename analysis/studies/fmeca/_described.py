"""The evidence again, with the components and modes that were read in the descriptions."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from analysis.studies._proposals import losses_of
from analysis.studies.fmeca.evidence import Evidence, _as_recorded, _by_machine
from analysis.studies.ledger import Ledger
from analysis.studies.ledger.selection import keys_of
from equipment.columns import label_key

# Texts name hundreds of parts. A row is for those of a machine's commonest modes that recur,
COMMONEST, FEWEST_FAILURES = 30, 3
LEAST_SHARE = 0.02  # and for any that has this share of its loss


class _Failure(NamedTuple):
    id: int
    description: str
    work_done: str
    read: bool  # it is filed under a proposal
    minor: bool
    split: bool  # it, or another failure of its recorded mode, is


def described_evidence(
    ledger: Ledger, machines: Collection[int], whole: Collection[int]
) -> dict[int, list[Evidence]] | None:
    """None if nothing was read. The rows whose ids are in `whole` stay as they were recorded."""
    rows = ledger.rows[ledger.rows["failure"] & ledger.rows["machine"].isin(machines)]
    is_read = (rows["component_proposed"] | rows["mode_proposed"]) & ~rows["id"].isin(whole)
    if not is_read.any():
        return None
    recorded = _as_recorded(rows)
    minor = is_read & (recorded["component"] == "") & _is_slight(rows)
    # A recorded cause says more than a part that is named once or twice, or a mode with no part.
    is_read &= ~((minor | (rows["component"] == "")) & (rows["cause"] != ""))
    labels = {name: rows[name].where(is_read, recorded[name]) for name in ("component", "mode")}
    by_cause = recorded["cause"].where(recorded["component"] + recorded["mode"] == "", "")
    first = [keys_of(each) for each in (recorded["component"], recorded["mode"], by_cause)]
    split = is_read.groupby([rows["machine"], *first]).transform("any")
    rows = rows.assign(**labels, read=is_read, minor=minor & is_read, split=split)
    columns = (rows[name].tolist() for name in _Failure._fields)
    by_id = {row.id: row for row in map(_Failure, *columns)}
    return {
        machine: [_noted(seen, [by_id[pk] for pk in seen.rows]) for seen in own]
        for machine, own in _by_machine(ledger, rows).items()
    }


def _is_slight(rows: pd.DataFrame) -> pd.Series:
    _measure, loss = losses_of(rows)
    keys = {name: keys_of(rows[name]) for name in ("component", "mode")}
    table = rows[["machine", "stop"]].assign(**keys, loss=loss)
    by = ["machine", *keys]
    modes = table.groupby(by).agg(failures=("stop", "nunique"), loss=("loss", "sum"))
    rank = modes["failures"].groupby("machine").rank(method="max", ascending=False)
    share = modes["loss"] / modes["loss"].groupby("machine").transform("sum")
    matters = ((modes["failures"] >= FEWEST_FAILURES) & (rank <= COMMONEST)) | (
        share >= LEAST_SHARE
    )
    return ~table.join(matters.rename("matters"), on=by)["matters"]


def _noted(seen: Evidence, rows: list[_Failure]) -> Evidence:
    if not any(row.split for row in rows):
        return seen
    unnamed = not (seen.component or seen.mode or seen.cause)
    seen = replace(
        seen,
        rest=not any(row.read for row in rows),
        minor=unnamed or all(row.minor for row in rows),
        replaced=sum(row.work_done == "replaced" for row in rows) > len(rows) / 2,
    )
    if seen.causes or unnamed:
        return seen
    spellings: dict[str, str] = {}
    texts = [row.description for row in rows if row.description]
    counts = Counter(spellings.setdefault(label_key(text), text) for text in texts)
    return replace(seen, causes=counts.most_common(), described=True)
