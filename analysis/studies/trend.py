"""Which machines fail faster or slower with time, how far to believe it, and their power laws."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from django.utils.translation import gettext as _

from analysis.stats.laws import Weibull
from analysis.stats.lives import Flags, Floats, Ints
from analysis.stats.repairable.credence import USUAL_SHARE, credence, learnt_share
from analysis.stats.repairable.power_law import PowerLaw, fit_power_law, strays_from_power_law
from analysis.stats.repairable.recurrences import Recurrences
from analysis.stats.repairable.trend import TrendTest, trend_test
from analysis.studies._logging_change import LoggingChange, logging_change
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger, Period
from analysis.studies.ledger._around import around, over_plant
from analysis.studies.ledger.groups import Groups, ratio
from analysis.studies.repairable.successions import (
    _since_first_record,
    _within_spells,
    cycles_of,
    failures_by_age,
    in_time_order,
)
from equipment.models import Plant
from fmdsite.display import number, percent

# Under this chance of being real a trend is set aside, and from that one it is stated as a fact.
CREDIBLE, CONVINCING = 0.5, 0.9
# From this chance on, a trend that is set aside is still worth a warning.
_NOTABLE = 0.2
_RECENT_SHARE = 0.25
_FEWEST_DAYS = 5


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
    tested: Recurrences | None = None  # `history` from each machine's first record

    @property
    def direction(self) -> Ints:
        """What the test flags: 1 for faster, -1 for slower. `trend_belief` weeds out the flukes."""
        return self.test.direction

    @property
    def laws(self) -> Weibull:
        """The power law's H(t) = (t/η)^β, as one law with an array for each parameter."""
        return Weibull(self.power_law.beta, self.power_law.eta)

    @cached_property
    def seen_rate(self) -> Floats:
        """The failures an hour counted in the last quarter of the oldest age, or in all if more."""
        cycles = self.cycles
        oldest = Groups(cycles.group, cycles.groups).max(cycles.end)
        group, rates = cycles.group[cycles.machine], []
        for share in (_RECENT_SHARE, 1):
            since = (1 - share) * oldest
            late = Groups(group, cycles.groups).count(cycles.age > since[group])
            watched = np.maximum(cycles.end - since[cycles.group], 0)
            rates.append(ratio(late, Groups(cycles.group, cycles.groups).count(watched)))
        return np.fmax(*rates)

    @cached_property
    def strays(self) -> Flags:
        """Where the power law follows the failures poorly."""
        return strays_from_power_law(self.cycles)


@dataclass(frozen=True)
class Belief:
    """For each line of a ledger, the chance that its flagged trend is real; 0 if it has none.

    Where the plant's recording went through a `change`, some trends show only `across` it.
    """

    flagged: Ints
    credence: Floats
    change: LoggingChange | None = None
    across: Flags | None = None

    def change_behind(self, line: int) -> LoggingChange | None:
        if self.across is not None and self.across[line]:
            return self.change
        return None

    @cached_property
    def direction(self) -> Ints:
        """1 where failures are taken to come faster, -1 slower, and 0 elsewhere."""
        return np.where(self.credence >= CREDIBLE, self.flagged, 0)


def fleet_trend(ledger: Ledger, level: float = 0.9) -> FleetTrend:
    """For one machine, pass its own `machine.ledger` and read entry 0."""
    if (FleetTrend, level) not in ledger.memo:
        ledger.memo[FleetTrend, level] = _fleet_trend(ledger, level)
    return ledger.memo[FleetTrend, level]


def _fleet_trend(ledger: Ledger, level: float) -> FleetTrend:
    ordered = in_time_order(ledger)
    history = failures_by_age(ledger, ordered)
    cycles, age = cycles_of(ledger, ordered, history)
    power_law, tested = fit_power_law(cycles, level), _since_first_record(ledger, history)
    return FleetTrend(ordered, history, trend_test(tested), cycles, power_law, age, tested)


def worsening_share(whole: Ledger) -> float:
    """The share of the machines that really get worse, from the ledger of a whole plant or file."""
    test = _steady_test(whole, around(whole, logging_change))
    return learnt_share(test, fleet_trend(whole).history.failures)


