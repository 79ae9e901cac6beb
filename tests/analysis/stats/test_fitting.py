import numpy as np
import pytest
from scipy import optimize, stats

from analysis.stats.fitting import LIFE_LAWS, FitOptions, Method, fit, fit_fleet, rank_laws
from analysis.stats.laws import Lognormal, Weibull, WeibullMixture
from analysis.stats.lives import Lives
from analysis.stats.no_fit import NoFit, NoFitError
from analysis.stats.ranks import Ranks, plotting_positions
from tests.analysis.stats.samples import inspected, published, simulated
from tests.reference import EXPECTED

WEARING = Weibull(2, 100)
CUT_SHORT = simulated(WEARING, 40, suspended=True)


@pytest.mark.parametrize(
    "case", EXPECTED["fits"] + EXPECTED["textbook"], ids=lambda case: case["file"] + case["args"]
)
def test_published_data_gives_the_reference_fit(case):
    words = case["args"].split()
    given = {flag[2:]: value for flag, value in zip(words[::2], words[1::2], strict=True)}
    given.pop("unit", None)
    law = fit(published(case["file"], case.get("equipment")), FitOptions(**given)).law
    found = {**law.parameters, "mean": law.mean}
    for name in found.keys() & case["expect"].keys():
        assert found[name] == pytest.approx(case["expect"][name], rel=1e-4)


@pytest.mark.parametrize(
    ("law", "twin", "fixed"),
    [
        ("weibull", stats.weibull_min, {"floc": 0}),
        ("exponential", stats.expon, {"floc": 0}),
        ("lognormal", stats.lognorm, {"floc": 0}),
        ("normal", stats.norm, {}),
        ("gamma", stats.gamma, {"floc": 0}),
    ],
)
def test_exact_suspended_and_interval_lives_together_fit_as_in_scipy(law, twin, fixed):
    exact, right = [31, 58, 66, 90, 120, 171], [20, 100, 150]
    between = [[10, 50], [40, 80], [40, 80], [100, 140]]
    lives = Lives.of(
        [*exact, *right, 50, 80, 140],
        [True] * 6 + [False] * 3 + [True] * 3,
        count=[1] * 10 + [2, 1],
        lower=[np.nan] * 9 + [10, 40, 100],
    )
    expected = twin(*twin.fit(stats.CensoredData(exact, right=right, interval=between), **fixed))
    found = fit(lives, FitOptions(law)).law
    assert (found.mean, found.std) == pytest.approx((expected.mean(), expected.std()), rel=1e-4)


def test_johnsons_ranks_are_the_mean_order_numbers():
    # Failure, suspension, failure, suspension, failure: mean order numbers 1, 2.25 and 4.125.
    lives = Lives.of([5100, 9500, 15000, 22000, 40000], [True, False, True, False, True])
    assert plotting_positions(lives).rank == pytest.approx([1, 2.25, 4.125])


@pytest.mark.parametrize(("n", "first"), [(20, 0.7 / 20.4), (21, 1 / 22)])
def test_customary_ranks_are_median_up_to_twenty_lives_and_mean_above(n, first):
    positions = plotting_positions(Lives.of(np.arange(n) + 1), Ranks.CUSTOMARY)
    assert positions.probability[0] == pytest.approx(first)


def test_inspections_are_plotted_at_the_share_found_failed():
    lives = Lives.of([10, 20, 20], [True, True, False], count=[2, 3, 5], lower=[0, 10, np.nan])
    assert plotting_positions(lives).rank == pytest.approx([2, 5])


@pytest.mark.parametrize("method", Method)
def test_grouped_lives_fit_like_the_same_lives_listed(method):
    time, failed, count = [10, 20, 20, 35, 50], [1, 1, 0, 1, 0], [2, 3, 4, 5, 1]
    listed = Lives.of(np.repeat(time, count)[::-1], np.repeat(failed, count)[::-1])
    grouped = Lives.of(time, failed, count=count)
    options = FitOptions(method=method)
    assert fit(grouped, options).law.parameters == pytest.approx(
        fit(listed, options).law.parameters
    )


@pytest.mark.parametrize("method", [Method.RRX, Method.RRY])
@pytest.mark.parametrize("law", ["weibull3", "exponential", "lognormal", "normal"])
def test_regression_recovers_a_law_from_points_that_lie_on_its_line(law, method):
    truth = {
        "weibull3": stats.weibull_min(1.7, 50, 100),
        "exponential": stats.expon(0, 100),
        "lognormal": stats.lognorm(0.5, 0, 100),
        "normal": stats.norm(100, 20),
    }[law]
    lives = Lives.of(truth.ppf(np.arange(1, 13) / 13))
    found = fit(lives, FitOptions(law, method, Ranks.MEAN)).law
    assert found.quantile([0.01, 0.99]) == pytest.approx(truth.ppf([0.01, 0.99]), rel=1e-4)


