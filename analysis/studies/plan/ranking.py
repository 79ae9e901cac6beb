"""Each machine's advice and decision, ranked by what they save."""

import datetime
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from django.db.models import Q

from analysis.models.plan import Decision
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger, Machine, Period
from analysis.studies.life import fleet_lives
from analysis.studies.life.doubts import fleet_doubts
from analysis.studies.plan._usage import at_present_rate
from analysis.studies.plan.sharing import (
    at_fixed_dates,
    repriced,
    running_hours_a_day,
    setup_shares,
)
from analysis.studies.policy import (
    Recommendation,
    Yearly,
    recommend_fleet,
    recommend_machine,
    yearly_at_each,
)
from analysis.studies.policy.case import Case
from equipment._usage import is_untimed
from equipment.models import Plant

# The advice has moved once it differs by this share from what it was at the decision.
_MOVE = 0.1


@dataclass(frozen=True)
class Line:
    """One machine. Its `period` and `yearly` figures are the decided ones, or else the advised.

    `setup_share` is the part of a stop's set-up cost that it bears in an adopted grouping.
    `comparable` is false if the advice rests on other dates than the decision did.
    `known` holds what `found` gives at some periods.
    """

    id: int
    code: str
    name: str
    found: Recommendation
    decision: Decision | None = None
    setup_share: float = 1.0
    comparable: bool = True
    known: Mapping[float, Yearly] = field(default_factory=dict, compare=False, repr=False)

    @property
    def case(self) -> Case:
        return self.found.case

    @property
    def shared_days(self) -> float | None:
        return self.decision.shared_days if self.decision else None

    @property
    def period(self) -> float | None:
        if self.shared_days:
            return self.shared_days * running_hours_a_day(self.case)
        return self.decision.period if self.decision else self.found.period

    @property
    def days(self) -> float | None:
        if is_untimed(self.case.unit):
            return None
        return self.shared_days or (self.period and self.period / self.case.hours_a_day)

    @cached_property
    def yearly(self) -> Yearly | None:
        found = self.found
        if self.decision is None or found.run_to_failure is None:
            return found.advice
        if self.period is None:
            return found.without_job
        if run := self.decision.grouping:
            found = (self.shared_days and at_fixed_dates(found)) or found
            held = run.setup_cost * run.setup_included
            found = repriced(found, held, run.setup_cost * self.setup_share)
            return found.yearly_at(self.period)
        return found.advice if self.period == found.period else self._yearly_at(self.period)

    def _yearly_at(self, period: float) -> Yearly:
        return self.known.get(period) or self.found.yearly_at(period)

    @property
    def saving(self) -> float | None:
        return self.yearly.saving if self.yearly else None

    @cached_property
    def saving_on_today(self) -> float | None:
        """Against today's interval if it has one, else against running to failure.

        With no interval in the plan, today's job goes on: nothing is counted for dropping it.
        """
        if not (self.period and self.case.today and self.yearly and self.yearly.cost):
            return self.saving
        today = self._yearly_at(self.case.today).cost
        return today and min(today - self.yearly.cost, self.case.failures_cost)

    @property
    def moved(self) -> bool:
        """Whether the advice is no longer the one on which the decision was taken."""
        if self.decision is None or not self.comparable:
            return False
        then, now = self.decision.advised, self.found.period
        if self.decision.policy != self.advised_policy:
            # To have lost its costs is no news for a machine that had no interval.
            return bool(then or self.found.advice)
        return abs(math.log(now / then)) > math.log1p(_MOVE) if then and now else then != now

    @property
    def advised_policy(self) -> str:
        return self.case.policy if self.found.advice else ""


@dataclass(frozen=True)
class Plan:
    """`lines` have an advice, and come by falling saving. The `lacking` have none.

    `read_doubts` gives `doubts_on_lives` where they are kept already.
    """

    ledger: Ledger
    lines: list[Line]
    lacking: list[Line]
    read_doubts: Callable[[], dict[int, list[Finding]]] | None = None

    @property
    def currency(self) -> str:
        return self.ledger.history.currency

    @property
    def everything(self) -> list[Line]:
        return self.lines + self.lacking

    @property
    def jobs(self) -> list[Line]:
        return [line for line in self.everything if line.period]

    @cached_property
    def doubts_on_lives(self) -> dict[int, list[Finding]]:
        """By id, for the machines that have a job."""
        if self.read_doubts:
            return self.read_doubts()
        return doubts_on(self.ledger.only([line.id for line in self.jobs]))

    @cached_property
    def doubt_texts(self) -> dict[int, str]:
        """By id, those that `wording.doubt_text` has worded so far."""
        return {}

    @property
    def undecided(self) -> list[Line]:
        return [line for line in self.lines if line.decision is None]

    @cached_property
    def priced(self) -> list[Line]:
        return [line for line in self.lines if line.saving is not None]

    @property
    def saving(self) -> float | None:
        return self.total(line.saving for line in self.priced)

    @property
    def saving_on_today(self) -> float | None:
        return self.total(line.saving_on_today for line in self.priced)

    @property
    def cost(self) -> float | None:
        return self.total(line.yearly.cost for line in self.priced if line.yearly)

    @property
    def saving_range(self) -> tuple[float, float]:
        """With every machine at the low end of its own range, then at the high end.

        Machines of a family err together, so their errors are not taken to cancel out.
        """
        ends = [_ends(line.yearly) for line in self.priced if line.yearly]
        return sum(low for low, _ in ends), sum(high for _, high in ends)

    def total(self, amounts: Iterable[float | None]) -> float | None:
        return sum(amount or 0.0 for amount in amounts) if self.priced else None


