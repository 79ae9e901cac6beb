"""When each decided job is next due, counting from the last one really done."""

import datetime
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import pandas as pd

from analysis.models.plan import DoneJob
from analysis.models.task import TaskDone
from analysis.stats.policies.repairing import Imperfect, Sequential
from analysis.studies.ledger import Ledger
from analysis.studies.ledger.clocks import CALENDAR, METER, WORKING
from analysis.studies.plan._usage import held_readings, metered_by_use, reading_at
from analysis.studies.plan.ranking import Line, Plan
from analysis.studies.plan.sharing import cycles_of
from analysis.studies.plan.wording import decided_on
from analysis.studies.policy.recommendation import textbook
from equipment.calendars import CONTINUOUS, HOURS_A_YEAR, WorkingCalendar
from equipment.columns import HOURS_PER_UNIT, recorded_downtime
from equipment.kinds import Kind
from equipment.models import Plant

# Under these policies a failure renews the machine, and so restarts the count.
_BY_AGE = ("age", "reliability", "profit")
_IN_CYCLES = (Imperfect.name, Sequential.name)
_OVERHAULING = ("minimal", "availability", "failure_rate", *_IN_CYCLES)
_MARKED = "marked"  # a job ticked off by hand: its kind is that of the step that was due
_LONGEST = 200 * HOURS_A_YEAR  # a mistyped interval must not overflow a date
_DAY = datetime.timedelta(days=1)


@dataclass(frozen=True)
class Step:
    kind: str
    hours: float  # since the step before


@dataclass(frozen=True)
class Visit:
    day: datetime.date
    kind: str


@dataclass(frozen=True)
class Clock:
    """Turns hours on one machine's own clock into dates."""

    name: str
    hours_a_day: float
    calendar: WorkingCalendar
    meter: Any = None

    def after(self, start: datetime.datetime, hours: float) -> datetime.datetime:
        """The first working moment at which the machine has run `hours` since `start`."""
        if self.name == WORKING:
            span = min(hours, _LONGEST * self.hours_a_day / 24)
            return _later(self.calendar, start, span)
        begin = CONTINUOUS.to_hours(np.datetime64(start))
        if self.name == METER:
            meter, target = self.meter, self.meter.at(begin) + hours
            beyond = target - np.clip(target, meter.run[0], meter.run[-1])
            span = np.interp(target, meter.run, meter.times) + beyond / meter.rate - begin
        else:
            span = hours if self.name == CALENDAR else 24 * hours / self.hours_a_day
        return self.on_working_day(start + datetime.timedelta(hours=min(float(span), _LONGEST)))

    def on_working_day(self, when: datetime.datetime) -> datetime.datetime:
        working = first_working_moment(self.calendar, when.date())
        return when if working.date() == when.date() else working


@lru_cache(maxsize=4096)  # thousands of jobs fall on the same few days
def first_working_moment(calendar: WorkingCalendar, day: datetime.date) -> datetime.datetime:
    """The opening of this day, or of the next one on which the plant works."""
    return _later(calendar, _midnight(day) + datetime.timedelta(hours=calendar.day_start), 1e-6)


def _later(calendar: WorkingCalendar, start: datetime.datetime, hours: float) -> Any:
    return calendar.to_dates(calendar.to_hours(np.datetime64(start)) + hours).item()


