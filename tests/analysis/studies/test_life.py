import numpy as np
import pytest

from analysis.stats.fitting import FitOptions, Method
from analysis.stats.laws import Weibull, WeibullMixture
from analysis.studies.ledger import build_ledger
from analysis.studies.life import Choice, fleet_lives, life_findings, with_choice
from analysis.studies.life.choice import keep_choice
from equipment.history import History
from tests.analysis.stats.samples import published, simulated
from tests.histories import history_of, row

RELIASOFT_SIX = [16, 34, 53, 75, 93, 120]
LIVES = {
    "six": RELIASOFT_SIX,
    "two": [30, 40],
    "alike": [50] * 3,
    "sound": simulated(Weibull(2.5, 100), 30, seed=2).time,
    "early": simulated(Weibull(0.5, 100), 30, seed=2).time,
    "mixed": simulated(WeibullMixture(0.4, 5, 20, 8, 200), 40).time,
    "screw": published("studies/metering-screw.csv").time,
    "mill": published("studies/tube-mill-monthly.csv").time,
}


@pytest.fixture(scope="module")
def ledger():
    rows = [row(equipment=code, tbf=life) for code, lives in LIVES.items() for life in lives]
    return build_ledger(history_of(*rows))


def by_code(results):
    return dict(zip(LIVES, (results[machine] for machine in range(len(LIVES))), strict=True))


def test_each_machine_of_a_fleet_gets_its_own_findings(ledger):
    found = by_code(life_findings(ledger))
    assert {code: {finding.code for finding in each} for code, each in found.items()} == {
        "six": {"few_failures"},
        "two": {"few_failures"},
        "alike": {"few_failures"},
        "sound": set(),
        "early": {"no_wear_out"},
        "mixed": {"poor_fit"},
        "screw": {"no_wear_out", "poor_fit"},
        "mill": {"capped_values", "poor_fit"},
    }


def test_the_verdict_gives_beta_with_its_bounds(ledger):
    lives = by_code(fleet_lives(ledger))
    assert lives["six"].verdict == "Wears out (β 1.9, 90% bounds 1.03–3.2)."
    assert lives["screw"].verdict.startswith("No clear sign of wear (β 0.986,")
    assert lives["early"].verdict.startswith("Fails early")
    assert (lives["two"].law, lives["alike"].law, lives["two"].beta_bounds) == (None, None, None)


def test_a_fixed_beta_gives_two_failures_a_law(ledger):
    life = by_code(fleet_lives(with_choice(ledger, Choice(FitOptions(beta=2)))))["two"]
    assert life.law.eta == pytest.approx(50 / np.sqrt(2))
    assert life.verdict == "Taken to wear out (β set to 2)."


def test_a_three_parameter_law_that_cannot_be_fitted_gives_no_value_and_a_finding(ledger):
    chosen = with_choice(ledger, Choice(FitOptions("weibull3")))
    assert by_code(fleet_lives(chosen))["early"].law is None
    assert [finding.code for finding in by_code(life_findings(chosen))["early"]] == ["law_refused"]


def test_a_kept_choice_holds_for_its_machine_alone(plant, add_machine):
    plain, chosen = (add_machine(code, RELIASOFT_SIX) for code in ("A", "B"))
    keep_choice(chosen, Choice(FitOptions(method=Method.RRY)))
    lives = fleet_lives(build_ledger(History.of_plant(plant)))
    ranks = (np.arange(1, 7) - 0.3) / 6.4
    slope = np.polyfit(np.log(RELIASOFT_SIX), np.log(-np.log(1 - ranks)), 1)[0]
    assert lives[plain.pk].law.beta == pytest.approx(1.932678)
    assert lives[chosen.pk].law.beta == pytest.approx(slope)
