"""Several machines side by side: are they alike, and what do their pooled lives say?"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from analysis.stats._entry import unwatched_ages
from analysis.stats.kaplan_meier import KaplanMeier, kaplan_meier
from analysis.stats.likelihood import in_interval
from analysis.stats.likeness import Likeness, log_rank
from analysis.stats.repairable import trend as tests
from analysis.stats.repairable.mean_cumulative import MeanCumulative, mean_cumulative
from analysis.stats.repairable.power_law import fit_power_law
from analysis.stats.repairable.recurrences import Recurrences
from analysis.studies._phrases import after_a_colon, failures_text
from analysis.studies.answer import Answer
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger, Machine
from analysis.studies.ledger._pooling import comparable, on_one_scale
from analysis.studies.ledger.selection import keys_of
from analysis.studies.life import (
    Choice,
    Life,
    choices_of,
    fleet_lives,
    life_findings,
    life_of,
    with_choice,
)
from analysis.studies.life.figures import interval_figure, law_figures
from analysis.studies.repairable.course import (
    direction_text,
    power_law_figures,
    tests_table,
    trend_verdict,
)
from analysis.studies.repairable.doubts import record_doubts
from analysis.studies.trend import FleetTrend, fleet_trend, p_text, trend_belief
from equipment._usage import HOURS, measure_of
from fmdsite._naming import named, named_list
from fmdsite.display import known, number

MOST_DRAWN = 8


@dataclass(frozen=True)
class Member:
    """`relative` is its failures ÷ those expected of it if all aged alike."""

    id: int
    code: str
    unit: str
    failures: float | None
    mtbf: float | None
    beta: float | None
    relative: float | None
    trend: str
    findings: list[Finding]
    name: str = ""


@dataclass(frozen=True)
class Curves:
    """One machine's lines on the overlaid charts; None where it has none."""

    code: str
    reliability: KaplanMeier | None
    history: Recurrences | None
    name: str = ""


@dataclass(frozen=True)
class Comparison:
    """`curves` are those of the machines with the most failures. `pooled` is the law of all."""

    answer: Answer
    course: Answer | None
    members: list[Member]
    curves: list[Curves]
    pooled: Life
    mean_failures: MeanCumulative
    unit: str


def families_of(machines: pd.DataFrame) -> dict[str, list[int]]:
    """The ids of each family's machines. Spellings that differ by case or accent are one family."""
    given = machines["family"][machines["family"] != ""]
    return {own.iloc[0]: own.index.tolist() for _key, own in given.groupby(keys_of(given))}


def compare(ledger: Ledger) -> Comparison:
    """For at least one machine. The pool follows their choice of law and method, if they agree."""
    choices = set(choices_of(ledger).values())
    choice = choices.pop() if len(choices) == 1 else Choice()
    own = comparable(ledger)
    left_out, level = _left_out(ledger, own), choice.options.level
    ledger, unit = on_one_scale(own)
    trend, whole = fleet_trend(ledger, level), _as_pool(with_choice(ledger, choice), unit)
    likeness = None if in_interval(ledger.lives).any() else log_rank(ledger.lives)
    pooled = life_of(whole)
    findings = [
        *left_out,
        *_unlike(ledger, likeness, trend),
        *life_findings(whole.ledger)[whole.id],
    ]
    detail = _("Taken together: %(verdict)s") % {"verdict": after_a_colon(pooled.verdict)}
    if likeness and likeness.differ and pooled.wear == -1:
        detail = _("Their pooled β is under 1, as it often is when unlike machines are mixed.")
    interval = [interval_figure(pooled.estimate, 0.9)] if pooled.estimate else []
    answer = Answer(_verdict(likeness), detail, findings, law_figures(pooled) + interval)
    return Comparison(
        answer=answer,
        course=_course(trend.history.pooled(), level, unit),
        members=_members(own, likeness, trend),
        curves=_curves(ledger, trend),
        pooled=pooled,
        mean_failures=mean_cumulative(trend.history, level),
        unit=unit,
    )


def _left_out(ledger: Ledger, compared: Ledger) -> list[Finding]:
    others = ledger.machines.drop(compared.machines.index)
    if others.empty:
        return []
    message = _(
        "These machines are left out, because their times between failures are not measured like "
        "the others': %(codes)s."
    )
    remedy = _("Compare them apart.")
    return [Finding("mixed_clocks", message % {"codes": named_list(others.itertuples())}, remedy)]


def _as_pool(ledger: Ledger, unit: str) -> Machine:
    """All the lives as those of one machine, whose other figures mean nothing."""
    first = ledger.machines.index[0]
    machines = ledger.machines.iloc[:1].assign(
        unit=pd.Series([unit], [first], object), by_month=ledger.machines["by_month"].all()
    )
    lives = ledger.life_table.assign(machine=first)
    return Machine(first, replace(ledger, machines=machines, life_table=lives))