@pytest.mark.parametrize(("failed", "failures"), [([0, 0], 1), ([0, 1], 1), ([1, 1], 2)])
def test_a_fixed_shape_fits_zero_to_two_failures(failed, failures):
    law = fit(Lives.of([30, 40], failed), FitOptions(beta=2)).law
    assert (law.beta, law.eta) == pytest.approx((2, 50 / failures**0.5))


def test_a_fixed_shape_fits_interval_lives():
    # Half of the items fail before 100: (100/η)² = ln 2.
    lives = Lives.of([100, 100], [True, False], count=5, lower=[0, np.nan])
    assert fit(lives, FitOptions(beta=2)).law.eta == pytest.approx(100 / np.log(2) ** 0.5)


def test_a_mixture_reaches_the_peak_that_an_independent_search_finds():
    truth = WeibullMixture(0.3, 1.5, 20, 4, 200)
    lives = simulated(truth, 150)

    def loss(x):
        first, second = (stats.weibull_min.pdf(lives.time, b, 0, e) for b, e in (x[1:3], x[3:]))
        return -np.log(x[0] * first + (1 - x[0]) * second).sum()

    expected = optimize.minimize(loss, list(truth.parameters.values()), method="Nelder-Mead").x
    ranking = rank_laws(lives)
    assert ranking.fits[0].options.law == "mixture"
    assert list(ranking.fits[0].law.parameters.values()) == pytest.approx(expected, rel=1e-3)


def test_the_ranking_goes_on_past_laws_that_have_no_fit():
    ranking = rank_laws(Lives.of([12, 30, 41, 77]))
    assert ranking.refused == {"weibull3": NoFit.FEW_FAILURES, "mixture": NoFit.FEW_FAILURES}
    exponential = next(each for each in ranking.fits if each.options.law == "exponential")
    assert exponential.aicc == pytest.approx(8 * (np.log(40) + 1) + 2 + 4 / 2)


@pytest.mark.parametrize(
    "lives",
    [simulated(Weibull(0.6, 100, 50), 20), Lives.of([40, 85, 91, 95, 97, 99, 100])],
    ids=["rises to the first failure", "would be negative"],
)
def test_an_absurd_threshold_is_refused(lives):
    with pytest.raises(NoFitError) as refusal:
        fit(lives, FitOptions("weibull3"))
    assert refusal.value.reason == NoFit.NO_THRESHOLD


@pytest.mark.parametrize("method", [Method.MLE, Method.RRY])
@pytest.mark.parametrize("law", LIFE_LAWS)
def test_bad_machines_do_not_disturb_a_good_one(law, method):
    good = simulated(
        WeibullMixture(0.5, 3, 60, 6, 200) if law == "mixture" else Lognormal(4, 0.4), 30
    )
    lives = Lives.of(
        [5] * 12 + [7, 9] + list(good.time),
        [True] * 12 + [False, True] + [True] * 30,
        group=[1] * 12 + [2, 3] + [4] * 30,
        groups=6,
    )
    options = FitOptions(law, method)
    fleet = fit_fleet(lives, options)
    assert fleet.reason[[0, 2, 3]].tolist() == ["no_failures", "no_failures", "few_failures"]
    assert (fleet.law(1) is None) == (law != "exponential")
    assert fleet.law(4).parameters == pytest.approx(fit(good, options).law.parameters, rel=1e-4)


@pytest.mark.parametrize("law", ["weibull", "lognormal", "normal", "gamma"])
def test_intervals_that_all_share_an_age_have_no_maximum(law):
    with pytest.raises(NoFitError):
        fit(Lives.of([50, 60, 70, 55], lower=[10, 20, 30, 0]), FitOptions(law))


@pytest.mark.parametrize("law", ["weibull", "lognormal", "normal", "gamma"])
def test_any_law_scales_with_the_unit(law):
    lives = inspected(CUT_SHORT, 25)
    scaled = Lives.of(lives.time * 1e7, lives.failed, lower=lives.lower * 1e7)
    means = [fit(each, FitOptions(law)).law.mean for each in (lives, scaled)]
    assert means[1] == pytest.approx(means[0] * 1e7, rel=1e-6)


@pytest.mark.parametrize("method", [Method.RRX, Method.RRY])
def test_a_regression_with_a_fixed_shape_fits_the_scale_alone(method):
    lives = Lives.of([3600, 4000, 2500, 4800, 5500])
    found = fit(lives, FitOptions(method=method, beta=3))
    assert (found.law.beta, found.options.method) == (3, method)
    assert found.law.eta == pytest.approx(4641.35, rel=1e-5)
