"""Did our change help? A machine's failures after a date, against those before."""

import datetime
from dataclasses import dataclass

import pandas as pd
from django.utils.translation import gettext as _

from analysis.stats.repairable import change
from analysis.stats.repairable.change import Change, Period, RateRatio
from analysis.stats.repairable.recurrences import Recurrences
from analysis.studies._phrases import failures_text
from analysis.studies.answer import Answer
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from analysis.studies.ledger import Machine
from analysis.studies.life.words import beta_text, bounds_text
from analysis.studies.repairable.course import machine_trend
from analysis.studies.repairable.doubts import record_doubts, too_few
from analysis.studies.trend import p_text
from fmdsite.display import day, duration, percent


@dataclass(frozen=True)
class BeforeAfter:
    """`change` is None where the two periods could not be compared."""

    answer: Answer
    history: Recurrences
    unit: str
    change: Change | None = None


def is_dated(machine: Machine) -> bool:
    return bool(machine.ledger.stops["start"].notna().all()) and pd.notna(machine.figures.start)


def before_and_after(machine: Machine, date: datetime.date | None) -> BeforeAfter:
    """Failures on the day itself count as before: a change is often made during their repair."""
    trend = machine_trend(machine)
    history, level = trend.history, trend.power_law.level
    if missing := _missing(machine, history, date):
        return BeforeAfter(missing, history, machine.unit)
    evening = pd.Timestamp(date) + pd.Timedelta(days=1, seconds=-1)
    result = change.compare_periods(history, machine.age_at([evening]), level)
    if result.ratio is None:
        return BeforeAfter(_outside(machine), history, machine.unit)
    figures = [
        _period(_("MTBF before"), result.before, machine.unit),
        _period(_("MTBF after"), result.after, machine.unit),
        _ratio(result.ratio, level),
    ]
    findings = [*_cautions(result.ratio), *record_doubts(machine.ledger)[machine.id]]
    answer = Answer(*_verdict(result.ratio, day(date)), findings, figures)
    return BeforeAfter(answer, history, machine.unit, result)


def _missing(machine: Machine, history: Recurrences, date: datetime.date | None) -> Answer | None:
    if machine.figures.failures > 0 and not is_dated(machine):
        return Answer(
            _("This comparison needs dates."), _("Import the failures with the date of each.")
        )
    if history.age.size < change.FEWEST_FAILURES:
        return too_few(history.age.size, change.FEWEST_FAILURES)
    if date is None:
        return Answer(
            _("Enter the date of the change."),
            _("A new supplier, a redesign, a new routine: we compare failures before and after."),
        )
    return None


def _outside(machine: Machine) -> Answer:
    return Answer(
        _("There is no running time on one side of that date."),
        _("Choose a date between %(first)s and %(last)s.")
        % {"first": day(machine.figures.start), "last": day(machine.figures.end)},
    )


def _verdict(ratio: RateRatio, date: str) -> tuple[str, str]:
    values = {"date": date}
    if not ratio.direction:
        return (
            _("Not proved: the difference since %(date)s could be chance.") % values,
            _("That does not show that the change was useless. More running time may settle it."),
        )
    if ratio.direction < 0:
        return (
            _("Yes: failures have been rarer since %(date)s.") % values,
            _("The failure rate has fallen by at least %(share)s.")
            % {"share": percent(1 - ratio.upper)},
        )
    return (
        _("No: failures have been more frequent since %(date)s.") % values,
        _("The failure rate has risen by at least %(share)s.")
        % {"share": percent(ratio.lower - 1, 0 if ratio.lower > 1.01 else None)},
    )


def _cautions(ratio: RateRatio) -> list[Finding]:
    if not ratio.direction:
        return []
    return [
        Finding(
            "not_a_cause",
            _("This shows a difference, and not its cause."),
            _(
                "A gradual trend, another load or other logging habits would show the same way. "
                "So would a date picked from the chart, or a change made after a run of bad luck."
            ),
            warning=False,
        )
    ]


def _period(label: str, period: Period, unit: str) -> KeyFigure:
    note = _("%(failures)s in %(time)s")
    values = {"failures": failures_text(period.failures), "time": duration(period.time, unit)}
    return KeyFigure(label, duration(period.mtbf, unit), note % values)


def _ratio(ratio: RateRatio, level: float) -> KeyFigure:
    formula = _(
        "Failures for each running hour after the date, divided by the same before it. Under "
        "1 is better. The bounds are by quasi-likelihood, which allows for failures that "
        "come in bursts."
    )
    return KeyFigure(
        _("Failure rate, after ÷ before"),
        beta_text(ratio.value),
        bounds_text((ratio.lower, ratio.upper), level, beta_text),
        f"{formula}\n{p_text(ratio.p_value)}",
    )
