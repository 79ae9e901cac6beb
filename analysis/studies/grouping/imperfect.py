"""The imperfect policy's (T, K) by the genetic algorithm, beside the closed form."""

from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from analysis.stats.grouping.imperfect import best_pair
from analysis.stats.laws import Weibull
from analysis.stats.policies import POLICIES, Solution, TermError, Terms, solve
from analysis.studies.answer import Answer, TextTable
from analysis.studies.policy.names import FAULTS, TERM_NAMES, VERDICTS
from fmdsite.display import number, percent


@dataclass(frozen=True)
class Comparison:
    """The costs are for each generation of the search, and empty if there was none."""

    answer: Answer
    best_costs: list[float] = field(default_factory=list)
    median_costs: list[float] = field(default_factory=list)


def compare_with_closed_form(law: Weibull, terms: Terms) -> Comparison:
    try:
        policy = POLICIES["imperfect"](terms)
        exact = solve(policy, law)
    except TermError as error:
        return Comparison(Answer(f"{TERM_NAMES[error.term].label}. {FAULTS[error.fault]}"))
    if exact.period is None:
        return Comparison(Answer(_("There is no best interval."), str(VERDICTS[exact.verdict])))
    pair, rows = best_pair(policy, law), [_row(_("Closed form"), *_values(exact))]
    if pair is None:
        verdict = _("The genetic algorithm stopped at the edge of its search, so it has no answer.")
        return Comparison(Answer(verdict, table=_table(rows)))
    rows.append(_row(_("Genetic algorithm"), pair.period, pair.cycles, pair.cost))
    verdict = _("The genetic algorithm finds T = %(period)s and K = %(cycles)s.") % {
        "period": number(pair.period, 4),
        "cycles": pair.cycles,
    }
    gap = _("Its cost is %(share)s above that of the closed form.") % {
        "share": percent(max(pair.cost / exact.loss - 1, 0), 3)
    }
    answer = Answer(verdict, gap, table=_table(rows))
    return Comparison(answer, pair.convergence.best, pair.convergence.median)


def _values(exact: Solution) -> tuple[float | None, float, float]:
    return exact.period, exact.policy.terms.cycles, exact.loss


def _row(method: str, period: float | None, cycles: float, cost: float) -> list[str]:
    return [method, number(period, 6), number(cycles), number(cost, 6)]


def _table(rows: list[list[str]]) -> TextTable:
    caption = _("T is in the unit of η. K = 1 means that every job is a full overhaul.")
    headings = [_("Method"), "T", "K", _("Cost for one unit of time")]
    return TextTable(_("The two methods"), headings, rows, caption)
