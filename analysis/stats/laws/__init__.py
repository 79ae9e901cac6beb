"""Laws of lives and of repair times.

Every method takes a number or an array. Parameters may be arrays too, broadcast against the
argument: that is how a fleet, or a set of plausible laws, is evaluated at once.
"""

from analysis.stats.laws.base import Law, quiet
from analysis.stats.laws.gamma import Exponential, Gamma
from analysis.stats.laws.normal import Lognormal, Normal
from analysis.stats.laws.weibull import Weibull, WeibullMixture, is_plain_weibull

__all__ = [
    "Exponential",
    "Gamma",
    "Law",
    "Lognormal",
    "Normal",
    "Weibull",
    "WeibullMixture",
    "is_plain_weibull",
    "quiet",
]
