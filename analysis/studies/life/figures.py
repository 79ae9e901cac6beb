"""The key figures of a life law, each with its bounds and how it is computed."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from analysis.studies._phrases import failures_text, suspensions_text
from analysis.studies.figures import KeyFigure
from analysis.studies.ledger import Machine
from analysis.studies.life.estimate import Estimate, Quantity
from analysis.studies.life.fits import Life
from analysis.studies.life.parameters import (
    mean_formula,
    parameters_of,
    reliability_formula,
    spread_formula,
)
from analysis.studies.life.words import bounds_text, level_text
from fmdsite.display import SPACE, UNKNOWN, is_known, number, percent, unit_symbol

B_LIVES = (0.01, 0.05, 0.1, 0.5)


def law_figures(life: Life) -> list[KeyFigure]:
    """The law's parameters."""
    estimate, figures = life.estimate, []
    if estimate is None:
        return []
    source = [f"R(t) = {reliability_formula(estimate)}", estimate.method]
    if estimate.fit:
        counts = {
            "failures": failures_text(life.failures),
            "suspensions": suspensions_text(life.suspensions),
        }
        source.append(_("Fitted on %(failures)s and %(suspensions)s.") % counts)
    formula = "\n".join(source)
    for parameter in parameters_of(estimate):
        if parameter.name == "beta" and life.options.beta is not None:
            figure = KeyFigure(parameter.label, number(life.options.beta), _("fixed"), formula)
        else:
            figure = estimate.figure(parameter.label, parameter.of, parameter.show, formula)
        if parameter.name == "beta" and (bounds := life.beta_bounds):
            # Those of the verdict, which for dated lives allow for the bias of a small sample.
            figure = replace(figure, note=bounds_text(bounds, life.options.level, number))
        figures.append(figure)
    return figures


def reliability_figures(machine: Machine, life: Life) -> list[KeyFigure]:
    """The law's mean life and σ, and the chance of reaching the MTBF."""
    estimate = life.estimate
    if estimate is None:
        return []
    time, law = estimate.time_text, estimate.law
    mean = f"{mean_formula(estimate)} = {time(law.mean)}\n" + _(
        "The mean of the law. The MTBF is what was observed, and may differ."
    )
    spread = f"{spread_formula(estimate)} = {time(law.std)}"
    figures = [
        estimate.figure(_("Mean time to failure"), lambda law: law.mean, time, mean),
        estimate.figure(_("Standard deviation σ"), lambda law: law.std, time, spread),
    ]
    if life.mean_is_unseen:
        note = _("It would rest on running times never seen: go by the MTBF.")
        figures = [KeyFigure(_("Mean time to failure"), UNKNOWN, note)]
    mtbf = machine.figures.mtbf if estimate.fit else law.mean
    # With late entry, the MTBF is a rate over the years under watch, and no age.
    if is_known(mtbf) and not machine.lives.has_entries:
        meaning = _("The chance of running for the MTBF without a failure.")
        figures.append(_chance(estimate, "R(MTBF)", mtbf, meaning))
    return figures


def interval_figure(estimate: Estimate, goal: float) -> KeyFigure:
    """The age up to which reliability stays above `goal`."""
    label = _("Interval for %(goal)s reliability") % {"goal": level_text(goal)}
    return quantile_figure(
        estimate, label, 1 - goal, f"R(t) = {reliability_formula(estimate)} = {number(goal, 6)}"
    )


def b_life_figures(estimate: Estimate) -> Iterator[KeyFigure]:
    for share in B_LIVES:
        meaning = _("The age by which %(share)s have failed.") % {"share": level_text(share)}
        formula = f"{meaning}\nR(t) = {reliability_formula(estimate)} = {number(1 - share)}"
        yield quantile_figure(estimate, f"B{share * 100:.0f}", share, formula)


def age_figures(estimate: Estimate, age: float) -> list[KeyFigure]:
    """R, F and λ at an age in hours."""
    shown = {"age": estimate.time_text(age)}
    failed = _("The chance of failing before %(age)s: F(t) = 1 − R(t).") % shown
    rate = _("The failure rate after running for %(age)s: λ(t) = f(t)/R(t).") % shown

    def per_unit(hourly: float) -> str:
        return f"{number(hourly * estimate.hours_a_unit)}{SPACE}/{unit_symbol(estimate.unit)}"

    return [
        _chance(estimate, f"R({shown['age']})", age, _("The chance of lasting %(age)s.") % shown),
        estimate.figure(
            f"F({shown['age']})", lambda law: law.failure_probability(age), percent, failed
        ),
        estimate.figure(f"λ({shown['age']})", lambda law: law.hazard(age), per_unit, rate),
    ]


def quantile_figure(estimate: Estimate, label: str, share: float, formula: str) -> KeyFigure:
    if _age_at(share)(estimate.law) < estimate.finest_age:
        return KeyFigure(
            label, _("under a day"), _("Dates with no time cannot be more precise."), formula
        )
    return estimate.figure(label, _age_at(share), estimate.time_text, formula)


def _age_at(share: float) -> Quantity:
    """A normal law may put an early share below zero, which is no age."""
    return lambda law: law.quantile(share).clip(min=0)


def _chance(estimate: Estimate, label: str, age: float, meaning: str) -> KeyFigure:
    formula = f"{meaning}\nR(t) = {reliability_formula(estimate)}\nt = {estimate.time_text(age)}"
    return estimate.figure(label, lambda law: law.reliability(age), percent, formula)
