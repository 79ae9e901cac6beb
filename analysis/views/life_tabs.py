"""What the tabs that rest on a machine's laws have in common."""

from collections.abc import Callable
from functools import wraps

from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from analysis.stats.goodness import RISK
from analysis.studies.ledger import Machine
from analysis.studies.life.choice import choice_of, keep_choice, with_choice
from analysis.studies.life.comparison import goodness_of
from analysis.studies.life.estimate import Estimate
from analysis.views.life_forms import ChoiceForm
from analysis.views.tabs import Context
from equipment.models import Equipment

View = Callable[[HttpRequest, Machine, Equipment | None], Context | HttpResponseBase]

# Those of the printed Kolmogorov–Smirnov table, by their name in the URL.
_RISKS = {"20": 0.2, "15": 0.15, "10": 0.1, "5": RISK, "1": 0.01}


def _fit_tests(request: HttpRequest, estimate: Estimate | None) -> Context:
    risk = _RISKS.get(request.GET.get("ks_risk", ""), RISK)
    return {"goodness": estimate and goodness_of(estimate, risk), "ks_risks": _RISKS}


def with_choice_form(view: Callable[[HttpRequest, Machine], Context | HttpResponseBase]) -> View:
    """A tab's view that sees the machine under the choice that the URL tries out.

    A POST keeps that choice. The Calculator has the choice in its own form, and keeps nothing.
    """

    @wraps(view)
    def tab(
        request: HttpRequest, machine: Machine, equipment: Equipment | None
    ) -> Context | HttpResponseBase:
        if equipment is None:
            return view(request, machine)
        form = ChoiceForm(request.GET, choice_of(machine))
        if request.method == "POST" and form.is_valid():
            keep_choice(equipment, form.choice)
            messages.success(request, _("This choice now holds for this equipment, on every page."))
            rest = {name: value for name, value in request.GET.lists() if name not in form.fields}
            return redirect(f"{request.path}?{urlencode(rest, doseq=True)}".rstrip("?"))
        tried = Machine(machine.id, with_choice(machine.ledger, form.choice))
        shown = view(request, tried)
        if isinstance(shown, HttpResponseBase):
            return shown
        return shown | {"choice_form": form}

    return tab
