"""The plan in words: its jobs, its total, and how sure that is."""

import datetime
import zoneinfo

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.models.plan import Decision, DecisionKind
from analysis.stats.advice import RANGE_LEVEL
from analysis.studies.answer import Answer
from analysis.studies.figures import KeyFigure
from analysis.studies.ledger import Machine
from analysis.studies.plan._findings import doubt_text as doubt_text
from analysis.studies.plan._findings import plan_findings as plan_findings
from analysis.studies.plan.ranking import Line, Plan
from analysis.studies.policy import sentences
from analysis.studies.policy._planner import Interval, as_written, order_text, rounded
from analysis.studies.policy.findings import machine_findings
from analysis.studies.policy.names import POLICY_NAMES
from analysis.studies.policy.recommendation import FAILURES
from analysis.studies.policy.sentences import rough
from equipment.models import Plant
from fmdsite.display import number, percent


def action(line: Line) -> str:
    """What the crew is told to do."""
    if line.period is None:
        return _without_interval(line)
    if line.shared_days:
        interval = Interval(line.shared_days, "d", line.period)
    elif line.decision:
        interval = as_written(line.period, line.case)
    else:
        interval = rounded(line.period, line.case)
    return order_text(line.case.policy, interval)


def _without_interval(line: Line) -> str:
    if line.decision and line.decision.kind != DecisionKind.ACCEPTED:
        return _("No fixed replacement")
    if line.case.worsening:
        return _("Find out why it is getting worse")
    if line.found.unsettled:
        return _("No fixed replacement yet")
    if line.found.advice or line.decision or line.case.shows_no_wear:
        return _("No fixed replacement")
    return ""


def lack(line: Line) -> str:
    """Everything that stands between this machine and an advice."""
    terms = tuple(name for name in line.found.lacks if name != FAILURES)
    dated_by_month = line.case.record and line.case.record.by_month
    if terms and FAILURES in line.found.lacks and not (line.case.refusal or dated_by_month):
        return _(
            "Too few failures: it takes three times between failures, on this machine or in its "
            "family. Also missing: %(terms)s."
        ) % {"terms": sentences.term_list(terms)}
    return sentences.lack_text(line.found)


def decided_on(decision: Decision, plant: Plant) -> datetime.date:
    return decision.decided_at.astimezone(zoneinfo.ZoneInfo(plant.time_zone)).date()


def move_text(line: Line) -> str:
    """What the advice was at the decision, and what it is now."""
    decision = line.decision
    if decision is None or not line.moved:
        return ""

    def advice(policy: str, period: float | None) -> str:
        if policy not in POLICY_NAMES:
            return _("Not enough data")
        if period is None:
            return _("No fixed replacement")
        return order_text(policy, rounded(period, line.case))

    return _("The advice has moved since this decision. Then: %(then)s. Now: %(now)s.") % {
        "then": advice(decision.policy, decision.advised),
        "now": advice(line.advised_policy, line.found.period),
    }


def advice_answer(line: Line, machine: Machine) -> Answer:
    """One machine's advice, whatever has been decided."""
    found = line.found
    detail = " ".join(sentences.explanation(found))
    if found.advice is None:
        verdict = sentences.headline(found) if detail else lack(line)
        maker = _("You can still set an interval, such as the maker's.")
        return Answer(verdict, f"{detail} {maker}".strip())
    return Answer(sentences.headline(found), detail, machine_findings(machine, found))


def answer_of(plan: Plan) -> Answer:
    return Answer(headline(plan), _against_today(plan), plan_findings(plan), key_figures(plan))


def headline(plan: Plan) -> str:
    """The sentence that opens the meeting."""
    if not plan.lines and any(line.case.shows_wear for line in plan.lacking):
        return _(
            "Some machines show wear. Enter their costs to see whether a fixed replacement would "
            "pay."
        )
    if not plan.lines and not any(line.case.shows_no_wear for line in plan.lacking):
        return _("No machine has enough data to be advised on yet. See below what each one lacks.")
    jobs = [line for line in plan.priced if line.period]
    if not any(line.period for line in plan.lines):
        return _(
            "The history justifies no fixed replacement. Keep lubrication, the makers' jobs and "
            "statutory checks, and look into the causes of the failures."
        )
    if not jobs or plan.saving is None:
        return _("The plan has intervals but no costs. Enter the costs to see what it saves.")
    values = {"count": number(len(jobs)), "saving": rough(abs(plan.saving), plan.currency)}
    if plan.saving < 0:
        return _("This plan costs about %(saving)s a year more than running to failure.") % values
    return (
        ngettext(
            "Planned work on %(count)s machine saves about %(saving)s a year against running to "
            "failure.",
            "Planned work on %(count)s machines saves about %(saving)s a year against running to "
            "failure.",
            len(jobs),
        )
        % values
    )


def _against_today(plan: Plan) -> str:
    """How much of the saving is new."""
    gain = plan.saving_on_today
    if gain is None or not any(line.case.today and line.period for line in plan.priced):
        return ""
    values = {"money": rough(abs(gain), plan.currency)}
    if gain < 0:
        return _("Against the intervals in use today, it costs %(money)s more a year.") % values
    return _("Against the intervals in use today, it saves %(money)s a year.") % values


def key_figures(plan: Plan) -> list[KeyFigure]:
    if not (plan.lines and plan.jobs):
        return []
    count = len(plan.everything)
    jobs = KeyFigure(
        _("Machines with a planned job"),
        f"{number(len(plan.jobs))} / {number(count)}",
        ngettext("%(count)s machine lacks data", "%(count)s machines lack data", len(plan.lacking))
        % {"count": number(len(plan.lacking))},
    )
    if plan.saving is None or plan.cost is None:
        return [jobs]
    before = plan.cost + plan.saving
    cost = KeyFigure(
        _("Yearly cost with the plan"),
        rough(plan.cost, plan.currency),
        _("Running to failure: %(cost)s or more") % {"cost": rough(before, plan.currency)},
        _("Failures and planned jobs, over the machines whose costs are known."),
    )
    return [_saving_figure(plan, before), cost, jobs]


def _saving_figure(plan: Plan, before: float) -> KeyFigure:
    low, high = (rough(end, plan.currency) for end in plan.saving_range)
    formula = _(
        "%(before)s − %(after)s. The range adds up each machine's own %(level)s range, which is "
        "cautious. It allows for how few failures are known, but not for errors in the costs."
    )
    formula += " " + _(
        "No machine's saving exceeds what its recorded failures have cost in a year."
    )
    return KeyFigure(
        _("Yearly saving"),
        rough(plan.saving, plan.currency),
        _("From %(low)s to %(high)s") % {"low": low, "high": high} if low != high else "",
        formula
        % {
            "before": rough(before, plan.currency),
            "after": rough(plan.cost, plan.currency),
            "level": percent(RANGE_LEVEL, 0),
        },
    )
