"""The maintenance tab: what to do, how often, and what that saves."""

from django.http import HttpRequest, HttpResponseBase
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from analysis.charts.policy import cost_curve, sensitivity_chart
from analysis.stats.policies import FIRST_RANK, SECOND_RANK
from analysis.studies.ledger import Machine
from analysis.studies.policy import Recommendation, recommend_machine
from analysis.studies.policy import sentences as say
from analysis.studies.policy.detail import Optimum, optimum_of
from analysis.studies.policy.figures import (
    advice_figures,
    optimum_figures,
    policy_lines,
    reference_lines,
)
from analysis.studies.policy.findings import machine_findings
from analysis.studies.policy.names import POLICY_NAMES
from analysis.studies.policy.overrides import (
    family_has_choice,
    kept_for_machine,
)
from analysis.views.policy_form import PolicyForm, policy_menu
from analysis.views.policy_saving import save_policy, without
from analysis.views.tabs import Context, Tab
from equipment.models import Equipment
from fmdsite.conflicts import seen_in


def maintenance(
    request: HttpRequest, machine: Machine, equipment: Equipment | None
) -> Context | HttpResponseBase:
    if equipment and request.method == "POST":
        return save_policy(request, equipment)
    form = PolicyForm(request.GET)
    found = recommend_machine(machine, form.overrides())
    part = machine.ledger.scope.component if "of_whole" not in machine.ledger.history.rows else ""
    return _shown(request, form, found) | {
        # The headline asks for the missing costs already.
        "findings": [one for one in machine_findings(machine, found) if one.code != "no_costs"],
        # A part's costs are saved on its own page, and never as those of its machine.
        "saved_equipment": None if part else equipment,
        "part": part,
        "worsening": found.case.worsening,
        "to_monitor": found.advice is not None and found.advice.period is None,
        "seen": equipment and seen_in(PolicyForm(initial=kept_for_machine(equipment))),
        "family_has_choice": equipment and family_has_choice(equipment),
    }


def _shown(request: HttpRequest, form: PolicyForm, found: Recommendation) -> Context:
    case, optimum, inputs = found.case, optimum_of(found), list(form.inputs(found.case))
    unseen = without(request.GET, "policy", *(term.name for term in inputs))
    second_rank = "more" in request.GET or any(case.policy == p.name for p in SECOND_RANK)
    context = {
        "headline": say.headline(found),
        "explanation": " ".join(say.explanation(found)),
        "reasons": f"{say.why_this_policy(case)} {say.basis_text(case)}".strip(),
        "policy": case.policy,
        "policy_name": POLICY_NAMES[case.policy],
        "menu": policy_menu(case),
        "inputs": inputs,
        "carried": [(name, value) for name, values in unseen.lists() for value in values],
        # The plan knows only what is saved.
        "in_plan": found.advice is not None and not request.GET,
        "advice_figures": advice_figures(found),
        "fitted_to_lives": bool(case.lives and not case.lives.typed),
        "lines": policy_lines(case, FIRST_RANK) if case.ageing else [],
        "more_lines": policy_lines(case, SECOND_RANK) if case.ageing and second_rank else [],
    }
    if optimum is None:
        return context
    return context | {
        "optimum_figures": optimum_figures(optimum),
        "cost_curve": cost_curve(
            optimum, found.planned_period if context["advice_figures"] else None
        ),
        "sensitivity": sensitivity_chart(optimum),
        "reference_lines": reference_lines(optimum),
        "search_query": _search_query(optimum),
    }


def _search_query(optimum: Optimum) -> str:
    """The parameters of the page that finds the same (T, K) by a genetic algorithm."""
    law, policy = optimum.law, optimum.policy
    if policy.name != "imperfect" or law.name != "weibull" or optimum.solution.period is None:
        return ""
    values = {name: law.parameters[name] for name in ("beta", "eta")}
    values |= {name: getattr(policy.terms, name) for name in policy.needs}
    return urlencode({name: f"{value:.6e}" for name, value in values.items()})


TAB = Tab("maintenance", _("Maintenance"), 60, maintenance)
