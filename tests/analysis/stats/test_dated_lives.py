"""Lives that are known to a day. Times are in days."""

import numpy as np
import pytest
from scipy import integrate, optimize, special, stats

from analysis.stats.bounds import confidence_region, shape_bounds
from analysis.stats.capped import capped_failures
from analysis.stats.evidence import LOG_SHAPES, Evidence
from analysis.stats.fitting import FitOptions, Method, fit, fit_fleet
from analysis.stats.goodness import fit_tests, kolmogorov_table, rejected_fits
from analysis.stats.kaplan_meier import kaplan_meier
from analysis.stats.laws import Exponential, Gamma, Lognormal, Weibull
from analysis.stats.likelihood import log_likelihood, only_groups
from analysis.stats.likeness import log_rank
from analysis.stats.lives import Lives
from analysis.stats.no_fit import NoFit
from analysis.stats.ranks import plotting_positions
from analysis.stats.total_time import Rate, klefsjo_a2
from tests.analysis.stats.samples import dated_by_day


def simulated(beta, mean, machines, days, stop=0.0):
    law = Weibull(beta, mean / special.gamma(1 + 1 / beta))
    return dated_by_day(np.random.default_rng(3), law, machines, days, stop)


def of_days(days, failed=True):
    return Lives.of(np.maximum(days, 0.3), failed, centre=days, slack=1)


def chance_by_integration(density, centre):
    def weighted(t):
        return (1 - abs(t - centre)) * density(t)

    pieces = (max(centre - 1, 0), max(centre, 0)), (max(centre, 0), centre + 1)
    return sum(integrate.quad(weighted, *piece)[0] for piece in pieces if piece[1] > piece[0])


@pytest.mark.parametrize("centre", [-0.9, 0, 0.6, 1, 2, 15])
@pytest.mark.parametrize(
    ("law", "peer"),
    [
        (Weibull(0.7, 3), stats.weibull_min(0.7, scale=3)),
        (Lognormal(0.5, 2), stats.lognorm(2, scale=np.exp(0.5))),
        (Gamma(2, 2), stats.gamma(2, scale=2)),
    ],
)
def test_the_chance_of_a_number_of_days_is_that_of_any_start_in_the_first_day(law, peer, centre):
    chance = np.exp(log_likelihood(law, of_days([centre]))[0])
    assert chance == pytest.approx(chance_by_integration(peer.pdf, centre), rel=0.02)


def test_the_fit_is_the_peak_that_a_general_solver_finds():
    days, suspended = [0, 0, 1, 1, 2, 3, 3, 5, 8, 13], 4.5

    def cost(point):
        peer = stats.weibull_min(np.exp(point[0]), scale=np.exp(point[1]))
        start = np.linspace(0, 1, 401)[1::2, None]
        chances = (peer.sf(days - start) - peer.sf(days - start + 1)).mean(axis=0)
        return -np.log(chances).sum() - peer.logsf(suspended)

    beta, eta = np.exp(optimize.minimize(cost, [0, 1.4]).x)
    law = fit(of_days([*days, suspended], [True] * 10 + [False])).law
    assert (law.beta, law.eta) == pytest.approx((beta, eta), rel=0.01)


@pytest.mark.parametrize(("mean", "days"), [(3, 15), (3, 1000), (0.7, 200), (20, 120), (20, 2000)])
def test_random_failures_seem_to_wear_no_more_often_than_the_bounds_allow(mean, days):
    _beta, lower, upper = shape_bounds(fit_fleet(simulated(1, mean, 600, days), FitOptions()))
    fitted = np.isfinite(lower)
    assert np.mean(lower[fitted] > 1) < 0.08
    assert 0.85 < np.mean((lower[fitted] < 1) & (upper[fitted] > 1)) < 0.96


@pytest.mark.parametrize(("beta", "mean", "stop"), [(2.5, 30, 0), (2.5, 3, 0), (0.5, 5, 0.3)])
@pytest.mark.parametrize("method", list(Method))
def test_wear_and_bursts_are_recovered_by_every_method(beta, mean, stop, method):
    law = fit(simulated(beta, mean, 1, 4000 * mean, stop), FitOptions(method=method)).law
    assert (law.beta, law.mean) == pytest.approx((beta, mean), rel=0.07)


@pytest.mark.parametrize("law", [Exponential(0.5), Lognormal(0.5, 1), Gamma(2, 1)])
def test_other_laws_are_recovered_from_lives_of_a_day_or_two(law):
    found = fit(dated_by_day(np.random.default_rng(1), law, 1, 2500), FitOptions(law.name))
    assert found.law.parameters == pytest.approx(law.parameters, rel=0.12)
    lower, upper = confidence_region(found).bounds(lambda law: law.mean)
    assert 0.9 * law.mean < lower < upper < 1.1 * law.mean


