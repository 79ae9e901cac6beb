"""The cheapest grouping by a genetic algorithm, and the front of cost and downtime by NSGA-II.

An individual's genes are each job's option, then each job's offset, then a base period.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from analysis.stats.grouping._breeding import Breeder
from analysis.stats.grouping.genetic import Convergence, Judge, Search, Watcher, evolve, unwatched
from analysis.stats.grouping.line import ALONE, MULTIPLE_OF, MULTIPLES, Groupings, Line
from analysis.stats.lives import Floats, Ints

_POPULATION = 60
_FRONT_GENERATIONS = 40
# Patterns in which jobs fall on one another's stops, and so start the search well.
_PATTERNS = (MULTIPLES, (1,), (1, 2, 4, 8), (1, 3, 6, 12, 24), (2, 3, 4, 6, 8, 9, 12, 18, 24))


@dataclass(frozen=True)
class Cheapest:
    """`grouping` has one row. If it does not keep the limits, none that was tried does."""

    grouping: Groupings
    convergence: Convergence


def cheapest(line: Line, seed: int = 1, watch: Watcher = unwatched) -> Cheapest:
    """The genes settle multiples and offsets. Each individual gets the best base for its own."""

    def judge(genes: Ints) -> tuple[Floats, Floats]:
        read = _read(genes)
        totals = line.with_best_base(read.options, read.offsets)[1]
        return totals.cost, totals.excess

    start = _first_population(line, np.random.default_rng(seed), 0.0)
    patience = (80 if line.staggers else 60) + 2 * len(line.jobs)
    found = evolve(
        _search(line, judge, 1),
        _breeder(line, start, bases=1),
        seed=seed,
        generations=5 * patience,
        patience=patience,
        watch=watch,
    )
    best = _read(found.genes[[0, 0]])
    best.offsets[0] = 0  # the simpler plan, if it keeps the limits too
    both, totals = line.with_best_base(best.options, best.offsets)
    return Cheapest(both[[int(totals.excess[0] > totals.excess[1])]], found.convergence)


def front(line: Line, best: Groupings, seed: int = 1, watch: Watcher = unwatched) -> Groupings:
    """By NSGA-II, from the cheapest grouping `best` to the one that stops the line least."""

    def judge(genes: Ints) -> tuple[Floats, Floats]:
        totals = line.totals(_read(genes))
        return np.column_stack([totals.cost, line.downtime(_read(genes))]), totals.excess

    rng, rate = np.random.default_rng(seed), line.totals(best).cost[0] / line.downtime(best)[0]
    priced = [_first_population(line, rng, rate * weight)[::2] for weight in (0.3, 2, 50)]
    start = np.vstack([_genes(best), *priced])
    genes = evolve(
        _search(line, judge, 2),
        _breeder(line, start, bases=line.bases.size),
        seed=seed,
        generations=_FRONT_GENERATIONS + len(line.jobs),
        watch=watch,
    ).genes
    objectives, excess = judge(genes)
    costs = np.round(objectives[:, 0] / objectives[:, 0].min(), 9)
    order = [row for row in np.lexsort([objectives[:, 1], costs]) if excess[row] <= 0]
    downtime = objectives[order, 1]
    better = downtime < np.minimum.accumulate(np.append(np.inf, downtime))[:-1] * (1 - 1e-9)
    return _read(genes[order][better])


def _read(genes: Ints) -> Groupings:
    options, offsets = np.split(genes[:, :-1].astype(np.int64), 2, axis=1)
    return Groupings(genes[:, -1].astype(np.int64), options, offsets)


def _genes(groupings: Groupings) -> Ints:
    return np.column_stack([groupings.options, groupings.offsets, groupings.base])


def _largest_genes(line: Line) -> Ints:
    jobs = len(line.jobs)
    return np.repeat([MULTIPLE_OF.size, MULTIPLES[-1], line.bases.size], [jobs, jobs, 1]) - 1


def _search(line: Line, judge: Judge, objectives: int) -> Search:
    upper = _largest_genes(line)
    return Search(judge, np.zeros_like(upper), upper, objectives)


def _breeder(line: Line, start: Ints, bases: int) -> Breeder:
    mutate, canonical = partial(_shift, _largest_genes(line)), partial(_canonical, line, bases)
    return Breeder(start, _POPULATION, mutate, canonical)


def _first_population(line: Line, rng: np.random.Generator, downtime_price: float) -> Ints:
    """For random bases and patterns, each job takes the option that is best for itself.

    Under a budget, planned work is given random prices above its cost.
    """
    table, count = line.table, 5 * _POPULATION
    base = rng.integers(line.bases.size, size=count)
    scarcity = rng.exponential(size=count) ** 3 * np.isfinite(line.limits.budget)
    values = table.cost[..., base] + scarcity * table.planned[..., base]
    if downtime_price:
        values += downtime_price * table.downtime[..., base]
    allowed = np.array([np.isin(MULTIPLE_OF, [0, *pattern]) for pattern in _PATTERNS])
    allowed = allowed[rng.integers(len(_PATTERNS), size=count)].T
    allowed[ALONE] = rng.random(count) < 0.5
    # Two that need no shared stop: each job by itself, and the least planned work.
    allowed[:, :2], values[..., 0] = (MULTIPLE_OF == 0)[:, None], table.cost[..., 0]
    values[..., 1] = np.where(np.isfinite(table.cost[..., 0]), table.planned[..., 0], np.inf)
    options = np.where(allowed, values, np.inf).argmin(axis=1).T
    offsets = np.zeros_like(options)
    for row in range(count if line.staggers else 0):
        _fit_crew(line, options[row], offsets[row])
    return _genes(Groupings(base, options, offsets))


def _fit_crew(line: Line, options: Ints, offsets: Ints) -> None:
    """Frequent jobs first, each takes the first offset with room for it, or is done by itself."""
    multiples = MULTIPLE_OF[options]
    loads = np.zeros(np.lcm.reduce(multiples[multiples > 0], initial=1))
    for job in np.argsort(multiples)[np.sum(multiples == 0) :]:
        laps = loads.reshape(-1, multiples[job])
        room = laps.max(axis=0) + line.crew_hours[job] <= line.limits.crew_hours
        if room.any():
            offsets[job] = room.argmax()
            laps[:, offsets[job]] += line.crew_hours[job]
        else:
            options[job] = ALONE


def _shift(upper: Ints, genes: Ints, rng: np.random.Generator) -> Ints:
    """Moves a few genes, to a neighbour or anywhere, or rescales all the multiples together."""
    jobs = genes.shape[1] // 2
    near = genes + rng.choice([-2, -1, -1, 1, 1, 2], genes.shape)
    anywhere = rng.integers(upper + 1, size=genes.shape)
    moved = np.where(rng.random(genes.shape) < 0.6, near, anywhere)
    genes = np.where(rng.random(genes.shape) < min(0.4, 1.2 / jobs), moved, genes)
    genes = np.clip(genes, 0, upper)

    factor = rng.choice([1, 1 / 2, 2 / 3, 3 / 2, 2], (len(genes), 1), p=[0.88, *[0.03] * 4])
    options = genes[:, :jobs]
    nearest = np.abs((MULTIPLE_OF[options] * factor)[..., None] - MULTIPLES).argmin(axis=-1)
    genes[:, :jobs] = np.where(options > ALONE, nearest + ALONE + 1, options)
    return genes


def _canonical(line: Line, bases: int, genes: Ints) -> Ints:
    """Zeroes the genes that mean nothing, so that like groupings are seen to be duplicates."""
    read = _read(genes)
    offsets = read.offsets % np.maximum(read.multiples, 1) * line.staggers
    return _genes(Groupings(read.base % bases, read.options, offsets))
