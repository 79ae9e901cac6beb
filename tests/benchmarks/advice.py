"""How much more than a planner who knows the true law does each method spend?

    python -m tests.benchmarks.advice

Age replacement on simulated Weibull lives. Each setting has the same weight.
"""

import itertools
import time

import numpy as np

from analysis.stats.advice import advise
from analysis.stats.evidence import Evidence
from analysis.stats.laws import Weibull
from analysis.stats.lives import Lives
from analysis.stats.policies import POLICIES, Terms
from analysis.stats.posterior import posterior
from analysis.stats.weibull import fit_weibull

BETAS = (0.8, 1.0, 1.2, 1.5, 2.0, 3.0)
SIZES = (8, 20)
RATIOS = (5, 20)
MACHINES = 1000
FAMILY = np.arange(MACHINES) // 5


def simulate(rng, law, size, suspended):
    """With suspensions, each life is cut short at a time uniform between 0 and 3η."""
    lives = law.sample(rng, (size, MACHINES))
    ends = law.eta * rng.uniform(0, 3, lives.shape) if suspended else np.inf
    group = np.tile(np.arange(MACHINES), size)
    return Lives.of(np.minimum(lives, ends).ravel(), (lives <= ends).ravel(), group=group)


def excess(policy, law, period):
    def cost(period):
        return policy.rates(law, np.nan_to_num(period, nan=np.inf)).cost

    return cost(period) / cost(policy.weibull_period(law)) - 1


def advised(policy, lives, family=None):
    return advise(policy, posterior(Evidence.of_lives(lives), family).laws).period


def one_setting(rng, beta, size, ratio, suspended):
    policy = POLICIES["age"](Terms(corrective_cost=ratio, preventive_cost=1))
    law = Weibull(np.full(MACHINES, beta), np.ones(MACHINES))
    lives = simulate(rng, law, size, suspended)
    fits = fit_weibull(lives)
    plugged = policy.weibull_period(
        Weibull(np.where(lives.failures < 3, np.nan, fits.beta), fits.eta)
    )
    # The first of each five keeps the setting's law; its four "relatives" are anything.
    first = np.arange(MACHINES) % 5 == 0
    strangers = Weibull(
        np.where(first, beta, rng.choice(BETAS, MACHINES)),
        np.where(first, 1, rng.lognormal(0, 1, MACHINES)),
    )
    mixed = simulate(rng, strangers, size, suspended)
    return {
        "maximum likelihood, plugged in": excess(policy, law, plugged),
        "advice, machine alone": excess(policy, law, advised(policy, lives)),
        "advice, five like machines": excess(policy, law, advised(policy, lives, FAMILY)),
        "advice, five unlike machines": excess(policy, strangers, advised(policy, mixed, FAMILY))[
            first
        ],
    }


def fleet_seconds(rng, machines=2500, size=40):
    lives = Lives.of(
        Weibull(2, 1).sample(rng, machines * size), group=np.arange(machines * size) // size
    )
    start = time.process_time()
    advised(POLICIES["age"](Terms(5, 1)), lives, np.arange(machines) // 5)
    return time.process_time() - start


def main():
    rng = np.random.default_rng(1)
    settings = list(itertools.product(BETAS, SIZES, RATIOS, (False, True)))
    results = [one_setting(rng, *setting) for setting in settings]
    table = {name: np.array([result[name].mean() for result in results]) for name in results[0]}
    plugged = next(iter(table.values())).mean()
    print(f"{'Excess cost':32}{'all':>7}{'ratio':>7}", *(f"β={beta:<4}" for beta in BETAS))
    for name, means in table.items():
        by_beta = (f"{mean:6.1%}" for mean in means.reshape(len(BETAS), -1).mean(axis=1))
        print(f"{name:32}{means.mean():7.2%}{means.mean() / plugged:7.2f}", *by_beta)
    print(f"Advice for 2,500 machines of 40 lives: {fleet_seconds(rng):.1f} s of CPU")


if __name__ == "__main__":
    main()
