"""How each machine fails."""

from collections import Counter
from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from analysis.charts.laws import hazard_chart, reliability_chart
from analysis.charts.paper import paper_chart
from analysis.charts.trend import cumulative_chart
from analysis.reports import freezing
from analysis.reports._advice import behaviour_code
from analysis.reports._doubts import doubts
from analysis.reports.sections import Section
from analysis.reports.snapshot import Block, Column, Formula, Heading, Sentence
from analysis.reports.subject import Subject
from analysis.studies.ledger import Machine
from analysis.studies.life import Life
from analysis.studies.life.comparison import goodness_of
from analysis.studies.life.doubts import doubts_on_lives
from analysis.studies.life.estimate import Estimate
from analysis.studies.life.figures import interval_figure, law_figures, reliability_figures
from analysis.studies.life.findings import ENOUGH_FAILURES
from analysis.studies.life.words import LAW_NAMES, level_text, method_text
from analysis.studies.lives_used import lives_sentence
from analysis.studies.repairable.course import course_of, trend_headline
from fmdsite.display import UNKNOWN, number

GOAL = 0.9


def write(subject: Subject) -> Iterator[Block]:
    if not subject.alone:
        yield from _tally(subject)
    yield from _table(subject)
    for machine in subject.in_detail(lambda machine: _is_telling(subject, machine)):
        yield from subject.heading(machine)
        if subject.selective and subject.trends[machine.id]:
            yield Sentence(trend_headline(machine), "answer")
            yield from freezing.charts(cumulative_chart(course_of(machine)))
        else:
            yield from _machine(machine, subject.lives[machine.id], full=bool(subject.alone))


def _is_telling(subject: Subject, machine: int) -> bool:
    """Weibull paper shows wear, and the cumulative failures show a worsening."""
    found = subject.recommendations[machine]
    return bool(found.period) or _code(subject, machine) in ("wear 1", "trend 1")


def _code(subject: Subject, machine: int) -> str:
    return behaviour_code(subject.lives[machine], subject.trends[machine])


def _behaviours() -> dict[str, tuple[str, str]]:
    """By code: its name, and what it calls for."""
    return {
        "trend 1": (_("Getting worse"), _("Find out what changed.")),
        "wear 1": (_("Wears out"), _("Replacing before the failure can pay.")),
        "bursts": (_("Fails in bursts"), _("Find the cause that keeps coming back.")),
        "wear -1": (_("Fails early"), _("Look into the parts and how they are fitted.")),
        "wear 0": (_("No clear wear"), _("Nothing shows that a new part would be safer.")),
        "trend -1": (_("Getting better"), _("Check that its failures are still recorded.")),
    }


def _tally(subject: Subject) -> Iterator[Block]:
    counts: Counter[str] = Counter()
    for machine in subject.ranked.index:
        code = _code(subject, machine)
        if code != "wear 0" or subject.lives[machine].failures >= ENOUGH_FAILURES:
            counts[code] += 1
    known = {code: words for code, words in _behaviours().items() if counts[code]}
    judged, machines = sum(counts[code] for code in known), len(subject.ranked)
    if not judged:
        yield Sentence(_("No machine has enough usable failures to tell how it fails."), "answer")
        return
    text = ngettext(
        "%(count)s machine out of %(all)s has failed often enough to tell how it fails.",
        "%(count)s machines out of %(all)s have failed often enough to tell how they fail.",
        judged,
    ) % {"count": number(judged), "all": number(machines)}
    wear = _("None shows wear as a whole.")
    if worn := counts["wear 1"]:
        wear = ngettext("%(count)s shows wear.", "%(count)s show wear.", worn)
        wear %= {"count": number(worn)}
    yield Sentence(f"{text} {wear}", "answer")
    yield from freezing.tables(
        _("How the machines fail"),
        freezing.texts(_("Verdict"), (name for name, _order in known.values())),
        freezing.numbers(_("Machines"), (counts[code] for code in known)),
        freezing.texts(_("What it means"), (order for _name, order in known.values())),
    )


def _machine(machine: Machine, life: Life, full: bool) -> Iterator[Block]:
    trend = trend_headline(machine)
    yield Sentence(trend or f"{life.verdict} {life.meaning}".strip(), "answer")
    warnings = [finding for finding in doubts_on_lives(machine, life) if finding.warning]
    course = course_of(machine) if trend else None
    found = dict.fromkeys([*warnings, *(course.answer.findings if course else ())])
    yield from doubts(finding for finding in found if finding.code != "trend")
    if course:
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
        freezing._off_paper(subject.ages_of_each("MTBF", subject.ranked["mtbf"], "mtbf")),
        *[kinds] * (set(names) != {"weibull"}),
        freezing.numbers("β", (law.get("beta") for law in laws), "beta"),
        freezing.numbers(_("β, lower bound"), (lower for lower, _upper in bounds)),
        freezing.numbers(_("β, upper bound"), (upper for _lower, upper in bounds)),
        subject.ages_of_each("η", (law.get("eta") for law in laws), "eta"),
        subject.ages_of_each("γ", (law.get("gamma") or None for law in laws), "gamma"),
        freezing._off_paper(subject.ages_of_each(_("Mean time to failure"), map(_mean, lives))),
        _verdicts(subject),
        subject.warnings,
        telling=[_weight(life) for life in lives],
    )


def _weight(life: Life) -> int:
    if life.law is None:
        return 0
    return 2 if life.failures >= ENOUGH_FAILURES else 1


def _mean(life: Life) -> float | None:
    if life.law is None or life.mean_is_unseen:
        return None
    return life.law.mean


def _verdicts(subject: Subject) -> Column:
    names = {code: name for code, (name, _order) in _behaviours().items()}
    codes = [_code(subject, machine) for machine in subject.ranked.index]
    shown = (names.get(code, UNKNOWN) for code in codes)
    return freezing.texts(_("Verdict"), shown, "verdict", codes)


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
