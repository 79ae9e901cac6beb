"""The plan: each machine's job, who decided it, when it is due, and what the whole saves."""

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


def write(subject: Subject) -> Iterator[Block]:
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
