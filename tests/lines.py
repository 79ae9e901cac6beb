"""Small production lines under minimal repair, and their best grouping by exhaustive search."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from analysis.stats.grouping.line import Amounts, Job, Limits, Line

BASES = np.geomspace(2, 400, 240)


@dataclass(frozen=True)
class Part:
    beta: float
    eta: float
    failure_cost: float
    job_cost: float  # without the set-up
    crew_hours: float = 4.0
    longest: float = math.inf

    def amounts(self, period, setup=0.0, duration=0.0):
        failures, planned = (period / self.eta) ** self.beta / period, self.job_cost + setup
        cost = np.where(period <= self.longest, planned / period, np.inf)
        downtime = 10 * failures + duration / period
        return Amounts(cost + self.failure_cost * failures, planned / period, downtime)

    def alone(self, setup):
        ratio = (self.job_cost + setup) / self.failure_cost / (self.beta - 1)
        period = min(self.eta * ratio ** (1 / self.beta), self.longest)
        return self.amounts(period, setup, self.crew_hours)


def random_parts(rng, count):
    low, high = np.log([1.5, 60, 2000, 100, 2]), np.log([4, 500, 9000, 900, 8])
    return [Part(*np.exp(rng.uniform(low, high))) for _ in range(count)]


def line_of(parts, setup, bases=BASES, **limits):
    jobs = [
        Job(part.amounts, part.alone(setup), crew_hours=part.crew_hours, duration=part.crew_hours)
        for part in parts
    ]
    return Line(jobs, bases, setup, Limits(**limits))


def every_grouping(parts, setup, multiples, budget=math.inf, crew_hours=math.inf):
    """Yield (cost, downtime) at the bases that keep the limits, walking the stops one by one."""
    staggered = math.isfinite(crew_hours)
    places = [(0, 0)] + [(k, at) for k in multiples for at in range(k if staggered else 1)]
    own = [
        {k: np.array(part.amounts(k * BASES)) for k in multiples}
        | {0: np.array(part.alone(setup))[:, None]}
        for part in parts
    ]
    for chosen in itertools.product(places, repeat=len(parts)):
        stops = np.arange(math.lcm(*(k or 1 for k, _ in chosen)))
        hours = np.array(
            [
                part.crew_hours * (stops % (k or 1) == at) * (k > 0)
                for part, (k, at) in zip(parts, chosen, strict=True)
            ]
        )
        if hours.sum(axis=0).max() <= crew_hours:
            cost, planned, down = sum(table[k] for table, (k, _) in zip(own, chosen, strict=True))
            setups = setup * hours.any(axis=0).mean() / BASES
            kept = planned + setups <= budget
            yield (cost + setups)[kept], (down + hours.max(axis=0).mean() / BASES)[kept]


def least_cost(*arguments, **limits):
    return min(cost.min(initial=np.inf) for cost, _ in every_grouping(*arguments, **limits))
