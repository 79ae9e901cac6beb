"""The plan in words: its total, how sure that is, and what to look at before trusting it."""

import datetime
import zoneinfo

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.models.plan import Decision, DecisionKind
from analysis.stats.advice import RANGE_LEVEL
from analysis.studies.answer import Answer
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from analysis.studies.ledger import Machine
from analysis.studies.plan.ranking import Line, Plan
from analysis.studies.policy import policy_findings, sentences
from analysis.studies.policy._no_job import why_no_job
from analysis.studies.policy._planner import Interval, as_written, order_text, rounded
from analysis.studies.policy.findings import inherited_doubts, machine_findings
from analysis.studies.policy.names import POLICY_NAMES
from analysis.studies.policy.recommendation import FAILURES
from analysis.studies.policy.sentences import rough
from equipment.models import Plant
from fmdsite._naming import named_list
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
    if terms and FAILURES in line.found.lacks:
        return _(
            "Too few failures: it takes three times between failures, on this machine or in its "
            "family. Also missing: %(terms)s."
        ) % {"terms": sentences.term_list(terms)}
    return sentences.lack_text(line.found)


def doubt_text(plan: Plan, line: Line) -> str:
    """The warnings of its Maintenance tab, but for those that its figures already allow for."""
    if line.id not in plan.doubt_texts:
        plan.doubt_texts[line.id] = _doubt_text(plan, line)
    return plan.doubt_texts[line.id]


def _doubt_text(plan: Plan, line: Line) -> str:
    found, ageing = line.found, line.case.ageing
    if line.period is None:
        return why_no_job(found) if found.held and found.unsettled else ""
    allowed_for = {
        "trend": ageing and ageing.repaired,
        "few_failures": ageing and ageing.law.name == "weibull",
    }
    raised = policy_findings(found) + inherited_doubts(found, plan.doubts_on_lives[line.id])
    return " ".join(one.message for one in raised if one.warning and not allowed_for.get(one.code))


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


def plan_findings(plan: Plan) -> list[Finding]:
    def of(lines: list[Line], code: str, message: str, remedy: str) -> list[Finding]:
        return [Finding(code, message % {"codes": named_list(lines)}, remedy)] if lines else []

    found = of(
        [line for line in plan.everything if line.moved],
        "advice_moved",
        _("The advice for %(codes)s has changed since your decision."),
        _("The decided intervals stay in force until you decide again."),
    )
    found += of(
        [line for line in plan.lines if line.period and (line.saving or 0) < 0],
        "job_loses",
        _("On %(codes)s, the planned job costs more than running to failure."),
        _("Keep it only for a reason that the costs leave out, such as safety."),
    )
    found += of(
        [line for line in plan.jobs if line.saving is None and line.days],
        "job_not_priced",
        _("The totals leave out the jobs on %(codes)s, whose saving is unknown."),
        _("They are in the calendar once decided."),
    )
    found += of(
        [line for line in plan.jobs if not line.days],
        "no_rate_of_use",
        _("The totals leave out the jobs on %(codes)s, whose saving is unknown."),
        _("Import two dated readings of its meter."),
    )
    found += of(
        [line for line in plan.lines if line.period and doubt_text(plan, line)],
        "advice_in_doubt",
        _("The advice for %(codes)s comes with a warning."),
        _("Read it on each machine's page before you count on the saving."),
    )
    found += of(
        [line for line in plan.everything if line.case.worsening and not line.period],
        "getting_worse",
        _("Failures seem to be getting more frequent on %(codes)s."),
        _("Read the latest work orders, and look for a common cause."),
    )
    found += of(
        [line for line in plan.lacking if line.case.shows_wear],
        "wear_not_priced",
        _("The history shows wear on %(codes)s, but the costs are missing."),
        _("Enter them on each machine's page to see whether a fixed replacement would pay."),
    )
    if recent := [line for line in plan.priced if line.case.share_of_year < 1]:
        message = _("The history of %(codes)s covers less than a year.")
        message %= {"codes": named_list(recent)}
        remedy = _("The amounts are for the time on record, and are not scaled up to a year.")
        found.append(Finding("short_record", message, remedy, warning=False))
    return found + _chance_trends(plan)


def _chance_trends(plan: Plan) -> list[Finding]:
    """Test enough machines, and some will seem to worsen."""
    cases = [line.case for line in plan.everything]
    flagged = [case.process for case in cases if case.process]
    kept = [process for process in flagged if process.credible]
    flukes = sum(1 - process.credence for process in kept)
    if len(kept) == len(flagged) and flukes < 1:
        return []
    tested = sum(case.trend is not None for case in cases)
    message = ngettext(
        "In all, %(flagged)s machine of the %(tested)s studied seems to be failing more and more "
        "often.",
        "In all, %(flagged)s machines of the %(tested)s studied seem to be failing more and more "
        "often.",
        len(flagged),
    ) % {"flagged": number(len(flagged)), "tested": number(tested)}
    if aside := len(flagged) - len(kept):
        steady = ngettext(
            "For %(count)s of them, that is more likely a run of bad luck, so the plan treats it "
            "as steady.",
            "For %(count)s of them, that is more likely a run of bad luck, so the plan treats them "
            "as steady.",
            aside,
        )
        message += " " + steady % {"count": number(aside)}
    if flukes < 1:
        remedy = _(
            "Out of 40 steady machines, one is flagged by mistake. Look again when the history is "
            "longer."
        )
        return [Finding("chance_trends", message, remedy, warning=False)]
    others = ngettext(
        "Expect about %(count)s false alarm among those that the plan takes to be getting worse.",
        "Expect about %(count)s false alarms among those that the plan takes to be getting worse.",
        round(flukes),
    )
    remedy = _("Confirm the worsening on the machine before you spend on it.")
    message += " " + others % {"count": number(round(flukes))}
    overhauled = any(line.case.worsening for line in plan.jobs)
    return [Finding("chance_trends", message, remedy, warning=overhauled)]
