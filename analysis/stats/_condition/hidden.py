"""The failure-finding interval, for the hidden failure of a standby unit or a safety device."""

import math

from scipy.optimize import brentq


def availability_with_tests(interval: float, mtbf: float, repair: float = 0.0) -> float:
    """MTBF F / (T + F repair), where F = 1 - exp(-T / MTBF) is the chance that a test fails.

    Failures come at a constant rate, a test finds every one, and the next test comes an interval
    after the last test or repair.
    """
    failed = -math.expm1(-interval / mtbf)
    return mtbf * failed / (interval + failed * repair)


def interval_for(target: float, mtbf: float, repair: float = 0.0) -> float | None:
    """The longest interval that keeps the `target` availability. None if repairs alone miss it."""
    shortest, longest = 1e-12 * mtbf, 2 * mtbf / target
    if availability_with_tests(shortest, mtbf, repair) <= target:
        return None
    return float(
        brentq(lambda each: availability_with_tests(each, mtbf, repair) - target, shortest, longest)
    )
