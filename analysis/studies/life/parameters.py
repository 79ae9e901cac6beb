"""A law's parameters and formula, written out in the unit that its machine is shown in."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from analysis.stats.laws import Law, Lognormal
from analysis.studies.life.estimate import Estimate, Show
from fmdsite.display import SPACE, number, percent, unit_symbol

_RELIABILITY = {
    "weibull": "exp(−(t/{eta})^{beta})",
    "weibull3": "exp(−((t − {gamma})/{eta})^{beta})",
    "exponential": "exp(−{rate} × t)",
    "lognormal": "1 − Φ((ln t − {mu})/{sigma})",
    "normal": "1 − Φ((t − {mu})/{sigma})",
    "gamma": "Γ({shape} ; t/{scale})/Γ({shape})",
    "mixture": "{share} × exp(−(t/{eta1})^{beta1}) + (1 − {share}) × exp(−(t/{eta2})^{beta2})",
}
_MEAN = {
    "weibull": "η × Γ(1 + 1/β) = {eta} × Γ(1 + 1/{beta})",
    "weibull3": "γ + η × Γ(1 + 1/β) = {gamma} + {eta} × Γ(1 + 1/{beta})",
    "exponential": "1/λ = 1/{rate}",
    "lognormal": "exp(μ + σ²/2) = exp({mu} + {sigma}²/2)",
    "normal": "μ",
    "gamma": "k × θ = {shape} × {scale}",
    "mixture": "{share} × {eta1} × Γ(1 + 1/{beta1}) + (1 − {share}) × {eta2} × Γ(1 + 1/{beta2})",
}
_SPREAD = {
    "weibull": "{eta} × √(Γ(1 + 2/{beta}) − Γ(1 + 1/{beta})²)",
    "exponential": "1/{rate}",
    "lognormal": "exp({mu} + {sigma}²/2) × √(exp({sigma}²) − 1)",
    "normal": "σ",
    "gamma": "√{shape} × {scale}",
    "mixture": "√(∫ t² f(t) dt − (∫ t f(t) dt)²)",
}


@dataclass(frozen=True)
class Parameter:
    """`show` takes the value that `of` gives."""

    name: str
    symbol: str
    label: str
    show: Show
    hours_a_unit: float

    def of(self, law: Law) -> float:
        return law.scaled(1 / self.hours_a_unit).parameters[self.name]


def parameters_of(estimate: Estimate) -> Iterator[Parameter]:
    unit = unit_symbol(estimate.unit)

    def time(value: float) -> str:
        return f"{number(value)}{SPACE}{unit}"

    logarithmic = isinstance(estimate.law, Lognormal)
    known: dict[str, tuple[str, str, Show]] = {
        "beta": ("β", _("Shape β"), number),
        "eta": ("η", _("Scale η"), time),
        "gamma": ("γ", _("Threshold γ"), time),
        "rate": ("λ", _("Rate λ"), lambda value: f"{number(value)}{SPACE}/{unit}"),
        "mu": ("μ", _("Mean μ of ln t"), number) if logarithmic else ("μ", _("Mean μ"), time),
        "sigma": ("σ", _("Spread σ of ln t"), number)
        if logarithmic
        else ("σ", _("Spread σ"), time),
        "shape": ("k", _("Shape k"), number),
        "scale": ("θ", _("Scale θ"), time),
        "share": ("p", _("Share p of the first"), percent),
        "beta1": ("β₁", _("Shape β₁"), number),
        "eta1": ("η₁", _("Scale η₁"), time),
        "beta2": ("β₂", _("Shape β₂"), number),
        "eta2": ("η₂", _("Scale η₂"), time),
    }
    for name in estimate.law.parameters:
        if name != "gamma" or estimate.law.name == "weibull3":
            yield Parameter(name, *known[name], estimate.hours_a_unit)


def parameters_text(estimate: Estimate) -> str:
    """Such as "β 2.1 · η 702 h"."""
    law = estimate.law
    return " · ".join(f"{p.symbol}{SPACE}{p.show(p.of(law))}" for p in parameters_of(estimate))


def reliability_formula(estimate: Estimate) -> str:
    return _filled(_RELIABILITY[estimate.law.name], estimate)


def mean_formula(estimate: Estimate) -> str:
    return _filled(_MEAN[estimate.law.name], estimate)


def spread_formula(estimate: Estimate) -> str:
    return _filled(_SPREAD[estimate.law.name.removesuffix("3")], estimate)


def _filled(formula: str, estimate: Estimate) -> str:
    shown = estimate.law.scaled(1 / estimate.hours_a_unit).parameters
    return formula.format(**{name: number(value, 4) for name, value in shown.items()})
