"""The proposals that are sure enough to be used. No database."""

from collections.abc import Callable

import pandas as pd

from equipment._proposals.labels import PROPOSED

Progress = Callable[[float], None]
GIVEN = ["description", "component", "mode", "cause", "kind", "machine"]
_CONFIDENCE = {"component": "confidence", "mode": "mode_confidence"}


def sure_proposals(rows: pd.DataFrame, progress: Progress | None = None) -> pd.DataFrame:
    """Each row's `work_done`, and a `component` and a `mode` where it has none."""
    from equipment.tagging import SURE_ENOUGH, propose  # its libraries are slow to import

    found = propose(rows[GIVEN], progress=progress)
    sure = found[["work_done"]].copy()
    for field in PROPOSED:
        wanted = (rows[field] == "") & (found[_CONFIDENCE[field]] >= SURE_ENOUGH)
        sure[field] = found[field].where(wanted, "")
    return sure.astype("str")


def filled(rows: pd.DataFrame) -> pd.DataFrame:
    """`History.rows`, with the proposals in the blanks."""
    written = rows["description"] != ""
    if not written.any():
        return rows
    sure = sure_proposals(rows[written]).reindex(rows.index, fill_value="")
    columns = {"work_done": sure["work_done"]}
    for field in PROPOSED:
        proposed = sure[field] != ""
        columns[field] = rows[field].mask(proposed, sure[field])
        columns[f"{field}_proposed"] = proposed | rows[f"{field}_proposed"]
    return rows.assign(**columns)
