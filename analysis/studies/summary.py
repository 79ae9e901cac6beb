"""One machine at a glance: the verdict and main figures of each of its studies."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from analysis.studies.availability import availability_of
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from analysis.studies.ledger import Machine
from analysis.studies.life import Life, life_of
from analysis.studies.life.doubts import doubts_on_lives, doubts_on_repairs
from analysis.studies.life.figures import law_figures
from analysis.studies.lives_used import lives_sentence, measurement
from analysis.studies.policy import Recommendation, policy_findings, recommend_machine
from analysis.studies.policy.detail import Optimum, optimum_of
from analysis.studies.policy.figures import advice_figures
from analysis.studies.policy.sentences import explanation, headline
from analysis.studies.repairable.course import trend_headline
from analysis.studies.risk import machine_risk
from fmdsite.display import number


@dataclass(frozen=True)
class Summary:
    life: Life
    recommendation: Recommendation
    optimum: Optimum | None
    verdict: str
    advice: str
    reason: str  # why no job is advised, where none is
    risk: str
    findings: list[Finding]
    figures: list[KeyFigure]
    advice_figures: list[KeyFigure]


def summary_of(machine: Machine) -> Summary:
    life, recommendation = life_of(machine), recommend_machine(machine)
    availability = availability_of(machine, life)
    risk = machine_risk(machine)
    counted = f"{measurement(machine)}\n{lives_sentence(machine)}"
    failures = KeyFigure(_("Failures"), number(machine.figures.failures), formula=counted)
    # What T* lacks is said by the advice itself, and a T* that is not advised needs no warning.
    unsaid = {"no_costs", "routine_cost"}
    if recommendation.period is None:
        unsaid.add("extrapolation")
    on_policy = [f for f in policy_findings(recommendation) if f.code not in unsaid]
    # The orders left open are named under the figures, with the link to their rows.
    on_repairs = [one for one in doubts_on_repairs(machine) if one.code != "order_left_open"]
    return Summary(
        life,
        recommendation,
        optimum_of(recommendation),
        trend_headline(machine) or life.verdict,
        headline(recommendation),
        "".join(explanation(recommendation)[:1]) if recommendation.period is None else "",
        risk.verdict if risk.figures else "",
        [*doubts_on_lives(machine, life), *on_policy, *on_repairs],
        [
            failures,
            availability.mtbf,
            availability.mttr,
            availability.figures[0],
            *law_figures(life),
        ],
        advice_figures(recommendation),
    )
