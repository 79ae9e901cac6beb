"""The plan: the tasks, then the advice on each machine and what it saves."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.charts.plan import savings_chart
from analysis.models.plan import DecisionKind
from analysis.reports import freezing
from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Sentence
from analysis.reports.subject import Subject, joined
from analysis.studies.ledger import Scope
from analysis.studies.plan import Plan
from analysis.studies.plan.tables import plan_records
from analysis.studies.plan.wording import action, answer_of, lack
from analysis.studies.tasks import TaskPlan, tasks_of
from analysis.studies.tasks._words import plan_answer, standing_text


def write(subject: Subject) -> Iterator[Block]:
    if subject.ledger.scope == Scope():
        yield from _tasks(tasks_of(subject.ledger), subject)
    yield from _advice(subject)


def _tasks(plan: TaskPlan, subject: Subject) -> Iterator[Block]:
    """Decided jobs alone are in the table of the advice already."""
    if all(task.decided for task in plan.tasks):
        return
    answer = plan_answer(plan)
    tasks = sorted(plan.tasks, key=lambda task: (-task.standing.late, -(task.yearly_cost or 0)))
    yield Sentence(answer.text, "answer")
    yield from freezing.findings(answer.findings)
    yield from freezing.figures(answer.figures)
    yield from freezing.tables(
        _("Tasks"),
        freezing.texts(_("Equipment"), (joined(task.code, task.name) for task in tasks)),
        freezing.texts(_("Task"), (task.task for task in tasks)),
        freezing.texts(_("Interval"), (task.every for task in tasks)),
        freezing.texts(_("Origin"), (task.origin_text for task in tasks)),
        freezing.estimates(subject.priced(_("Cost a year")), (task.yearly_cost for task in tasks)),
        freezing.dates(_("Last done"), (task.last for task in tasks)),
        freezing.dates(_("Next due"), (task.standing.next for task in tasks)),
        freezing.texts(_("Notes"), (standing_text(task, plan) for task in tasks)),
    )


def _advice(subject: Subject) -> Iterator[Block]:
    plan = subject.plan
    undecided = not any(line.decision for line in plan.everything)
    # Decisions are about whole machines; and for one with none, its policy has said it all.
    if subject.ledger.scope != Scope() or not plan.everything or (subject.alone and undecided):
        return
    answer = answer_of(plan)
    yield Sentence(answer.text, "answer")
    yield from freezing.findings(answer.findings)
    yield from freezing.figures(answer.figures)
    yield from freezing.charts(savings_chart(plan))
    yield from _jobs(subject, plan)
    yield from freezing.tables(
        _("Machines that lack costs or failures"),
        freezing.texts(_("Equipment"), (line.code for line in plan.lacking)),
        freezing.texts(_("What to do"), map(action, plan.lacking)),
        freezing.texts(_("What it lacks"), map(lack, plan.lacking)),
        printed=10,
    )


def _jobs(subject: Subject, plan: Plan) -> Iterator[Block]:
    shown = [line for line in plan.everything if line.period or line.decision]
    by_id = {record["id"]: record for record in plan_records(plan)}
    records = [by_id[line.id] for line in shown]
    decisions = (
        joined(str(DecisionKind(one["decision"]).label), one["decided_by"], one["reason"])
        if one["decision"]
        else ""
        for one in records
    )
    readings = [one["usage"] and one["usage"]["due_reading"] for one in records]
    return freezing.tables(
        _("Planned jobs"),
        freezing.texts(_("Equipment"), (line.code for line in shown)),
        freezing.texts(_("What to do"), map(action, shown)),
        freezing.numbers(_("Interval (days)"), (line.days for line in shown), "days"),
        freezing.estimates(subject.priced(_("Yearly saving")), (line.saving for line in shown)),
        freezing.dates(_("Due on"), (record["due"] for record in records), "due"),
        *[freezing.numbers(_("Due at the reading"), readings, "due_reading")] * any(readings),
        freezing.texts(_("Decision"), decisions),
        printed=2 * freezing.PRINTED_ROWS,
        caption=_("Where no decision is shown, the job is the advised one, still to be decided."),
    )


SECTION = Section("plan", gettext_lazy("Plan"), 60, write)
