"""What is doubtful or missing in a machine's record, before any law is fitted."""

import itertools
from collections import defaultdict

import pandas as pd
from django.utils.translation import get_language, ngettext
from django.utils.translation import gettext as _

from analysis.studies._record_checks import Checked, Found, machines_where
from analysis.studies._record_meters import METER_CHECKS, clock_unavailable
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger
from analysis.studies.ledger.clocks import GIVEN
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
    checked, findings = Checked.of(ledger), defaultdict(list)
    for machine, finding in itertools.chain(
        _beyond_history(checked),
        *(check(ledger) for check in (_too_many_hours, _by_month, _silence_left_out)),
        *(check(checked) for check in _OF_STOPS),
        *(check(ledger) for check in METER_CHECKS),
        _unused(checked),
    ):
        findings[machine].append(finding)
    return findings


def _first_warnings(checked: Checked, most: int) -> Found:
    """Of each kind, where no machine has a meter or a list of lives."""
    for check in (_beyond_history, *_OF_STOPS, clock_unavailable, _unused):
        yield from itertools.islice(check(checked), most)


def _beyond_history(checked: Checked) -> Found:
    machines, history = checked.machines, checked.history
    margin = max(pd.Timedelta(days=31), (history.last - history.first) / 10)
    beyond = machines["start"] < history.first - margin
    if checked.period.end:  # with none, only its own last stop can take a machine further
        beyond |= machines["end"] > history.last + margin
    for machine in machines_where(checked, beyond & (machines["clock"] != GIVEN)):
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


def _long_orders(checked: Checked) -> Found:
    orders = checked.long_orders[checked.long_orders["was_a_stop"] == ""]
    sums = orders.groupby(["machine", "left_open"], as_index=False)["hours"].agg(["size", "sum"])
    downtime = checked.machines["downtime"].reindex(sums["machine"]).to_numpy()
    sums["weighs"] = ~sums["left_open"] & (sums["sum"] > _NOTABLE_SHARE * downtime)
    if checked.only_warnings:
        sums = sums[sums["weighs"]]
    for machine, left_open, count, hours, weighs in sums.itertuples(index=False):
        values = {"count": number(count), "hours": duration(hours)}
        if left_open:
            message = ngettext(
                "%(count)s order stayed open for %(hours)s while other failures were repaired.",
                "%(count)s orders stayed open for %(hours)s in all while other failures were "
                "repaired.",
                count,
            )
            remedy = _("The machine was running, so those hours are not counted as downtime.")
            yield machine, Finding("order_left_open", message % values, remedy, warning=False)
        else:
            message = ngettext(
                "%(count)s order of over a week counts as a stop of %(hours)s.",
                "%(count)s orders of over a week count as stops of %(hours)s in all.",
                count,
            )
            remedy = _("If the machine ran in the meantime, mark the order “not a stop”.")
            yield machine, Finding("long_order", message % values, remedy, warning=bool(weighs))


def _long_silence(checked: Checked) -> Found:
    """One that still counts as running. After only a few lives, chance often gives as much."""
    machines = checked.machines
    silent = (machines["lives"] >= 3) & (machines["unlogged"] > SILENCE * machines["longest"])
    silent &= machines["retired"].isna()
    for machine in checked.where(silent, warning=machines["lives"] >= _TELLING_LIVES):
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
                warning=machine.warning,
            ),
        )


def _missing_downtime(checked: Checked) -> Found:
    machines = checked.machines
    too_few = (machines["repairs"] > 0) & (machines["repairs"] < 0.8 * machines["failures"])
    for machine in checked.where(machines["untimed"] > 0, warning=too_few):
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
                    warning=machine.warning,
                ),
            )


def no_downtime() -> Finding:
    return Finding(
        "no_downtime",
        _("No downtime or repair time is recorded, so the MTTR and the availability are unknown."),
        _("Add a downtime or TTR column, or start and end dates with their time of day."),
        warning=False,
    )


def _off_calendar(checked: Checked) -> Found:
    resting, failures = checked.machines["resting"], checked.machines["failures"]
    for machine in checked.where(resting > 0, warning=resting > 0.2 * failures):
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
                warning=machine.warning,
            ),
        )


def _unused(checked: Checked) -> Found:
    """Rows that count for nothing although nobody left them out."""
    for machine in machines_where(checked, checked.machines["unused"] > 0):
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


_OF_STOPS = (_long_silence, _long_orders, _missing_downtime, _off_calendar)
