import numpy as np
import pytest
from scipy import special, stats

from analysis.stats.advice import advise, appraise
from analysis.stats.evidence import Evidence
from analysis.stats.laws import Weibull
from analysis.stats.lives import Lives
from analysis.stats.policies import POLICIES, Terms, solve
from analysis.stats.posterior import posterior

TERMS = Terms(corrective_cost=5, preventive_cost=1, corrective_time=12, preventive_time=3)
AGE = POLICIES["age"](TERMS)


def typical(beta, size, eta=1000):
    return stats.weibull_min(beta, scale=eta).ppf((np.arange(size) + 0.5) / size)


def fleet(*machines):
    group = np.repeat(np.arange(len(machines)), [len(times) for times in machines])
    return Lives.of(np.concatenate(machines), group=group, groups=len(machines))


def laws_of(lives, family=None, beta=None):
    return posterior(Evidence.of_lives(lives), family and np.array(family), beta).laws


def by_brute_force(time, failed):
    """The posterior on a plain grid of ln β and ln η."""
    beta, eta = np.meshgrid(np.geomspace(0.2, 30, 130), np.geomspace(100, 3e4, 260))
    life = stats.weibull_min(beta[..., None], scale=eta[..., None])
    log = np.where(failed, life.logpdf(time), life.logsf(time)).sum(axis=-1)
    weight = np.exp(log - log.max()) * stats.norm(np.log(1.5), 0.7).pdf(np.log(beta))
    kept = weight > 1e-7 * weight.max()
    return beta[kept], eta[kept], weight[kept] / weight[kept].sum()


def age_cost(period, beta, eta):
    hazard = (period / eta) ** beta
    running = eta * special.gamma(1 + 1 / beta) * special.gammainc(1 / beta, hazard)
    return (5 - 4 * np.exp(-hazard)) / running


@pytest.mark.parametrize(("beta", "size", "stop"), [(2.5, 8, 9e9), (1.8, 20, 900), (6, 5, 9e9)])
def test_the_advice_is_the_least_mean_cost_over_a_brute_force_posterior(beta, size, stop):
    time, failed = np.minimum(typical(beta, size), stop), typical(beta, size) < stop
    betas, etas, weight = by_brute_force(time, failed)
    periods = np.geomspace(200, 1500, 200)
    period = periods[np.argmin(age_cost(periods[:, None], betas, etas) @ weight)]
    saving = age_cost(np.inf, betas, etas) - age_cost(period, betas, etas)
    low, high = np.quantile(saving, [0.05, 0.95], weights=weight, method="inverted_cdf")

    best = advise(AGE, laws_of(Lives.of(time, failed))).best
    assert best.period[0] == pytest.approx(period, rel=0.02)
    assert best.saving[0] == pytest.approx(saving @ weight, rel=0.03)
    assert best.chance[0] == pytest.approx((saving > 0) @ weight, abs=0.02)
    found = (best.saving_low[0], best.saving_high[0])
    assert found == pytest.approx((low, high), abs=0.06 * (high - low))


@pytest.mark.parametrize("name", POLICIES)
def test_with_plenty_of_lives_the_advice_is_the_textbook_period(name):
    terms = TERMS.having(overhaul_cost=2, alpha=0.1, cycles=3, target=0.9, revenue=1).having(
        rate_limit=1e-3,
        repair_cost=4,
        failure_limit=2,
        repair_until=200,
        renewal_probability=0.5,
        cost_limit=3,
        time_limit=6,
        keep_until=200,
        used_from=350,
        used_cost=3,
        repaired_age=100,
        life_factor=0.7,
        repairs=1,
    )
    policy, laws = POLICIES[name](terms), laws_of(Lives.of(typical(3, 20_000)))
    few = Weibull(laws.beta[:, 4::8], laws.eta[:, 4::8])
    assert advise(policy, few).period[0] == pytest.approx(
        solve(policy, Weibull(3, 1000)).period, rel=0.005
    )


