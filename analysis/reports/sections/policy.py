"""What to do on each machine, how often, and what that saves."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from analysis.charts.policy import cost_curve
from analysis.reports import _gains, freezing
from analysis.reports._advice import advice_text, reasons
from analysis.reports._doubts import doubts
from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Column, Formula, Sentence
from analysis.reports.subject import Subject
from analysis.stats.policies import POLICIES
from analysis.studies.policy import Recommendation, policy_findings
from analysis.studies.policy._planner import approximately
from analysis.studies.policy.case import Origin
from analysis.studies.policy.detail import optimum_of
from analysis.studies.policy.figures import advice_figures, optimum_figures
from analysis.studies.policy.names import POLICY_NAMES, TERM_NAMES
from analysis.studies.policy.sentences import (
    basis_text,
    source_text,
    term_text,
    why_this_policy,
)
from fmdsite.display import number

# The other policies' formulas are printed on one line, as their pages show them.
_TYPESET = {
    "age": "C(T) = (C_p R(T) + C_c F(T)) / (∫_0^T R(t) dif t)",
    "block": "C(T) = (C_p + C_c M(T)) / T",
    "minimal": "C(T) = (C_p + C_c H(T)) / T wide H(T) = (T / η)^β",
    "imperfect": 'C(T, K) = (C_c H(T) ∑_(k<K) e^(α k) + (K - 1) C_p + C_"ov") / (K T)',
    "availability": "A(T) = T / (T + t_c H(T) + t_p)",
}


def write(subject: Subject) -> Iterator[Block]:
    if not subject.alone:
        yield Sentence(_opening(subject), "answer")
    yield from _table(subject)
    for machine in subject.in_detail(lambda one: bool(subject.recommendations[one].period)):
        yield from subject.heading(machine)
        yield from _machine(subject, subject.recommendations[machine.id])
    yield from _parts(subject)


def _opening(subject: Subject) -> str:
    advised = sum(bool(subject.recommendations[one].period) for one in subject.ranked.index)
    if not advised:
        return _("The history does not call for renewing any whole machine at a fixed interval.")
    return ngettext(
        "A fixed interval is advised for %(count)s machine out of %(all)s.",
        "A fixed interval is advised for %(count)s machines out of %(all)s.",
        advised,
    ) % {"count": number(advised), "all": number(len(subject.ranked))}


def _parts(subject: Subject) -> Iterator[Block]:
    parts = sorted(subject.worn_parts, key=lambda part: (-(part.saving or 0), -part.failures))
    machines = subject.ledger.machines.loc[[part.machine for part in parts]]
    ranges = [part.saving_range if part.saving else None for part in parts]
    lives = (approximately(part.mean_life, part.found.case) for part in parts)
    caption = _("Where there is no interval, the cost of a failure or of a renewal is unknown.")
    return freezing.tables(
        _("Parts that wear"),
        freezing.texts(_("Equipment"), machines["code"]),
        freezing.texts(_("Name"), machines["name"]),
        freezing.texts(_("Component"), (part.component for part in parts)),
        freezing.numbers(_("Failures"), (part.failures for part in parts)),
        freezing.texts(_("Mean time to failure"), lives),
        freezing.texts(_("Advised interval"), (part.found.planned or "" for part in parts)),
        freezing.estimates(subject.priced(_("Saving a year")), (part.saving for part in parts)),
        freezing.estimates(_("Low estimate"), (ends and ends[0] for ends in ranges)),
        freezing.estimates(_("High estimate"), (ends and ends[1] for ends in ranges)),
        printed=freezing.WORST_ROWS,
        caption=caption if any(part.missing for part in parts) else "",
    )


def _machine(subject: Subject, found: Recommendation) -> Iterator[Block]:
    yield Sentence(advice_text(found), "answer")
    said, case = reasons(found), found.case
    if found.advice is None:
        if said:
            yield Sentence(" ".join(said))
        return
    optimum = optimum_of(found)
    # In these two cases, the page's reason tells the user what else to try.
    if case.trend != -1 and not (case.process and not case.process.credible):
        said.append(why_this_policy(case))
    yield Sentence(" ".join(filter(None, [*said, basis_text(case)])))
    yield from doubts(policy_findings(found))
    yield from freezing._known_figures(advice_figures(found))
    yield Sentence(" ".join(_terms(found)), "note")
    if optimum and (subject.alone or found.period):
        if not subject.selective:
            yield Sentence(_("The textbook optimum, if the fitted law were exact"), "note")
            yield from freezing._known_figures(optimum_figures(optimum))
        yield from freezing.charts(cost_curve(optimum, found.planned_period))


def _terms(found: Recommendation) -> Iterator[str]:
    case = found.case
    for name in POLICIES[case.policy].needs:
        if source := case.source_of(name):
            value = term_text(name, source.value, case)
            origin = "" if source.origin == Origin.TYPED else source_text(source, case)
            yield f"{TERM_NAMES[name].label} = {value}. {origin}".strip()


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
        freezing._off_paper(
            subject.ages_of_each(
                _("Advised interval, unrounded"), (one.period for one in found), "period"
            )
        ),
        freezing.texts(_("Advised interval"), (str(one.planned or "") for one in found)),
        freezing.estimates(
            subject.priced(_("Saving a year")), (one and one.saving for one in planned), "saving"
        ),
        subject.warnings,
        caption=_caption(found),
        telling=[2 if one.period else int(one.t_star is not None) for one in found],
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
    if found.advice or found.case.shows_no_wear:
        return "none"
    return "lacking"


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
    if _gains.gain_of(subject):
        yield Sentence(_gains.method())
    used = {found.case.policy for found in subject.recommendations.values() if found.advice}
    for name, named in POLICY_NAMES.items():
        if name in used:
            yield Sentence(f"{named.label}. {named.summary}")
            math = _TYPESET.get(name)
            yield Formula(math, named.formula) if math else Sentence(named.formula)


SECTION = Section("policy", gettext_lazy("Maintenance policy"), 50, write, methods)
