"""The Calculator's form for the parameters of a law."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from analysis.stats.laws import Exponential, Gamma, Law, Lognormal, Normal, Weibull, WeibullMixture
from analysis.studies.calculator import calculated_machine
from analysis.studies.ledger import Machine
from analysis.studies.life import Choice
from analysis.studies.life.words import LAW_NAMES
from equipment.columns import HOURS_PER_UNIT
from equipment.models.equipment import Unit
from fmdsite.forms import NumberField


def _shape(label: Any) -> NumberField:
    return NumberField(label=label, min_value=0.1, max_value=100)


def _time(label: Any, **options: Any) -> NumberField:
    messages = {"min_value": _("Enter a number above zero.")}
    return NumberField(
        label=label, min_value=1e-6, max_value=1e12, error_messages=messages, **options
    )


def _typed_laws() -> dict[str, tuple[Any, dict[str, NumberField]]]:
    """For each law, what builds it, and the fields that give its arguments."""
    weibull = {"beta": _shape(_("Shape β")), "eta": _time(_("Scale η"))}
    threshold = NumberField(label=_("Threshold γ"), min_value=0, max_value=1e12)
    lognormal = {
        "mu": NumberField(label=_("Mean μ of ln t"), min_value=-15, max_value=30),
        "sigma": NumberField(label=_("Spread σ of ln t"), min_value=0.01, max_value=10),
    }
    mixture = {
        "first_share": NumberField(
            label=_("Share p of the first"), min_value=0.001, max_value=0.999
        ),
        "beta1": _shape(_("Shape β₁")),
        "eta1": _time(_("Scale η₁")),
        "beta2": _shape(_("Shape β₂")),
        "eta2": _time(_("Scale η₂")),
    }
    return {
        "weibull": (Weibull, weibull),
        "weibull3": (Weibull, {**weibull, "gamma": threshold}),
        "exponential": (lambda mean: Exponential(1 / mean), {"mean": _time("MTBF")}),
        "lognormal": (Lognormal, lognormal),
        "normal": (Normal, {"mu": _time(_("Mean μ")), "sigma": _time(_("Spread σ"))}),
        "gamma": (Gamma, {"shape": _shape(_("Shape k")), "scale": _time(_("Scale θ"))}),
        "mixture": (WeibullMixture, mixture),
    }


class ParametersForm(forms.Form):
    """The fields are those of `law`. It is bound once any of them was sent."""

    unit = forms.ChoiceField(label=_("Times are in"), choices=Unit.choices)
    mttr = _time(_("MTTR (h)"), help_text=_("Optional."), required=False)

    def __init__(self, asked: QueryDict, law: str) -> None:
        self.build, own = _typed_laws()[law]
        given = any(name in asked for name in own)
        super().__init__({"unit": "h", **asked.dict()} if given else None)
        self.parameters = list(own)
        self.fields = own | self.fields

    def machine(self) -> Machine:
        typed = self.cleaned_data
        law: Law = self.build(*(typed[name] for name in self.parameters))
        in_hours = law.scaled(HOURS_PER_UNIT[typed["unit"]])
        return calculated_machine(
            Choice(typed_law=in_hours, typed_mttr=typed["mttr"]), typed["unit"]
        )


class TypedLawForm(forms.Form):
    law = forms.ChoiceField(label=_("Life law"), choices=list(LAW_NAMES.items()), required=False)
