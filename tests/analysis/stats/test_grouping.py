from dataclasses import replace

import numpy as np
import pytest

from analysis.stats.grouping.genetic import Search, evolve
from analysis.stats.grouping.imperfect import best_pair
from analysis.stats.grouping.line import ALONE, share_of_stops_used
from analysis.stats.grouping.search import cheapest, front
from analysis.stats.laws import Weibull
from analysis.stats.policies import POLICIES, Terms
from tests.lines import Part, every_grouping, least_cost, line_of

PARTS = [Part(2.5, 80, 4000, 300), Part(3, 210, 5000, 500, 5), Part(2, 330, 3000, 800, 3)]
SETUP = 400


def found(line):
    return line.totals(cheapest(line).grouping)


@pytest.mark.parametrize(
    ("multiples", "offsets", "share"),
    [
        ([2, 3], [0, 0], 1 / 2 + 1 / 3 - 1 / 6),
        ([2, 4], [0, 0], 1 / 2),
        ([2, 4], [0, 1], 3 / 4),
        ([0, 0], [0, 0], 0),
    ],
)
def test_a_stop_counts_only_if_a_job_falls_on_it(multiples, offsets, share):
    assert share_of_stops_used(np.array([multiples]), np.array([offsets])) == pytest.approx(share)


def test_like_jobs_share_one_set_up_as_in_the_closed_form():
    one_big_job = Part(2.5, 80, 3 * 4000, 3 * 300)
    cost = found(line_of(PARTS[:1] * 3, SETUP)).cost[0]
    assert cost == pytest.approx(one_big_job.alone(SETUP).cost, rel=1e-3)


@pytest.mark.parametrize(
    ("limits", "most"), [({}, 10), ({"budget": 20}, 10), ({"crew_hours": 9}, 5)]
)
def test_the_search_is_within_a_thousandth_of_exhaustive_search(limits, most):
    totals = found(line_of(PARTS, SETUP, **limits))
    best = least_cost(PARTS, SETUP, range(1, most + 1), **limits)
    assert totals.cost[0] == pytest.approx(best, rel=1e-3)
    assert totals.planned[0] <= limits.get("budget", np.inf)
    assert totals.crew_hours[0] <= limits.get("crew_hours", np.inf)


def test_with_no_set_up_to_share_each_job_keeps_its_own_interval():
    assert (cheapest(line_of(PARTS, 0.0)).grouping.options == ALONE).all()


def test_limits_that_nothing_meets_are_not_passed_off_as_met():
    capped = [replace(part, longest=30) for part in PARTS]
    nearest = found(line_of(capped, SETUP, budget=5))
    assert nearest.excess[0] > 0
    assert nearest.planned[0] == pytest.approx((300 + 500 + 800 + SETUP) / 30, rel=0.025)


def test_the_same_seed_gives_the_same_search():
    first, second = (cheapest(line_of(PARTS[:2], SETUP), seed=7).convergence for _ in range(2))
    assert first == second


def test_the_front_is_close_to_that_of_exhaustive_search():
    line = line_of(PARTS, SETUP)
    points = front(line, cheapest(line).grouping)
    cost, downtime = line.totals(points).cost, line.downtime(points)
    costs, downtimes = np.hstack([np.array(p) for p in every_grouping(PARTS, SETUP, range(1, 7))])
    assert len(cost) > 5
    assert (np.diff(cost) > 0).all()
    assert (np.diff(downtime) < 0).all()
    assert downtime[-1] == pytest.approx(downtimes.min(), rel=0.005)
    for spent, lost in zip(cost, downtime, strict=True):
        assert lost <= 1.005 * downtimes[costs <= spent * (1 + 1e-9)].min(initial=np.inf)


def test_the_imperfect_pair_is_within_a_thousandth_of_the_closed_form():
    beta, eta, failure, job, overhaul, alpha = 2.2, 1e6, 9.0, 1.0, 12.0, 0.15
    cycles = np.arange(1, 40)
    wear, planned = np.cumsum(np.exp(alpha * (cycles - 1))), (cycles - 1) * job + overhaul
    periods = eta * (planned / (failure * wear * (beta - 1))) ** (1 / beta)
    costs = planned * beta / (beta - 1) / (cycles * periods)
    policy = POLICIES["imperfect"](Terms(failure, job, overhaul_cost=overhaul, alpha=alpha))
    pair = best_pair(policy, Weibull(beta, eta))
    assert pair.cycles == cycles[costs.argmin()] > 1
    assert pair.period == pytest.approx(periods[costs.argmin()], rel=1e-3)
    assert pair.cost == pytest.approx(costs.min(), rel=1e-3)


def test_with_no_wear_the_edge_of_the_search_is_not_an_optimum():
    policy = POLICIES["imperfect"](Terms(9, 1, overhaul_cost=12, alpha=0.15))
    assert best_pair(policy, Weibull(0.8, 100.0)) is None


def test_a_program_can_still_evolve_with_an_algorithm_of_pymoo():
    ga = pytest.importorskip("pymoo.algorithms.soo.nonconvex.ga")

    def judge(genes):
        return ((genes - [1, 2]) ** 2).sum(axis=1), 1.5 - genes[:, 0]

    search = Search(judge, np.zeros(2), np.full(2, 5))
    found = evolve(search, ga.GA(pop_size=30), seed=1, generations=25)
    assert found.genes[0] == pytest.approx([1.5, 2], abs=0.05)
