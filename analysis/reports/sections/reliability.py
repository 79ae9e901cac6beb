"""How each machine fails."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.charts.laws import hazard_chart, reliability_chart
from analysis.charts.paper import paper_chart
from analysis.charts.trend import cumulative_chart
from analysis.reports import freezing
from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Column, Formula, Heading, Sentence
from analysis.reports.subject import Subject
from analysis.studies.ledger import Machine
from analysis.studies.life import Life
from analysis.studies.life.comparison import goodness_of
from analysis.studies.life.doubts import doubts_on_lives
from analysis.studies.life.estimate import Estimate
from analysis.studies.life.figures import interval_figure, law_figures, reliability_figures
from analysis.studies.life.words import LAW_NAMES, level_text, method_text
from analysis.studies.lives_used import lives_sentence
from analysis.studies.repairable.course import course_of, trend_headline
from analysis.studies.trend import trend_belief
from fmdsite.display import UNKNOWN

GOAL = 0.9


def write(subject: Subject) -> Iterator[Block]:
    yield from _table(subject)
    for machine in subject.worst:
        yield from subject.heading(machine)
        yield from _machine(machine, subject.lives[machine.id], full=bool(subject.alone))


def _machine(machine: Machine, life: Life, full: bool) -> Iterator[Block]:
    trend = trend_headline(machine)
    yield Sentence(trend or f"{life.verdict} {life.meaning}".strip(), "answer")
    doubts = [finding for finding in doubts_on_lives(machine, life) if finding.warning]
    yield from freezing.findings(doubts)
    if trend:
        course = course_of(machine)
        yield from freezing.findings(one for one in course.answer.findings if one not in doubts)
        yield from freezing.figures(course.answer.figures)
        yield from freezing.charts(cumulative_chart(course))
    if life.estimate and trend and full:
        yield Heading(_("The life law, for reference only: it ignores the trend"))
    if life.estimate and (full or not trend):
        yield from _law(machine, life, life.estimate, full and not trend)


def _law(machine: Machine, life: Life, estimate: Estimate, full: bool) -> Iterator[Block]:
    shown = [*law_figures(life), *reliability_figures(machine, life)]
    yield from freezing.figures([*shown, interval_figure(estimate, GOAL)])
    notes = [lives_sentence(machine), estimate.method + "."]
    if full and (goodness := goodness_of(estimate)):
        notes.append(goodness.answer)
    yield Sentence(" ".join(notes), "note")
    charts = (paper_chart, reliability_chart, hazard_chart) if full else (paper_chart,)
    yield from freezing.charts(*(chart(estimate) for chart in charts))


def _table(subject: Subject) -> Iterator[Block]:
    lives = [subject.lives[machine] for machine in subject.ranked.index]
    laws = [life.law.parameters if life.law else {} for life in lives]
    bounds = [life.beta_bounds or (None, None) for life in lives]
    names = [life.options.law for life in lives]
    kinds = freezing.texts(_("Law"), (LAW_NAMES[name] for name in names), "law", names)
    return subject.table(
        _("Life laws"),
        freezing.numbers(_("Failures"), subject.ranked["failures"], "failures"),
        *subject.age_units,
        subject.ages_of_each("MTBF", subject.ranked["mtbf"], "mtbf"),
        *[kinds] * (set(names) != {"weibull"}),
        freezing.numbers("β", (law.get("beta") for law in laws), "beta"),
        freezing.numbers(_("β, lower bound"), (lower for lower, _upper in bounds)),
        freezing.numbers(_("β, upper bound"), (upper for _lower, upper in bounds)),
        subject.ages_of_each("η", (law.get("eta") for law in laws), "eta"),
        subject.ages_of_each("γ", (law.get("gamma") or None for law in laws), "gamma"),
        subject.ages_of_each(_("Mean time to failure"), (_mean(life) for life in lives)),
        _verdicts(subject, lives),
        subject.warnings,
    )


def _mean(life: Life) -> float | None:
    if life.law is None or life.mean_is_unseen:
        return None
    return life.law.mean


def _verdicts(subject: Subject, lives: list[Life]) -> Column:
    """A trend comes first, as in the sentences."""
    trends = dict(
        zip(subject.ledger.machines.index, trend_belief(subject.ledger).direction, strict=True)
    )
    words = {
        "trend 1": _("Getting worse"),
        "trend -1": _("Getting better"),
        "wear 1": _("Wears out"),
        "wear 0": _("No clear wear"),
        "wear -1": _("Fails early"),
        "bursts": _("Fails in bursts"),
    }
    codes = [
        f"trend {trends[machine]}" if trends[machine] else _wear_code(life)
        for machine, life in zip(subject.ranked.index, lives, strict=True)
    ]
    return freezing.texts(
        _("Verdict"), (words.get(code, UNKNOWN) for code in codes), "verdict", codes
    )


def _wear_code(life: Life) -> str:
    if life.capped:
        return "wear None"
    return "bursts" if life.in_bursts else f"wear {life.wear}"


def methods(subject: Subject) -> Iterator[Block]:
    yield Sentence(
        _(
            "Reliability R(t) is the chance of running to the age t without a failure. In "
            "Weibull's law, β is the shape (above 1, the failure rate rises with age), η the "
            "scale, and γ a failure-free period, which is zero unless it is stated."
        )
    )
    yield Formula(
        "R(t) = exp(-((t - γ) / η)^β) wide λ(t) = β / η ((t - γ) / η)^(β - 1)",
        "R(t) = exp(−((t − γ)/η)^β)    λ(t) = (β/η)·((t − γ)/η)^(β − 1)",
    )
    yield Sentence(
        _(
            "Lives in time order are also tested for a trend. A machine that has one is described "
            "by the power law instead, in which its expected failures up to the age t are (t/η)^β."
        )
    )
    if subject.ledger.lives.has_dates:
        yield Sentence(
            _(
                "Dates with no time give each time between failures to within a day: the fit "
                "allows for that."
            )
        )
    for options in dict.fromkeys(subject.lives[one].options for one in subject.ranked.index):
        used = {"method": method_text(options), "level": level_text(options.level)}
        yield Sentence(_("Fitted with: %(method)s. Bounds at %(level)s.") % used)


SECTION = Section("reliability", gettext_lazy("Reliability"), 20, write, methods)
