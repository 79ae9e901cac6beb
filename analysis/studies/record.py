"""What is doubtful or missing in a machine's record, before any law is fitted."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger
from analysis.studies.ledger.clocks import GIVEN, METER, WORKING
from analysis.studies.ledger.groups import Groups
from fmdsite.display import day, duration, number

SILENCE = 3  # times the longest life
Found = Iterator[tuple[int, Finding]]


def record_findings(ledger: Ledger) -> dict[int, list[Finding]]:
    """For each machine id, what is doubtful or missing in its record."""
    key = ("record findings", get_language())
    if key not in ledger.memo:
        ledger.memo[key] = _record_findings(ledger)
    return defaultdict(list, {machine: [*own] for machine, own in ledger.memo[key].items()})


def _record_findings(ledger: Ledger) -> dict[int, list[Finding]]:
    findings = defaultdict(list)
    checks = (_too_many_hours, _long_silence, _missing_downtime, _off_calendar, _meter, _unused)
    for check in (_beyond_history, *checks):
        for machine, finding in check(ledger):
            findings[machine].append(finding)
    return findings


def _where(ledger: Ledger, which: pd.Series, **columns: pd.Series) -> Iterator[Any]:
    """The lines of `ledger.machines` that `which` marks, with these columns added."""
    if not which.any():
        return iter(())
    return ledger.machines.assign(**columns).loc[which.index[which]].itertuples()


def _beyond_history(ledger: Ledger) -> Found:
    machines, history = ledger.machines, ledger.history
    margin = max(pd.Timedelta(days=31), (history.last - history.first) / 10)
    beyond = (machines["start"] < history.first - margin) | (
        machines["end"] > history.last + margin
    )
    for machine in _where(ledger, beyond & (machines["clock"] != GIVEN)):
        yield (
            machine.Index,
            Finding(
                "period_beyond_history",
                _("The period reaches beyond the history, which runs from %(first)s to %(last)s.")
                % {"first": day(history.first), "last": day(history.last)},
                _("That time counts as running with no failure. Shorten the period."),
            ),
        )


def _too_many_hours(ledger: Ledger) -> Found:
    machines = ledger.machines
    if not (machines["clock"] == GIVEN).any():
        return
    stops = ledger.stops[ledger.stops["clock"] == GIVEN]
    # A first TBF with a date began before that date, so it need not fit in the window.
    first = stops["start"].notna() & ~stops["machine"].duplicated()
    total = (stops["up"] * stops["count"])[~first].groupby(stops["machine"]).sum()
    room = machines["high"] - machines["low"]
    over = total.reindex(machines.index) > 1.02 * room + 24
    for machine in _where(ledger, over, total=total, room=room):
        yield (
            machine.Index,
            Finding(
                "lives_exceed_window",
                _("The TBFs add up to %(total)s, but the dates allow only %(room)s.")
                % {
                    "total": duration(machine.total, machine.unit),
                    "room": duration(machine.room, machine.unit),
                },
                _(
                    "They cannot be successive lives of one machine: check their unit, and whether "
                    "they were counted from a fixed date. Until then, do not trust these figures."
                ),
            ),
        )


def _long_silence(ledger: Ledger) -> Found:
    ended = ledger.life_table[~ledger.life_table["open"]].groupby("machine")["time"]
    longest = ended.max().where(ended.size() >= 3).reindex(ledger.machines.index)
    silent = (ledger.machines["open_stretch"] > SILENCE * longest) & ledger.machines[
        "retired"
    ].isna()
    for machine in _where(ledger, silent, longest=longest):
        yield (
            machine.Index,
            Finding(
                "long_silence",
                _("No failure for %(silence)s, although its longest life was %(longest)s.")
                % {
                    "silence": duration(machine.open_stretch, machine.unit),
                    "longest": duration(machine.longest, machine.unit),
                },
                _(
                    "If it was retired or is no longer logged, give its retirement date: that time "
                    "now counts as running, and raises its MTBF."
                ),
            ),
        )


def _missing_downtime(ledger: Ledger) -> Found:
    machines = ledger.machines
    for machine in _where(ledger, machines["repairs"] < machines["failures"]):
        if machine.repairs == 0:
            yield machine.Index, no_downtime()
        else:
            yield (
                machine.Index,
                Finding(
                    "partial_downtime",
                    _("The MTTR rests on %(known)s of the %(failures)s failures.")
                    % {"known": number(machine.repairs), "failures": number(machine.failures)},
                    _("The others have no such duration: fill them in where you can."),
                    warning=machine.repairs < 0.8 * machine.failures,
                ),
            )


def no_downtime() -> Finding:
    return Finding(
        "no_downtime",
        _("No downtime or repair time is recorded, so the MTTR and the availability are unknown."),
        _("Add a downtime or TTR column, or start and end dates with their time of day."),
        warning=False,
    )


def _off_calendar(ledger: Ledger) -> Found:
    if ledger.history.calendar.continuous:
        return
    stops = ledger.stops[ledger.stops["failed"] & (ledger.stops["clock"] == WORKING)]
    calendar, timed = ledger.history.calendar, stops["start_timed"]
    margin = pd.Timedelta(minutes=1)
    before = stops["start"].where(~timed, stops["start"] - margin)
    after = (stops["start"] + margin).where(timed, stops["start"] + pd.Timedelta(days=1))
    resting = pd.Series(calendar.to_hours(after) == calendar.to_hours(before), stops.index)
    count = resting.groupby(stops["machine"]).sum()
    for machine in _where(ledger, count > 0, resting=count):
        yield (
            machine.Index,
            Finding(
                "outside_calendar",
                _("Failures dated outside the plant's working hours: %(count)s.")
                % {"count": number(machine.resting)},
                _("Check the working calendar, or measure this machine's lives in calendar time."),
                warning=machine.resting > 0.2 * machine.failures,
            ),
        )


def _meter(ledger: Ledger) -> Found:
    machines = ledger.machines
    for machine in _where(ledger, machines["clock"] == METER):
        if mended := ledger.meters[machine.Index].mended:
            yield (
                machine.Index,
                Finding(
                    "meter_mended",
                    _("Intervals in which the meter goes back, or faster than time: %(count)s.")
                    % {"count": mended},
                    _("Its mean rate of use stands in for them. Correct any mistyped reading."),
                ),
            )
    refused = (machines["asked_clock"] != "") & (machines["asked_clock"] != machines["clock"])
    for machine in _where(ledger, refused):
        yield (
            machine.Index,
            Finding(
                "clock_unavailable",
                _("The history does not allow the chosen clock, so another is used."),
                _("A meter needs two readings in hours, and a calendar needs dates."),
            ),
        )


def _unused(ledger: Ledger) -> Found:
    """Rows that count for nothing although nobody left them out."""
    machines, rows = ledger.machines, ledger.history.rows
    own, start = Groups(ledger.groups_of(rows), len(machines)), rows["start"].to_numpy()
    undated = np.isnat(start) & (machines["clock"] != GIVEN).to_numpy()[own.of]
    late = start >= (machines["retired"] + pd.Timedelta(days=1)).to_numpy()[own.of]
    count = pd.Series(own.count(undated | late), machines.index)
    for machine in _where(ledger, count > 0, unused=count):
        yield (
            machine.Index,
            Finding(
                "rows_not_used",
                _("Rows not used, as they have no date or follow the retirement: %(count)s.")
                % {"count": number(machine.unused)},
                _("Give them a date, or correct the retirement date."),
            ),
        )
