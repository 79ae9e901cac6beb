"""A policy's terms and laws for a machine whose lives are kilometres, miles or cycles."""

from collections.abc import Mapping
from dataclasses import replace

from analysis.stats.policies.base import DURATIONS
from analysis.studies.policy.case import Ageing, Origin, Source
from analysis.studies.policy.names import _TODAY_IN, TODAY
from equipment._usage import Usage, conversion

Sources = dict[str, list[Source]]


def in_hours(ageing: Ageing, use_per_hour: float) -> Ageing:
    """A law that was fitted in kilometres or cycles, on its machine's own clock."""
    if use_per_hour == 1:
        return ageing
    return replace(
        ageing,
        law=ageing.law.scaled(1 / use_per_hour),
        plausible=ageing.plausible and ageing.plausible.scaled(1 / use_per_hour),
        oldest=ageing.oldest and ageing.oldest / use_per_hour,
    )


def on_its_clock(sources: Mapping[str, list[Source]], unit: str) -> Sources:
    """Today's interval is kept in the unit it was typed in, so that no new rate of use moves it.

    It is given both in hours and in the machine's unit. An untimed machine has no hours to which
    its stops could be added.
    """
    found = {name: own for name, own in sources.items() if name not in _TODAY_IN.values()}
    if not isinstance(unit, Usage):
        return found
    today = [
        replace(source, value=source.value * factor * unit.hours)
        for code, name in _TODAY_IN.items()
        if (factor := conversion(code, unit)) > 0
        for source in sources.get(name, ())
    ]
    in_time = found.pop(TODAY, [])
    today += [source for source in in_time if unit.timed or source.origin == Origin.HISTORY]
    if today:
        today.sort(key=lambda source: list(Origin).index(source.origin))
        found[TODAY] = today
        found[_TODAY_IN[unit]] = [
            replace(source, value=float(f"{source.value / unit.hours:.10g}")) for source in today
        ]
    if not unit.timed:
        return {name: own for name, own in found.items() if name not in DURATIONS}
    return found
