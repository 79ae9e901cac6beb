"""A hierarchical Bayes mixture: which machine-and-part pairs wear, among the many searched.

Most parts wear nowhere. One that does wears on a share of the machines that have it, with about
the same β on each and a scale of its own; or it follows one law on all the machines of a family.
The share of parts that wear is learnt from the plant, so the more of them fail at random, the more
one must show (Scott and Berger, 2010). The sums are over a grid of those few unknowns.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse, special

from analysis.stats._tails import student_density
from analysis.stats.borrowing import borrow
from analysis.stats.evidence import LOG_SHAPES, Evidence, bell
from analysis.stats.laws import Weibull, quiet
from analysis.stats.lives import Flags, Floats, Ints
from analysis.stats.posterior import _given, _rows, blended

# The β of a part that wears, and the law of ln β on each machine where it does.
_CENTRES = np.log([1.7, 2.1, 2.6, 3.2, 4.0, 5.0, 6.3])
_CENTRE_CHANCES = np.array([0.12, 0.19, 0.23, 0.22, 0.13, 0.07, 0.04])
_WEARING = 0.95 * bell(_CENTRES, 0.1) + 0.05 * bell(np.log(3), 0.3)
# Otherwise its failures come at random or in bursts. A few are a routine entered as corrective.
_RANDOM, _BURSTS, _ROUTINE = bell(0, 0.1), bell(np.log(0.6), 0.35), bell(np.log(25), 0.5)
_BURSTY_SHARES = np.array([0.05, 0.2, 0.5, 0.8])
_ROUTINE_SHARE = 0.002
# The share of a plant's parts that wear somewhere. In real plants, 5 of 241 pairs showed wear.
_PART_SHARES = {0.01: 0.45, 0.05: 0.3, 0.2: 0.18, 0.6: 0.07}
# The share of its machines on which such a part wears.
_SHARES = np.array([0.0, 0.04, 0.15, 0.45, 0.97])
# The chance of each share, then of one law for all: over all machines, and family by family.
_OVER_ALL = np.array([0.0, 0.2, 0.25, 0.15, 0.2, 0.2])
_BY_FAMILY = np.array([0.5, 0.0, 0.05, 0.05, 0.2, 0.2])
# Where each machine has a scale of its own, the width over which ln η is spread.
_WIDTH = 2.5
# The machines on which a part wears may have like mean lives. This is the most that is made of it,
# and the least variance of their logarithms.
_LIKE_LIVES, _LEAST_VARIANCE = 0.85, 0.02


@dataclass(frozen=True)
class Wear:
    """One entry a pair."""

    chance: Floats  # that it wears
    shape_prior: Floats  # pairs × shapes: the law of its ln β if it wears, given the other pairs


@quiet()
def find_wear(evidence: Evidence, part: Ints, kin: Ints) -> Wear:
    """`part` numbers each pair's part, and `kin` its part and family, from 0."""
    log_marginal = _log_marginal(evidence)
    peak = log_marginal.max(axis=1)
    likelihood = np.exp(log_marginal - peak[:, None])
    steady = _steady_law(likelihood[evidence.failures >= 2])
    as_steady = np.maximum(likelihood @ steady, 1e-100)
    one_law = [
        _one_law_factor(evidence, np.log(as_steady) + peak, steady, groups)
        for groups in (part, kin)
    ]
    # Pairs × centres: the Bayes factor for wear, by the shape alone and then by the scale too.
    factor = likelihood @ _WEARING.T / as_steady[:, None]
    first = _chances(factor, one_law, part, kin).sum(axis=1)
    factor *= _scale_factor(evidence, first, part)[:, None]
    by_centre = _chances(factor, one_law, part, kin)
    others = np.maximum(by_centre / np.maximum(factor, 1e-300), 1e-300)
    return Wear(by_centre.sum(axis=1), others / others.sum(axis=1, keepdims=True) @ _WEARING)


def _chances(factor: Floats, one_law: list[Floats], part: Ints, kin: Ints) -> Floats:
    """Pairs × centres: the chance of wearing with that β."""
    owner = part[np.unique(kin, return_index=True)[1]]
    of_all, wears_in_all = _in_groups(factor, one_law[0], part, _OVER_ALL)
    of_family, wears_in_family = _in_groups(factor, one_law[1], kin, _BY_FAMILY)
    # Families are a second view only of a part that has several.
    several = np.bincount(owner) > 1
    before = np.log(np.where(several, 0.5, [[1.0], [0.0]]))[:, :, None] + np.log(_CENTRE_CHANCES)
    joint = before + np.array([of_all, _totals(of_family, owner)])
    of_part = special.logsumexp(joint, axis=(0, 2))
    weights = np.exp(joint - of_part[:, None]) * _part_chance(of_part)[:, None]
    return weights[0, part] * wears_in_all + weights[1, part] * wears_in_family


