"""Policies on the command line: their options, and a recommendation as JSON."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable, Mapping
from math import isnan
from typing import Any

from django.utils.translation import gettext as _

from analysis.stats.policies.terms import term_fault
from analysis.studies.policy.case import Ageing
from analysis.studies.policy.names import _TODAY_IN, FAULTS, TERM_NAMES, TODAY
from analysis.studies.policy.overrides import Overrides
from analysis.studies.policy.recommendation import Recommendation

_OPTIONS = [name for name in TERM_NAMES if name not in (TODAY, *_TODAY_IN.values())]


def flag_of(term: str) -> str:
    return "--" + term.replace("_", "-")


def term_reader(term: str) -> Callable[[str], float]:
    """An argparse type that refuses what a term cannot be."""

    def read(text: str) -> float:
        try:
            value = float(text)
        except ValueError:
            value = float("nan")
        if isnan(value):
            refusal = _("“%(text)s” is not a number. Write it like 1200.5.")
            raise ArgumentTypeError(refusal % {"text": text})
        if fault := term_fault(term, value):
            refusal = _("%(text)s cannot be used.") % {"text": text}
            raise ArgumentTypeError(f"{refusal} {FAULTS[fault]}")
        return value

    return read


def add_term_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("terms of the policy")
    for name in _OPTIONS:
        term = TERM_NAMES[name]
        meaning = f"{term.label}. {term.hint}"
        group.add_argument(flag_of(name), type=term_reader(name), metavar="X", help=meaning)


def overrides_from(options: Mapping[str, Any]) -> Overrides:
    """From parsed options: those of `add_term_options`, and `policy`."""
    values = {name: options[name] for name in _OPTIONS if options.get(name) is not None}
    return Overrides(options.get("policy"), values)


def recommendation_json(found: Recommendation, hours_per_unit: float = 1.0) -> dict[str, Any]:
    """Times and rates are in the unit that lasts `hours_per_unit` hours; savings are yearly."""
    advice, case = found.advice, found.case
    return {
        "policy": case.policy,
        "power_law": _power_law(case.ageing, hours_per_unit),
        "t_star": found.t_star and found.t_star / hours_per_unit,
        "cost_rate": found.cost_rate and found.cost_rate * hours_per_unit,
        "advice": advice
        and {
            "period": advice.period and advice.period / hours_per_unit,
            "held_back": found.held and found.held.value,
            "gain": advice.gain,
            "chance": advice.chance,
            "yearly_saving": advice.saving,
            "yearly_saving_range": None
            if advice.saving_low is None
            else [advice.saving_low, advice.saving_high],
        },
        "lacks": list(found.lacks),
    }


def _power_law(ageing: Ageing | None, hours_per_unit: float) -> dict[str, Any] | None:
    if ageing is None or not ageing.repaired:
        return None
    law = ageing.law.scaled(1 / hours_per_unit).parameters
    return {"beta": law["beta"], "eta": law["eta"], "credence": ageing.credence}
