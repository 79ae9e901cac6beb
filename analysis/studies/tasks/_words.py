"""The plan of tasks in sentences."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.studies._phrases import machines_text
from analysis.studies.answer import Answer
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from analysis.studies.policy.sentences import rough
from analysis.studies.tasks._dates import WEEKS
from analysis.studies.tasks._keeping import counted
from analysis.studies.tasks._planned import date_of
from analysis.studies.tasks._tasks import PlannedTask, TaskPlan
from analysis.studies.tasks._year import Load, Week
from fmdsite.display import day, duration, number, percent

_FEWEST_JUDGED = 3


def plan_answer(plan: TaskPlan) -> Answer:
    if not plan.tasks:
        return _empty_answer(plan)
    tasks, machines = len(plan.tasks), len(plan.by_machine)
    on = machines_text(machines)
    verdict = ngettext(
        "The plan has %(count)s task on %(machines)s.",
        "The plan has %(count)s tasks on %(machines)s.",
        tasks,
    ) % {"count": number(tasks), "machines": on}
    verdict = f"{verdict} {_lateness(plan)}".strip()
    return Answer(verdict, _sources(plan), findings_of(plan), list(_figures(plan)))


def _sources(plan: TaskPlan) -> str:
    sentences = []
    if routines := sum(one.routine is not None for one in plan.tasks):
        recognised = ngettext(
            "%(count)s was recognised as a routine in your history.",
            "%(count)s were recognised as routines in your history.",
            routines,
        )
        sentences.append(recognised % {"count": number(routines)})
    if plan.covered is not None:
        share = _("The plan accounts for %(share)s of the planned jobs of the history's last year.")
        sentences.append(share % {"share": percent(plan.covered)})
    return " ".join(sentences)


def _empty_answer(plan: TaskPlan) -> Answer:
    if not plan.planned_rows:
        return Answer(
            _("There is no task yet: your history holds no planned job."),
            _(
                "Import an export that includes the preventive orders, and their routines will "
                "appear here. Or add the maker's and the statutory tasks yourself."
            ),
        )
    verdict = ngettext(
        "There is no task yet: the %(count)s planned job of your history shows no routine.",
        "There is no task yet: the %(count)s planned jobs of your history show no routine.",
        plan.planned_rows,
    )
    return Answer(
        verdict % {"count": number(plan.planned_rows)},
        _(
            "None comes back at a steady interval up to the end of the history. If your routine "
            "orders are in another export, import it. Or add the maker's and the statutory "
            "tasks yourself."
        ),
    )


def _lateness(plan: TaskPlan) -> str:
    if late := len(plan.late):
        text = ngettext("%(count)s is late.", "%(count)s are late.", late)
        return text % {"count": number(late)}
    if plan.outlook.stale or any(one.standing.pending for one in plan.tasks):
        return ""
    return _("None is late.")


def findings_of(plan: TaskPlan) -> list[Finding]:
    return [*_old_history(plan), *_undated(plan), *_left_out(plan)]


def _old_history(plan: TaskPlan) -> Iterator[Finding]:
    if not plan.outlook.stale or all(one.standing.judged_on == plan.today for one in plan.tasks):
        return
    message = _("The history ends on %(day)s.") % {"day": day(plan.known_until)}
    if late := len(plan.were_late):
        then = ngettext("%(count)s task was late then.", "%(count)s tasks were late then.", late)
        message += " " + then % {"count": number(late)}
    remedy = _(
        "The dates below suppose that each job has gone on at its interval since. Import a "
        "recent export to know what is late today."
    )
    yield Finding("old_history", message, remedy)


def _undated(plan: TaskPlan) -> Iterator[Finding]:
    if count := sum(one.days is None for one in plan.tasks):
        message = ngettext(
            "%(count)s task has no date, for want of meter readings.",
            "%(count)s tasks have no date, for want of meter readings.",
            count,
        )
        remedy = _("Import two dated readings of its meter.")
        yield Finding("no_rate_of_use", message % {"count": number(count)}, remedy)


def _left_out(plan: TaskPlan) -> Iterator[Finding]:
    if plan.unsteady:
        message = ngettext(
            "%(count)s other machine has had planned jobs, but shows no routine.",
            "%(count)s other machines have had planned jobs, but show no routine.",
            plan.unsteady,
        )
        remedy = _(
            "Their jobs are too few, come at uneven dates, or have stopped. This plan is "
            "therefore not all of your preventive work: add the tasks that it lacks."
        )
        message %= {"count": number(plan.unsteady)}
        yield Finding("no_routine", message, remedy, warning=(plan.covered or 0) < 0.5)
    for start, end in plan.unrecorded[-1:]:
        message = _("No planned job is recorded between %(start)s and %(end)s.")
        dates = {"start": day(date_of(start)), "end": day(date_of(end))}
        remedy = _("That time is not counted as skipped jobs. Is an export missing?")
        yield Finding("unrecorded", message % dates, remedy, warning=False)


def _figures(plan: TaskPlan) -> Iterator[KeyFigure]:
    jobs = sum(one.standing.coming.size for one in plan.tasks)
    yield KeyFigure(_("Jobs in the next 52 weeks"), number(jobs))
    hours = [one.yearly_hours for one in plan.tasks if one.yearly_hours is not None]
    if hours:
        formula = _("Each task's hours of work × its jobs in a year, if all are done.")
        note = _coverage(len(hours), plan)
        yield KeyFigure(_("Hours of work a year"), duration(sum(hours)), note, formula)
    costs = [one.yearly_cost for one in plan.tasks if one.yearly_cost is not None]
    if costs:
        formula = _("Each task's cost × its jobs in a year, if all are done.")
        note = _coverage(len(costs), plan)
        yield KeyFigure(_("Cost a year"), rough(sum(costs), plan.currency), note, formula)
    kept = counted((one.due_days for one in plan.tasks if _can_be_judged(one)), None, None)
    if kept.due:
        counts = {"done": number(kept.on_time), "due": number(kept.due)}
        formula = _(
            "A job is on time within a tenth of its interval, or 3 days. A skipped job is not. "
            "Tasks with fewer than three jobs due are left out."
        )
        note = _("%(done)s of %(due)s jobs") % counts
        yield KeyFigure(_("Done on time"), percent(kept.share, 0), note, formula)


def _coverage(known: int, plan: TaskPlan) -> str:
    if known == len(plan.tasks):
        return ""
    text = ngettext(
        "Known for %(count)s task of %(all)s", "Known for %(count)s tasks of %(all)s", known
    )
    return text % {"count": number(known), "all": number(len(plan.tasks))}


def _can_be_judged(task: PlannedTask) -> bool:
    """A job seen twice was taken for a routine because it was on time."""
    return task.kept.due >= _FEWEST_JUDGED


def kept_text(task: PlannedTask) -> str:
    return percent(task.kept.share, 0) if _can_be_judged(task) else ""


def standing_text(task: PlannedTask, plan: TaskPlan) -> str:
    """What must be said beside its next date, if anything."""
    standing = task.standing
    values = {"count": number(standing.late), "day": day(standing.due)}
    if standing.late and standing.pending:
        return ngettext("%(count)s day late", "%(count)s days late", standing.late) % values
    if standing.late:
        return _("Was late when the history ended")
    if standing.pending and standing.judged_on < plan.today:
        return _("Due on %(day)s, not yet seen done") % values
    if standing.pending:
        return _("Due since %(day)s") % values
    return ""


def task_answer(task: PlannedTask, plan: TaskPlan) -> Answer:
    standing, values = task.standing, {"task": task.task, "every": task.every}
    sentences = []
    if task.last:
        sentences.append(_("It was last done on %(day)s.") % {"day": day(task.last)})
    if standing.pending:
        sentences.append(f"{standing_text(task, plan)}.")
    elif standing.next:
        sentences.append(_("It is next due on %(day)s.") % {"day": day(standing.next)})
    if task.required:
        sentences.append(_("The maker or the law asks for it: no advice takes it out of the plan."))
    alone = plan.only([task])
    findings = [*_old_history(alone), *_undated(alone)]
    verdict = _("%(task)s: %(every)s.") % values
    return Answer(verdict, " ".join(sentences), findings, list(_figures(alone)))


def year_answer(plan: TaskPlan, load: Load, weeks: list[Week]) -> Answer:
    total = load.total
    peak = weeks[int(total.argmax())]
    values = {"week": peak.number, "day": day(peak.monday)}
    if not total.any():
        verdict = _("No job falls in the next 52 weeks.")
    elif load.in_hours:
        verdict = _(
            "The plan takes %(mean)s of work a week. The heaviest is week %(week)s, from "
            "%(day)s, with %(most)s."
        ) % (values | {"mean": _hours(total.sum() / WEEKS), "most": _hours(total.max())})
    else:
        verdict = _(
            "The next 52 weeks hold %(jobs)s. The heaviest is week %(week)s, from %(day)s, "
            "with %(most)s."
        ) % (values | {"jobs": _jobs(total.sum()), "most": _jobs(total.max())})
    return Answer(verdict, findings=[*_old_history(plan), *_undated(plan)])


def week_answer(plan: TaskPlan, week: Week, jobs: int) -> Answer:
    values = {"week": week.number, "first": day(week.monday), "last": day(week.sunday)}
    if jobs:
        verdict = _("Week %(week)s, from %(first)s to %(last)s: %(jobs)s to do.")
    else:
        verdict = _("Week %(week)s, from %(first)s to %(last)s: no job is due.")
    verdict %= values | {"jobs": _jobs(jobs)}
    if week.index == 0 and plan.late:
        verdict += " " + _lateness(plan)
    return Answer(verdict, findings=list(_old_history(plan)))


def _jobs(count: float) -> str:
    return ngettext("%(count)s job", "%(count)s jobs", round(count)) % {"count": number(count)}


def _hours(hours: float) -> str:
    return duration(round(hours, 1) if hours < 10 else round(hours))
