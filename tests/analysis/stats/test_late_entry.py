"""Lives that came under observation at an age."""

import numpy as np
import pytest
from scipy import optimize, stats

from analysis.stats.bounds import confidence_region, shape_bounds
from analysis.stats.evidence import SHAPES, Evidence
from analysis.stats.fitting import FitOptions, Method, fit, fit_fleet
from analysis.stats.goodness import fit_tests, kolmogorov_table, rejected_fits
from analysis.stats.kaplan_meier import kaplan_meier
from analysis.stats.laws import Exponential, Gamma, Lognormal, Normal, Weibull
from analysis.stats.likeness import log_rank
from analysis.stats.lives import Lives
from analysis.stats.no_fit import NoFit
from analysis.stats.ranks import in_order, product_limit
from analysis.stats.resampling import Resampler
from analysis.stats.total_time import scaled_ttt
from tests.analysis.stats.samples import entered_late

FIVE = Lives.of([2, 4, 5, 7, 9], [1, 1, 0, 1, 1], entry=[0, 0, 3, 4, 1])


def simulated(law, machines, each):
    return entered_late(np.random.default_rng(2), law, machines, each)


@pytest.mark.parametrize(
    ("law", "peer"),
    [
        (Weibull(3, 100), lambda beta, eta: stats.weibull_min(beta, scale=eta)),
        (Lognormal(4, 0.5), lambda mu, sigma: stats.lognorm(sigma, scale=np.exp(mu))),
        (Normal(100, 20), stats.norm),
        (Gamma(4, 20), lambda shape, scale: stats.gamma(shape, scale=scale)),
    ],
)
def test_the_fit_is_the_peak_that_a_general_solver_finds(law, peer):
    lives = simulated(law, 1, 60)

    def cost(point):
        tried = peer(*point)
        seen = np.where(lives.failed, tried.logpdf(lives.time), tried.logsf(lives.time))
        return -(seen - tried.logsf(lives.entry)).sum()

    peak = optimize.minimize(cost, list(law.parameters.values())[:2], method="Nelder-Mead").x
    found = fit(lives, FitOptions(law.name)).law
    assert list(found.parameters.values())[:2] == pytest.approx(peak, rel=1e-3)


def test_a_constant_rate_and_the_evidence_count_only_the_time_under_watch():
    assert fit(FIVE, FitOptions("exponential")).law.rate == pytest.approx(4 / 19)
    exposure = (FIVE.time[:, None] ** SHAPES - FIVE.entry[:, None] ** SHAPES).sum(axis=0)
    assert Evidence.of_lives(FIVE).log_exposure[0] == pytest.approx(np.log(exposure))


def test_the_bounds_cover_the_true_shape_nine_times_in_ten():
    _beta, lower, upper = shape_bounds(fit_fleet(simulated(Weibull(3, 9), 1000, 40), FitOptions()))
    assert np.mean((lower < 3) & (upper > 3)) == pytest.approx(0.9, abs=0.03)


def test_failures_just_after_entry_give_no_shape():
    lives = Lives.of([10.1, 10.2, 10.3, 900], [1, 1, 1, 0], entry=10)
    assert fit_fleet(lives, FitOptions()).reason[0] == NoFit.NO_MAXIMUM


def test_a_life_is_at_risk_only_once_it_has_entered():
    curve = kaplan_meier(FIVE)
    assert curve.at_risk.tolist() == [3, 3, 2, 1]
    assert curve.reliability.value == pytest.approx([2 / 3, 4 / 9, 2 / 9, 0])
    assert product_limit(in_order(FIVE))[1] == pytest.approx([1 / 3, 5 / 9, 5 / 9, 7 / 9, 1])
    assert scaled_ttt(FIVE).share_of_time * 19 == pytest.approx([0, 5, 10, 17, 19])


def test_the_curve_stays_at_zero_once_all_at_risk_have_failed():
    lives = Lives.of([2, 6, 8], entry=[0, 3, 3])
    assert kaplan_meier(lives).reliability.value.tolist() == [0]
    assert product_limit(lives)[1].tolist() == [1, 1, 1]


def test_a_regression_honours_late_entry_or_is_refused():
    late, new = simulated(Weibull(3, 100), 1, 3000), 100 * np.random.default_rng(1).weibull(3, 500)
    options = FitOptions(method=Method.RRX)
    assert fit_fleet(late, options).reason[0] == NoFit.NO_RANKS
    both = Lives.of(
        np.append(late.time, new),
        np.append(late.failed, new > 0),
        entry=np.append(late.entry, 0 * new),
    )
    assert fit(both, options).law.beta == pytest.approx(3, rel=0.06)


def test_units_that_are_only_older_do_not_fail_differently():
    rng = np.random.default_rng(5)
    entry = np.repeat([0, 60], 200)
    life = 100 * ((entry / 100) ** 2 + rng.exponential(size=400)) ** 0.5
    assert not log_rank(Lives.of(life, entry=entry, group=entry > 0)).differ
    assert log_rank(Lives.of(life, group=entry > 0)).differ


def test_samples_enter_as_the_lives_did_and_the_fit_tests_keep_their_level():
    law = Weibull(3, 100)
    lives = simulated(law, 1, 100)
    samples = Resampler(law, lives).draw(np.random.default_rng(0), 200)
    assert np.sort(samples.of_group(7).entry) == pytest.approx(np.sort(lives.entry))
    assert np.median(fit_fleet(samples, FitOptions()).laws.beta) == pytest.approx(3, rel=0.05)
    assert rejected_fits(simulated(law, 40, 20), FitOptions()).sum() <= 5
    wrong = fit(lives, FitOptions(Exponential.name))
    assert fit_tests(wrong).rejected
    assert kolmogorov_table(wrong) is None


def test_bounds_on_the_mean_hold_where_no_small_shape_is_ruled_out():
    lives = simulated(Weibull(1, 100), 150, 12)
    fleet = fit_fleet(lives, FitOptions())
    unbounded = np.flatnonzero(shape_bounds(fleet)[1] == 0)
    regions = [confidence_region(fit(lives.of_group(group))) for group in unbounded]
    lower, upper = np.array([region.bounds(lambda law: law.mean) for region in regions]).T
    assert unbounded.size > 30
    assert np.mean((lower < 100) & (upper > 100)) > 0.8