def _verdict(likeness: Likeness | None) -> str:
    if likeness is None:
        return _("Whether they are alike cannot be tested: that takes more machines or failures.")
    if likeness.differ:
        sentence = _("These machines do not fail alike (%(p)s).")
    else:
        sentence = _("Nothing shows that these machines fail differently (%(p)s).")
    return sentence % {"p": p_text(likeness.p_value)}


def _unlike(ledger: Ledger, likeness: Likeness | None, trend: FleetTrend) -> list[Finding]:
    findings = [_odd_one(ledger, likeness)] if likeness and likeness.differ else []
    if tests.trend_test(trend.history.pooled()).direction[0]:
        message = _("Together they show a trend, so one life law does not describe them.")
        findings.append(Finding("trend", message, _("Study a recent period alone.")))
    living = ledger.machines[ledger.lives.sum(1) > 0]
    measures = set(living["unit"].map(measure_of))
    if len(measures) > 1:
        message = _(
            "Their meters do not all have the same unit, so their times between failures are "
            "compared in hours."
        )
        remedy = _("Hours say little of machines that are used more or less. Compare them apart.")
        findings.append(Finding("mixed_clocks", message, remedy))
    elif measures == {measure_of(HOURS)} and living["clock"].nunique() > 1:
        message = _("Their times between failures are not all measured in the same way.")
        remedy = _(
            "Running hours and calendar hours do not compare. Measure them all in the same way."
        )
        findings.append(Finding("mixed_clocks", message, remedy))
    return findings


def _odd_one(ledger: Ledger, likeness: Likeness) -> Finding:
    line = int(np.argmax(np.hypot(likeness.excess, likeness.lateness)))
    if abs(likeness.excess[line]) >= abs(likeness.lateness[line]):
        message = _(
            "%(code)s stands out most: it had %(seen)s, against %(due)s if it were like the others."
        )
    elif likeness.lateness[line] > 0:
        message = _(
            "%(code)s stands out most: compared with the others, it fails less at a young age and "
            "more later on."
        )
    else:
        message = _(
            "%(code)s stands out most: compared with the others, it fails more at a young age and "
            "less later on."
        )
    values = {
        "seen": failures_text(likeness.observed[line]),
        "code": named(*ledger.machines[["code", "name"]].iloc[line]),
        "due": number(likeness.expected[line], 2),
    }
    remedy = _("Do not rely on the pooled law. Study that machine apart.")
    return Finding("unlike_members", message % values, remedy)


def _course(history: Recurrences, level: float, unit: str) -> Answer | None:
    if history.age.size < tests.FEWEST_FAILURES:
        return None
    return Answer(
        trend_verdict(tests.trend_test(history)),
        _("Each machine's age counts from the start of its own record in the period."),
        figures=power_law_figures(fit_power_law(history, level), unit),
        table=tests_table(history),
    )


def _members(ledger: Ledger, likeness: Likeness | None, trend: FleetTrend) -> list[Member]:
    lives, doubts = fleet_lives(ledger), record_doubts(ledger)
    relative = np.full(len(ledger.machines), np.nan)
    if likeness:
        np.divide(likeness.observed, likeness.expected, out=relative, where=likeness.expected > 0)
    directions = zip(trend_belief(ledger).direction, np.isfinite(trend.test.p_value), strict=True)
    trends = [direction_text(direction) if tested else "" for direction, tested in directions]
    return [
        Member(
            id=machine.Index,
            code=machine.code,
            unit=machine.unit,
            failures=known(machine.failures),
            mtbf=known(machine.mtbf),
            beta=known(lives[machine.Index].shape[0]),
            relative=known(relative[line]),
            trend=trends[line],
            findings=doubts[machine.Index],
            name=machine.name,
        )
        for line, machine in enumerate(ledger.machines.itertuples())
    ]


def _curves(ledger: Ledger, trend: FleetTrend) -> list[Curves]:
    curves, failures = [], ledger.lives.failures
    for line in sorted(np.argsort(-failures, kind="stable")[:MOST_DRAWN].tolist()):
        lives = ledger.lives.of_group(line)
        exact = (
            lives.time.size and not in_interval(lives).any() and not unwatched_ages(lives)[0].size
        )
        history = trend.history.of_machine(line) if trend.history.end[line] else None
        code, name = ledger.machines[["code", "name"]].iloc[line]
        curves.append(Curves(code, kaplan_meier(lives) if exact else None, history, name))
    return curves
