"""The Bayesian posterior of a machine's Weibull law, given its failures and its family's."""

from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

import numpy as np
from scipy import special

from analysis.stats._plant_prior import PlantPrior
from analysis.stats.borrowing import Loan, borrow
from analysis.stats.evidence import LOG_SHAPES, SHAPES, Evidence
from analysis.stats.laws import Weibull, quiet
from analysis.stats.lives import Flags, Floats, Ints

DRAWS = 128
# A lattice on the unit square, in place of random draws. Every fourth point is a lattice too.
_FIRST = (np.arange(DRAWS) + 0.5) / DRAWS
_SECOND = _FIRST[53 * np.arange(DRAWS) % DRAWS]

_LEAST_FAILURES = 3
_LEAST_FAMILY_FAILURES = 5

_Table = TypeVar("_Table", Evidence, Loan)


@dataclass(frozen=True)
class Posterior:
    laws: Weibull  # parameters of machines × DRAWS, equally likely; NaN where not `known`
    known: Flags  # enough failures, its own or its family's, to say anything
    family_failures: Floats  # the failures of other machines that were drawn on


@quiet()
def posterior(
    evidence: Evidence,
    family: Ints | None = None,
    beta: float | None = None,
    only: Ints | slice = slice(None),
    plant: PlantPrior | None = None,
) -> Posterior:
    """With the `plant`'s prior on β, else ln β ~ N(ln 1.5, 0.7²), or `beta`; and one flat in ln η.

    The result has a row for each of the machines that `only` picks. The others still lend to them.
    """
    if family is None:
        family = np.full(evidence.failures.size, -1)
    loan = borrow(evidence, family, plant)
    return _given(_rows(evidence, only), _rows(loan, only), beta)


@quiet()
def _given(evidence: Evidence, loan: Loan, beta: float | None = None) -> Posterior:
    """From each machine's own evidence, and what it is lent."""
    own = evidence.failures
    failures = own + loan.failures
    log_exposure = np.logaddexp(evidence.log_exposure, loan.log_exposure)
    if beta is None:
        lent = loan.failures[:, None]
        scale_prior = np.where(lent > 0, lent * loan.log_exposure, -LOG_SHAPES)
        kernel = own[:, None] * LOG_SHAPES + SHAPES * evidence.log_times[:, None]
        log = np.log(loan.shape_prior) + scale_prior + kernel - failures[:, None] * log_exposure
        log_beta = _shape_draws(log)
    else:
        log_beta = np.full((own.size, DRAWS), np.log(beta))

    hazard = np.array([_hazard_draws(count) for count in failures.tolist()])
    shape = np.exp(log_beta)
    eta = np.exp(_interpolate(log_exposure / SHAPES, log_beta) - np.log(hazard) / shape)
    helped = (loan.family_failures >= _LEAST_FAMILY_FAILURES) & (failures >= 2)
    known = (own >= (_LEAST_FAILURES if beta is None else 1)) | helped
    beta_draws, eta_draws = (np.where(known[:, None], draws, np.nan) for draws in (shape, eta))
    return Posterior(Weibull(beta_draws, eta_draws), known, loan.family_failures)


def blended(laws: Weibull, others: Weibull, share: Floats) -> Weibull:
    """For each machine, that `share` of its draws from `laws` and the rest from `others`."""
    taken, place = np.round(DRAWS * share)[:, None], np.arange(DRAWS) + 0.5
    first = place < taken
    # Each part is thinned evenly: `laws` in the order of β, and `others` in that of η.
    along = np.where(first, place, place - taken) / np.where(first, taken, DRAWS - taken)
    index = (DRAWS * along).astype(np.int64)
    by_eta = np.take_along_axis(np.argsort(others.eta, axis=1), index, axis=1)
    index = np.where(first, index, DRAWS + by_eta)
    both = np.hstack([laws.beta, others.beta]), np.hstack([laws.eta, others.eta])
    return Weibull(*(np.take_along_axis(values, index, axis=1) for values in both))


def _rows(table: _Table, only: Ints | slice) -> _Table:
    return type(table)(*(column[only] for column in vars(table).values()))


@lru_cache(maxsize=2000)
def _hazard_draws(failures: float) -> Floats:
    """Quantiles of θ·S, whose law is gamma. They are slow to find, and many machines share them."""
    return special.gammaincinv(failures, _SECOND)


def _shape_draws(log_density: Floats) -> Floats:
    """Evenly spaced quantiles of ln β, from a finer grid over the part that matters."""
    last = LOG_SHAPES.size - 1
    matters = log_density > log_density.max(axis=1, keepdims=True) - 12
    low = LOG_SHAPES[np.maximum(matters.argmax(axis=1) - 1, 0)]
    high = LOG_SHAPES[np.minimum(last - matters[:, ::-1].argmax(axis=1) + 1, last)]
    edges = np.linspace(low, high, 97, axis=1)
    log = _interpolate(log_density, (edges[:, 1:] + edges[:, :-1]) / 2)
    weights = np.exp(log - log.max(axis=1, keepdims=True))
    shares = np.pad(np.cumsum(weights, axis=1), ((0, 0), (1, 0))) / weights.sum(axis=1)[:, None]
    # Shifting each machine's shares by 2 lets one interpolation serve the whole fleet.
    shift = 2 * np.arange(low.size)[:, None]
    return np.interp(_FIRST + shift, (shares + shift).ravel(), edges.ravel())


def _interpolate(values: Floats, log_beta: Floats) -> Floats:
    """Each row of `values`, known on the grid of shapes, by the cubic through four points."""
    position = (log_beta - LOG_SHAPES[0]) / (LOG_SHAPES[1] - LOG_SHAPES[0])
    cell = np.clip(position.astype(np.int64), 1, LOG_SHAPES.size - 3)
    x = position - cell
    cell += LOG_SHAPES.size * np.arange(len(values))[:, None]
    a, b, c, d = (values.take(cell + shift) for shift in (-1, 0, 1, 2))
    inner = (x + 1) * (x - 2) * ((x - 1) * b - x * c) / 2
    return inner + x * (x - 1) * ((x + 1) * d - (x - 2) * a) / 6
