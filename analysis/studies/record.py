"""What is doubtful or missing in a machine's record, before any law is fitted."""

from collections import defaultdict

import numpy as np
import pandas as pd
from django.utils.translation import get_language, ngettext
from django.utils.translation import gettext as _

from analysis.studies._record_checks import Found, machines_where
from analysis.studies._record_meters import METER_CHECKS
from analysis.studies.counts import long_orders
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger
from analysis.studies.ledger.clocks import GIVEN, WORKING
from analysis.studies.ledger.groups import Groups
from fmdsite.display import day, duration, number

SILENCE = 3  # times the longest life
_TELLING_LIVES = 10
_NOTABLE_SHARE = 0.25  # of a machine's downtime


def record_findings(ledger: Ledger) -> dict[int, list[Finding]]:
    """For each machine id, what is doubtful or missing in its record."""
    key = ("record findings", get_language())
    if key not in ledger.memo:
        ledger.memo[key] = _record_findings(ledger)
    return defaultdict(list, {machine: [*own] for machine, own in ledger.memo[key].items()})


def _record_findings(ledger: Ledger) -> dict[int, list[Finding]]:
    findings = defaultdict(list)
    of_window = (_beyond_history, _too_many_hours, _by_month, _silence_left_out, _long_silence)
    of_stops = (_long_orders, _missing_downtime, _off_calendar)
    for check in (*of_window, *of_stops, *METER_CHECKS, _unused):
        for machine, finding in check(ledger):
            findings[machine].append(finding)
    return findings


def _beyond_history(ledger: Ledger) -> Found:
    machines, history = ledger.machines, ledger.history
    margin = max(pd.Timedelta(days=31), (history.last - history.first) / 10)
    beyond = machines["start"] < history.first - margin
    if ledger.period.end:  # with none, only its own last stop can take a machine further
        beyond |= machines["end"] > history.last + margin
    for machine in machines_where(ledger, beyond & (machines["clock"] != GIVEN)):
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
    for machine in machines_where(ledger, over, total=total, room=room):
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
                    "They cannot follow one another on one machine: check their unit, and whether "
                    "they were counted from a fixed date. Until then, do not trust these figures."
                ),
            ),
        )


def _by_month(ledger: Ledger) -> Found:
    finding = Finding(
        "dated_by_month",
        _("Its rows are dated by month only, which gives counts and an MTBF but no Weibull law."),
        _("Import the day of each failure to learn how it fails."),
        warning=False,
    )
    for machine in machines_where(ledger, ledger.machines["by_month"]):
        yield machine.Index, finding


def _silence_left_out(ledger: Ledger) -> Found:
    for machine in machines_where(ledger, ledger.machines["arrived"]):
        message = _(
            "It has no record before %(date)s, then many: it is taken to have arrived, or been "
            "logged, from that day."
        )
        remedy = _("The time before is left out. If it was running, give its commissioning date.")
        finding = Finding("late_arrival", message % {"date": day(machine.start)}, remedy, False)
        yield machine.Index, finding
    for machine in machines_where(ledger, ledger.machines["gone"]):
        message = _(
            "Its records stop on %(date)s: it is taken to be gone, or no longer logged, since then."
        )
        remedy = _("The time since is left out. Give its retirement date, or record its next job.")
        finding = Finding("long_silence", message % {"date": day(machine.end)}, remedy, False)
        yield machine.Index, finding


def _long_orders(ledger: Ledger) -> Found:
    orders = long_orders(ledger)
    orders = orders[orders["was_a_stop"] == ""]
    for (machine, left_open), own in orders.groupby(["machine", "left_open"])["hours"]:
        values = {"count": number(len(own)), "hours": duration(own.sum())}
        if left_open:
            message = ngettext(
                "%(count)s order stayed open for %(hours)s while other failures were repaired.",
                "%(count)s orders stayed open for %(hours)s in all while other failures were "
                "repaired.",
                len(own),
            )
            remedy = _("The machine was running, so those hours are not counted as downtime.")
            yield machine, Finding("order_left_open", message % values, remedy, warning=False)
        else:
            message = ngettext(
                "%(count)s order of over a week counts as a stop of %(hours)s.",
                "%(count)s orders of over a week count as stops of %(hours)s in all.",
                len(own),
            )
            remedy = _("If the machine ran in the meantime, mark the order “not a stop”.")
            weighs = own.sum() > _NOTABLE_SHARE * ledger.machines.at[machine, "downtime"]
            yield machine, Finding("long_order", message % values, remedy, warning=bool(weighs))


def _long_silence(ledger: Ledger) -> Found:
    """One that still counts as running. After only a few lives, chance often gives as much."""
    machines, lines = ledger.machines, ledger.stretches
    ended = ledger.life_table[~ledger.life_table["open"]].groupby("machine")["time"]
    lives, longest = ended.size().reindex(machines.index), ended.max().reindex(machines.index)
    unlogged = lines[lines["open"]].set_index("machine")["up"].reindex(machines.index)
    silent = (lives >= 3) & (unlogged > SILENCE * longest) & machines["retired"].isna()
    for machine in machines_where(ledger, silent, longest=longest, lives=lives):
        yield (
            machine.Index,
            Finding(
                "long_silence",
                _(
                    "No failure for %(silence)s, although it had never run more than %(longest)s "
                    "without one."
                )
                % {
                    "silence": duration(machine.open_stretch, machine.unit),
                    "longest": duration(machine.longest, machine.unit),
                },
                _(
                    "If it was retired or is no longer logged, give its retirement date: that time "
                    "now counts as running, and raises its MTBF."
                ),
                warning=machine.lives >= _TELLING_LIVES,
            ),
        )


def _missing_downtime(ledger: Ledger) -> Found:
    machines = ledger.machines
    stops = ledger.stops
    untimed = stops["failed"] & stops["repair"].isna()
    # The orders left open have a finding of their own.
    untimed &= ~stops["row"].isin(ledger.rows["id"][ledger.rows["left_open"]])
    for machine in machines_where(
        ledger, machines.index.to_series().isin(stops["machine"][untimed])
    ):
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
    for machine in machines_where(ledger, count > 0, resting=count):
        yield (
            machine.Index,
            Finding(
                "outside_calendar",
                ngettext(
                    "%(count)s failure is dated outside the plant's working hours.",
                    "%(count)s failures are dated outside the plant's working hours.",
                    int(machine.resting),
                )
                % {"count": number(machine.resting)},
                _("Check the working calendar, or choose calendar time on this machine's form."),
                warning=machine.resting > 0.2 * machine.failures,
            ),
        )


def _unused(ledger: Ledger) -> Found:
    """Rows that count for nothing although nobody left them out."""
    machines, rows = ledger.machines, ledger.history.rows
    own, start = Groups(ledger.groups_of(rows), len(machines)), rows["start"].to_numpy()
    undated = np.isnat(start) & (machines["clock"] != GIVEN).to_numpy()[own.of]
    late = start >= (machines["retired"] + pd.Timedelta(days=1)).to_numpy()[own.of]
    count = pd.Series(own.count(undated | late), machines.index)
    for machine in machines_where(ledger, count > 0, unused=count):
        yield (
            machine.Index,
            Finding(
                "rows_not_used",
                ngettext(
                    "%(count)s row is not used: it has no date, or is dated after the retirement.",
                    "%(count)s rows are not used: they have no date, or are dated after the "
                    "retirement.",
                    int(machine.unused),
                )
                % {"count": number(machine.unused)},
                _("Give the date, or correct the retirement date."),
            ),
        )
