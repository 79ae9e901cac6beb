"""Each policy's rates against a simulation of what the crew does, failure by failure."""

import numpy as np
import pytest
from scipy import stats

from analysis.stats.laws import Lognormal, Weibull
from analysis.stats.policies import POLICIES, Terms, solve

CYCLES = 40_000
CC, CP, TC, TP, OVERHAUL, PATCH, ALPHA = 5.0, 1.0, 12.0, 3.0, 4.0, 1.5, 0.2
TERMS = Terms(CC, CP, TC, TP, OVERHAUL, ALPHA, cycles=3, repair_cost=PATCH).having(
    target=0.8,
    revenue=0.05,
    rate_limit=0.002,
    failure_limit=2,
    repair_until=300,
    renewal_probability=0.4,
    cost_limit=2,
    time_limit=10,
)
LAWS = {
    "weibull": (Weibull(2.5, 1000), stats.weibull_min(2.5, scale=1000)),
    "lognormal": (Lognormal(np.log(800), 0.5), stats.lognorm(0.5, scale=800)),
}


def next_failure(rng, life, age, wear=1.0):
    """The age at the next failure of an item that works at `age`, its failure rate times `wear`."""
    return life.isf(life.sf(age) * rng.random(age.size) ** (1 / wear))


def one_interval(rng, life, period, on_failure, wear=1.0):
    """From new to the planned job, or to a failure that ends the cycle.

    `on_failure(ages, nth)` gives the cost, the downtime, and whether the cycle ends.
    """
    totals = dict.fromkeys(["running", "failures", "cost", "downtime", "jobs"], 0.0)
    age, nth = np.zeros(CYCLES), 0
    while age.size:
        age, nth = next_failure(rng, life, age, wear), nth + 1
        totals["jobs"] += np.sum(age >= period)
        totals["running"] += period * np.sum(age >= period)
        age = age[age < period]
        cost, downtime, ends = (np.broadcast_to(x, age.shape) for x in on_failure(age, nth))
        totals["failures"] += age.size
        totals["cost"] += cost.sum()
        totals["downtime"] += downtime.sum()
        totals["running"] += age[ends].sum()
        age = age[~ends]
    totals["cost"] += CP * totals["jobs"]
    totals["downtime"] += TP * totals["jobs"]
    return totals


def block(rng, life, period):
    failures = np.sum(life.rvs((CYCLES, 12), random_state=rng).cumsum(axis=1) < period) / CYCLES
    cost, downtime = CP + CC * failures, TP + TC * failures
    return {"running": period, "failures": failures, "cost": cost, "downtime": downtime, "jobs": 1}


def imperfect(rng, life, intervals):
    parts = [
        one_interval(rng, life, interval, lambda *_: (CC, TC, False), np.exp(ALPHA * k))
        for k, interval in enumerate(intervals)
    ]
    totals = {name: sum(part[name] for part in parts) for name in parts[0]}
    totals["cost"] += CYCLES * (OVERHAUL - CP)
    return totals


def on_failure(name, rng):
    def replace_if(ends, patch=PATCH):
        return np.where(ends, CC, patch), TC, ends

    def quoted(age, nth):
        quote = rng.exponential(PATCH, age.size)
        return replace_if(quote > 2, quote)

    def timed(age, nth):
        needed = rng.exponential(TC, age.size)
        spent, given_up = np.minimum(needed, 10), needed > 10
        return PATCH * spent / TC + CC * given_up, spent + TP * given_up, given_up

    if name in ("age", "reliability", "profit"):
        return lambda *_: (CC, TC, True)
    if name in ("minimal", "availability", "failure_rate"):
        return lambda *_: (CC, TC, False)
    return {
        "nth_failure": lambda age, nth: replace_if(nth == 2),
        "repair_then_replace": lambda age, nth: replace_if(age > 300),
        "partial_renewal": lambda age, nth: replace_if(rng.random(age.size) < 0.4),
        "repair_cost_limit": quoted,
        "repair_time_limit": timed,
    }[name]


def simulate(policy, law, life, period):
    rng = np.random.default_rng(7)
    if policy.name == "block":
        return block(rng, life, period)
    if policy.name == "imperfect":
        return imperfect(rng, life, [period] * 3)
    if policy.name == "sequential":
        return imperfect(rng, life, policy.intervals(law, period))
    return one_interval(rng, life, period, on_failure(policy.name, rng))


@pytest.mark.parametrize("name", POLICIES)
@pytest.mark.parametrize("law_name", LAWS)
@pytest.mark.parametrize("stretch", [1, 2.5])
def test_rates_agree_with_a_simulation(name, law_name, stretch):
    law, life = LAWS[law_name]
    policy = POLICIES[name](TERMS)
    period = stretch * solve(policy, law).period
    totals, rates = simulate(policy, law, life, period), policy.rates(law, period)
    for amount in ("cost", "downtime"):
        assert getattr(rates, amount) == pytest.approx(totals[amount] / totals["running"], 0.015)
    # Counts: four standard errors of a Poisson count.
    for amount in ("failures", "jobs"):
        expected = getattr(rates, amount) * totals["running"]
        scale = CYCLES if name == "block" else 1
        assert abs(totals[amount] - expected) * scale < 4 * np.sqrt(expected * scale) + 1
