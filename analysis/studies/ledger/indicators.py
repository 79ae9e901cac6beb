"""MTBF, MTTR and availability, from sums that add up over machines."""

import numpy as np
import pandas as pd

TTR, DOWNTIME = "ttr", "downtime"


def with_repairs(stops: pd.DataFrame) -> pd.DataFrame:
    """Add each failure's `repair` time: its TTR if its machine records any, else its downtime."""
    has_ttr = stops["machine"].isin(stops.loc[stops["inside"] & stops["ttr"].notna(), "machine"])
    return stops.assign(
        repair=stops["ttr"].where(has_ttr, stops["downtime"]),
        repair_source=np.where(has_ttr, TTR, DOWNTIME),
    )


def sums_of(rows: pd.DataFrame, stretches: pd.DataFrame, lives: pd.DataFrame) -> pd.DataFrame:
    """What each observed machine's indicators are made of. `rows` are those inside the window."""
    failed = stretches[stretches["failed"] & stretches["inside"]]
    ended = lives[lives["failed"] & (lives["time"] > 0)]
    timed = stretches["length"].notna().groupby(stretches["machine"]).any()

    def total(table: pd.DataFrame, values: pd.Series, blank: float = 0.0) -> pd.Series:
        summed = values.groupby(table["machine"]).sum(min_count=1)
        return summed.reindex(timed.index).fillna(blank)

    never_stopped = total(stretches, stretches["inside"]) == 0
    return pd.DataFrame(
        {
            "interventions": total(rows, rows["count"]),
            "failures": total(failed, failed["count"]),
            "ended": total(ended, ended["count"]),
            "up": total(stretches, stretches["up"] * stretches["count"]),
            "down": total(stretches, stretches["down"]).where(timed | never_stopped),
            "repairs": total(failed, failed["repair"].notna() * failed["count"]),
            "repair_time": total(failed, failed["repair"] * failed["count"], np.nan),
            "outages": total(failed, failed["downtime"].notna() * failed["count"]),
            "failure_downtime": total(failed, failed["downtime"] * failed["count"], np.nan),
            "failure_cost": total(failed, failed["cost"], np.nan),
            "downtime": total(rows, rows["lost"] * rows["count"], np.nan),
            "cost": total(rows, rows["cost"], np.nan),
        }
    )


SUMS = (
    *("interventions", "failures", "ended", "up", "down", "repairs", "repair_time", "outages"),
    *("failure_downtime", "failure_cost", "downtime", "cost"),
)


def with_ratios(sums: pd.DataFrame) -> pd.DataFrame:
    """Add the indicators. Each is NaN where the record cannot give it."""

    def ratio(above: pd.Series, below: pd.Series) -> pd.Series:
        return above / below.where(below > 0)

    up = sums["up"].where(sums["up"] > 0)
    mtbf = ratio(up, sums["ended"])
    mttr = ratio(sums["repair_time"], sums["repairs"])
    mdt = ratio(sums["failure_downtime"], sums["outages"])
    return sums.assign(
        mtbf=mtbf,
        mttr=mttr,
        mdt=mdt,
        availability=ratio(mtbf, mtbf + mttr),
        mean_availability=ratio(mtbf, mtbf + mdt),
        operational_availability=ratio(up, up + sums["down"]),
    )


def in_time_order(stretches: pd.DataFrame) -> pd.Series:
    """For each machine, whether its lives can be taken as successive: dated, or a list unsorted."""
    stops = stretches[~stretches["open"]]
    machine, step = stops["machine"], stops.groupby("machine")["tbf"].diff()
    shuffled = (step > 0).groupby(machine).any() & (step < 0).groupby(machine).any()
    grouped = ((stops["count"] > 1) | stops["lower"].notna()).groupby(machine).any()
    return stops["start"].notna().groupby(machine).all() | (shuffled & ~grouped)