def test_a_fixed_shape_of_one_gives_the_mean_life():
    law = fit(simulated(1, 2, 1, 6000), FitOptions(beta=1)).law
    assert law.eta == pytest.approx(2, rel=0.04)


def test_a_machine_has_the_same_fit_and_evidence_alone_and_in_a_mixed_fleet():
    dated, exact = [0, 1, 1, 4, 9, 2], [3.0, 8, 5, 21]
    time = np.maximum([*exact, *dated], 0.3)
    kind = [0] * 4 + [1] * 6
    fleet = Lives.of(time, centre=[*exact, *dated], slack=kind, group=kind, groups=3)
    for group, alone in enumerate([Lives.of(exact), of_days(dated)]):
        together = shape_bounds(fit_fleet(fleet, FitOptions()))[:, group]
        assert together == pytest.approx(shape_bounds(fit_fleet(alone, FitOptions()))[:, 0], 1e-4)
        evidence = Evidence.of_lives(fleet).log_likelihood()[group]
        assert evidence == pytest.approx(Evidence.of_lives(alone).log_likelihood()[0])


@pytest.mark.parametrize("days", [[0, 0, 0], [7, 7, 7, 7], [1, 1, 1]])
def test_lives_that_dates_cannot_tell_apart_give_no_shape(days):
    assert fit_fleet(of_days(days), FitOptions()).reason[0] == NoFit.NO_MAXIMUM


@pytest.mark.parametrize(("beta", "mean"), [(1, 1), (1, 3), (1, 20), (2.5, 30)])
def test_the_evidence_of_a_fleet_peaks_at_its_true_shape(beta, mean):
    heights = Evidence.of_lives(simulated(beta, mean, 300, 60 * mean)).log_likelihood().sum(axis=0)
    near = slice(heights.argmax() - 1, heights.argmax() + 2)
    bend, slope, _height = np.polyfit(LOG_SHAPES[near], heights[near], 2)
    assert np.exp(-slope / bend / 2) == pytest.approx(beta, rel=0.025)


def test_points_do_not_stack_and_the_observed_curve_follows_the_true_one():
    lives = simulated(0.8, 3, 1, 6000)
    time = plotting_positions(lives).failures.time
    assert np.unique(time).size == lives.failures[0]
    curve = kaplan_meier(lives)
    true = Weibull(0.8, 3 / special.gamma(2.25)).reliability(curve.time)
    assert np.abs(curve.reliability.value - true).max() < 0.03


def test_the_tests_with_no_law_keep_their_level_and_see_wear():
    lives = simulated(1, 2, 150, 120)
    # The same number of lives each, so that one simulation of the null law serves all.
    firsts = (lives.of_group(group).picked(slice(30)) for group in range(150))
    assert [klefsjo_a2(first).rate for first in firsts].count(Rate.RISING) <= 14
    trios = (only_groups(lives, np.arange(150) // 3 == trio) for trio in range(50))
    assert sum(log_rank(trio).differ for trio in trios) <= 6
    assert klefsjo_a2(simulated(2.5, 3, 1, 120)).rate == Rate.RISING


def test_whole_days_are_no_poor_fit_but_a_wrong_law_is():
    assert rejected_fits(simulated(1, 3, 200, 200), FitOptions()).mean() < 0.08
    worn = fit(simulated(2.5, 3, 1, 200), FitOptions("exponential"))
    assert fit_tests(worn).rejected
    assert kolmogorov_table(worn).rejected


def test_a_weekly_job_is_a_ceiling_but_lives_of_two_days_are_not():
    assert capped_failures(of_days([7, 7, 3, 7, 7, 4, 7]))[0] == 5
    assert capped_failures(of_days([2, 2, 0, 2, 1, 2, 1]))[0] == 0


@pytest.mark.parametrize("method", [Method.MLE, Method.RRX])
def test_a_threshold_is_found_only_if_dates_can_show_it(method):
    options, rng = FitOptions("weibull3", method), np.random.default_rng(1)
    late = dated_by_day(rng, Weibull(1.5, 10, 8), 1, 6000)
    assert fit(late, options).law.gamma == pytest.approx(8, abs=0.7)
    assert set(fit_fleet(simulated(0.8, 2, 10, 200), options).reason) == {NoFit.NO_THRESHOLD}
