"""The likelihood of exact, suspended, interval-censored, dated and late-entry lives."""

from dataclasses import replace

import numpy as np

from analysis.stats._days import log_chance
from analysis.stats.laws import Law, quiet
from analysis.stats.lives import Flags, Floats, Ints, Lives


@quiet()
def log_likelihood(law: Law, lives: Lives) -> Floats:
    """For each group; −inf under an impossible law.

    The last axis of array parameters runs over the groups, and any others over laws to try.
    """
    shape = np.broadcast_shapes((lives.groups,), *map(np.shape, law.parameters.values()))
    laws = law.mapped(lambda value: np.broadcast_to(value, shape).reshape(-1, lives.groups))
    tries = int(np.prod(shape[:-1]))
    total = np.zeros(tries * lives.groups)
    between = in_interval(lives)
    for rows, term in (
        (lives.failed & ~between & ~lives.dated, _exact),
        (~lives.failed, _suspended),
        (between, _interval),
        (lives.dated, log_chance),
        (lives.entry > 0, _entered),
    ):
        if rows.any():
            part = subset(lives, rows)
            terms = part.count * term(for_each_life(laws, part), part)
            cell = np.arange(tries)[:, None] * lives.groups + part.group
            total += np.bincount(cell.ravel(), terms.ravel(), total.size)
    return np.where(np.isfinite(total), total, -np.inf).reshape(shape)


def in_interval(lives: Lives) -> Flags:
    """Which lives ended in a failure whose time is only known to lie between two ages."""
    return lives.failed & (lives.lower < lives.time)


def for_each_life(laws: Law, lives: Lives) -> Law:
    """From one law for each group to one for each life."""
    if lives.groups == 1:
        return laws
    return laws.mapped(lambda value: value[..., lives.group] if np.ndim(value) else value)


def subset(lives: Lives, rows: Flags | Ints) -> Lives:
    """The lives that `rows` picks, still in their groups."""
    return lives.picked(rows)


def only_groups(lives: Lives, kept: Flags) -> Lives:
    """The groups that `kept` picks, numbered again from 0."""
    if kept.all():
        return lives
    part = subset(lives, kept[lives.group])
    return replace(part, group=(np.cumsum(kept) - 1)[part.group], groups=int(kept.sum()))


def _exact(law: Law, lives: Lives) -> Floats:
    return law.log_density(lives.time)


def _suspended(law: Law, lives: Lives) -> Floats:
    return -law.cumulative_hazard(lives.time)


def _entered(law: Law, lives: Lives) -> Floats:
    """Left truncation: the chance of what was seen, given that the life lasted until then."""
    return law.cumulative_hazard(lives.entry)


def _interval(law: Law, lives: Lives) -> Floats:
    """ln(R(lower) − R(time)). An interval from 0 means "before `time`", even for a normal law."""
    lower = np.maximum(lives.lower, lives.entry)
    before = np.where(lower > 0, law.cumulative_hazard(lower), 0)
    return np.log(-np.expm1(before - law.cumulative_hazard(lives.time))) - before
