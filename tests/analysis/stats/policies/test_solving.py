import numpy as np
import pytest
from scipy import integrate, optimize, stats

from analysis.stats.laws import Exponential, Gamma, Lognormal, Weibull, WeibullMixture
from analysis.stats.policies import (
    POLICIES,
    Fault,
    TermError,
    Terms,
    Verdict,
    flat_range,
    periods_by_ratio,
    renewal_function,
    solve,
)
from tests.reference import EXPECTED

LAW = Weibull(2.5, 1000)
PLAIN = Terms(corrective_cost=5, preventive_cost=1, corrective_time=12, preventive_time=3)
FULL = PLAIN.having(
    overhaul_cost=4,
    alpha=0.2,
    revenue=0.05,
    repair_cost=1.5,
    renewal_probability=0.4,
    time_limit=10,
    used_cost=3,
    repaired_age=200,
    life_factor=0.5,
)
PATCHED = {"corrective_cost": 1.5}
OPTIMISING = [name for name in POLICIES if name not in ("reliability", "failure_rate")]


def solved(name, law=LAW, **terms):
    return solve(POLICIES[name](FULL.having(**terms)), law)


@pytest.mark.parametrize("case", EXPECTED["policies"], ids=lambda case: case["args"][:44])
@pytest.mark.parametrize("eta", [1, 1e6])
def test_reference_values_hold_at_any_scale(case, eta):
    name, *words = case["args"].split()
    given = {
        flag[2:].replace("-", "_"): float(value)
        for flag, value in zip(words[::2], words[1::2], strict=True)
    }
    beta, scale = given.pop("beta"), eta / given.pop("eta")
    given |= {term: value * scale for term, value in given.items() if term.endswith("time")}
    solution = solve(POLICIES[name](Terms(**given)), Weibull(beta, eta))
    found = {
        "t_star": solution.period and solution.period / scale,
        "cost_rate": solution.rates.cost * scale,
        "availability": solution.rates.availability,
    }
    for key, value in case["expect"].items():
        assert found[key] == (value and pytest.approx(value, 1e-3 if name == "block" else 1e-4))


@pytest.mark.parametrize("name", OPTIMISING)
def test_the_period_follows_the_unit_of_time(name):
    hours = solved(name, repair_until=300)
    times = {"corrective_time": 12e3, "preventive_time": 3e3, "time_limit": 1e4}
    times["repaired_age"] = 2e5
    other = solved(name, Weibull(2.5, 1e6), revenue=5e-5, repair_until=3e5, **times)
    assert other.period == pytest.approx(1000 * hours.period, rel=1e-5)


@pytest.mark.parametrize(
    ("name", "terms", "special", "special_terms"),
    [
        ("imperfect", {"cycles": 1}, "minimal", {"preventive_cost": 4}),
        ("imperfect", {"cycles": 6, "alpha": 0, "overhaul_cost": 1}, "minimal", {}),
        ("sequential", {"cycles": 1}, "minimal", {"preventive_cost": 4}),
        ("sequential", {"cycles": 4, "alpha": 0}, "imperfect", {"cycles": 4, "alpha": 0}),
        ("availability", {"corrective_time": 5, "preventive_time": 1}, "minimal", {}),
        ("profit", {"corrective_time": 1e-9, "preventive_time": 1e-9}, "age", {}),
        ("nth_failure", {"failure_limit": 1}, "age", {}),
        ("nth_failure", {"failure_limit": 100}, "minimal", {"corrective_cost": 1.5}),
        ("repair_then_replace", {"repair_until": 0}, "age", {}),
        ("repair_then_replace", {"repair_until": 1e4}, "minimal", {"corrective_cost": 1.5}),
        ("partial_renewal", {"renewal_probability": 1}, "age", {}),
        ("partial_renewal", {"renewal_probability": 1e-9}, "minimal", {"corrective_cost": 1.5}),
        ("repair_cost_limit", {"cost_limit": 0}, "age", {}),
        ("repair_cost_limit", {"cost_limit": 1e4}, "minimal", {"corrective_cost": 1.5}),
        ("repair_time_limit", {"time_limit": 0}, "age", {}),
        ("repair_time_limit", {"time_limit": 1e5}, "minimal", {"corrective_cost": 1.5}),
        ("patch_then_wait", {"repair_until": 1e4, "downtime_cost": 1}, "minimal", PATCHED),
        ("patch_then_wait", {"repair_until": 0}, "age", {}),
        ("two_failure_types", {"renewal_probability": 1}, "age", {}),
        ("two_failure_types", {"renewal_probability": 0, "repair_until": 1e4}, "minimal", PATCHED),
        ("two_failure_types", {"renewal_probability": 0}, "repair_then_replace", {}),
        ("two_failure_types", {"repair_until": 1e4}, "partial_renewal", {}),
        (
            "two_failure_types",
            {"renewal_probability": 0, "repair_until": 1e4, "failure_limit": 3},
            "nth_failure",
            {"failure_limit": 3},
        ),
        ("repair_replace", {"repaired_age": 0, "repair_cost": 5}, "age", {}),
        ("imperfect_repairs", {"repairs": 0, "renewal_probability": 1}, "age", {}),
        ("imperfect_repairs", {"repairs": 0, "renewal_probability": 0}, "minimal", PATCHED),
    ],
)
def test_a_policy_reduces_to_its_special_cases(name, terms, special, special_terms):
    general, simple = solved(name, **terms), solved(special, **special_terms)
    assert general.period == pytest.approx(simple.period, rel=1e-5)
    assert general.rates.cost == pytest.approx(simple.rates.cost, rel=1e-6)


