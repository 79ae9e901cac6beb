"""Which law fits best, and whether the one in use fits at all: for lives or for repair times."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.translation import gettext as _

from analysis.stats.fitting import rank_laws
from analysis.stats.goodness import RISK, FitTest, FitTests, fit_tests, kolmogorov_table
from analysis.stats.lives import Lives
from analysis.studies.life.estimate import Estimate, _has_unseen_mean
from analysis.studies.life.parameters import parameters_text
from analysis.studies.life.words import LAW_NAMES, REFUSALS, _age_text
from fmdsite.display import UNKNOWN, number, percent

AS_GOOD, WORSE = 2, 7  # points of AICc behind the best law (Burnham and Anderson 2002)
_MOST_ROWS = 200


@dataclass(frozen=True)
class Candidate:
    """A law of the ranking. With no `estimate`, `standing` says why."""

    law: str
    standing: str
    estimate: Estimate | None = None
    aicc: float | None = None
    behind: float | None = None

    @property
    def name(self) -> str:
        return str(LAW_NAMES[self.law])

    @property
    def parameters(self) -> str:
        return parameters_text(self.estimate) if self.estimate else UNKNOWN

    @property
    def mean(self) -> str:
        estimate = self.estimate
        if estimate is None:
            return UNKNOWN
        if estimate.fit and _has_unseen_mean(estimate.law, estimate.fit.lives.longest[0]):
            return UNKNOWN
        return estimate.time_text(estimate.law.mean)


def candidates(lives: Lives, laws: Iterable[str], level: float, unit: str) -> list[Candidate]:
    """From the best down, then the laws that have no fit."""
    ranking, found = rank_laws(lives, laws, level), []
    for fit in ranking.fits:
        aicc, best = fit.aicc, ranking.fits[0].aicc
        behind = None if aicc is None or best is None else aicc - best
        estimate = Estimate(fit.law, unit, fit)
        found.append(Candidate(fit.options.law, _standing(behind), estimate, aicc, behind))
    return found + [Candidate(law, str(REFUSALS[why])) for law, why in ranking.refused.items()]


def ranking_answer(ranked: list[Candidate], in_use: str) -> str:
    best, used = ranked[0], next(each for each in ranked if each.law == in_use)
    names = {"best": best.name, "used": used.name}
    if best.behind is None:
        return _("There are too few failures to compare laws.")
    if used is best:
        return _("The law in use (%(used)s) fits best.") % names
    if used.behind is not None and used.behind <= AS_GOOD:
        return _("The law in use (%(used)s) fits about as well as the best (%(best)s).") % names
    return _("Another law (%(best)s) fits better than the one in use (%(used)s).") % names


def _standing(behind: float | None) -> str:
    if behind is None:
        return _("Too few values to rank it")
    if behind == 0:
        return _("Best fit")
    if behind <= AS_GOOD:
        return _("About as good")
    return _("Less good") if behind <= WORSE else _("Clearly worse")


@dataclass(frozen=True)
class Goodness:
    """The tests of a fit, in words. `tests` and `gaps` are the rows of two tables."""

    answer: str
    samples: int
    tests: list[tuple[str, str, str, str]]
    table_verdict: str = ""
    gaps: tuple[tuple[str, ...], ...] = ()
    widest: int = 0  # the position in `gaps` of the row that gives D
    risk: float = RISK  # at which the printed table is read


def goodness_of(estimate: Estimate, risk: float = RISK) -> Goodness | None:
    if estimate.fit is None:
        return None
    tests, table = fit_tests(estimate.fit), kolmogorov_table(estimate.fit, risk)
    rows = [
        _test_row(_("Kolmogorov–Smirnov"), "D", tests.kolmogorov_smirnov),
        _test_row(_("Anderson–Darling"), "A²", tests.anderson_darling),
        _test_row(_("Chi-square"), "χ²", tests.chi_square),
    ]
    if table is None:
        return Goodness(_tests_answer(tests), tests.samples, rows)
    values = {"gap": number(table.gap.max()), "critical": number(table.critical, 4)}
    if table.rejected:
        verdict = _("By the table, the law is rejected: D = %(gap)s is above %(critical)s.")
    else:
        verdict = _("By the table, the law is accepted: D = %(gap)s is below %(critical)s.")
    verdict %= values
    if risk != RISK and (simulated := tests.kolmogorov_smirnov):
        verdict += " " + _verdict_at(simulated, risk)
    widest = int(table.gap.argmax())
    shown = range(table.gap.size)
    if len(shown) > _MOST_ROWS:
        shown = shown[max(widest - _MOST_ROWS // 2, 0) :][:_MOST_ROWS]
    shares = table.before, table.after, table.fitted, table.gap
    gaps = tuple(
        (
            str(i + 1),
            _age_text(table.time[i], estimate.unit, estimate.finest_age),
            *(number(round(f[i], 3)) for f in shares),
        )
        for i in shown
    )
    answer = _tests_answer(tests)
    return Goodness(answer, tests.samples, rows, verdict, gaps, shown.index(widest), risk)


def _verdict_at(test: FitTest, risk: float) -> str:
    if test.p_value <= risk:
        text = _("At a risk of %(risk)s, the test rejects this law.")
    else:
        text = _("At a risk of %(risk)s, the test does not reject this law.")
    return text % {"risk": percent(risk, 0)}


def _test_row(name: str, symbol: str, test: FitTest | None) -> tuple[str, str, str, str]:
    if test is None:
        return name, UNKNOWN, UNKNOWN, _("Not possible with these values")
    verdict = _("Rejected") if test.rejected else _("Not rejected")
    return name, f"{symbol} = {number(test.statistic)}", number(test.p_value, 2), verdict


def _tests_answer(tests: FitTests) -> str:
    each = tests.kolmogorov_smirnov, tests.anderson_darling, tests.chi_square
    if not any(each):
        return _("These values are too few, or too coarse, to test the fit.")
    if tests.rejected:
        return _("The fit tests reject the law in use.")
    if any(test.rejected for test in each if test):
        return _("Kolmogorov–Smirnov does not reject the law in use, but another test does.")
    return _("The fit tests do not reject the law in use.")
