"""A curve with its pointwise confidence bounds."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from analysis.stats.lives import Floats


@dataclass(frozen=True)
class Band:
    value: Floats
    lower: Floats
    upper: Floats
    level: float

    @classmethod
    def on_log_scale(cls, value: Floats, error: Floats, level: float) -> Self:
        """Two-sided bounds on a positive value whose log is normal, with this standard error."""
        factor = np.exp(special.ndtri((1 + level) / 2) * error)
        return cls(value, value / factor, value * factor, level)