@pytest.mark.parametrize(
    ("name", "terms"), [("modified_block", {"keep_until": 0}), ("used_spares", {"used_from": 1e4})]
)
@pytest.mark.parametrize("law", [LAW, Weibull(1.6, 1000), Weibull(8, 1000), Lognormal(7, 0.3)])
def test_the_variants_of_block_reduce_to_it(name, terms, law):
    general, block = (
        solved(name, law, corrective_cost=9, **terms),
        solved("block", law, corrective_cost=9),
    )
    assert general.period == pytest.approx(block.period, rel=1e-3)
    assert general.rates.cost == pytest.approx(block.rates.cost, rel=1e-4)


def test_sparing_young_parts_costs_less_than_block_and_more_than_age():
    assert solved("age").loss < solved("modified_block").loss < 0.99 * solved("block").loss


@pytest.mark.parametrize("beta", [0.6, 1.5, 4, 12])
@pytest.mark.parametrize("name", [name for name in POLICIES if not POLICIES[name].broadcasts])
def test_the_closed_forms_of_a_weibull_law_agree_with_the_integrals_of_any_law(name, beta):
    terms = FULL.having(cycles=4, failure_limit=3, repair_until=1750, cost_limit=2)
    terms = terms.having(keep_until=200, used_from=300, repairs=1)
    policy, periods = POLICIES[name](terms), np.array([5, 400, 1751, 3000])
    both = policy.rates(Weibull(np.array([[beta], [2]]), 1000), periods)
    integrated = policy.rates(WeibullMixture(0.5, beta, 1000, beta, 1000), periods)
    assert both.cost[0] == pytest.approx(integrated.cost, rel=1e-4, nan_ok=True)
    assert np.isfinite(integrated.cost[:2]).all()


def test_block_comes_to_minimal_when_failures_between_jobs_are_rare():
    block, minimal = (solved(name, corrective_cost=1e5) for name in ("block", "minimal"))
    assert block.period == pytest.approx(minimal.period, rel=1e-4)


def test_rules_cost_what_their_plain_policies_do_at_the_same_period():
    age, minimal = solved("age"), solved("minimal")
    target = solved("reliability", target=np.exp(-((age.period / 1000) ** 2.5)))
    limit = solved("failure_rate", rate_limit=2.5e-3 * (minimal.period / 1000) ** 1.5)
    assert (target.period, limit.period) == pytest.approx((age.period, minimal.period))
    assert (target.loss, limit.loss) == pytest.approx((age.loss, minimal.loss))


def test_the_renewal_function_of_two_exponential_stages_has_a_closed_form():
    t = np.array([0.001, 0.3, 1, 5, 31, 100])
    exact = t / 2 + np.expm1(-2 * t) / 4
    assert renewal_function(Gamma(2, 1), t) == pytest.approx(exact, rel=1e-4)


