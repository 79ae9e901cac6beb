"""What casts doubt on a recommendation, or keeps it from being made."""

from collections.abc import Iterable, Iterator

from django.utils.translation import gettext as _

from analysis.stats.policies import POLICIES
from analysis.stats.policies.base import COSTS
from analysis.studies.findings import Finding
from analysis.studies.ledger import Machine
from analysis.studies.life import life_of
from analysis.studies.life.doubts import doubts_on_lives
from analysis.studies.policy.case import FEWEST_DAYS, Ageing, Case, Origin, Source
from analysis.studies.policy.names import TERM_NAMES
from analysis.studies.policy.recommendation import Recommendation
from analysis.studies.policy.sentences import days_text
from analysis.studies.repairable.doubts import poor_power_law
from analysis.studies.trend import credence_text
from fmdsite.display import duration, money, percent

# The share of a cost from which a possible double count is a warning rather than a note.
_NOTABLE_OVERLAP = 0.1
# A normal law with this share below zero overstates the cost of running to failure by over 1%.
_NOTABLY_NEGATIVE = 0.05
_ON_THE_LIFE_LAW = ("few_failures", "poor_fit")


def policy_findings(found: Recommendation) -> list[Finding]:
    return [*_on_costs(found), *_on_the_model(found)]


def inherited_doubts(found: Recommendation, on_lives: Iterable[Finding]) -> list[Finding]:
    """What undermines the law undermines the interval that follows from it."""
    ageing = found.case.ageing
    if ageing is None or ageing.typed or found.advice is None:
        return []
    of_own_law = ageing.fitted and not ageing.repaired
    doubts = (finding for finding in on_lives if finding.warning)
    return [finding for finding in doubts if of_own_law or finding.code not in _ON_THE_LIFE_LAW]


def machine_findings(machine: Machine, found: Recommendation) -> list[Finding]:
    """Everything that qualifies one machine's recommendation."""
    on_lives = doubts_on_lives(machine, life_of(machine))
    return policy_findings(found) + inherited_doubts(found, on_lives)


def _on_costs(found: Recommendation) -> Iterator[Finding]:
    if set(COSTS) & set(found.case.missing):
        yield Finding(
            "no_costs",
            _("An interval needs the cost of a failure and the cost of the planned job."),
            _("Enter them, or import a cost column for both corrective and planned work."),
            warning=False,
        )
    if other := found.case.other_work:
        yield _not_a_renewal(other, found.case)
    yield from _overlaps(found.case)
    sources = found.case.sources.get("corrective_cost")
    if found.case.policy == "profit" and sources and sources[0].origin != Origin.TYPED:
        yield Finding(
            "counted_twice",
            _("The revenue counts the production lost, and the cost of a failure may do so too."),
            _("For this policy, enter the costs of labour and parts alone."),
        )


def _overlaps(case: Case) -> Iterator[Finding]:
    """For the cost in use that may be most inflated by the plant's hourly rate, if any."""
    used = {name: case.sources[name][0] for name in _costs_in_use(case)}
    shares = {
        name: source.overlap / source.value for name, source in used.items() if source.overlap
    }
    if not shares:
        return
    name = max(shares, key=shares.__getitem__)
    yield Finding(
        "counted_twice",
        _(
            "%(term)s: up to %(amount)s of lost production may be counted twice, in the recorded "
            "totals and at the plant's hourly rate."
        )
        % {"term": TERM_NAMES[name].label, "amount": money(used[name].overlap, case.currency)},
        _(
            "If the totals include lost production, clear that rate in the plant's settings. "
            "If not, the figure is right: import them as labour or parts costs to say so."
        ),
        warning=shares[name] >= _NOTABLE_OVERLAP,
    )


def _costs_in_use(case: Case) -> list[str]:
    names = dict.fromkeys((*COSTS, *POLICIES[case.policy].needs))
    return [name for name in names if case.sources.get(name)]


def _not_a_renewal(work: Source, case: Case) -> Finding:
    if work.mixed:
        message = _(
            "The recorded replacements cost %(cost)s on average, but vary too much to be one job."
        )
    else:
        message = _(
            "The recorded planned jobs cost %(cost)s on average, but do not renew the whole "
            "machine."
        )
    return Finding(
        "routine_cost",
        message % {"cost": money(work.value, case.currency)},
        _("That cost is not used. Enter the cost of a renewal, or study one component."),
        warning=False,
    )


def _on_the_model(found: Recommendation) -> Iterator[Finding]:
    case, ageing = found.case, found.case.ageing
    if found.advice is None or ageing is None:
        return
    if found.period and case.record and case.share_of_year < 1:
        yield Finding(
            "short_record",
            _("Its record covers only %(days)s.") % {"days": days_text(round(case.record.days))},
            _("Its amounts are for that time, and are not scaled up to a year."),
            warning=case.record.days < FEWEST_DAYS,
        )
    period = found.t_star or found.period
    if period and ageing.oldest and period > ageing.oldest:
        values = {"period": duration(period, case.unit), "age": duration(ageing.oldest, case.unit)}
        yield Finding(
            "extrapolation",
            _(
                "The textbook interval T* (%(period)s) lies beyond the oldest age observed "
                "(%(age)s)."
            )
            % values,
            _("The law is a guess there. Lengthen the interval in steps, and inspect the parts."),
            warning=found.period is not None,
        )
    if ageing.law.name == "normal" and ageing.law.failure_probability(0) > _NOTABLY_NEGATIVE:
        yield Finding(
            "negative_lives",
            _("The normal law puts %(share)s of these times below zero, which inflates the saving.")
            % {"share": percent(float(ageing.law.failure_probability(0)), 0)},
            _("Choose the two-parameter Weibull law."),
        )
    yield from _on_the_trend(case, ageing)


def _on_the_trend(case: Case, ageing: Ageing) -> Iterator[Finding]:
    if ageing.may_be_a_fluke:
        yield Finding(
            "weak_trend",
            credence_text(ageing.credence)
            + " "
            + _(
                "T* is computed as if the worsening were certain. The advice and the saving shown "
                "also allow for the machine not getting worse at all."
            ),
            _(
                "Before an overhaul, look for a physical cause or wait for more failures. If "
                "repairs do renew this machine, choose replacement by age."
            ),
        )
    if ageing.strays:
        yield poor_power_law()
    if case.process and not case.process.may_be_a_fluke and POLICIES[case.policy].renews:
        yield Finding(
            "policy_mismatch",
            _(
                "This policy supposes that each repair renews the machine, but its failures are "
                "coming faster."
            ),
            _("Prefer the periodic overhaul with minimal repair."),
        )
