"""Is the machine getting worse? The trend tests and the power-law model, in words."""

from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _

from analysis.stats.band import Band
from analysis.stats.lives import Floats
from analysis.stats.repairable import trend as tests
from analysis.stats.repairable.power_law import PowerLaw
from analysis.stats.repairable.recurrences import Recurrences
from analysis.studies.answer import Answer, TextTable
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger, Machine
from analysis.studies.life import choices_of
from analysis.studies.life.words import beta_text, bounds_text
from analysis.studies.repairable.doubts import poor_power_law, record_doubts, refusal
from analysis.studies.trend import (
    CONVINCING,
    Belief,
    FleetTrend,
    fleet_trend,
    p_text,
    trend_belief,
    trend_findings,
)
from equipment.columns import HOURS_PER_UNIT
from fmdsite.display import UNKNOWN, duration, number, unit_symbol

# Under this many failures, even a doubling of the rate is usually missed.
_ENOUGH_TO_SEE = 20


@dataclass(frozen=True)
class Model:
    """The power law along the running time of the window, restarting at each renewal."""

    time: Floats
    failures: Floats
    mtbf: Band


@dataclass(frozen=True)
class Course:
    answer: Answer
    history: Recurrences
    unit: str
    model: Model | None = None


def machine_trend(machine: Machine) -> FleetTrend:
    """At the confidence level that the user chose for this machine."""
    return fleet_trend(machine.ledger, choices_of(machine.ledger)[machine.id].options.level)


def course_of(machine: Machine) -> Course:
    trend, belief = machine_trend(machine), trend_belief(machine.ledger)
    history, direction = trend.history, int(trend.direction[0])
    if refused := refusal(machine, trend.ordered[0], history.age.size, tests.FEWEST_FAILURES):
        return Course(refused, history, machine.unit)
    findings = trend_findings(machine.ledger)[machine.id]
    if belief.direction[0] and trend.strays[0]:
        findings.append(poor_power_law())
    findings += [*_weak_test(history, direction), *record_doubts(machine.ledger)[machine.id]]
    figures = [_overall_mtbf(history, machine.unit)]
    if belief.direction[0] and trend.age[0] > 0 and np.isfinite(trend.power_law.beta[0]):
        figures.append(_present_mtbf(trend, machine.unit))
    figures += power_law_figures(trend.power_law, machine.unit)
    verdict, detail = _weighed_verdict(trend.test, belief, 0), _detail(trend, belief)
    answer = Answer(verdict, detail, findings, figures, tests_table(trend.tested or history))
    return Course(answer, history, machine.unit, _model(trend))


def trend_headline(machine: Machine) -> str:
    """What to say first of a machine with a trend, in place of its life law. Else empty."""
    return trend_headlines(machine.ledger, fleet_trend(machine.ledger)).get(machine.id, "")


def trend_headlines(ledger: Ledger, trend: FleetTrend) -> dict[int, str]:
    """By machine id, for those with a credible trend, or whose lives span a change of recording."""
    headlines, belief = {}, trend_belief(ledger)
    rates = trend.laws.hazard(np.where(trend.age > 0, trend.age, np.nan))
    rates = np.minimum(rates, trend.seen_rate)
    failures, units = trend.history.failures, ledger.machines["unit"]
    for line in np.flatnonzero(belief.flagged).tolist():
        if not (belief.direction[line] or belief.change_behind(line)):
            continue
        machine, unit = units.index[line], units.iloc[line]
        headlines[machine] = _weighed_verdict(trend.test, belief, line)
        if rates[line] > 0 and not trend.strays[line] and belief.credence[line] >= CONVINCING:
            headlines[machine] += " " + _(
                "Its MTBF is now about %(now)s, against %(overall)s over the period."
            ) % {
                "now": duration(1 / rates[line], unit),
                "overall": duration(trend.history.end[line] / failures[line], unit),
            }
    return headlines


def trend_verdict(test: tests.TrendTest, group: int = 0) -> str:
    if np.isnan(test.p_value[group]):
        return _("No clear trend.")
    sentence = {
        1: _("Getting worse: failures come faster with time (%(p)s)."),
        0: _("No clear trend (%(p)s)."),
        -1: _("Getting better: failures come slower with time (%(p)s)."),
    }
    return sentence[int(test.direction[group])] % {"p": p_text(test.p_value[group])}


def _weighed_verdict(test: tests.TrendTest, belief: Belief, line: int) -> str:
    if belief.change_behind(line):
        return _(
            "No clear trend of its own: the way failures are recorded changed across the plant."
        )
    if not belief.flagged[line] or belief.credence[line] >= CONVINCING:
        return trend_verdict(test, line)
    sentence = {
        1: _("May be getting worse: failures seem to come faster with time (%(p)s)."),
        0: _("No clear trend: the test flags one (%(p)s), but it is more likely chance."),
        -1: _("May be getting better: failures seem to come slower with time (%(p)s)."),
    }
    return sentence[int(belief.direction[line])] % {"p": p_text(test.p_value[line])}


def direction_text(direction: int) -> str:
    return {1: _("Getting worse"), 0: _("No trend"), -1: _("Getting better")}[direction]