@pytest.mark.parametrize(
    ("law", "life"),
    [
        (Lognormal(0, 0.4), stats.lognorm(0.4)),
        (Gamma(4, 0.25), stats.gamma(4, scale=0.25)),
        (Weibull(1.6, 1, 0.2), stats.weibull_min(1.6, 0.2)),
        (Weibull(13, 1), stats.weibull_min(13)),
    ],
)
def test_age_replacement_of_any_law_agrees_with_scipy(law, life):
    def cost(t):
        return (1 + 4 * life.cdf(t)) / integrate.fixed_quad(life.sf, 0, t, n=400)[0]

    best = optimize.minimize_scalar(cost, bounds=(0.1, 1.1), options={"xatol": 1e-8})
    assert solved("age", law).period == pytest.approx(best.x, rel=1e-4)


def test_profit_is_greatest_at_the_period():
    life = stats.weibull_min(2.5, scale=1000)

    def profit(t):
        up, failed = integrate.fixed_quad(life.sf, 0, t, n=60)[0], life.cdf(t)
        return (0.5 * up - 1 - 4 * failed) / (up + 3 + 9 * failed)

    best = optimize.minimize_scalar(lambda t: -profit(t), bounds=(100, 2000))
    assert solved("profit", revenue=0.5).period == pytest.approx(best.x, rel=1e-4)


def test_sequential_intervals_match_a_free_search_over_all_of_them():
    def cost(intervals):
        failures = np.exp(0.2 * np.arange(4)) @ intervals**2.5
        return (5 * failures + 3 + 4) / intervals.sum()

    free = optimize.minimize(cost, np.full(4, 0.5), bounds=[(0.01, 2)] * 4, tol=1e-13)
    solution = solved("sequential", cycles=4)
    assert solution.policy.intervals(LAW, solution.period) == pytest.approx(1000 * free.x, 1e-4)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("imperfect", range(1, 15)),
        ("sequential", range(1, 12)),
        ("nth_failure", range(1, 8)),
        ("repair_then_replace", np.linspace(0, 1500, 16)),
        ("repair_cost_limit", np.linspace(0, 6, 13)),
        ("two_failure_types", np.linspace(0, 1500, 16)),
        ("imperfect_repairs", range(5)),
    ],
)
def test_the_second_decision_is_no_worse_than_any_tried_in_turn(name, values):
    terms = {"corrective_cost": 3, "preventive_cost": 2, "overhaul_cost": 9}
    tried = [solved(name, **terms, **{POLICIES[name].chooses: value}).loss for value in values]
    assert min(tried) * 0.995 < solved(name, **terms).loss <= min(tried) * (1 + 1e-6)


@pytest.mark.tour
@pytest.mark.parametrize("name", ["modified_block", "used_spares", "patch_then_wait"])
def test_the_period_and_its_inner_limit_are_no_worse_than_any_pair_of_a_grid(name):
    policy, periods = POLICIES[name](FULL.having(downtime_cost=0.01)), np.arange(300, 1200, 20)
    limits = [policy.having(**{policy.chooses: limit}) for limit in range(0, 1000, 40)]
    least = np.nanmin([each.rates(LAW, periods).cost for each in limits])
    assert least * 0.998 < solve(policy, LAW).loss <= least * (1 + 1e-6)


def test_the_oxygen_plant_is_best_overhauled_every_time():
    costs = {"corrective_cost": 177278.4, "preventive_cost": 531852, "overhaul_cost": 1063470.4}
    assert solved("imperfect", Weibull(1.08, 835.88), alpha=0.8, **costs).policy.terms.cycles == 1


@pytest.mark.parametrize("name", OPTIMISING)
@pytest.mark.parametrize("law", [Weibull(0.8, 1000), Exponential(0.001), Gamma(0.7, 1000)])
def test_without_wear_out_there_is_no_period(name, law):
    solution = solved(name, law)
    assert (solution.period, solution.verdict) == (None, Verdict.NO_WEAR_OUT)
    assert 0 < solution.rates.cost <= 5 / law.mean * (1 + 1e-9)


