"""What a job does to the part that it names: renew it, or leave it in place."""

import numpy as np
import pandas as pd

from analysis.stats.lives import Flags, Ints
from analysis.studies.ledger.groups import Groups, ratio
from equipment.calendars import CONTINUOUS
from equipment.kinds import RENEWING_BY_DEFAULT, Kind

_LIGHT_WORK = ("adjusted", "cleaned", "inspected", "lubricated")
# A call this soon after a failure, both in hours and as a share of the part's mean time between
# failures, is a second visit for that failure.
SECOND_VISIT_HOURS, SECOND_VISIT_SHARE = 72.0, 0.1


def told_by_text(rows: pd.DataFrame) -> Flags:
    """The rows whose text gave their part, or what was done to it."""
    return ((rows["work_done"] != "") | rows["component_proposed"]).to_numpy()


def renews_its_part(rows: pd.DataFrame, by_kind: Flags, corrective: Flags) -> Flags:
    """The planned jobs that do. Their kind decides, unless their text says what was done.

    A job recorded as a replacement or an overhaul is one, whatever its text seems to say.
    """
    work = rows["work_done"]
    recorded = rows["kind"].isin(RENEWING_BY_DEFAULT).to_numpy() | rows["suspended"].to_numpy()
    light = work.isin(_LIGHT_WORK).to_numpy() & ~recorded
    return ~corrective & ((by_kind & ~light) | (work == "replaced").to_numpy())


def renews_every_part(rows: pd.DataFrame, by_kind: Flags) -> Flags:
    """Of the rows that name no part. "Replace P3" renewed something, but not all the machine."""
    whole = (rows["work_done"] == "") | rows["kind"].isin([Kind.OVERHAUL.value]) | rows["suspended"]
    return by_kind & whole.to_numpy()


def leaves_in_place(rows: pd.DataFrame, corrective: Flags, part: Ints) -> Flags:
    """The calls that end no life: adjustments and the like, and second visits for one failure.

    `part` numbers each row's machine and part. Where no text tells what happened to a part, a
    second visit cannot be told from an early failure, and every call ends a life.
    """
    light = corrective & rows["work_done"].isin(_LIGHT_WORK).to_numpy()
    told = Groups.numbered(part).any(told_by_text(rows))[part]
    hours = CONTINUOUS.to_hours(rows["start"].to_numpy())
    lines = np.flatnonzero(corrective & ~light & told & ~np.isnan(hours))
    lines = lines[np.lexsort([hours[lines], part[lines]])]
    parts = Groups.numbered(part[lines])
    gap = hours[lines] - parts.previous(hours[lines])
    usual = ratio(parts.sum(gap), parts.count() - 1)[parts.of]
    second = np.zeros(part.size, dtype=bool)
    second[lines] = gap <= np.minimum(SECOND_VISIT_HOURS, SECOND_VISIT_SHARE * usual)
    return light | second
