"""What to look at before trusting the plan."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.studies.findings import Finding
from analysis.studies.plan.ranking import Line, Plan
from analysis.studies.policy import policy_findings
from analysis.studies.policy._no_job import why_no_job
from analysis.studies.policy.findings import inherited_doubts
from fmdsite._naming import named_list
from fmdsite.display import number


def doubt_text(plan: Plan, line: Line) -> str:
    """The warnings of its Maintenance tab, but for those that its figures already allow for."""
    if line.id not in plan.doubt_texts:
        plan.doubt_texts[line.id] = _doubt_text(plan, line)
    return plan.doubt_texts[line.id]


def _doubt_text(plan: Plan, line: Line) -> str:
    found, ageing = line.found, line.case.ageing
    if line.period is None:
        if found.held and found.unsettled:
            return why_no_job(found)
        return ""
    allowed_for = {
        "trend": ageing and ageing.repaired,
        "few_failures": ageing and ageing.law.name == "weibull",
    }
    raised = policy_findings(found) + inherited_doubts(found, plan.doubts_on_lives[line.id])
    return " ".join(one.message for one in raised if one.warning and not allowed_for.get(one.code))


def plan_findings(plan: Plan) -> list[Finding]:
    return [*_on_jobs(plan), *_on_machines(plan), *_chance_trends(plan)]


def _naming(lines: list[Line], code: str, message: str, remedy: str) -> list[Finding]:
    if not lines:
        return []
    return [Finding(code, message % {"codes": named_list(lines)}, remedy)]


def _on_jobs(plan: Plan) -> list[Finding]:
    found = _naming(
        [line for line in plan.everything if line.moved],
        "advice_moved",
        _("The advice for %(codes)s has changed since your decision."),
        _("The decided intervals stay in force until you decide again."),
    )
    found += _naming(
        [line for line in plan.lines if line.period and (line.saving or 0) < 0],
        "job_loses",
        _("On %(codes)s, the planned job costs more than running to failure."),
        _("Keep it only for a reason that the costs leave out, such as safety."),
    )
    found += _naming(
        [line for line in plan.jobs if line.saving is None and line.days],
        "job_not_priced",
        _("The totals leave out the jobs on %(codes)s, whose saving is unknown."),
        _("They are in the calendar once decided."),
    )
    found += _naming(
        [line for line in plan.jobs if not line.days],
        "no_rate_of_use",
        _("The totals leave out the jobs on %(codes)s, whose saving is unknown."),
        _("Import two dated readings of its meter."),
    )
    return found


def _on_machines(plan: Plan) -> list[Finding]:
    found = _naming(
        [line for line in plan.lines if line.period and doubt_text(plan, line)],
        "advice_in_doubt",
        _("The advice for %(codes)s comes with a warning."),
        _("Read it on each machine's page before you count on the saving."),
    )
    found += _naming(
        [line for line in plan.everything if line.case.worsening and not line.period],
        "getting_worse",
        _("Failures seem to be getting more frequent on %(codes)s."),
        _("Read the latest work orders, and look for a common cause."),
    )
    found += _naming(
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
    return found


def _chance_trends(plan: Plan) -> list[Finding]:
    """Test enough machines, and some will seem to worsen."""
    cases = [line.case for line in plan.everything]
    flagged = [case.process for case in cases if case.process]
    kept = [process for process in flagged if process.credible]
    flukes = sum(1 - process.credence for process in kept)
    if len(kept) == len(flagged) and flukes < 1:
        return []
    tested = sum(case.trend is not None for case in cases)
    message = _flagged_text(len(flagged), tested, len(flagged) - len(kept))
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


def _flagged_text(flagged: int, tested: int, aside: int) -> str:
    message = ngettext(
        "In all, %(flagged)s machine of the %(tested)s studied seems to be failing more and more "
        "often.",
        "In all, %(flagged)s machines of the %(tested)s studied seem to be failing more and more "
        "often.",
        flagged,
    ) % {"flagged": number(flagged), "tested": number(tested)}
    if aside:
        steady = ngettext(
            "For %(count)s of them, that is more likely a run of bad luck, so the plan treats it "
            "as steady.",
            "For %(count)s of them, that is more likely a run of bad luck, so the plan treats them "
            "as steady.",
            aside,
        )
        message += " " + steady % {"count": number(aside)}
    return message