@pytest.mark.parametrize(
    ("name", "law", "terms", "verdict"),
    [
        ("age", LAW, {"corrective_cost": 1}, Verdict.FAILURE_IS_NO_DEARER),
        ("block", LAW, {"corrective_cost": 0.5}, Verdict.FAILURE_IS_NO_DEARER),
        ("block", LAW, {"corrective_cost": 1.5}, Verdict.NO_GAIN),
        ("age", Weibull(1.01, 1000), {}, Verdict.NO_GAIN),
        ("age", Lognormal(0, 1.2), {}, Verdict.NO_GAIN),
        ("profit", LAW, {"revenue": 0.001}, Verdict.UNPROFITABLE),
        ("failure_rate", Exponential(0.001), {"rate_limit": 1}, Verdict.LIMIT_NEVER_REACHED),
        ("failure_rate", Exponential(0.001), {"rate_limit": 1e-4}, Verdict.LIMIT_CANNOT_BE_MET),
        ("age", Gamma(1.2, 1), {"corrective_cost": 1e18}, Verdict.OUT_OF_RANGE),
    ],
)
def test_no_period_comes_with_its_reason(name, law, terms, verdict):
    solution = solved(name, law, **terms)
    assert (solution.period, solution.verdict) == (None, verdict)


def test_a_mixture_with_early_failures_still_has_a_period():
    law = WeibullMixture(0.2, 0.7, 100, 4, 1200)
    t = np.linspace(1, 3000, 30_000)
    surviving = 0.2 * np.exp(-((t / 100) ** 0.7)) + 0.8 * np.exp(-((t / 1200) ** 4))
    cost = (5 - 4 * surviving) / (1 + integrate.cumulative_trapezoid(surviving, t, initial=0))
    assert solved("age", law).period == pytest.approx(t[cost.argmin()], rel=1e-3)


@pytest.mark.parametrize(
    ("name", "terms", "fault"),
    [
        ("age", {"corrective_cost": np.nan}, Fault.MISSING),
        ("age", {"preventive_cost": 0}, Fault.NOT_POSITIVE),
        ("age", {"preventive_cost": np.inf}, Fault.TOO_LARGE),
        ("reliability", {"target": 90}, Fault.NOT_A_SHARE),
        ("imperfect", {"cycles": 2.5}, Fault.NOT_A_COUNT),
        ("imperfect", {"alpha": -1}, Fault.NEGATIVE),
        ("imperfect", {"alpha": 0}, Fault.NO_BEST),
    ],
)
def test_unusable_terms_are_named(name, terms, fault):
    with pytest.raises(TermError) as error:
        solved(name, **terms)
    assert error.value.fault == fault


def test_the_flat_range_of_a_linear_failure_rate_has_a_closed_form():
    # C/C* = (x + 1/x)/2, with x = T/T*.
    best, half = 1000 / np.sqrt(5), np.sqrt(1.05**2 - 1)
    found = flat_range(POLICIES["minimal"](PLAIN), Weibull(2, 1000))
    assert found == pytest.approx((best * (1.05 - half), best * (1.05 + half)), rel=1e-6)


def test_the_flat_range_is_open_when_running_to_failure_is_nearly_as_good():
    assert flat_range(POLICIES["age"](PLAIN), Weibull(1.3, 1000))[1] is None


def test_the_period_shortens_as_failures_get_dearer():
    periods = periods_by_ratio(POLICIES["minimal"](PLAIN), Weibull(2, 1000), np.array([4, 100]))
    assert periods == pytest.approx([500, 100])


def test_a_fleet_gets_the_periods_that_a_search_finds_one_by_one():
    beta, ratio = np.array([0.9, 1.2, 2, 8, 3, 3]), np.array([5, 30, 2, 1.2, 1e6, 1])
    fleet = POLICIES["age"](Terms(ratio, 1)).weibull_period(Weibull(beta, 100))
    # A threshold, however small, rules out the closed form.
    searched = [
        solved("age", Weibull(b, 100, 1e-9), corrective_cost=r).period or np.nan
        for b, r in zip(beta[1:], ratio[1:], strict=True)
    ]
    assert fleet == pytest.approx([np.nan, *searched], rel=1e-5, nan_ok=True)
