"""Partial pooling: a family lends a machine a prior on β, and a few failures' worth of scale.

A family is a label that someone typed, so its members may not be alike. Both loans shrink by
themselves where the members disagree, and where the machine disagrees with the rest.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from analysis.stats._plant_prior import PlantPrior, mixed, scaled_likelihood
from analysis.stats.evidence import LOG_SHAPES, PRIOR_CENTRE, PRIOR_SPREAD, Evidence, bell
from analysis.stats.laws import quiet
from analysis.stats.lives import Flags, Floats, Ints

# How far the members' ln β may lie from their family's, and how likely each case is beforehand.
_SPREADS = {0.08: 0.4, 0.2: 0.25, 0.4: 0.15, 0.65: 0.2}
# In a plant, a family either shares one β, to within the least of those spreads, or says no more
# of a member than the plant's other machines do.
_ALIKE = 0.6
# The share of members that have nothing to do with their family.
_STRANGERS = 0.1
# The variance of ln θ among members that look identical, and what a stranger adds to it.
_LEAST_VARIANCE = 0.1
_STRANGER_VARIANCE = 4.0
_MOST_LENT = 5.0


@dataclass(frozen=True)
class Loan:
    shape_prior: Floats  # machines × shapes
    failures: Floats  # lent to the estimate of the scale, in halves
    log_exposure: Floats  # that goes with them, machines × shapes
    family_failures: Floats  # of the other members


@quiet()
def borrow(evidence: Evidence, family: Ints, plant: PlantPrior | None = None) -> Loan:
    """`family` numbers each machine's family; a negative number is none.

    With no `plant`, the prior on β is that of a part, which is likely to wear.
    """
    alone = -1 - np.arange(family.size)
    members = np.unique(np.where(family < 0, alone, family), return_inverse=True)[1]
    others = _total(evidence.failures, members) - evidence.failures
    own_prior = bell(PRIOR_CENTRE, PRIOR_SPREAD)
    lent_prior, typical = _shape_prior(evidence, members, own_prior)
    if plant is not None:
        own_prior = mixed(plant.log_weights - plant.own, plant.laws)
        lent_prior = _shape_prior_in_plant(evidence, members, plant)

    peak = _by_family(np.maximum, evidence.log_exposure, members)
    exposure = np.exp(evidence.log_exposure - peak)
    total = _total(exposure, members)
    share = (exposure / total)[np.arange(family.size), typical]
    lent = np.where(others > 0, _scale_strength(evidence.failures, others, share, members), 0)
    rest = np.log(np.maximum(total - exposure, 1e-12)) + peak
    return Loan(
        shape_prior=np.where(others[:, None] > 0, lent_prior, own_prior),
        failures=lent,
        log_exposure=np.where(lent[:, None] > 0, rest + np.log(lent / others)[:, None], -np.inf),
        family_failures=others,
    )


def with_relatives(machines: Flags, family: Ints) -> Flags:
    """These machines, and the other members of their families."""
    return machines | (np.isin(family, family[machines]) & (family >= 0))


def _total(values: Floats, members: Ints) -> Floats:
    """For each machine, the sum over its family."""
    return _by_family(np.add, values, members)


def _by_family(join: np.ufunc, values: Floats, members: Ints) -> Floats:
    order = np.argsort(members, kind="stable")
    starts = np.flatnonzero(np.diff(members[order], prepend=-1))
    return join.reduceat(values[order], starts)[members]


def _shape_prior(evidence: Evidence, members: Ints, own_prior: Floats) -> tuple[Floats, Ints]:
    """The law of ln β given the other members, and the index of the family's likeliest shape."""
    likelihood = scaled_likelihood(evidence)
    # One row for each pair of a family's centre and spread: the law of a member's ln β.
    kin = np.concatenate([bell(LOG_SHAPES, spread) for spread in _SPREADS])
    member = (1 - _STRANGERS) * kin + _STRANGERS * own_prior
    before = np.concatenate(
        [
            chance * bell(PRIOR_CENTRE, np.sqrt(PRIOR_SPREAD**2 - spread**2))
            for spread, chance in _SPREADS.items()
        ]
    )
    support = np.log(likelihood @ member.T)
    family = np.log(before) + _total(support, members)
    return mixed(family - support, member), family.argmax(axis=1) % LOG_SHAPES.size


def _shape_prior_in_plant(evidence: Evidence, members: Ints, plant: PlantPrior) -> Floats:
    """The law of ln β given the other members, starting from the plant without that family."""
    likelihood, kin = scaled_likelihood(evidence), bell(LOG_SHAPES, min(_SPREADS))
    kinds = special.log_softmax(plant.log_weights - _total(plant.own, members), axis=1)
    usual = np.exp(kinds) @ plant.laws
    as_stranger = (likelihood * usual).sum(axis=1, keepdims=True)
    as_member = (1 - _STRANGERS) * likelihood @ kin.T + _STRANGERS * as_stranger
    # A column for each centre of a family that is alike, then for each kind of plant.
    before = np.hstack([np.log(_ALIKE * usual), np.log(1 - _ALIKE) + kinds])
    support = np.log(np.hstack([as_member, likelihood @ plant.laws.T]))
    weights = special.softmax(before + _total(support, members) - support, axis=1)
    centres, kinds = np.hsplit(weights, [LOG_SHAPES.size])
    strangers = _STRANGERS * centres.sum(axis=1, keepdims=True) * usual
    return (1 - _STRANGERS) * centres @ kin + strangers + kinds @ plant.laws


def _scale_strength(failures: Floats, others: Floats, share: Floats, members: Ints) -> Floats:
    """How many failures the family's scale is worth: 1 / the variance of ln θ about it.

    `share` is each machine's part of its family's exposure. The variance between members is the
    moment estimate of DerSimonian and Laird (1986).
    """
    total = failures + others
    expected = np.maximum(total * share, 1e-9)
    freedom = np.maximum(_total(np.where(share > 1e-9, 1.0, 0.0), members) - 1, 1)
    scatter = _total((failures - expected) ** 2 / expected, members) - freedom
    between = np.fmax(scatter / (total * (1 - _total(share**2, members))), 0)
    variance = between + _LEAST_VARIANCE * (1 + 2 / freedom) + 1 / others

    gap = np.log((failures + 0.5) / (others * share / np.maximum(1 - share, 1e-12) + 0.5))
    near = variance + 1 / (failures + 0.5)
    far = near + _STRANGER_VARIANCE
    odds = _STRANGERS / (1 - _STRANGERS) * np.sqrt(near / far)
    alike = 1 / (1 + odds * np.exp(gap**2 / 2 * (1 / near - 1 / far)))
    return np.nan_to_num(np.round(2 * alike * np.minimum(1 / variance, _MOST_LENT)) / 2)
