"""Which of a plant's many machine-and-part pairs wear, allowing for how many were searched.

Most parts wear nowhere. One that does wears on a share of the machines that have it, with about
the same β on each and a scale of its own; or it follows one law on all the machines of a family.
The share of parts that wear is learnt from the plant, so the more of them fail at random, the more
one must show (Scott and Berger, 2010). Every sum is exact, on a grid of those few unknowns.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse, special

from analysis.stats.borrowing import Loan
from analysis.stats.evidence import LOG_SHAPES, Evidence, bell
from analysis.stats.laws import Weibull, quiet
from analysis.stats.lives import Flags, Floats, Ints
from analysis.stats.posterior import _given, blended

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
_SURE = 1e-12


@dataclass(frozen=True)
class Wear:
    """One entry a pair."""

    chance: Floats  # that it wears
    pool: Ints  # the same number for pairs that follow one law; −1 where it has its own scale
    shape_prior: Floats  # pairs × shapes: the law of its ln β if it wears, given the other pairs


@quiet()
def find_wear(evidence: Evidence, part: Ints, family: Ints) -> Wear:
    """`part` and `family` number each pair's part and its machine's family, from 0."""
    log_marginal = _log_marginal(evidence)
    peak = log_marginal.max(axis=1)
    likelihood = np.exp(log_marginal - peak[:, None])
    steady = _steady_law(likelihood[evidence.failures >= 2])
    as_steady = np.maximum(likelihood @ steady, 1e-100)
    # Pairs × centres: the Bayes factor for wear.
    factor = likelihood @ _WEARING.T / as_steady[:, None]
    log_steady = np.log(as_steady) + peak
    kin = np.unique(part * (family.max() + 1) + family, return_inverse=True)[1]

    views = [
        _view(evidence, factor, log_steady, steady, groups, part, chances)
        for groups, chances in ((part, _OVER_ALL), (kin, _BY_FAMILY))
    ]
    # Parts × views × centres. Families are a second view only of a part that has several.
    several = np.bincount(part[np.unique(kin, return_index=True)[1]]) > 1
    before = np.log(np.where(several[:, None], 0.5, [1.0, 0.0]))[:, :, None]
    joint = np.stack([view.log_factor for view in views], axis=1) + before + np.log(_CENTRE_CHANCES)
    of_part = special.logsumexp(joint, axis=(1, 2))
    weights = (np.exp(joint - of_part[:, None, None]) * _part_chance(of_part)[:, None, None])[part]

    by_centre = sum(weights[:, at] * view.wears for at, view in enumerate(views))
    whole, in_family = (
        (weights[:, at] * view.one_law).sum(axis=1) for at, view in enumerate(views)
    )
    chance = np.sum(by_centre, axis=1)
    pool = np.where(whole >= in_family, part, part.max() + 1 + kin)
    others = np.maximum(by_centre / np.maximum(factor, 1e-300), 1e-300)
    return Wear(
        chance=chance,
        pool=np.where(whole + in_family > chance / 2, pool, -1),
        shape_prior=others / others.sum(axis=1, keepdims=True) @ _WEARING,
    )


@dataclass(frozen=True)
class _View:
    """The pairs of each part as one group, or as a group a family. A column a centre."""

    log_factor: Floats  # of each part, against wearing nowhere
    wears: Floats  # each pair's chance
    one_law: Floats  # the chance that its whole group follows one law


def _view(
    evidence: Evidence,
    factor: Floats,
    log_steady: Floats,
    steady: Floats,
    groups: Ints,
    part: Ints,
    chances: Floats,
) -> _View:
    mixed = [1 - share + share * factor for share in _SHARES]
    options = [_totals(np.log(each), groups) for each in mixed]
    options.append(_one_law_factor(evidence, log_steady, steady, groups))
    joint = np.array(options) + np.log(chances)[:, None, None]
    of_group = special.logsumexp(joint, axis=0)
    *of_shares, one_law = np.exp(joint - of_group)[:, groups]
    wears = one_law.copy()
    for weight, share, each in zip(of_shares, _SHARES, mixed, strict=True):
        wears += weight * share * factor / each
    owner = part[np.unique(groups, return_index=True)[1]]
    return _View(_totals(of_group, owner), wears, one_law)


def _one_law_factor(evidence: Evidence, log_steady: Floats, steady: Floats, groups: Ints) -> Floats:
    """Groups × centres: one wearing law for all, against no wear, with one scale or with many."""
    together = _log_marginal(pooled(evidence, groups))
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


def pooled(evidence: Evidence, groups: Ints) -> Evidence:
    """The evidence of each group, as if its lives were one machine's."""
    order = np.argsort(groups, kind="stable")
    starts = np.flatnonzero(np.diff(groups[order], prepend=-1))
    peak = np.maximum.reduceat(evidence.log_exposure[order], starts)
    exposure = np.log(_totals(np.exp(evidence.log_exposure - peak[groups]), groups)) + peak
    return Evidence(
        _totals(evidence.failures, groups), _totals(evidence.log_times, groups), exposure
    )


@quiet()
def plausible_laws(evidence: Evidence, wear: Wear, wanted: Flags) -> tuple[Weibull, Weibull]:
    """For the `wanted` pairs: equally likely laws if they wear, and the same allowing for doubt."""
    alone = wear.pool < 0
    own = np.where(alone, -1 - np.arange(alone.size), wear.pool)
    pools = np.unique(own, return_inverse=True)[1]
    used = Evidence(*(column[pools[wanted]] for column in vars(pooled(evidence, pools)).values()))
    # A pool's lives are all in its evidence already, so they must not shape its prior too.
    prior = np.where(alone[wanted, None], wear.shape_prior[wanted], _CENTRE_CHANCES @ _WEARING)
    none = np.zeros(used.failures.size)
    prior = prior + _SURE / LOG_SHAPES.size
    loan = Loan(prior, none, np.full(prior.shape, -np.inf), none)
    wearing, at_random = _given(used, loan).laws, _given(used, loan, 1.0).laws
    return wearing, blended(wearing, at_random, wear.chance[wanted])
