"""Penalised likelihood for the settings: mixture weights, ridge logistic slopes, dispersion.

Each is learnt from past cuts. It starts from a default, and leaves it as evidence comes.
"""

import numpy as np
from scipy import special

from analysis.stats.lives import Floats

_EM_STEPS, _NEWTON_STEPS, _CLOSE = 60, 12, 1e-4
_SPREADS = 4.0 ** np.arange(-3, 1.1, 0.5)
_USUAL_SPREAD = 0.15
_NEVER = 1e-4


def mixture_weights(means: Floats, counts: Floats, weights: Floats, prior: Floats) -> Floats:
    """How to blend the lines of `means`, each a prediction of the Poisson `counts`, by EM.

    `prior` gives the default blend, as the counts that each line is credited with beforehand.
    """
    seen = counts * weights > 0
    predicted, credit, exposure = means[:, seen], (counts * weights)[seen], means @ weights
    blend = prior / prior.sum()
    for _step in range(_EM_STEPS):
        claimed = blend * (predicted @ (credit / (blend @ predicted)))
        blend = (claimed + prior) / (exposure + prior.sum())
    return blend / blend.sum()


def logistic_slopes(
    signs: Floats, offset: Floats, happened: Floats, weights: Floats, ridge: float
) -> Floats:
    """Logistic regression on the lines of `signs`, held to zero by a normal prior."""
    slopes = np.zeros(len(signs))
    for _step in range(_NEWTON_STEPS):
        chance = special.expit(offset + slopes @ signs)
        curvature = (signs * (weights * chance * (1 - chance))) @ signs.T
        gradient = signs @ (weights * (happened - chance)) - ridge * slopes
        step = np.linalg.solve(curvature + ridge * np.eye(slopes.size), gradient)
        slopes += step / max(1, np.abs(step).max())
        if np.abs(step).max() < _CLOSE:
            break
    return slopes


def extra_spread(mean: Floats, doubt: Floats, counts: Floats, weights: Floats) -> float:
    """The squared relative spread that drift and bursts add to the `doubt` on each `mean`.

    It is the posterior mean of its log, under a negative binomial likelihood.
    """
    heights = -0.5 * np.log(_SPREADS / _USUAL_SPREAD) ** 2
    seen = counts > 0
    for line, spread in enumerate(_SPREADS):
        shape = 1 / (doubt + spread)
        heights[line] -= weights @ (shape * np.log1p(mean / shape))
        k, n = shape[seen], counts[seen]
        of_counts = special.gammaln(k + n) - special.gammaln(k) - n * np.log1p(k / mean[seen])
        heights[line] += weights[seen] @ of_counts
    return float(np.exp(special.softmax(heights) @ np.log(_SPREADS)))


def weight_earned(
    plain: Floats, shift: Floats, happened: Floats, weights: Floats, prior: Floats
) -> float:
    """The posterior mean of w, from 0 to 1, in the chance `plain` + w × `shift`.

    `prior` weighs evenly spaced values of w.
    """
    values = np.linspace(0, 1, prior.size)
    chances = np.clip(plain + values[:, None] * shift, _NEVER, 1 - _NEVER)
    heights = np.log(np.where(happened > 0, chances, 1 - chances)) @ weights
    return float(special.softmax(heights + np.log(prior)) @ values)
