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
    keep_until=250,
    used_from=330,
    used_cost=3,
    downtime_cost=0.02,
    repaired_age=200,
    life_factor=0.7,
    repairs=2,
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


def totals_of(running, failures, jobs, corrective):
    cost, downtime = corrective + CP * jobs, TC * failures + TP * jobs
    counts = {"failures": failures, "jobs": jobs}
    return {"running": running, "cost": cost, "downtime": downtime, **counts}


def modified_block(rng, life, period):
    """From new, one part after another, until a planned replacement is made."""
    fitted, running, failures = np.zeros(CYCLES), 0, 0
    while fitted.size:
        due = period * np.ceil((fitted + 250) / period)
        failed = fitted + life.rvs(fitted.size, random_state=rng)
        running += due[failed >= due].sum()
        fitted = failed[failed < due]
        failures += fitted.size
    return totals_of(running, failures, CYCLES, CC * failures)


def used_spares(rng, life, period):
    now, used, new = life.rvs(CYCLES, random_state=rng), 0, 0
    while (now := now[now < period]).size:
        late = now > 330
        used, new = used + late.sum(), new + (~late).sum()
        age = np.where(late, period, 0.0)
        now = now + next_failure(rng, life, age) - age
    return totals_of(CYCLES * period, used + new, CYCLES, 3 * used + CC * new)


def repair_replace(rng, life, period):
    age, running, failures = np.zeros(CYCLES), 0, 0
    while age.size:
        ran = next_failure(rng, life, age) - age
        running += np.minimum(ran, period).sum()
        age = np.full(np.sum(ran < period), 200.0)
        failures += age.size
    return totals_of(running, failures, CYCLES, PATCH * failures)


def imperfect_repairs(rng, life, period):
    """Two repairs, then a machine on which all goes 1/0.7² times faster."""
    last = one_interval(rng, life, period / 0.49, on_failure("partial_renewal", rng))
    first_lives = life.rvs((CYCLES, 2), random_state=rng) @ [1, 0.7]
    first = totals_of(first_lives.sum(), 2 * CYCLES, 0, 2 * CYCLES * PATCH)
    last["running"] *= 0.49
    return {name: first[name] + last[name] for name in first}


def patch_then_wait(rng, life, period):
    def left_down(age, nth):
        late = age > 300
        return np.where(late, 0.02 * (period - age) + CP, PATCH), np.where(late, TP, TC), late

    # Waits are rare and long, so they take more cycles to measure.
    runs = [one_interval(rng, life, period, left_down) for _ in range(10)]
    totals = {name: sum(run[name] for run in runs) for name in runs[0]}
    ran, whole = totals["running"], 10 * CYCLES * period
    stopped = totals["downtime"] + whole - ran
    # The cost is spread over the whole period, and the downtime over the running time.
    return totals | {"running": whole, "jobs": 10 * CYCLES, "downtime": stopped * whole / ran}


OWN_SIMULATIONS = {
    run.__name__: run
    for run in (
        block,
        modified_block,
        used_spares,
        repair_replace,
        imperfect_repairs,
        patch_then_wait,
    )
}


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
        "two_failure_types": lambda age, nth: replace_if(
            (rng.random(age.size) < 0.4) | (nth == 2) | (age > 300)
        ),
        "repair_cost_limit": quoted,
        "repair_time_limit": timed,
    }[name]


def simulate(policy, law, life, period):
    rng = np.random.default_rng(7)
    if policy.name in OWN_SIMULATIONS:
        return OWN_SIMULATIONS[policy.name](rng, life, period)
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
    # `repair_replace` has no T* on the lognormal law, and long periods take countless repairs.
    period = stretch * (400 if name == "repair_replace" else solve(policy, law).period)
    totals, rates = simulate(policy, law, life, period), policy.rates(law, period)
    for amount in ("cost", "downtime"):
        assert getattr(rates, amount) == pytest.approx(totals[amount] / totals["running"], 0.015)
    # Counts: four standard errors of a Poisson count.
    for amount in ("failures", "jobs"):
        expected = getattr(rates, amount) * totals["running"]
        scale = CYCLES if name == "block" else 1
        assert abs(totals[amount] - expected) * scale < 4 * np.sqrt(expected * scale) + 1
