import numpy as np
import pytest
from django.utils import translation
from scipy import special

from analysis.stats.laws import Weibull
from analysis.stats.policies import Terms
from analysis.studies.policy._planner import as_written, order_text, rounded
from analysis.studies.policy.case import Ageing, Case, Record
from equipment._usage import Usage

DATED = Record(failures=10, days=1000, burst=False, by_day=False)


def case_of(beta=3.0, policy="age", **fields):
    return Case(policy, Terms(), Ageing(Weibull(beta, 1000.0)), **{"record": DATED, **fields})


@pytest.mark.parametrize(
    ("hours", "fields", "english", "french"),
    [
        (41 * 24, {}, "every 6 weeks", "toutes les 6 semaines"),
        (87 * 24, {}, "every 3 months", "tous les 3 mois"),
        (380 * 24, {}, "every year", "tous les ans"),
        (340, {"hours_a_day": 8}, "every 6 weeks", "toutes les 6 semaines"),
        (487, {"metered": True}, "every 500 h (21 days)", "toutes les 500 h (21 jours)"),
        (9_640, {"unit": Usage("km")}, "every 10,000 km", "tous les 10 000 km"),
        (7.7, {}, "every 8 h", "toutes les 8 h"),
    ],
)
def test_an_interval_is_written_as_a_planner_would(hours, fields, english, french):
    interval = rounded(hours, case_of(**fields))
    assert order_text("age", interval).split() == f"Replace {english}".split()
    with translation.override("fr"):
        assert order_text("age", interval).split() == f"Remplacer {french}".split()


@pytest.mark.parametrize("beta", [1.5, 3, 8, 20])
@pytest.mark.parametrize("metered", [False, True])
def test_rounding_costs_little_at_any_scale(beta, metered):
    def cost(age):
        run = special.gamma(1 + 1 / beta) * special.gammainc(1 / beta, age**beta)
        return (10 - 9 * np.exp(-(age**beta))) / run

    ages = np.linspace(0.1, 1, 2000)
    best, case = ages[cost(ages).argmin()], case_of(beta, metered=metered)
    for hours in np.geomspace(3, 200_000, 300):
        assert cost(best * rounded(hours, case).hours / hours) < 1.015 * cost(best)


def test_a_limit_is_never_rounded_up():
    for hours in np.geomspace(3, 50_000, 200):
        assert 0.85 * hours < rounded(hours, case_of(policy="reliability")).hours <= hours


def test_an_interval_that_someone_chose_is_left_as_it_is():
    assert str(as_written(42 * 24, case_of())) == "6 weeks"
    assert str(as_written(41 * 24, case_of())) == "41 days"
