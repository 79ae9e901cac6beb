"""The proposals that are sure enough to be used. No database."""

from collections.abc import Callable

import pandas as pd

from equipment._proposals.labels import PROPOSED

Progress = Callable[[float], None]
GIVEN = ["description", "component", "mode", "cause", "kind", "machine"]
_CONFIDENCE = {"component": "confidence", "mode": "mode_confidence"}


def sure_proposals(rows: pd.DataFrame, progress: Progress | None = None) -> pd.DataFrame:
    """Each row's `work_done`, and a `component` and a `mode` where it has none."""
    written = rows.loc[rows["description"] != "", GIVEN]
    if written.empty:
        return pd.DataFrame("", rows.index, ["work_done", *PROPOSED], dtype="str")
    from equipment.tagging import SURE_ENOUGH, propose  # its libraries are slow to import

    found = propose(written, progress=progress)
    sure = found[["work_done"]].copy()
    for field in PROPOSED:
        wanted = (written[field] == "") & (found[_CONFIDENCE[field]] >= SURE_ENOUGH)
        sure[field] = found[field].where(wanted, "")
    return sure.astype("str").reindex(rows.index, fill_value="")


def filled(rows: pd.DataFrame) -> pd.DataFrame:
    """`History.rows`, with the proposals in the blanks."""
    if (rows["description"] == "").all():
        return rows
    sure = sure_proposals(rows)
    columns = {"work_done": sure["work_done"]}
    for field in PROPOSED:
        proposed = sure[field] != ""
        columns[field] = rows[field].mask(proposed, sure[field])
        columns[f"{field}_proposed"] = proposed | rows[f"{field}_proposed"]
    return rows.assign(**columns)
