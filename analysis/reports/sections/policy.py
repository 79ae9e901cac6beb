"""What to do on each machine, how often, and what that saves."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.charts.policy import cost_curve
from analysis.reports import freezing
from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Column, Formula, Sentence
from analysis.reports.subject import Subject
from analysis.stats.policies import POLICIES
from analysis.studies.policy import Recommendation, policy_findings
from analysis.studies.policy.detail import optimum_of
from analysis.studies.policy.figures import advice_figures, optimum_figures
from analysis.studies.policy.names import POLICY_NAMES, TERM_NAMES
from analysis.studies.policy.sentences import (
    basis_text,
    explanation,
    headline,
    source_text,
    term_text,
    why_this_policy,
)
from fmdsite.display import UNKNOWN

# The other policies' formulas are printed on one line, as their pages show them.
_TYPESET = {
    "age": "C(T) = (C_p R(T) + C_c F(T)) / (∫_0^T R(t) dif t)",
    "block": "C(T) = (C_p + C_c M(T)) / T",
    "minimal": "C(T) = (C_p + C_c H(T)) / T wide H(T) = (T / η)^β",
    "imperfect": 'C(T, K) = (C_c H(T) ∑_(k<K) e^(α k) + (K - 1) C_p + C_"ov") / (K T)',
    "availability": "A(T) = T / (T + t_c H(T) + t_p)",
}


def write(subject: Subject) -> Iterator[Block]:
    yield from _table(subject)
    for machine in subject.worst:
        yield from subject.heading(machine)
        yield from _machine(subject.recommendations[machine.id], full=bool(subject.alone))


def _machine(found: Recommendation, full: bool) -> Iterator[Block]:
    yield Sentence(headline(found), "answer")
    if found.advice is None:
        if reasons := explanation(found):
            yield Sentence(" ".join(reasons))
        return
    case, optimum = found.case, optimum_of(found)
    reasons = [*explanation(found), why_this_policy(case), basis_text(case)]
    yield Sentence(" ".join(filter(None, reasons)))
    yield from freezing.findings(policy_findings(found))
    yield from freezing.figures(one for one in advice_figures(found) if one.value != UNKNOWN)
    yield Sentence(" ".join(_terms(found)), "note")
    if optimum and (full or found.period):
        yield Sentence(_("The textbook optimum, if the fitted law were exact"), "note")
        yield from freezing.figures(one for one in optimum_figures(optimum) if one.value != UNKNOWN)
        yield from freezing.charts(cost_curve(optimum, found.planned_period))


def _terms(found: Recommendation) -> Iterator[str]:
    case = found.case
    for name in POLICIES[case.policy].needs:
        if source := case.source_of(name):
            value = term_text(name, source.value, case)
            yield f"{TERM_NAMES[name].label} = {value}. {source_text(source, case)}"


def _table(subject: Subject) -> Iterator[Block]:
    found = [subject.recommendations[machine] for machine in subject.ranked.index]
    planned = [one.advice if one.period else None for one in found]
    return subject.table(
        _("Intervals"),
        _orders(found),
        freezing.numbers(
            subject.priced(_("Cost of a failure")), (f.case.terms.corrective_cost for f in found)
        ),
        freezing.numbers(
            subject.priced(_("Cost of the planned job")),
            (f.case.terms.preventive_cost for f in found),
        ),
        *subject.age_units,
        subject.ages_of_each("T*", (one.t_star for one in found), "t_star"),
        subject.ages_of_each(
            _("Advised interval, unrounded"), (one.period for one in found), "period"
        ),
        freezing.texts(_("Advised interval"), (str(one.planned or "") for one in found)),
        freezing.estimates(
            subject.priced(_("Saving a year")), (one and one.saving for one in planned), "saving"
        ),
        subject.warnings,
        caption=_caption(found),
    )


def _caption(found: list[Recommendation]) -> str:
    caption = _(
        "T* is the textbook result, and no advice. Where no fixed replacement is advised, keep "
        "lubrication, the maker's jobs and statutory checks."
    )
    sources = (one.case.source_of("corrective_cost") for one in found)
    if any(source and source.outlier for source in sources):
        caption += " " + _(
            "A cost far above a machine's other costs is brought down to the next highest."
        )
    return caption


def _orders(found: list[Recommendation]) -> Column:
    words = {name: named.label for name, named in POLICY_NAMES.items()}
    words |= {
        "none": _("No fixed replacement"),
        "worsening": _("Find out why it is getting worse"),
        "lacking": _("Not enough data"),
    }
    codes = [_order_code(one) for one in found]
    return freezing.texts(_("Advice"), (words[code] for code in codes), "advice", codes)


def _order_code(found: Recommendation) -> str:
    if found.period:
        return found.case.policy
    if found.case.worsening:
        return "worsening"
    return "none" if found.advice or found.case.shows_no_wear else "lacking"


def methods(subject: Subject) -> Iterator[Block]:
    yield Sentence(
        _(
            "T* is the best interval if the fitted law is exactly right. The advised interval "
            "does best on average over all the laws that the data allows, and none is advised "
            "where it saves less than 2 in 100. C(T) is the cost of a running hour, Cc that of a "
            "failure with its lost production, and Cp that of the planned job."
        )
    )
    yield Sentence(
        _(
            "For a dated history, wear is judged against the plant's other machines, and an "
            "interval needs a chance of 80 in 100 that it pays. No saving exceeds what the "
            "machine's recorded failures have cost in a year."
        )
    )
    used = {found.case.policy for found in subject.recommendations.values() if found.advice}
    for name, named in POLICY_NAMES.items():
        if name in used:
            yield Sentence(f"{named.label}. {named.summary}")
            math = _TYPESET.get(name)
            yield Formula(math, named.formula) if math else Sentence(named.formula)


SECTION = Section("policy", gettext_lazy("Maintenance policy"), 50, write, methods)