@dataclass(frozen=True)
class Job:
    """A decided job. `steps` is its cycle, from the step that comes next.

    `last` is when the count restarted, by work of `last_kind`; None if nothing on record did.
    """

    line: Line
    steps: list[Step]
    clock: Clock
    last: datetime.datetime | None
    last_kind: str
    decided: datetime.date
    today: datetime.date
    last_reading: float | None = None  # of a meter that does not count hours

    @cached_property
    def due(self) -> datetime.date:
        return next(self._days())

    @property
    def due_reading(self) -> float | None:
        """What its meter will show, in kilometres, miles or cycles, when it is due."""
        if self.last_reading is None or self.line.shared_days:
            return None
        return self.last_reading + self.steps[0].hours / HOURS_PER_UNIT[self.line.case.unit]

    @property
    def days_late(self) -> int:
        """Negative for a job that is still to come."""
        return (self.today - self.due).days

    @property
    def days_left(self) -> int:
        return -self.days_late

    def visits(self, until: datetime.date) -> Iterator[Visit]:
        """An overdue job is taken to be done today, and the later ones on their dates."""
        for day, step in zip(self._days(), itertools.cycle(self.steps)):
            if day > until:
                return
            yield Visit(day, step.kind)

    def _days(self) -> Iterator[datetime.date]:
        """Rising: several jobs on one day are one entry, and so are several that are overdue."""
        shared = self.line.shared_days
        latest = None
        for when in self._on_stops(shared) if shared else self._on_own_clock():
            if latest is None or when.date() > max(latest, self.today):
                latest = when.date()
                yield latest

    def _on_own_clock(self) -> Iterator[datetime.datetime]:
        steps = itertools.cycle(self.steps)
        first = next(steps).hours
        if self.last:
            when = self.clock.after(self.last, first)
        else:
            when = self.clock.on_working_day(_midnight(self.decided))
        for step in steps:
            yield when
            start = max(when, _midnight(self.today))
            when = max(self.clock.after(start, step.hours), _midnight(start.date() + _DAY))

    def _on_stops(self, days: float) -> Iterator[datetime.datetime]:
        """The stops keep their dates. A job done since the decision counts for the nearest one."""
        decision: Any = self.line.decision
        start = _midnight(decision.grouping.first_stop)
        first = start + decision.offset * decision.grouping.base_days * _DAY
        done = 0
        if self.last and self.last >= min(start, _midnight(self.decided)):
            done = max(0, math.floor((self.last - first) / _DAY / days + 0.5) + 1)
        for count in itertools.count(done):
            yield self.clock.on_working_day(first + count * days * _DAY)


def schedule_of(plan: Plan) -> list[Job]:
    """A plant's decided jobs, the most overdue first."""
    ledger, plant = plan.ledger, plan.ledger.history.plant
    lines = [line for line in plan.jobs if line.decision and line.days]
    if plant is None or not lines:
        return []
    now = plant.now()
    work = _work_done(ledger, plant, lines, now)
    jobs = [_job(line, ledger, plant, work.get(line.id, []), now.date()) for line in lines]
    jobs = _with_readings(jobs, ledger)
    return sorted(jobs, key=lambda job: (job.due, job.line.code))


def _with_readings(jobs: list[Job], ledger: Ledger) -> list[Job]:
    metered = set(metered_by_use(ledger))
    held = held_readings(metered) if metered else {}

    def read(job: Job) -> Job:
        machine, unit = job.line.id, job.line.case.unit
        if machine not in metered or job.last is None:
            return job
        reading = held.get((machine, job.last)) or reading_at(job.clock.meter, unit, job.last)
        return replace(job, last_reading=reading)

    return [read(job) for job in jobs]


def _midnight(day: datetime.date) -> datetime.datetime:
    return datetime.datetime.combine(day, datetime.time())


