"""Simulated readings whose true course is known."""

from dataclasses import dataclass

import numpy as np

from analysis.stats._condition.course import Drift, course_of

CURVES = ("straight", "exponential", "exponential from a baseline", "power")


@dataclass(frozen=True)
class Simulated:
    days: np.ndarray
    values: np.ndarray
    sign: int
    limit: float
    truth: float  # the day on which the curve, without its noise, reaches the limit

    def course(self):
        return course_of(self.days, self.values, self.sign, (self.limit,))

    def crossing(self):
        course = self.course()
        return course.crossings[0] if course.drift == Drift.TOWARD else None


def noise(random, count, correlation=0.0):
    errors = random.standard_normal(count)
    for at in range(1, count):
        errors[at] = correlation * errors[at - 1] + np.sqrt(1 - correlation**2) * errors[at]
    return errors


def reading_days(random, count):
    """About every two weeks."""
    return 14.0 * np.arange(count) + np.r_[0, random.integers(-3, 4, count - 1)]


def wearing(random, curve, count, ahead, sign=1, proportional=False, correlation=0.0):
    """The limit is reached after `ahead` times the span of the readings."""
    days = reading_days(random, count)
    times = np.append(days / days[-1], ahead)
    ratio = random.uniform(2, 5)  # between the limit and a new part, or the reverse
    new, limit = (2.0, 2.0 * ratio) if sign > 0 else (2.0 * ratio, 2.0)
    grown = {
        "straight": times,
        "exponential": np.expm1(np.log(limit / new) * times / ahead),
        "exponential from a baseline": np.expm1(random.uniform(1.5, 4) * times / ahead),
        "power": times ** random.uniform(0.6, 3),
        "flat, then rising": np.maximum(times - random.uniform(0.3, 0.7), 0),
    }[curve]
    true = (new + (limit - new) * grown / grown[-1])[:-1]
    sigma = random.uniform(0.02, 0.1) * np.ptp(true)
    scale = true / true.mean() if proportional else 1
    values = true + sigma * scale * noise(random, count, correlation)
    return Simulated(days, values, sign, limit, ahead * days[-1])


def steady(random, count, correlation=0.0):
    values = 3 + random.uniform(0.05, 0.4) * noise(random, count, correlation)
    return Simulated(reading_days(random, count), values.round(2), 1, 7.1, np.inf)


def any_wearing(random, curve, **fixed):
    drawn = {
        "count": int(random.integers(6, 41)),
        "ahead": random.uniform(1.1, 3),
        "sign": int(random.choice([1, -1])),
        "proportional": bool(random.integers(2)),
    }
    return wearing(random, curve, **drawn | fixed)


def coverage(points):
    """The share of the points that get a date, and of those whose bounds hold the truth."""
    dated = [(found, point.truth) for point in points if (found := point.crossing())]
    held = [found.earliest <= truth <= found.latest for found, truth in dated]
    return len(dated) / len(points), float(np.mean(held)) if held else np.nan