def _in_groups(
    factor: Floats, one_law: Floats, groups: Ints, chances: Floats
) -> tuple[Floats, Floats]:
    """For each centre: the log factor of each group, and the chance that each pair wears."""
    mixed = [1 - share + share * factor for share in _SHARES]
    options = np.array([*(_totals(np.log(each), groups) for each in mixed), one_law])
    joint = options + np.log(chances)[:, None, None]
    of_group = special.logsumexp(joint, axis=0)
    *of_shares, wears = np.exp(joint - of_group)[:, groups]
    for weight, share, each in zip(of_shares, _SHARES, mixed, strict=True):
        wears += weight * share * factor / each
    return of_group, wears


def _scale_factor(evidence: Evidence, chance: Floats, part: Ints) -> Floats:
    """How much more each pair's mean life is like those of the others that wear than the rest."""
    failed = evidence.failures > 0
    at = np.abs(LOG_SHAPES).argmin()
    log_mean = np.where(failed, evidence.log_exposure[:, at] - np.log(evidence.failures), 0)
    log_mean /= np.exp(LOG_SHAPES[at])

    def density(weight: Floats, otherwise: Floats) -> Floats:
        powers = (weight * failed)[:, None] * log_mean[:, None] ** np.arange(3)
        count, total, squares = (_totals(powers, part)[part] - powers).T
        count = np.maximum(count, 1e-6)
        centre = total / count
        variance = np.maximum(squares / count - centre**2, 0) + _LEAST_VARIANCE
        like = student_density(log_mean, 4, centre, np.sqrt(variance * (1 + 2 / count)))
        trust = _LIKE_LIVES * count / (count + 1)
        return trust * like + (1 - trust) * otherwise

    steady = density(1 - chance, np.full(chance.size, 1 / (2 * _WIDTH)))
    return np.where(failed, density(chance**2, steady) / steady, 1)


def _one_law_factor(evidence: Evidence, log_steady: Floats, steady: Floats, groups: Ints) -> Floats:
    """Groups × centres: one wearing law for all, against no wear, with one scale or with many."""
    together = _log_marginal(_pooled(evidence, groups))
    peak = together.max(axis=1, keepdims=True)
    likelihood = np.exp(together - peak)
    apart = _totals(log_steady, groups)[:, None] - peak
    no_wear = np.logaddexp(np.log(likelihood @ steady)[:, None], apart) - np.log(2)
    return np.log(np.maximum(likelihood @ _WEARING.T, 1e-300)) - no_wear


def _log_marginal(evidence: Evidence) -> Floats:
    """Pairs × shapes, with ln η integrated out. With no failure, half of the scales would do."""
    failures = evidence.failures[:, None]
    constant = special.gammaln(failures) - evidence.log_times[:, None] - np.log(_WIDTH)
    return np.where(failures > 0, evidence.log_likelihood() + constant, np.log(0.5))


def _steady_law(likelihood: Floats) -> Floats:
    """The law of ln β where there is no wear, with the share of bursts that the plant shows."""
    laws = np.outer(1 - _BURSTY_SHARES, _RANDOM) + np.outer(_BURSTY_SHARES, _BURSTS)
    laws = (1 - _ROUTINE_SHARE) * laws + _ROUTINE_SHARE * _ROUTINE
    return special.softmax(np.log(likelihood @ laws.T + 1e-300).sum(axis=0)) @ laws


def _part_chance(log_factor: Floats) -> Floats:
    """That each part wears somewhere, given its own factor and those of all the others."""
    shares = np.array(list(_PART_SHARES))[:, None]
    each = np.logaddexp(np.log1p(-shares), np.log(shares) + log_factor)
    weights = special.softmax(np.log(list(_PART_SHARES.values())) + each.sum(axis=1))
    return weights @ np.exp(np.log(shares) + log_factor - each)


def _totals(values: Floats, groups: Ints) -> Floats:
    members = sparse.csr_array((np.ones(groups.size), (groups, np.arange(groups.size))))
    return members @ values


def _pooled(evidence: Evidence, groups: Ints) -> Evidence:
    """The evidence of each group, as if its lives were one machine's."""
    order = np.argsort(groups, kind="stable")
    starts = np.flatnonzero(np.diff(groups[order], prepend=-1))
    peak = np.maximum.reduceat(evidence.log_exposure[order], starts)
    exposure = np.log(_totals(np.exp(evidence.log_exposure - peak[groups]), groups)) + peak
    return Evidence(
        _totals(evidence.failures, groups), _totals(evidence.log_times, groups), exposure
    )


@quiet()
def plausible_laws(
    evidence: Evidence, wear: Wear, kin: Ints, wanted: Flags
) -> tuple[Weibull, Weibull]:
    """For the `wanted` pairs: equally likely laws if they wear, and the same allowing for doubt.

    Those of one `kin` lend each other a little of their scale, as far as they agree on it.
    """
    own = _rows(evidence, np.flatnonzero(wanted))
    loan = replace(borrow(own, kin[wanted]), shape_prior=wear.shape_prior[wanted] + 1e-14)
    wearing, at_random = _given(own, loan).laws, _given(own, loan, 1.0).laws
    return wearing, blended(wearing, at_random, wear.chance[wanted])
