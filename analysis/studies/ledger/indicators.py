"""MTBF, MTTR and availability, from sums that add up over machines."""

import numpy as np

from analysis.stats.lives import Flags, Floats
from analysis.studies.ledger.clocks import GIVEN, METER, WORKING
from analysis.studies.ledger.groups import Groups, Table, either, ratio, take
from equipment.calendars import CONTINUOUS, HOURS_A_YEAR
from equipment.history import History

TTR, DOWNTIME = "ttr", "downtime"
_ROUNDING = 0.005
SUMS = (
    *("interventions", "failures", "ended", "up", "down", "repairs", "repair_time", "outages"),
    *("failure_downtime", "failure_cost", "downtime", "cost", "lost_to_failures", "stood_still"),
)


def with_repairs(stops: Table) -> Table:
    """Add each failure's `repair` time: its TTR if its machine records any, else its downtime."""
    machines = Groups.numbered(stops["group"])
    by_ttr = machines.any(stops["inside"] & ~np.isnan(stops["ttr"]))[machines.of]
    return stops | {"repair": np.where(by_ttr, stops["ttr"], stops["downtime"])}


def sums_of(
    rows: Table, stretches: Table, lives: Table, size: int, carried: Table | None = None
) -> Table:
    """What the indicators are made of; NaN for a machine never observed.

    `rows` are `inside`; the `carried` ones began earlier, and add only their downtime.
    `failure_downtime` is that of the window's failures, whole; `lost_to_failures` lies in it.
    """
    losses = {
        name: np.concatenate([table[name] for table in (rows, carried) if table])
        for name in ("group", "lost", "count", "failure")
    }
    by_loss, lost = Groups(losses["group"], size), losses["lost"] * losses["count"]
    failed = take(stretches, stretches["failed"] & stretches["inside"])
    by_row, by_line, by_failure, by_life = (
        Groups(table["group"], size) for table in (rows, stretches, failed, lives)
    )
    count, timed = failed["count"], by_line.any(~np.isnan(stretches["length"]))
    down = by_line.count(stretches["down"])
    # A list of repair times, or a history of one stop, has no up time either: that is unknown.
    throughout = ~stretches["given"] & stretches["cut"]
    ran = (lives["time"] > 0) | lives.get("was_running", False)
    sums = {
        "interventions": by_row.count(rows["count"]),
        "failures": by_failure.count(count),
        "ended": by_life.count(lives["count"] * (lives["failed"] & ran)),
        "up": by_line.count(stretches["up"] * stretches["count"]),
        "down": np.where(timed | ~by_line.any(stretches["inside"]), down, np.nan),
        "stood_still": np.where(by_line.any(throughout), down, 0),
        "repairs": by_failure.count(count * ~np.isnan(failed["repair"])),
        "repair_time": by_failure.sum(count * failed["repair"]),
        "outages": by_failure.count(count * ~np.isnan(failed["downtime"])),
        "failure_downtime": by_failure.sum(count * failed["downtime"]),
        "failure_cost": by_failure.sum(failed["cost"]),
        "downtime": by_loss.sum(lost),
        "lost_to_failures": by_loss.sum(np.where(losses["failure"], lost, np.nan)),
        "cost": by_row.sum(rows["cost"]),
    }
    observed = by_line.count() > 0
    sources = [by_failure.any(~np.isnan(failed[name])) for name in (TTR, DOWNTIME)]
    return {name: np.where(observed, values, np.nan) for name, values in sums.items()} | {
        "repair_source": np.select(sources, [TTR, DOWNTIME], "")
    }


def with_ratios(sums: Table) -> Table:
    """Add the indicators. Each is NaN where the record cannot give it."""
    up = np.where(sums["up"] > 0, sums["up"], np.nan)
    mtbf = ratio(up, sums["ended"])
    mttr = ratio(sums["repair_time"], sums["repairs"])
    mdt = ratio(sums["failure_downtime"], sums["outages"])
    intrinsic, mean = ratio(mtbf, mtbf + mttr), ratio(mtbf, mtbf + mdt)
    # A failure of unknown duration is taken to last as long as the others, as in the MTTR.
    untimed = np.nan_to_num((sums.get("failures", sums["outages"]) - sums["outages"]) * mdt)
    operational = ratio(up, up + sums["down"] + untimed)
    shares = {
        "availability": intrinsic,
        "mean_availability": _at_most(intrinsic, mean),
        "operational_availability": _at_most(np.fmin(intrinsic, mean), operational),
    }
    never_up = (sums["up"] == 0) & (sums.get("stood_still", 0) > 0)
    shares = {name: np.where(never_up, 0.0, share) for name, share in shares.items()}
    return sums | {"mtbf": mtbf, "mttr": mttr, "mdt": mdt} | shares


def _at_most(ceiling: Floats, share: Floats) -> Floats:
    """Counting more stops cannot raise an availability. NaN where it would, beyond rounding.

    That takes repairs that overlap, outlast the window, or are longer than their own downtime.
    """
    rounded = np.where(share > ceiling, ceiling, share)
    return np.where(share > ceiling + _ROUNDING, np.nan, rounded)


def in_time_order(stretches: Table, size: int) -> Flags:
    """For each machine, whether its lives can be taken as successive: dated, or a list unsorted."""
    stops = take(stretches, ~stretches["open"])
    machines = Groups(stops["group"], size)
    step = stops["tbf"] - machines.previous(stops["tbf"])
    shuffled = machines.any(step > 0) & machines.any(step < 0)
    grouped = machines.any((stops["count"] > 1) | ~np.isnan(stops["lower"]))
    grouped |= machines.any(~np.isnan(stops["entry"]))
    dated = ~machines.any(np.isnat(stops["start"]))
    return dated | (shuffled & ~grouped)


def hours_a_day(history: History, machines: Table, stretches: Table) -> Floats:
    """How far each machine's clock advances in a calendar day, on average."""
    clock, planned = machines["clock"], 24 * history.calendar.hours_per_year / HOURS_A_YEAR
    dated = take(stretches, stretches["inside"] & ~np.isnat(stretches["start"]))
    by_machine = Groups(dated["group"], clock.size)
    run, elapsed = (
        by_machine.max(hours) + by_machine.max(-hours)
        for hours in (dated["age"], CONTINUOUS.to_hours(dated["start"]))
    )
    metered = ratio(machines["up"], machines["high"] - machines["low"])
    share = np.select([clock == GIVEN, clock == METER], [ratio(run, elapsed), metered], np.nan)
    # Lives given in days are calendar days, whatever the plant's working hours.
    in_days = history.machines["unit"].to_numpy() == "d"
    usual = np.where((clock == WORKING) | ((clock == GIVEN) & ~in_days), planned, 24.0)
    return np.minimum(either(np.where(share > 0, 24 * share, np.nan), usual), 24)
