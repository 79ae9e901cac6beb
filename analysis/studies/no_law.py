"""What the lives say with no law assumed: R(t), and the place on the bathtub curve."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from analysis.stats import total_time
from analysis.stats._days import finest_age
from analysis.stats._entry import unwatched_ages
from analysis.stats.kaplan_meier import KaplanMeier, kaplan_meier
from analysis.stats.laws import Law
from analysis.stats.likelihood import in_interval
from analysis.stats.no_fit import NoFit
from analysis.stats.total_time import KlefsjoTest, Rate, TttPlot
from analysis.studies._phrases import after_a_colon
from analysis.studies.answer import Answer, TextTable
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from analysis.studies.ledger import Machine
from analysis.studies.life import Life, life_findings, life_of
from analysis.studies.life.words import REFUSALS, _age_text, level_text, range_text
from analysis.studies.repairable.doubts import record_doubts, too_few
from analysis.studies.trend import p_text, trend_findings
from fmdsite.display import UNKNOWN, duration, number, percent

_MOST_ROWS = 200


@dataclass(frozen=True)
class NoLaw:
    """`law` is the machine's fitted law, to be held against the curve."""

    answer: Answer
    unit: str
    curve: KaplanMeier | None = None
    ttt: TttPlot | None = None
    rate: Rate | None = None
    law: Law | None = None
    repaired: bool = False


def no_law_of(machine: Machine) -> NoLaw:
    lives, unit = machine.lives, machine.unit
    if machine.figures.by_month:
        verdict = _("These methods need the age of each failure.")
        return NoLaw(Answer(verdict, str(REFUSALS[NoFit.BY_MONTH])), unit)
    if in_interval(lives).any():
        answer = Answer(
            _("These methods need the age of each failure."),
            _("Some failures are only known to lie between two inspections: use a fitted law."),
        )
        return NoLaw(answer, unit)
    shortage = too_few(lives.failures[0], total_time.FEWEST_FAILURES)
    if not lives.failed.any():
        return NoLaw(shortage, unit)
    life = life_of(machine)
    level = life.options.level
    test, unwatched = total_time.klefsjo_a2(lives, level), _unwatched(machine)
    rate, verdict, detail = (
        _verdict(test, life) if test else (None, shortage.verdict, shortage.detail)
    )
    of_law = life_findings(machine.ledger, {machine.id: life})[machine.id]
    findings = [
        *(one for one in of_law if one.code in ("capped_values", "few_failures")),
        *unwatched,
        *_disagreement(rate, life),
        *trend_findings(machine.ledger)[machine.id],
        *record_doubts(machine.ledger)[machine.id],
    ]
    curve, table, figures = None, None, [_a2(test, level)] if test else []
    if not unwatched:
        curve, finest = kaplan_meier(lives, level), finest_age(lives)
        table = _table(curve, level, unit, finest)
        figures.insert(0, _median(curve, unit, finest))
    answer = Answer(verdict, detail, findings, figures, table)
    return NoLaw(answer, unit, curve, total_time.scaled_ttt(lives), rate, life.law, life.repaired)


def _unwatched(machine: Machine) -> list[Finding]:
    starts, ends = unwatched_ages(machine.lives)
    if not starts.size:
        return []
    ages = range_text((starts[0], ends[0]), lambda hours: duration(hours, machine.unit))
    message = _(
        "No unit was being followed at the ages %(ages)s, so there is no Kaplan–Meier curve."
    )
    remedy = _("Only a fitted law can say what share fails at those ages.")
    return [Finding("unwatched_ages", message % {"ages": ages}, remedy, warning=False)]


def _verdict(test: KlefsjoTest, life: Life) -> tuple[Rate | None, str, str]:
    """The place on the bathtub curve, if it is clear, and the words for it."""
    if test.rate != Rate.CONSTANT and life.nearly_constant and life.options.beta is None:
        detail = _("There are enough failures to show a bend, but it is too slight to act on.")
        return Rate.CONSTANT, _("The failure rate hardly moves with age."), detail
    if test.rate == Rate.RISING and life.repaired and life.wear == 0:
        detail = _("Chance alone shows as much on one machine in twenty. Look again later.")
        return None, _("The failure rate may rise with age, but that is not proved."), detail
    if test.rate == Rate.FALLING and life.repaired:
        detail = _(
            "The failure rate is highest just after a failure. Find the cause that keeps coming "
            "back."
        )
        return test.rate, _("Failures come in bursts."), detail
    return test.rate, *{
        Rate.RISING: (
            _("The failure rate rises with age."),
            _("This is the wear-out part of the bathtub curve, where renewing in time can pay."),
        ),
        Rate.CONSTANT: (
            _("The failure rate may well be constant."),
            _(
                "This points to the flat part of the bathtub curve, where failures come at "
                "random. With few failures, though, moderate wear would not show."
            ),
        ),
        Rate.FALLING: (
            _("The failure rate falls with age."),
            _(
                "This is the early part of the bathtub curve: look into the quality of the parts "
                "and of their fitting."
            ),
        ),
    }[test.rate]


def _disagreement(rate: Rate | None, life: Life) -> list[Finding]:
    rate_of_law = {1: Rate.RISING, 0: Rate.CONSTANT, -1: Rate.FALLING, None: None}[life.wear]
    if rate is None or rate_of_law in (None, rate):
        return []
    message = _("The Weibull fit concludes otherwise: %(verdict)s")
    remedy = _(
        "Either the evidence is slight, or the rate falls at some ages and rises at others. A TTT "
        "plot that crosses the diagonal shows the latter."
    )
    return [Finding("methods_disagree", message % {"verdict": after_a_colon(life.verdict)}, remedy)]


def _median(curve: KaplanMeier, unit: str, finest: float) -> KeyFigure:
    beyond = _("over %(longest)s, the longest time seen") % {
        "longest": duration(curve.longest, unit)
    }
    return KeyFigure(
        _("Median time to failure"),
        UNKNOWN if curve.median is None else _age_text(curve.median, unit, finest),
        beyond if curve.median is None else "",
        _("The first age at which the Kaplan–Meier curve is at one half or below."),
    )


def _a2(test: KlefsjoTest, level: float) -> KeyFigure:
    values = {"critical": number(test.critical), "level": level_text(level)}
    formula = _(
        "A2 measures how far the TTT plot bends. Under a constant rate, %(level)s of samples "
        "of this size lie within ±%(critical)s. Above that the rate rises; below, it falls."
    )
    return KeyFigure(
        _("Klefsjö's A2"),
        number(test.statistic),
        _("a constant rate gives ±%(critical)s") % values,
        f"{formula % values}\n{p_text(test.p_value)}",
    )


def _table(curve: KaplanMeier, level: float, unit: str, finest: float) -> TextTable | None:
    if curve.time.size > _MOST_ROWS:
        return None
    band = curve.reliability
    columns = curve.time, curve.at_risk, curve.failures, band.value, band.lower, band.upper

    def share(value: float) -> str:
        return percent(value, 1)

    caption = _("Greenwood's %(level)s bounds, on the log-log scale.") % {
        "level": level_text(level)
    }
    if finest:
        caption += " " + _("Times of the same number of days are spread over a day.")
    return TextTable(
        _("The Kaplan–Meier table"),
        [_("Age"), _("Still running at that age"), _("Failures"), "R(t)", _("Bounds")],
        [
            [
                _age_text(age, unit, finest),
                number(n),
                number(d),
                share(r),
                range_text((low, high), share),
            ]
            for age, n, d, r, low, high in zip(*columns, strict=True)
        ],
        caption,
    )
