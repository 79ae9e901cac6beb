"""What casts doubt on a recommendation, or keeps it from being made."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from analysis.stats.policies import POLICIES
from analysis.stats.policies.base import COSTS
from analysis.studies.findings import Finding
from analysis.studies.policy.case import Case, Origin
from analysis.studies.policy.recommendation import Recommendation
from fmdsite.display import duration


def policy_findings(found: Recommendation) -> list[Finding]:
    return [*_on_costs(found), *_on_the_model(found)]


def _on_costs(found: Recommendation) -> Iterator[Finding]:
    if set(COSTS) & set(found.case.missing):
        yield Finding(
            "no_costs",
            _("T* needs the cost of a failure and the cost of the planned job."),
            _("Enter them, or import a cost column for both corrective and planned work."),
            warning=False,
        )
    if found.period and _may_not_buy_a_renewal(found.case):
        yield Finding(
            "routine_cost",
            _("The cost of the planned job may be that of light work, which does not renew."),
            _("Enter what it costs to make the machine as good as new, or the saving is too high."),
        )
    sources = found.case.sources.get("corrective_cost")
    if found.case.policy == "profit" and sources and sources[0].origin != Origin.TYPED:
        yield Finding(
            "counted_twice",
            _("The revenue counts the production lost, and the cost of a failure may do so too."),
            _("For this policy, enter the costs of labour and parts alone."),
        )


def _may_not_buy_a_renewal(case: Case) -> bool:
    sources, terms = case.sources.get("preventive_cost"), case.terms
    if (
        not sources
        or sources[0].origin == Origin.TYPED
        or "overhaul_cost" in POLICIES[case.policy].needs
    ):
        return False
    if not (case.ageing and case.ageing.repaired):
        return not sources[0].renewing
    if terms.knows("overhaul_cost"):
        return terms.overhaul_cost > terms.preventive_cost
    return sources[0].origin in (Origin.HISTORY, Origin.FAMILY_HISTORY)


def _on_the_model(found: Recommendation) -> Iterator[Finding]:
    case, ageing = found.case, found.case.ageing
    if found.advice is None or ageing is None:
        return
    period = found.t_star or found.period
    if period and ageing.oldest and period > ageing.oldest:
        values = {"period": duration(period, case.unit), "age": duration(ageing.oldest, case.unit)}
        yield Finding(
            "extrapolation",
            _("T* (%(period)s) lies beyond the oldest age observed (%(age)s).") % values,
            _("The law is a guess there. Lengthen the interval in steps, and inspect the parts."),
        )
    if ageing.repaired:
        yield from case.process_doubts
    if case.process and POLICIES[case.policy].renews:
        yield Finding(
            "policy_mismatch",
            _("This policy takes failures to renew the machine, but they are coming faster."),
            _("Prefer the periodic overhaul with minimal repair."),
        )
