"""Maximum likelihood by Newton's method, for any law and each group, from a first guess."""

from dataclasses import replace
from typing import TypeVar

import numpy as np
from scipy import special

from analysis.stats.laws import (
    Exponential,
    Gamma,
    Law,
    Lognormal,
    Normal,
    Weibull,
    WeibullMixture,
    quiet,
)
from analysis.stats.likelihood import log_likelihood, only_groups
from analysis.stats.lives import Flags, Floats, Lives
from analysis.stats.newton import derivatives

AnyLaw = TypeVar("AnyLaw", bound=Law)

_DIMENSIONS = {Exponential: 1, WeibullMixture: 5}
_STEP_SHARES = np.array([2, 1, 0.4, 0.1, 0.01])
# A peak is at least this curved. Anything flatter is a ridge, or a rise that never ends.
_LEAST_CURVATURE = 1e-3


@quiet()
def moved(law: Law, step: Floats) -> Law:
    """The law at `step` from `law`; a Weibull law keeps its γ.

    The coordinates have no unit. For the Weibull, normal and lognormal laws they are 1/σ and μ/σ,
    in which the log-likelihood is concave under any censoring (Burridge 1981).
    """
    stretch = np.where(step[0] > -1, 1 + step[0], np.nan)
    match law:
        case Exponential():
            return Exponential(law.rate * np.exp(step[0]))
        case Weibull():
            beta = law.beta * stretch
            return replace(law, beta=beta, eta=law.eta * np.exp(step[1] / beta))
        case Normal() | Lognormal():
            sigma = law.sigma / stretch
            return replace(law, mu=law.mu + step[1] * sigma, sigma=sigma)
        case Gamma():
            shape = law.shape * stretch
            shift = step[1] * np.sqrt(special.polygamma(1, shape))
            centring = special.digamma(law.shape) - special.digamma(shape)
            return Gamma(shape, law.scale * np.exp(centring + shift))
        case WeibullMixture():
            return WeibullMixture(
                special.expit(special.logit(law.share) + step[0]),
                law.beta1 * np.exp(step[1]),
                law.eta1 * np.exp(step[2] / law.beta1),
                law.beta2 * np.exp(step[3]),
                law.eta2 * np.exp(step[4] / law.beta2),
            )
    raise TypeError(law)


@quiet()
def surface(law: Law, lives: Lives) -> tuple[Floats, Floats, Floats]:
    """Each group's log-likelihood at `law`, with its gradient and Hessian in `moved`'s terms."""
    size = _DIMENSIONS.get(type(law), 2)
    return derivatives(lambda step: log_likelihood(moved(law, step), lives), size)


@quiet()
def climb(start: AnyLaw, lives: Lives) -> AnyLaw:
    """The peak that Newton's method reaches from `start`, or NaN where there is none."""
    values = np.array([np.broadcast_to(v, lives.groups) for v in start.parameters.values()], float)
    climbing = np.isfinite(values).all(axis=0)
    found = np.zeros(lives.groups, dtype=np.bool_)
    for _ in range(40):
        if not climbing.any():
            break
        law, at_peak, stuck = _step(type(start)(*values[:, climbing]), only_groups(lives, climbing))
        values[:, climbing] = list(law.parameters.values())
        found[climbing] = at_peak
        climbing[climbing] = ~(at_peak | stuck)
    return type(start)(*np.where(found, values, np.nan))


def _step(law: Law, lives: Lives) -> tuple[Law, Flags, Flags]:
    """One step uphill; which groups are then at a peak, and which can go no further."""
    height, gradient, hessian = surface(law, lives)
    lost = ~np.isfinite(hessian.sum(axis=(1, 2)))
    curvature, axes = np.linalg.eigh(np.where(lost[:, None, None], 0, -hessian))
    along = np.einsum("gij,gi->gj", axes, gradient) / np.maximum(np.abs(curvature), 1e-6)
    step = np.einsum("gij,gj->ig", axes, along)
    length = np.abs(step).max(axis=0)
    step /= np.maximum(length / 2, 1)
    heights = log_likelihood(moved(law, step[:, None] * _STEP_SHARES[:, None]), lives)
    at_peak = (length < 1e-4) & (curvature[:, 0] > _LEAST_CURVATURE)
    share = np.where(at_peak, 1, _STEP_SHARES[heights.argmax(axis=0)])
    return moved(law, step * share), at_peak, lost | (heights.max(axis=0) <= height + 1e-12)
