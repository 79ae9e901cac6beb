"""The plan: the tasks, then the advice on each machine and what it saves."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.charts.plan import savings_chart
from analysis.models.plan import DecisionKind
from analysis.reports import freezing
from analysis.reports._advice import lack_text
from analysis.reports._doubts import doubts
from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Sentence
from analysis.reports.subject import Subject, joined
from analysis.studies.ledger import Scope
from analysis.studies.plan import Plan
from analysis.studies.plan.tables import plan_records
from analysis.studies.plan.wording import action, answer_of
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
    due = freezing.dates(_("Next due"), (task.standing.next for task in tasks))
    notes = freezing.texts(_("Notes"), (standing_text(task, plan) for task in tasks))
    if plan.outlook.stale:  # these only suppose that the work has gone on
        due, notes = freezing._off_paper(due), freezing._off_paper(notes)
    yield Sentence(answer.text, "answer")
    yield from doubts(answer.findings)
    yield from freezing._known_figures(answer.figures)
    yield from freezing.tables(
        _("Tasks"),
        freezing.texts(_("Equipment"), (joined(task.code, task.name) for task in tasks)),
        freezing.texts(_("Task"), (task.task for task in tasks)),
        freezing.texts(_("Interval"), (task.every for task in tasks)),
        freezing._off_paper(freezing.texts(_("Origin"), (task.origin_text for task in tasks))),
        freezing.estimates(subject.priced(_("Cost a year")), (task.yearly_cost for task in tasks)),
        freezing.dates(_("Last done"), (task.last for task in tasks)),
        due,
        notes,
        printed=freezing.WORST_ROWS,
    )


def _advice(subject: Subject) -> Iterator[Block]:
    plan = subject.plan
    undecided = not any(line.decision for line in plan.everything)
    # Decisions are about whole machines; and for one with none, its policy has said it all.
    if subject.ledger.scope != Scope() or not plan.everything or (subject.alone and undecided):
        return
    if plan.jobs or not undecided:
        answer = answer_of(plan)
        if plan.saving and any(line.period for line in plan.priced):
            yield Sentence(answer.text, "answer")
        yield from doubts(one for one in answer.findings if one.code != "chance_trends")
        yield from freezing._known_figures(answer.figures)
        if any(part.saving for part in subject.worn_parts):
            note = _("These figures leave out the parts that wear, which the summary counts too.")
            yield Sentence(note, "note")
        yield from freezing.charts(savings_chart(plan))
        yield from _jobs(subject, plan)
    yield from freezing.tables(
        _("Machines that lack costs or failures"),
        freezing.texts(_("Equipment"), (line.code for line in plan.lacking)),
        freezing.texts(_("Name"), (line.name for line in plan.lacking)),
        freezing.texts(_("What to do"), map(action, plan.lacking)),
        freezing.texts(_("What it lacks"), (lack_text(line.found) for line in plan.lacking)),
        printed=0,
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
        freezing.texts(_("Name"), (line.name for line in shown)),
        freezing.texts(_("What to do"), map(action, shown)),
        freezing.numbers(_("Interval (days)"), (line.days for line in shown), "days"),
        freezing.estimates(subject.priced(_("Yearly saving")), (line.saving for line in shown)),
        freezing.dates(_("Due on"), (record["due"] for record in records), "due"),
        *[freezing.numbers(_("Due at the reading"), readings, "due_reading")] * any(readings),
        freezing.texts(_("Decision"), decisions),
        printed=freezing.PRINTED_ROWS,
        caption=_("Where no decision is shown, the job is the advised one, still to be decided."),
    )


SECTION = Section("plan", gettext_lazy("Plan"), 60, write)