def test_no_job_is_advised_without_wear_out_or_for_a_gain_under_two_percent():
    advice = advise(AGE, laws_of(fleet(typical(0.7, 40), typical(1.2, 4000), typical(1.5, 4000))))
    assert 0 < advice.best.gain[1] < 0.02
    assert advice.worthwhile.tolist() == [False, False, True]
    assert np.isnan(advice.period[:2]).all()


def test_each_machine_of_a_fleet_gets_what_it_would_alone_in_any_unit():
    machines, costs = (typical(2, 9), typical(4, 30, 1e7), typical(3, 2)), (5, 20, 5)
    policy = AGE.having(corrective_cost=np.array(costs)[:, None])
    alone = [
        1e4 * advise(AGE.having(corrective_cost=cost), laws_of(Lives.of(times / 1e4))).period[0]
        for times, cost in zip(machines, costs, strict=True)
    ]
    assert np.isnan(alone[2])
    assert advise(policy, laws_of(fleet(*machines))).period == pytest.approx(alone, nan_ok=True)


def test_a_known_shape_leaves_a_gamma_law_for_the_scale():
    time = typical(2, 6)
    period = advise(POLICIES["minimal"](TERMS), laws_of(Lives.of(time), beta=2)).best.period[0]
    assert period == pytest.approx(np.sqrt(np.sum(time**2) / 6 / 5), rel=0.005)


def test_a_power_law_process_gives_a_gamma_law_for_its_shape():
    ages = 1000 * ((np.arange(400) + 0.5) / 400) ** (1 / 2)
    laws = posterior(Evidence.of_process(Lives.of(ages), Lives.of([1000]))).laws
    exact = stats.gamma(400, scale=1 / np.log(1000 / ages).sum())
    assert np.quantile(laws.beta, [0.1, 0.9]) == pytest.approx(exact.ppf([0.1, 0.9]), rel=0.01)


def test_a_machine_with_few_failures_or_none_borrows_from_like_machines():
    lives = fleet(np.array([900.0]), np.array([]), *[typical(3, 25)] * 4)
    assert np.isnan(advise(AGE, laws_of(lives)).period[:2]).all()
    borrowed = advise(AGE, laws_of(lives, [0] * 6)).period
    assert borrowed[:2] == pytest.approx([solve(AGE, Weibull(3, 1000)).period] * 2, rel=0.12)


@pytest.mark.parametrize("stranger", [typical(3, 10, 20), typical(3, 10, 5e4), typical(0.7, 25)])
def test_a_stranger_in_a_family_keeps_its_own_advice(stranger):
    lives = fleet(stranger, *[typical(3, 25)] * 8)
    alone, among = (advise(AGE, laws_of(lives, family)).period[0] for family in (None, [0] * 9))
    assert among == pytest.approx(alone, rel=0.08, nan_ok=True)


def test_a_family_of_unlike_scales_lends_none_to_a_machine_without_failures():
    lives = fleet(np.array([]), *(typical(3, 25, eta) for eta in (100, 400, 2000, 9000)))
    assert not posterior(Evidence.of_lives(lives), np.zeros(5, dtype=int)).known[0]


def test_the_range_of_the_saving_holds_the_true_one_nine_times_in_ten():
    rng = np.random.default_rng(3)
    beta = rng.lognormal(np.log(1.5), 0.7, 600)
    lives = Lives.of(rng.weibull(np.repeat(beta, 10)), group=np.arange(6000) // 10)
    found = appraise(AGE, laws_of(lives), np.full(600, 0.5))
    true = age_cost(np.inf, beta, 1) - age_cost(0.5, beta, 1)
    assert np.mean((found.saving_low < true) & (true < found.saving_high)) == pytest.approx(
        0.9, abs=0.04
    )
    assert found.chance.mean() == pytest.approx(np.mean(true > 0), abs=0.04)
