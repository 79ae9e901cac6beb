"""The schedule in words, by month, and as an iCalendar file."""

import calendar
import datetime
from collections import defaultdict
from dataclasses import dataclass

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.studies.answer import Answer
from analysis.studies.findings import Finding
from analysis.studies.ledger.clocks import METER
from analysis.studies.plan.ranking import Plan
from analysis.studies.plan.schedule import Job, Visit, first_working_moment
from analysis.studies.plan.wording import action
from equipment.history import History
from equipment.kinds import Kind
from equipment.models import Plant
from fmdsite._naming import named, named_list
from fmdsite.display import day, number, unit_symbol

_SOON_DAYS = 30
_STALE = datetime.timedelta(days=45)
_EXPORTED = datetime.timedelta(days=366)


@dataclass(frozen=True)
class Day:
    """`jobs` is None for a day of the month before or after."""

    date: datetime.date
    jobs: list[Job] | None
    working: bool


def due_answer(plan: Plan, jobs: list[Job], today: datetime.date) -> Answer:
    return Answer(_headline(jobs), findings=_findings(plan, today))


def _headline(jobs: list[Job]) -> str:
    if not jobs:
        return _("No job is in the calendar yet. A job enters it once its interval is decided.")
    if jobs[0].days_late <= 0:
        first = {"code": named(jobs[0].line.code, jobs[0].line.name), "day": day(jobs[0].due)}
        return _("Nothing is overdue. Next: %(code)s, on %(day)s.") % first
    late = sum(job.days_late > 0 for job in jobs)
    text = ngettext("%(count)s job is overdue.", "%(count)s jobs are overdue.", late)
    sentence = text % {"count": number(late)}
    if soon := sum(-_SOON_DAYS <= job.days_late <= 0 for job in jobs):
        text = ngettext(
            "%(count)s is due within %(days)s days.",
            "%(count)s are due within %(days)s days.",
            soon,
        )
        sentence += " " + text % {"count": number(soon), "days": _SOON_DAYS}
    return sentence


def counted_from(job: Job) -> str:
    values = {"day": day(job.last)}
    if job.line.shared_days:
        return _("Shared stop: %(line)s") % {
            "line": job.line.decision and job.line.decision.grouping
        }
    if job.last is None:
        return _("No job on record, so it is due from the decision")
    if job.last_kind == Kind.CORRECTIVE.value:
        text = _("The repair of %(day)s, which renewed it") % values
    else:
        text = (_("The job of %(day)s") if job.last_kind else _("New on %(day)s")) % values
    metered = _("date estimated from its meter")
    return f"{text} ({metered})" if job.clock.name == METER else text


def due_at(job: Job) -> str:
    """The reading at which it is due, where its meter does not count hours."""
    if job.due_reading is None:
        return ""
    values = {"reading": number(job.due_reading), "unit": unit_symbol(job.line.case.unit)}
    return _("at %(reading)s %(unit)s on the meter") % values


def is_stale(history: History, today: datetime.date) -> bool:
    """Whether the history ends so long ago that it must be missing recent work."""
    return bool(history.last < datetime.datetime.combine(today, datetime.time()) - _STALE)


def _findings(plan: Plan, today: datetime.date) -> list[Finding]:
    found, history = [], plan.ledger.history
    if plan.jobs and is_stale(history, today):
        message = _("The history ends on %(day)s.") % {"day": day(history.last)}
        remedy = _("Work done since is unknown, so jobs may look overdue. Import a recent export.")
        found.append(Finding("old_history", message, remedy))
    if undated := [line for line in plan.jobs if line.decision and not line.days]:
        message = _(
            "These jobs have no date, because the machine's daily use is unknown: %(codes)s."
        )
        remedy = _("Import two dated readings of its meter.")
        found.append(Finding("no_rate_of_use", message % {"codes": named_list(undated)}, remedy))
    if waiting := [line for line in plan.undecided if line.period]:
        message = _("These advised jobs are not decided yet: %(codes)s.") % {
            "codes": named_list(waiting)
        }
        remedy = _("Accept or change their intervals in the plan.")
        found.append(Finding("undecided", message, remedy, warning=False))
    return found


def month_of(jobs: list[Job], plant: Plant, first: datetime.date) -> list[list[Day]]:
    """The weeks of the month that begins on `first`, from Monday."""
    weeks, clock = calendar.Calendar().monthdatescalendar(first.year, first.month), plant.calendar()
    planned = defaultdict(list)
    for job in jobs:
        for visit in job.visits(weeks[-1][-1]):
            planned[visit.day].append(job)

    def entry(date: datetime.date) -> Day:
        worked = first_working_moment(clock, date).date() == date
        return Day(date, planned[date] if date.month == first.month else None, worked)

    return [[entry(date) for date in week] for week in weeks]


def as_icalendar(jobs: list[Job], plant: Plant) -> bytes:
    """All-day events for the coming year, and each job's next date however far off it is."""
    import icalendar

    book = icalendar.Calendar()
    book.add("prodid", "-//FMD Workbench//Maintenance plan//EN")
    book.add("version", "2.0")
    for job in jobs:
        for rank, visit in enumerate(job.visits(max(job.due, job.today + _EXPORTED))):
            event = icalendar.Event()
            for name, value in _properties(job, visit, plant).items():
                event.add(name, value)
            # The same job keeps its name, so that a second import moves it and does not double it.
            event.add("uid", f"plan-{plant.pk}-{job.line.id}-{rank}@fmd-workbench")
            book.add_component(event)
    return book.to_ical()


def _properties(job: Job, visit: Visit, plant: Plant) -> dict[str, object]:
    machine = f"{job.line.code} {job.line.name}".strip()
    description = action(job.line)
    if visit.day == job.due and job.due_reading is not None:
        description += f" ({due_at(job)})"
    return {
        "summary": _printable(f"{machine} – {Kind(visit.kind).label}"),
        "description": description,
        "location": _printable(plant.name),
        "dtstart": visit.day,
        "dtend": visit.day + datetime.timedelta(days=1),
        "dtstamp": timezone.now(),
        "transp": "TRANSPARENT",
    }


def _printable(text: str) -> str:
    return "".join(" " if letter < " " else letter for letter in text)
