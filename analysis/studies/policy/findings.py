"""What casts doubt on a recommendation, or keeps it from being made."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from analysis.stats.policies import POLICIES
from analysis.stats.policies.base import COSTS
from analysis.studies.findings import Finding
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
    sources = found.case.sources.get("preventive_cost")
    if found.period and sources and not sources[0].renewing:
        yield Finding(
            "routine_cost",
            _("The cost of the planned job is that of routine jobs, which may renew nothing."),
            _("Enter what it costs to make the machine as good as new, or the saving is too high."),
        )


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
    if case.process and POLICIES[case.policy].renews:
        yield Finding(
            "policy_mismatch",
            _("This policy takes failures to renew the machine, but they are coming faster."),
            _("Prefer the periodic overhaul with minimal repair."),
        )
