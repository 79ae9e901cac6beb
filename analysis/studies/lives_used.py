"""The lives behind a machine's figures, and how they were measured."""

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.studies.ledger import Machine
from analysis.studies.ledger.clocks import CALENDAR, GIVEN, METER, WORKING
from equipment._usage import Usage
from fmdsite.display import duration, moment, number


def lives_used(machine: Machine) -> pd.DataFrame:
    """`Ledger.life_table` with each life's `rank`, its `ending` and its `use`, in words."""
    lives = machine.ledger.life_table.reset_index(drop=True)
    suspended = _("Suspension") if machine.figures.clock == GIVEN else _("Suspension: renewed")
    running = _("Suspension") if machine.figures.clock == GIVEN else _("Suspension: still running")
    unused = _("MTBF only: age at the start unknown")
    if machine.figures.by_month:
        unused = _("MTBF only: dated by month")
    return lives.assign(
        rank=lives.index + 1,
        ending=np.select([lives["failed"], lives["open"]], [_("Failure"), running], suspended),
        use=np.where(lives["known"], _("MTBF and fit"), unused),
    )


def lives_sentence(machine: Machine) -> str:
    lives = machine.lives
    failures = lives.failures[0]
    suspensions = lives.count.sum() - failures
    sentence = ngettext(
        "The study rests on %(count)s time between failures.",
        "The study rests on %(count)s times between failures.",
        int(failures),
    ) % {"count": number(failures)}
    if suspensions:
        others = ngettext(
            "It also uses %(count)s run that did not end in a failure (a suspension).",
            "It also uses %(count)s runs that did not end in a failure (suspensions).",
            int(suspensions),
        )
        sentence += " " + others % {"count": number(suspensions)}
    return sentence


def measurement(machine: Machine) -> str:
    """The clock and the window, in words."""
    figures = machine.figures
    clock = {
        CALENDAR: _("Times between failures are measured in calendar time, less the stops."),
        WORKING: _(
            "Times between failures are measured in the plant's working hours, less the stops."
        ),
        METER: _("Times between failures are measured on the running-hour meter."),
        GIVEN: _("Times between failures are taken as the file gives them."),
    }[figures.clock]
    if isinstance(unit := machine.unit, Usage):
        clock = _counted(unit, clock if figures.clock == GIVEN else "", figures.hours_a_day)
    if machine.lives.has_dates:
        clock += " " + _(
            "Dates with no time give each time between failures to within a day: the fit allows "
            "for that."
        )
    if machine.lives.has_entries:
        clock += " " + _("Each unit counts only from the age at which its records began.")
    if pd.isna(figures.start):
        return clock
    dates = {"start": moment(figures.start), "end": moment(figures.end)}
    return clock + " " + _("Observed from %(start)s to %(end)s.") % dates


def _counted(unit: Usage, source: str, hours_a_day: float) -> str:
    source = source or _("Times between failures are measured on its meter.")
    if not unit.timed:
        return source
    rate = _("Hours and days follow from its mean use: %(use)s a day.")
    return f"{source} {rate % {'use': duration(hours_a_day, unit)}}"
