"""A machine's decided interval as a task. The `Decision` stays the one place that holds it."""

import numpy as np
from django.utils.translation import gettext as _

from analysis.models.plan import DecisionKind
from analysis.models.task import Origin, Task
from analysis.studies.plan import Line
from analysis.studies.plan.schedule import Job
from analysis.studies.plan.wording import action
from analysis.studies.policy.sentences import interval_text
from analysis.studies.tasks._dates import Outlook, standing_of
from analysis.studies.tasks._keeping import DueDays
from analysis.studies.tasks._pace import every
from analysis.studies.tasks._planned import date_of, day_number
from analysis.studies.tasks._tasks import PlannedTask
from equipment._usage import Usage
from equipment.kinds import Kind
from fmdsite.display import known

DECIDED = "decided"


def decided_task(
    line: Line, job: Job | None, details: Task | None, outlook: Outlook
) -> PlannedTask:
    """`details` holds the name, trade, cost and instructions that someone gave it."""
    decision, terms = line.decision, line.case.terms
    typed = decision is not None and decision.kind == DecisionKind.OVERRIDDEN
    if details is None:
        details = Task(
            name=str(Kind(job.steps[0].kind if job else Kind.REPLACEMENT).label),
            cost=known(terms.preventive_cost),
            duration=known(terms.preventive_time),
        )
    last = job.last.date() if job and job.last else None
    marked = last is not None and day_number(last) > (outlook.known or 0)
    judged_on = outlook.judged_on(imported=last is not None, by_hand=marked)
    due = later = None
    if job:
        until = date_of(outlook.year_end + 2 * (line.days or 0))
        days = np.array([day_number(visit.day) for visit in job.visits(max(until, job.due))])
        due, later = day_number(job.due), days[days >= outlook.today]
    return PlannedTask(
        key=DECIDED,
        machine=line.id,
        code=line.code,
        name=line.name,
        task=details.name,
        component="",
        origin=(Origin.TYPED if typed else Origin.ADVISED).value,
        every=_every(line),
        days=line.days,
        trade=details.trade,
        hours=details.duration,
        cost=details.cost,
        standing=standing_of(due, line.days, 0, judged_on, outlook, later),
        done=(last,) if last and job and job.last_kind else (),
        due_days=DueDays(),
        instructions=details.instructions or action(line),
        stored=details.pk,
        decided=True,
    )


def _every(line: Line) -> str:
    if isinstance(line.case.unit, Usage) and not line.shared_days:
        return _("every %(use)s") % {"use": interval_text(line.period or 0, line.case)}
    return every(round(line.days or 0, 1 if (line.days or 0) < 10 else 0))