def plan_of(ledger: Ledger, recommendations: Mapping[int, Recommendation] | None = None) -> Plan:
    """For the machines in service, or those of them that `recommendations` holds.

    A file's plan has no decisions.
    """
    found = recommend_fleet(ledger) if recommendations is None else recommendations
    machines = _in_service(ledger)
    machines = machines[machines.index.isin(found)]
    decided, comparable = _Decided(ledger.history.plant), ledger.period == Period()
    lines = [decided.line(row, found[row.Index], comparable) for row in machines.itertuples()]
    advised = _appraised([line for line in lines if line.found.advice])
    lacking = [line for line in lines if not line.found.advice]
    failures = machines["failures"].fillna(0).to_dict()

    def rank(line: Line) -> tuple[bool, float, bool, float, str]:
        saving, settled = line.saving, not _asks_for_action(line)
        return saving is None, -(saving or 0), settled, -failures[line.id], line.code

    return Plan(ledger, sorted(advised, key=rank), sorted(lacking, key=rank))


def _asks_for_action(line: Line) -> bool:
    return bool(line.period) or line.found.unsettled or line.case.shows_wear


def doubts_on(ledger: Ledger) -> dict[int, list[Finding]]:
    """By machine id, the warnings on its lives."""
    found = fleet_doubts(ledger, fleet_lives(ledger))
    return {machine: [one for one in own if one.warning] for machine, own in found.items()}


def _appraised(lines: list[Line]) -> list[Line]:
    """With the figures of today's and of the decided intervals, worked out all at once."""
    asked = [
        (line, period)
        for line in lines
        for period in (line.case.today, line.period != line.found.period and line.period)
        if period
    ]
    figures = yearly_at_each([(line.found, period) for line, period in asked])
    known: dict[int, dict[float, Yearly]] = defaultdict(dict)
    for (line, period), yearly in zip(asked, figures, strict=True):
        known[line.id][period] = yearly
    return [replace(line, known=known[line.id]) if line.id in known else line for line in lines]


def line_of(machine: Machine) -> Line:
    """One machine's line, as it stands in its plant's plan."""
    decided = _Decided(machine.ledger.history.plant, machine.id)
    return decided.line(machine.figures, recommend_machine(machine), True)


class _Decided:
    """A plant's decisions, read in one query; or those that bear on one machine."""

    def __init__(self, plant: Plant | None, machine: int | None = None) -> None:
        rows = Decision.objects.select_related("decided_by", "grouping")
        rows = rows.defer("grouping__result", "grouping__jobs")
        if machine:
            rows = rows.filter(Q(equipment=machine) | Q(multiple__gt=0))
        found = rows.filter(equipment__plant=plant) if plant else []
        self.decisions = {decision.equipment_id: decision for decision in found}
        self.shares = setup_shares(self.decisions.values())

    def line(self, row: Any, found: Recommendation, comparable: bool) -> Line:
        decision, share = self.decisions.get(row.Index), self.shares.get(row.Index, 1.0)
        if decision:
            at_present_rate(decision, row.decided_rate, row.unit)
        return Line(int(row.Index), row.code, row.name, found, decision, share, comparable)


def _in_service(ledger: Ledger) -> Any:
    """Neither retired, nor a mere heading in the tree."""
    machines, plant = ledger.machines, ledger.history.plant
    now = plant.now() if plant else datetime.datetime.now()
    return machines[~ledger.headings & ~(machines["retired"] < now)]


def _ends(yearly: Yearly) -> tuple[float, float]:
    if yearly.saving_low is None or yearly.saving_high is None:
        return yearly.saving or 0.0, yearly.saving or 0.0
    return yearly.saving_low, yearly.saving_high
