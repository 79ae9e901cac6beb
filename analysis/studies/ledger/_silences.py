"""Silences too long for a machine that was running and being logged."""

import numpy as np

from analysis.stats.lives import Flags, Floats, Ints
from analysis.studies.ledger.groups import Groups, Table, either
from equipment.calendars import CONTINUOUS
from equipment.history import History

_DAY, _WEEK, _MONTH = 24.0, 168.0, 720.0
_FEWEST_SIGHTINGS, _MANY_SIGHTINGS = 4, 20
_IMPLAUSIBLE = 0.001
_TIMES_THE_LONGEST_GAP = 2


def pace_of_records(group: Ints, start: Floats, end: Floats, machines: int) -> Table:
    """From the hours of its stops, each machine's `sightings` and its `longest_gap`."""
    dated = ~np.isnan(start)
    by_machine, start, end = Groups(group[dated], machines), start[dated], end[dated]

    def distinct(hours: float) -> Floats:
        slot = np.floor(start / hours)
        return by_machine.count(slot != by_machine.previous(slot))

    # Records come in bursts, so those of one week are far from independent.
    sightings = np.maximum(distinct(_WEEK), distinct(_DAY) / 2)
    gaps = start - by_machine.previous(end)
    longest_gap = either(by_machine.max(gaps), 0)
    # Among many records, one stray date must not excuse any silence.
    next_longest = by_machine.max(np.where(gaps < longest_gap[by_machine.of], gaps, np.nan))
    longest_gap = np.where(
        sightings >= _MANY_SIGHTINGS, either(next_longest, longest_gap), longest_gap
    )
    return {"sightings": sightings, "longest_gap": longest_gap}


def implausible_silences(history: History, extents: Table) -> tuple[Flags, Flags]:
    """For each machine: that before its first record, and that after its last, of any kind.

    After n sightings at random over a span, a silence s has the chance (span/(span + s))^(n − 1).
    """
    first, last = CONTINUOUS.to_hours(extents["first"]), CONTINUOUS.to_hours(extents["last"])
    span, sightings = last - first + _DAY, extents["sightings"]

    def implausible(silence: Floats) -> Flags:
        chance = (span / (span + np.maximum(silence, 0))) ** (sightings - 1)
        long = silence > np.maximum(_MONTH, _TIMES_THE_LONGEST_GAP * extents["longest_gap"])
        return long & (sightings >= _FEWEST_SIGHTINGS) & (chance < _IMPLAUSIBLE)

    plant_first, plant_last = CONTINUOUS.to_hours(
        [history.first.to_numpy(), history.last.to_numpy()]
    )
    before, after = implausible(first - plant_first), implausible(plant_last - last)
    one_burst = before & after & (span < _MONTH)
    return before & ~one_burst, after & ~one_burst