def _work_done(
    ledger: Ledger, plant: Plant, lines: list[Line], now: datetime.datetime
) -> dict[int, list[tuple[datetime.datetime, str]]]:
    """For each machine, the end and the kind of its work so far, the latest first.

    Only the last of each kind is given, but for the partial jobs that a cycle counts.
    """
    rows = ledger.history.rows
    wanted = rows["machine"].isin([line.id for line in lines]) & (rows["start"] <= now)
    rows = rows[wanted & ~rows["suspended"]]
    hours = recorded_downtime(rows).fillna(0).clip(upper=HOURS_A_YEAR)
    hours = hours.mask(rows["machine"].isin(metered_by_use(ledger)), 0)  # a stop adds no distance
    rows = rows.assign(end=rows["start"] + pd.to_timedelta(hours, "h"))
    rows = rows[["machine", "end", "kind"]].sort_values("end", ascending=False, kind="stable")
    in_cycles = rows["machine"].isin([line.id for line in lines if line.case.policy in _IN_CYCLES])
    rows = rows[in_cycles | ~rows.duplicated(["machine", "kind"])]
    held = DoneJob.objects.filter(intervention__plant=plant, intervention__start__lte=now).exclude(
        intervention__excluded_reason=""
    )
    names = ("intervention__equipment", "intervention__start", "intervention__kind")
    done = [*rows.itertuples(index=False), *held.values_list(*names)]
    marks = TaskDone.objects.filter(equipment__plant=plant, task__decision__isnull=False)
    done += [(pk, _midnight(day), _MARKED) for pk, day in marks.values_list("equipment", "day")]
    work: dict[int, list[tuple[datetime.datetime, str]]] = {}
    for machine, end, kind in sorted(done, key=lambda row: row[1], reverse=True):
        work.setdefault(machine, []).append((pd.Timestamp(end).floor("s").to_pydatetime(), kind))
    return work


def _job(
    line: Line,
    ledger: Ledger,
    plant: Plant,
    work: list[tuple[datetime.datetime, str]],
    today: datetime.date,
) -> Job:
    steps = _cycle(line, ledger.history.renewing_kinds)
    renewing = {*ledger.history.renewing_kinds, steps[-1].kind}
    if line.case.policy in _BY_AGE and line.found.advice and not line.shared_days:
        renewing.add(Kind.CORRECTIVE.value)
    kinds = renewing | {step.kind for step in steps}
    counted = [(end, kind) for end, kind in work if kind in kinds or kind == _MARKED]
    counted = _with_marks_named(counted, steps, renewing, line.days or 0)
    partial = len(list(itertools.takewhile(lambda done: done[1] not in renewing, counted)))
    position = min(partial, len(steps) - 1)
    born = ledger.machines.at[line.id, "commissioned"]
    new = pd.notna(born) and not born < ledger.history.first.floor("D")
    last, kind = counted[0] if counted else (born.to_pydatetime() if new else None, "")
    name = ledger.machines.at[line.id, "clock"]
    clock = Clock(name, line.case.hours_a_day, ledger.history.calendar, ledger.meters.get(line.id))
    decided = decided_on(line.decision, plant) if line.decision else today
    return Job(line, steps[position:] + steps[:position], clock, last, kind, decided, today)


def _with_marks_named(
    work: list[tuple[datetime.datetime, str]], steps: list[Step], renewing: set[str], days: float
) -> list[tuple[datetime.datetime, str]]:
    """The latest first. A mark near a recorded job is that same job, now imported."""
    recorded = [end for end, kind in work if kind not in (_MARKED, Kind.CORRECTIVE.value)]
    named, position = [], 0
    for end, kind in reversed(work):
        if kind == _MARKED and any(abs(end - other) / _DAY <= 0.3 * days for other in recorded):
            continue
        done = steps[position].kind if kind == _MARKED else kind
        named.append((end, done))
        position = 0 if done in renewing else min(position + 1, len(steps) - 1)
    return named[::-1]


def _cycle(line: Line, renewing_kinds: tuple[str, ...]) -> list[Step]:
    """From one renewal to the next: a single job, or partial jobs and then an overhaul."""
    period, case = line.period or 0.0, line.case
    renewal = (Kind.OVERHAUL if case.policy in _OVERHAULING else Kind.REPLACEMENT).value
    if renewal not in renewing_kinds:
        renewal = next(iter(renewing_kinds), renewal)
    if case.policy not in _IN_CYCLES or not (line.found.advice and case.ageing):
        return [Step(renewal, period)]
    cycles = cycles_of(line.found)
    policy = textbook(case).policy.having(cycles=cycles)
    hours = np.full(cycles, period)
    if isinstance(policy, Sequential):
        hours = policy.intervals(case.ageing.law, period)
    kinds = [Kind.PREVENTIVE.value] * (cycles - 1) + [renewal]
    return [Step(kind, float(length)) for kind, length in zip(kinds, hours, strict=True)]
