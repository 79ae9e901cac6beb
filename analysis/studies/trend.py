"""Which machines fail faster or slower with time, and the power-law model of each."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from analysis.stats.laws import Weibull
from analysis.stats.lives import Flags, Floats, Ints
from analysis.stats.repairable.power_law import PowerLaw, fit_power_law
from analysis.stats.repairable.recurrences import Recurrences
from analysis.stats.repairable.trend import TrendTest, trend_test
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger
from fmdsite.display import number

# A list counts as sorted if no more than this share of its steps go the other way.
_STRAY_STEPS = 0.1
# The log-likelihood by which the data must speak against a renewal that the plant declares.
_OVERRULED = 2.0


@dataclass(frozen=True)
class FleetTrend:
    """Entry i is the machine on line i of the ledger. Ages are hours of up time.

    `history` counts from the window's start, and is empty for a machine that is not `ordered`.
    `power_law` is fitted to `cycles`: the same failures, with the age set back to zero at each
    renewal, unless the machine's failures carry on as if its renewals had not happened.
    """

    ordered: Flags
    history: Recurrences
    test: TrendTest
    cycles: Recurrences
    power_law: PowerLaw
    age: Floats  # in the power law, at the end of the window

    @property
    def direction(self) -> Ints:
        """1 where failures come faster, -1 slower; 0 with no trend, or none that can be tested."""
        return self.test.direction

    @property
    def laws(self) -> Weibull:
        """The power law's H(t) = (t/η)^β, as one law with an array for each parameter."""
        return Weibull(self.power_law.beta, self.power_law.eta)


def fleet_trend(ledger: Ledger, level: float = 0.9) -> FleetTrend:
    """For one machine, pass its own `machine.ledger` and read entry 0."""
    if (FleetTrend, level) not in ledger.memo:
        ledger.memo[FleetTrend, level] = _fleet_trend(ledger, level)
    return ledger.memo[FleetTrend, level]


def _fleet_trend(ledger: Ledger, level: float) -> FleetTrend:
    ordered = _in_time_order(ledger)
    lives = ledger.life_table.assign(group=ledger.groups_of(ledger.life_table))
    lives = lives[ordered[lives["group"]]].sort_values("group", kind="stable")
    renews = lives["row"].isin(ledger.stops.loc[ledger.stops["renewed"], "row"])
    history = _recurrences(lives, ordered.size)
    if_renewed = fit_power_law(_cycles(lives, renews, ordered.size))
    gain = fit_power_law(history).log_likelihood - if_renewed.log_likelihood
    renews &= ~(gain > _OVERRULED)[lives["group"]]
    cycles = _cycles(lives, renews, ordered.size)
    renewed_at = lives["age"][renews].groupby(lives["group"]).max()
    age = history.end - renewed_at.reindex(range(ordered.size), fill_value=0).to_numpy()
    power_law = fit_power_law(cycles, level)
    return FleetTrend(ordered, history, trend_test(history), cycles, power_law, age)


def trend_findings(ledger: Ledger, trend: FleetTrend | None = None) -> dict[int, list[Finding]]:
    """The `trend` finding by machine id; a machine with no trend has an empty list."""
    trend = trend or fleet_trend(ledger)
    found = zip(ledger.machines.index, trend.direction, trend.test.p_value, strict=True)
    return {machine: [_finding(way, p)] if way else [] for machine, way, p in found}


def p_text(p_value: float) -> str:
    return f"p < {number(0.001)}" if p_value < 0.001 else f"p = {number(p_value, 2)}"


def _finding(direction: int, p_value: float) -> Finding:
    if direction > 0:
        message = _("Failures are coming faster (%(p)s), so one life law does not describe them.")
        remedy = _(
            "The MTBF over the whole period flatters the machine as it is now. Look for what "
            "changed, consider an overhaul, or study a recent period alone."
        )
    else:
        message = _("Failures are coming slower (%(p)s), so one life law does not describe them.")
        remedy = _(
            "The MTBF over the whole period understates the machine as it is now. Check that "
            "failures are still logged, then study the period since the improvement."
        )
    return Finding("trend", message % {"p": p_text(p_value)}, remedy)


def _in_time_order(ledger: Ledger) -> Flags:
    """Also false for a list that is sorted but for a slip, or has its suspensions set apart."""
    listed = ledger.life_table[ledger.life_table["end"].isna()]

    def count(which: pd.Series) -> pd.Series:
        return which.groupby(listed["machine"]).sum().reindex(ledger.machines.index, fill_value=0)

    step = listed[listed["failed"]].groupby("machine")["time"].diff()
    up, down = count(step > 0), count(step < 0)
    is_sorted = (up + down > 0) & (np.minimum(up, down) <= _STRAY_STEPS * (up + down))
    turns = count(listed["failed"].astype(int).groupby(listed["machine"]).diff().abs())
    set_apart = (turns == 1) & (count(~listed["failed"]) > 1)
    return (ledger.machines["ordered"] & ~is_sorted & ~set_apart).to_numpy(dtype=bool)


def _recurrences(lives: pd.DataFrame, machines: int) -> Recurrences:
    """From lives that have a `group`, and the `age` at which they ended."""
    end = lives.groupby("group")["age"].max().reindex(range(machines), fill_value=0)
    failed = lives[lives["failed"]]
    return Recurrences.of(failed["age"], end, machine=failed["group"])


def _cycles(lives: pd.DataFrame, renews: pd.Series, machines: int) -> Recurrences:
    """Each stretch between two renewals as a machine of its own, in the real machine's group."""
    starts = renews.shift(fill_value=False) | ~lives["group"].duplicated()
    cycle = starts.cumsum() - 1
    cut = lives.assign(group=cycle, age=lives["time"].groupby(cycle).cumsum())
    cycles = _recurrences(cut, int(starts.sum()))
    return replace(cycles, group=lives.loc[starts, "group"].to_numpy(), groups=machines)
