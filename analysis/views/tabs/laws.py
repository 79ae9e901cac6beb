"""The tab that ranks the life laws and tests the one in use."""

import functools

from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext_lazy as _

from analysis.charts.paper import paper_chart
from analysis.stats.fitting import LIFE_LAWS
from analysis.studies.ledger import Machine
from analysis.studies.life import Life, life_of
from analysis.studies.life.comparison import candidates, ranking_answer
from analysis.studies.life.doubts import doubts_on_lives
from analysis.views._comparing import Comparison
from analysis.views.life_tabs import _fit_tests, with_choice_form
from analysis.views.tabs import Context, Tab


@with_choice_form
def laws(request: HttpRequest, machine: Machine) -> Context | HttpResponseBase:
    life = life_of(machine)
    work = functools.partial(_compared, request, machine, life)
    template = "analysis/life/compared.html"
    return Comparison(template, machine, machine.lives, life.options, work).shown(request)


def _compared(request: HttpRequest, machine: Machine, life: Life) -> Context:
    ranked = candidates(machine.lives, LIFE_LAWS, life.options.level, machine.unit)
    return {
        "answer": ranking_answer(ranked, life.options.law),
        "findings": [each for each in doubts_on_lives(machine, life) if each.warning],
        "ranked": ranked if ranked[0].estimate else [],
        "in_use": life.options.law,
        **_fit_tests(request, life.estimate),
        "plots": [paper_chart(each.estimate, brief=True) for each in ranked if each.estimate],
    }


TAB = Tab("laws", _("Laws and fit"), 20, laws)
