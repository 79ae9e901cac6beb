"""Conditional reliability and mean residual life at an age. Laws and ages may be arrays.

A power-law process is covered too: its next failure follows Weibull(β, η), given the age since
the start of the process instead of the age since the last repair.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analysis.stats.laws import Law, Weibull, quiet
from analysis.stats.laws.base import floats
from analysis.stats.lives import Floats

# ln(time ahead ÷ the law's mean): wide enough for β = 0.1, and fine enough for β = 30.
_STEP = 0.025
_LOG_TIMES = np.arange(-25, 25, _STEP)
_OLDEST_HAZARD = 600


@quiet()
def chance_of_failing(law: Law, age: ArrayLike, span: ArrayLike) -> Floats:
    """1 − R(age + span)/R(age)."""
    return -np.expm1(law.cumulative_hazard(age) - law.cumulative_hazard(np.add(age, span)))


@quiet()
def mean_remaining_life(law: Law, age: ArrayLike) -> Floats:
    """The integral of R(age + u)/R(age) over u, which holds where R(age) itself underflows."""
    if isinstance(law, Weibull):
        return _of_weibull(law, floats(age))
    unit = np.broadcast_arrays(law.mean, age)[0]
    ahead = np.multiply.outer(np.exp(_LOG_TIMES), unit)
    return _STEP * np.sum(ahead * (1 - chance_of_failing(law, age, ahead)), axis=0)


def _of_weibull(law: Weibull, age: Floats) -> Floats:
    """η/β·e^H·Γ(1/β, H), by its asymptotic series where e^H would overflow."""
    hazard, power = law.cumulative_hazard(age), 1 / law.beta
    near = (law.mean - law.gamma) * special.gammaincc(power, hazard) * np.exp(hazard)
    far = (1 + (power - 1) / hazard * (1 + (power - 2) / hazard)) / law.hazard(age)
    return np.where(hazard < _OLDEST_HAZARD, near, far) + np.maximum(law.gamma - age, 0)


def chance_at_any_age(law: Law, span: ArrayLike) -> Floats:
    """For a machine renewed at each failure and met at a random moment: ∫R over `span` ÷ mean."""
    return np.minimum(law.restricted_mean(span) / law.mean, 1)


@quiet()
def mean_remaining_at_any_age(law: Law) -> Floats:
    """The mean wait for that machine's next failure: E(t²) ÷ 2E(t)."""
    return (np.square(law.mean) + np.square(law.std)) / (2 * law.mean)
