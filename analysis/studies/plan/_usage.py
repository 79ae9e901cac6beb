"""Decided intervals that are kilometres, miles or cycles, and the reading at which each is due."""

import datetime
from collections.abc import Collection, Mapping

import numpy as np

from analysis.models.plan import Decision, DoneJob
from analysis.studies.ledger import Ledger
from analysis.studies.ledger.clocks import METER
from analysis.studies.ledger.meters import Meter
from equipment._usage import Usage
from equipment.calendars import CONTINUOUS
from equipment.columns import HOURS_PER_UNIT
from equipment.models import Equipment


def keep_rates(units: Mapping[int, str]) -> None:
    """Note the rate of use at which these machines' intervals have just been decided."""
    stored = dict(Equipment.objects.exclude(decided_rate=None).values_list("pk", "decided_rate"))
    for machine, unit in units.items():
        rate = 1 / unit.hours if isinstance(unit, Usage) else None
        if stored.get(machine) != rate:
            Equipment.objects.filter(pk=machine).update(decided_rate=rate)


def at_present_rate(decision: Decision, decided_rate: float, unit: str) -> None:
    """Give a decision that was read the hours that its kilometres now take. It is not saved."""
    if isinstance(unit, Usage) and decided_rate > 0:
        drift = decided_rate * unit.hours
        if not np.isclose(drift, 1, rtol=1e-12):
            decision.period = decision.period and decision.period * drift
            decision.advised = decision.advised and decision.advised * drift


def metered_by_use(ledger: Ledger) -> list[int]:
    """The machines whose lives are read off a meter that does not count hours."""
    machines = ledger.machines
    metered = machines["unit"][machines["clock"] == METER]
    return [machine for machine, unit in metered.items() if isinstance(unit, Usage)]


def held_readings(machines: Collection[int]) -> dict[tuple[int, datetime.datetime], float]:
    """What the meter showed at jobs marked done, which the history may leave out."""
    done = DoneJob.objects.filter(equipment__in=machines, intervention__meter__gt=0)
    names = ("intervention__equipment", "intervention__start", "intervention__meter")
    found = done.exclude(intervention__excluded_reason="").values_list(*names)
    return {(machine, start): reading for machine, start, reading in found}


def reading_at(meter: Meter, unit: str, when: datetime.datetime) -> float:
    """On the present meter: it is less than nothing for a date before that was fitted."""
    run = meter.at(CONTINUOUS.to_hours(np.datetime64(when)))
    return float(run) / HOURS_PER_UNIT[unit] + meter.offset