def power_law_figures(law: PowerLaw, unit: str) -> list[KeyFigure]:
    """Of its first group. Empty if it has no fit."""
    beta, bounds = law.beta[0], (law.beta_lower[0], law.beta_upper[0])
    if np.isnan(beta):
        return []
    method = _("Exact chi-square bounds") if law.exact[0] else _("Likelihood-ratio bounds")
    meaning = _(
        "Maximum likelihood on the ages at which the failures came (Crow-AMSAA). Above 1 they come "
        "faster with time, and below 1 slower. This is not the β of the life law."
    )
    lambda_ = number((law.eta[0] / HOURS_PER_UNIT[unit]) ** -beta)
    return [
        KeyFigure(
            _("Power-law β"),
            beta_text(beta),
            bounds_text(bounds, law.level, beta_text),
            f"{meaning}\n{method}.",
        ),
        KeyFigure(
            _("Power-law λ"),
            lambda_,
            _("for t in %(unit)s") % {"unit": unit_symbol(unit)},
            _("Failures expected by the age t: λ·t^β = %(lambda)s × t^%(beta)s.")
            % {"lambda": lambda_, "beta": number(beta, 4)},
        ),
    ]


def tests_table(history: Recurrences) -> TextTable:
    rows = []
    for name, test in (
        (_("Lewis-Robinson, both scales (decides)"), tests.trend_test(history)),
        ("Lewis-Robinson", tests.lewis_robinson(history)),
        (_("Lewis-Robinson, log scale"), tests.lewis_robinson(history, log_scale=True)),
        ("Laplace", tests.laplace(history)),
        ("MIL-HDBK-189", tests.mil_hdbk_189(history)),
    ):
        known = np.isfinite(test.p_value[0])
        result = [p_text(test.p_value[0]), direction_text(test.direction[0])]
        rows.append([name, number(test.statistic[0]), *(result if known else [UNKNOWN] * 2)])
    return TextTable(
        _("Trend tests"),
        [_("Test"), _("Statistic"), _("p-value"), _("Result")],
        rows,
        _(
            "A trend is flagged where p is under 0.05. Laplace and MIL-HDBK-189 "
            "suppose purely random failures: they raise false alarms when failures come in "
            "bursts, and miss real trends when they are regular."
        ),
    )


def _detail(trend: FleetTrend, belief: Belief) -> str:
    if not trend.direction[0]:
        tested = trend.tested or trend.history
        others = tests.laplace(tested), tests.mil_hdbk_189(tested)
        if any(test.direction[0] for test in others):
            return _(
                "The tests disagree: this may be a trend, or only failures that come in bursts. "
                "Keep an eye on it, and see what “Repair quality” says."
            )
        return _(
            "Its failures keep a steady pace, as far as these tests can tell, so the whole period "
            "can be studied as one."
        )
    if belief.change_behind(0):
        return _("The tests below flag a trend, but none shows before that change, or after it.")
    if not belief.direction[0]:
        return _(
            "The test flags one steady machine in twenty. Its result is therefore weighed against "
            "the number of failures and, for a worsening, against how many of the plant's machines "
            "really get worse."
        )
    if trend.age[0] < trend.history.end[0]:
        return _("The power-law model below starts afresh at each renewal.")
    return _("The power-law model below counts age from the start of the period.")


def _weak_test(history: Recurrences, direction: int) -> list[Finding]:
    if direction or history.age.size >= _ENOUGH_TO_SEE:
        return []
    message = _("With %(count)d failures, only a strong trend would show.")
    remedy = _("Look again as the history grows, or study similar machines together.")
    return [Finding("few_failures", message % {"count": history.age.size}, remedy, warning=False)]


def _overall_mtbf(history: Recurrences, unit: str) -> KeyFigure:
    up, failures = history.end[0], history.age.size
    formula = f"{duration(up, unit)} ÷ {number(failures)}"
    return KeyFigure(_("MTBF over the period"), duration(up / failures, unit), formula=formula)


def _present_mtbf(trend: FleetTrend, unit: str) -> KeyFigure:
    law, age = trend.power_law, trend.age[0]
    rate = law.intensity(age)
    if rate.value[0] > trend.seen_rate[0]:
        return KeyFigure(
            _("MTBF now"),
            duration(1 / trend.seen_rate[0], unit),
            _("counted, over the last quarter of its record"),
            _("The power law gives %(model)s, which is a higher failure rate than has been seen.")
            % {"model": duration(1 / rate.value[0], unit)},
        )
    bounds = 1 / rate.upper[0], 1 / rate.lower[0]
    return KeyFigure(
        _("MTBF now"),
        duration(1 / rate.value[0], unit),
        bounds_text(bounds, law.level, lambda hours: duration(hours, unit)),
        _("1 ÷ (λ·β·t^(β−1)), at t = %(age)s. Fisher-matrix bounds.")
        % {"age": duration(age, unit)},
    )


def _model(trend: FleetTrend) -> Model | None:
    law, lengths = trend.power_law, trend.cycles.end
    if np.isnan(law.beta[0]):
        return None
    ends = np.cumsum(lengths)
    time = np.linspace(0, ends[-1], 401)[1:]
    cycle = np.searchsorted(ends, time)
    age = time - np.append(0, ends)[cycle]
    earlier = np.append(0, np.cumsum(law.expected_failures(lengths).value))[cycle]
    rate = law.intensity(age)
    mtbf = Band(1 / rate.value, 1 / rate.upper, 1 / rate.lower, rate.level)
    return Model(time, earlier + law.expected_failures(age).value, mtbf)
