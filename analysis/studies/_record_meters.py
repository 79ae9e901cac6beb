"""What is doubtful in a machine's meter, and when it is not used."""

import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.studies._record_checks import Checked, Found, machines_where
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger
from analysis.studies.ledger._usage import untimed_machines
from analysis.studies.ledger.clocks import GIVEN, METER
from equipment._usage import HOURS
from fmdsite.display import number


def _meter_mended(ledger: Ledger) -> Found:
    machines = ledger.machines
    for machine in machines_where(ledger, machines["clock"] == METER):
        if mended := ledger.meters[machine.Index].mended:
            message = ngettext(
                "The meter goes back, or gains more hours than have passed, once.",
                "The meter goes back, or gains more hours than have passed, %(count)s times.",
                mended,
            )
            if machine.meter_unit != HOURS:
                message = ngettext(
                    "The meter goes back or leaps at %(count)s reading.",
                    "The meter goes back or leaps at %(count)s readings.",
                    mended,
                )
            yield (
                machine.Index,
                Finding(
                    "meter_mended",
                    message % {"count": number(mended)},
                    _("The machine's average use fills the gap. Correct any mistyped reading."),
                ),
            )


def clock_unavailable(ledger: Ledger | Checked) -> Found:
    machines = ledger.machines
    refused = (machines["asked_clock"] != "") & (machines["asked_clock"] != machines["clock"])
    for machine in machines_where(ledger, refused):
        yield (
            machine.Index,
            Finding(
                "clock_unavailable",
                _(
                    "Running time cannot be measured as this machine's form asks, so it is "
                    "measured another way."
                ),
                _("A meter needs two usable readings, and a calendar needs dates."),
            ),
        )


def _meter_left_aside(ledger: Ledger) -> Found:
    """Readings that measure no life, although nobody chose another clock."""
    machines, history = ledger.machines, ledger.history
    read = pd.concat(
        [history.rows["machine"][history.rows["meter"].notna()], history.readings["machine"]]
    )
    aside = read.value_counts().reindex(machines.index) > 2
    aside &= (machines["asked_clock"] == "") & ~machines["clock"].isin([METER, GIVEN])
    for machine in machines_where(ledger, aside):
        if machine.Index in ledger.meters and machine.meter_unit == HOURS:
            continue
        if machine.Index in ledger.meters:
            message = _(
                "Its meter readings cover too few of its failures, so the meter is not used."
            )
            remedy = _("Import earlier and later readings, or choose its meter on its form.")
        elif machine.meter_unit == HOURS:
            message = _("Its meter readings cannot be hours, so they are not used.")
            remedy = _("If it counts kilometres, miles or cycles, say so on the machine's form.")
        else:
            message = _("Its meter mostly goes back or stands still, so it is not used.")
            remedy = _("Each reading must be the total since the meter was new.")
        yield machine.Index, Finding("meter_unused", message, remedy, warning=False)


def _no_rate_of_use(ledger: Ledger) -> Found:
    for machine in ledger.machines.index[untimed_machines(ledger.machines["unit"])]:
        message = _("Its daily use is unknown, so nothing is given in hours, in days or by year.")
        remedy = _("Import two dated readings of its meter.")
        yield machine, Finding("no_rate_of_use", message, remedy, warning=False)


METER_CHECKS = (_meter_mended, clock_unavailable, _meter_left_aside, _no_rate_of_use)
