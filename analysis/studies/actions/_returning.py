"""Failures that come back, and those that follow a routine job."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from analysis.stats._screening.places import FEWEST_DAYS, Places, discoveries
from analysis.stats._screening.returns import after_jobs, days_since, returns
from analysis.stats.lives import Flags, Floats
from analysis.studies.actions import _words as words
from analysis.studies.actions._action import ActionKind
from analysis.studies.actions._record import YEAR, Record
from analysis.studies.actions._searched import LEVEL, Searched
from analysis.studies.actions._stakes import Problem
from analysis.studies.tasks import Routine
from equipment.kinds import Kind

_FEWEST_RUNS, _LONG_RUN = 2, 6  # one short run may be one repair that took several visits
_FEWEST_FOLLOWED = 4
_LEVEL = 0.05  # the test is cautious, and this is the commonest of real problems
_STILL = 1.5  # times the returns of chance, in the last year alone


def repeats(searched: Searched) -> Iterator[Problem]:
    places, record = searched.places, searched.record
    found = returns(places)
    came_back = places.gaps <= found.within[places.place]
    runs = places.count(came_back & ~np.roll(came_back, 1))
    lately = places.count(came_back & (places.day >= record.end - YEAR))
    by_chance = searched.lately * found.expected / np.maximum(found.triggers, 1)
    kept = _beyond_chance(searched, found.p_value) & searched.alive & (lately > _STILL * by_chance)
    for place in np.flatnonzero(
        kept & ((runs >= _FEWEST_RUNS) | (found.seen >= _LONG_RUN))
    ).tolist():
        rows, within = searched.rows_of(place), int(found.within[place])
        back = _follow(places, place, rows, within)
        evidence = words.came_back(
            found.seen[place], places.counts[place], within, found.expected[place]
        )
        advice = words.find_the_cause(searched.of_faults)
        yield Problem(
            ActionKind.REPEAT_FAILURES,
            rows,
            rows[back],
            evidence,
            advice,
            of_a_fault=searched.of_faults,
        )


def _beyond_chance(searched: Searched, p_value: Floats) -> Flags:
    """Once a fault is known to come back on one machine, its others are a much smaller search."""
    kept = discoveries(p_value, searched.testable, _LEVEL)
    if searched.of_faults:
        for fault in np.unique(searched.fault[kept]):
            kept |= discoveries(p_value, searched.testable & (searched.fault == fault), _LEVEL)
    return kept


def after_routines(machines: Searched, routines: Sequence[Routine]) -> Iterator[Problem]:
    """One problem a machine at most: routines done on the same days cannot be told apart.

    The repairs that follow an inspection are what it is for.
    """
    jobs = [routine for routine in routines if routine.kind != Kind.INSPECTION]
    if not jobs:
        return
    record = machines.record
    done = _done(record, jobs)
    found = after_jobs(machines.places, done)
    testable = machines.testable[done.machine] & (done.counts >= FEWEST_DAYS)
    kept = discoveries(found.p_value, testable, LEVEL) & (found.seen >= _FEWEST_FOLLOWED)
    named = set()
    for at in sorted(np.flatnonzero(kept).tolist(), key=lambda at: found.p_value[at]):
        job, line, within = jobs[at], done.machine[at], int(found.within[at])
        rows = machines.rows_of(line)
        rows = rows[_follow(done, at, rows, within)]
        if line in named or (rows["day"] >= record.end - YEAR).sum() < 2:
            continue
        named.add(line)
        seen, expected = found.seen[at], found.expected[at]
        evidence = words.followed_job(job.task, seen, found.triggers[at], within, expected)
        share = 1 - expected / seen
        yield Problem(
            ActionKind.AFTER_ROUTINE, rows, rows, evidence, words.check_job(), share, task=job.task
        )


def _done(record: Record, jobs: Sequence[Routine]) -> Places:
    machine = record.ledger.machines.index.get_indexer([job.machine for job in jobs])
    routine = np.repeat(np.arange(len(jobs)), [len(job.dates) for job in jobs])
    day = np.array([date.toordinal() for job in jobs for date in job.dates])
    day -= record.origin.toordinal()
    watched = record.activity.days(machine[routine], day, day + 1) > 0
    return Places.of(routine[watched], day[watched], machine, record.activity)


def _follow(triggers: Places, place: int, rows: pd.DataFrame, within: int) -> Flags:
    own = slice(*np.searchsorted(triggers.place, [place, place + 1]))
    return days_since(triggers.day[own], rows["day"].to_numpy()) <= within