def _steady_test(ledger: Ledger, change: LoggingChange | None) -> TrendTest:
    """The test within the spells of steady recording, which is the plain one with no change."""
    trend = fleet_trend(ledger)
    if change is None:
        return trend.test
    return trend_test(_within_spells(ledger, trend.history, change.spells))


def plant_worsening_share(plant: Plant, period: Period) -> float:
    """For a study that has loaded only a part of the plant."""
    return over_plant(plant, period, worsening_share)


def trend_belief(ledger: Ledger, wanted: Ints | None = None) -> Belief:
    """The same for a machine whatever part of its plant the ledger holds.

    Only the `wanted` lines are judged: the rest of the plant is read if one seems to change.
    """
    trend = fleet_trend(ledger)
    flagged = trend.direction
    if wanted is not None:
        flagged = flagged * np.isin(np.arange(flagged.size), wanted)
    share = around(ledger, worsening_share) if (flagged > 0).any() else USUAL_SHARE
    change = around(ledger, logging_change) if flagged.any() else None
    test = _steady_test(ledger, change)
    chance = credence(test, trend.history.failures, share)
    across = (flagged != 0) & (test.direction != flagged)
    # Failures that crowd into a few days, or so near the end that no power law fits, are one event.
    one_event = _on_few_days(ledger, flagged != 0) | np.isnan(trend.power_law.beta)
    believed = (flagged != 0) & ~one_event & ~across
    return Belief(flagged, np.where(believed, chance, 0), change, across)


def _on_few_days(ledger: Ledger, asked: Flags) -> Flags:
    if not asked.any():
        return asked
    stops = ledger.stops
    stops = stops.loc[stops["failed"] & asked[ledger.groups_of(stops)], ["machine", "start"]]
    days = stops["start"].dt.normalize().groupby(stops["machine"]).nunique()
    return ledger.machines.index.isin(days.index[days.between(1, _FEWEST_DAYS - 1)])


def trend_findings(ledger: Ledger) -> dict[int, list[Finding]]:
    """By machine id: `trend`, `unlikely_trend` for a likely fluke, `recording_changed`, or none."""
    belief, p_value = trend_belief(ledger), fleet_trend(ledger).test.p_value
    found: list[list[Finding]] = [[] for _line in range(p_value.size)]
    for line in np.flatnonzero(belief.flagged).tolist():
        if change := belief.change_behind(line):
            found[line] = [change.finding]
        else:
            found[line] = [_finding(belief.flagged[line], p_value[line], belief.credence[line])]
    return dict(zip(ledger.machines.index, found, strict=True))


def p_text(p_value: float) -> str:
    return f"p < {number(0.001)}" if p_value < 0.001 else f"p = {number(p_value, 2)}"


def credence_text(chance: float) -> str:
    """For a trend that is not convincing, to the nearest tenth."""
    if chance <= 0.05:
        sentence, chance = _("The chance that this trend is real is under %(chance)s."), 0.05
    else:
        sentence = _("The chance that this trend is real is roughly %(chance)s.")
        chance = round(chance, 1)
    return sentence % {"chance": percent(chance, 0)}


def _finding(direction: int, p_value: float, chance: float) -> Finding:
    if direction > 0:
        sure = _(
            "Failures are coming faster (%(p)s), so one MTBF or one law does not describe the "
            "whole period."
        )
        unsure = _("Failures seem to come faster (%(p)s).")
        remedy = _(
            "The MTBF over the whole period flatters the machine as it is now. Read its latest "
            "failures to find out what changed, or study a recent period alone."
        )
    else:
        sure = _(
            "Failures are coming slower (%(p)s), so one MTBF or one law does not describe the "
            "whole period."
        )
        unsure = _("Failures seem to come slower (%(p)s).")
        remedy = _(
            "The MTBF over the whole period understates the machine as it is now. Check that "
            "failures are still logged, then study the period since the improvement."
        )
    values = {"p": p_text(p_value)}
    if chance >= CONVINCING:
        return Finding("trend", sure % values, remedy)
    message = f"{unsure % values} {credence_text(chance)}"
    if chance >= CREDIBLE:
        return Finding("trend", message, remedy)
    remedy = _(
        "It is more likely chance, so the machine is taken as steady. Look for a physical cause, "
        "and come back after its next failures."
    )
    notable = bool(chance >= _NOTABLE)
    return Finding("trend" if notable else "unlikely_trend", message, remedy, warning=notable)
