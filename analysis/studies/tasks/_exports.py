"""The plan of tasks as plain values, a spreadsheet and an iCalendar file."""

import datetime

from django.utils import timezone
from django.utils.translation import gettext as _

from analysis.studies.tasks._matching import routine_key
from analysis.studies.tasks._planned import date_of
from analysis.studies.tasks._tasks import PlannedTask, TaskPlan
from analysis.studies.tasks._words import standing_text
from analysis.studies.tasks._year import jobs_by_week, weeks_of
from equipment.models import Plant

Cell = str | float | datetime.date | None


def task_record(task: PlannedTask) -> dict[str, Cell]:
    standing = task.standing
    return {
        "key": task.key,
        "id": task.stored,
        "equipment_id": task.machine,
        "equipment": task.code,
        "equipment_name": task.name,
        "task": task.task,
        "component": task.component or None,
        "origin": task.origin,
        "days": task.days,
        "trade": task.trade or None,
        "hours": task.hours,
        "cost": task.cost,
        "yearly_hours": task.yearly_hours,
        "yearly_cost": task.yearly_cost,
        "instructions": task.instructions or None,
        "jobs_due": task.kept.due,
        "jobs_on_time": task.kept.on_time,
        "last_done": task.last,
        "due": standing.due,
        "next": standing.next,
        "days_late": standing.late,
        "judged_on": standing.judged_on,
    }


def tasks_sheet(plan: TaskPlan) -> tuple[list[str], list[list[Cell]]]:
    """Headings, and a row for each task that ends with its jobs in each of the 52 weeks."""
    currency = f" ({plan.currency})" if plan.currency else ""
    headings = {
        "equipment": _("Equipment"),
        "equipment_name": _("Name"),
        "component": _("Component"),
        "task": _("Task"),
        "origin": _("Origin"),
        "every": _("Interval"),
        "days": _("Interval (days)"),
        "trade": _("Trade"),
        "hours": _("Hours of work"),
        "cost": _("Cost of one job") + currency,
        "yearly_hours": _("Hours of work a year"),
        "yearly_cost": _("Cost a year") + currency,
        "last_done": _("Last done"),
        "next": _("Next due"),
        "notes": _("Notes"),
        "instructions": _("Instructions"),
    }
    rows = []
    for task in plan.tasks:
        notes = standing_text(task, plan)
        record = task_record(task) | {"origin": task.origin_text, "every": task.every}
        values = [(record | {"notes": notes})[name] for name in headings]
        cells = [round(value, 2) if isinstance(value, float) else value for value in values]
        rows.append(cells + [count or None for count in jobs_by_week(task, plan).tolist()])
    weeks = [
        _("%(year)s-W%(week)02d") % {"year": week.monday.isocalendar().year, "week": week.number}
        for week in weeks_of(plan)
    ]
    return [*headings.values(), *weeks], rows


def calendar_days(task: PlannedTask) -> list[datetime.date]:
    """Its jobs of the 52 weeks, or its next one however far off that is."""
    days = [date_of(day) for day in task.standing.coming.tolist()]
    return days or [day for day in [task.standing.next] if day]


def tasks_icalendar(plan: TaskPlan, plant: Plant) -> bytes:
    import icalendar

    book, now = icalendar.Calendar(), timezone.now()
    book.add("prodid", "-//FMD Workbench//Maintenance plan//EN")
    book.add("version", "2.0")
    for task in plan.tasks:
        machine = f"{task.code} {task.name}".strip()
        # A routine keeps its name once stored, so that a second import moves its jobs.
        name = f"task-{plant.pk}-{task.machine}-{_lasting_key(task)}"
        for rank, day in enumerate(calendar_days(task)):
            event = icalendar.Event()
            event.add("uid", f"{name}-{rank}@fmd-workbench")
            event.add("summary", _printable(f"{machine} – {task.task}"))
            event.add("description", _printable(f"{task.every}\n{task.instructions}".strip(), "\n"))
            event.add("location", _printable(plant.name))
            event.add("dtstart", day)
            event.add("dtend", day + datetime.timedelta(days=1))
            event.add("dtstamp", now)
            event.add("transp", "TRANSPARENT")
            book.add_component(event)
    return book.to_ical()


def _lasting_key(task: PlannedTask) -> str:
    return routine_key(task.routine) if task.routine else task.key


def _printable(text: str, allowed: str = "") -> str:
    return "".join(" " if letter < " " and letter not in allowed else letter for letter in text)
