"""The three-parameter Weibull law: no failure before a threshold γ, which is not negative.

Its likelihood is endless as γ nears the first failure, so the estimate is the peak before that
rise, and often there is none (Smith 1985). γ is searched as ln(1 − γ/first failure).
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from analysis.stats import maximum_likelihood
from analysis.stats.laws import Weibull
from analysis.stats.likelihood import log_likelihood, subset
from analysis.stats.lives import Floats, Lives
from analysis.stats.ranks import Positions
from analysis.stats.regression import WEIBULL_PAPER, line_through, regress

GAPS = np.concatenate([[0, -0.002], -np.geomspace(0.05, 12, 24)])
_GOLDEN = (3 - np.sqrt(5)) / 2


def most_likely(lives: Lives) -> Weibull:
    first = first_failure(lives)

    def height(gap: Floats) -> Floats:
        return log_likelihood(given_threshold(lives, threshold_at(first, gap)), lives)

    return given_threshold(lives, threshold_at(first, _inner_peak(height, lives.groups)))


def straightest(positions: Positions, *, on_x: bool) -> Weibull:
    """By rank regression, with the γ that best lines the points up on Weibull paper."""
    points = positions.failures
    first = first_failure(points)

    def shifted(gap: Floats) -> Positions:
        time = points.time - threshold_at(first, gap)[points.group]
        return replace(positions, failures=replace(points, time=time))

    def height(gap: Floats) -> Floats:
        return line_through(shifted(gap), WEIBULL_PAPER, on_x=on_x).correlation

    gap = _inner_peak(height, points.groups)
    beta, eta, _ = regress(Weibull, shifted(gap), on_x=on_x).parameters.values()
    return Weibull(beta, eta, threshold_at(first, gap))


def given_threshold(lives: Lives, gamma: Floats) -> Weibull:
    """The most likely β and η for each group's γ."""
    shift = gamma[lives.group]
    # A dated life may lie anywhere up to a day past its centre, whatever its nominal length.
    room = (lives.centre + lives.slack - shift) / 2
    beyond = replace(
        lives,
        time=np.where(lives.dated, np.maximum(lives.centre - shift, room), lives.time - shift),
        lower=np.maximum(lives.lower - shift, 0),
        entry=np.maximum(lives.entry - shift, 0),
        centre=lives.centre - shift,
    )
    return replace(maximum_likelihood.weibull(subset(beyond, beyond.time > 0)), gamma=gamma)


def threshold_at(first: Floats, gap: Floats | float) -> Floats:
    return first * np.abs(np.expm1(gap))


def first_failure(lives: Lives) -> Floats:
    first = np.full(lives.groups, np.inf)
    latest = np.where(lives.dated, lives.centre + lives.slack, lives.time)
    np.minimum.at(first, lives.group[lives.failed], latest[lives.failed])
    return first


def _inner_peak(height: Callable[[Floats], Floats], groups: int) -> Floats:
    """The gap of each group's highest peak between the ends of `GAPS`, by golden section."""
    heights = np.array([height(np.full(groups, gap)) for gap in GAPS])
    left, middle, right = heights[:-2], heights[1:-1], heights[2:]
    is_peak = (middle > left + 1e-10) & (middle > right + 1e-10) & np.isfinite(left + right)
    peaks = np.where(is_peak, middle, -np.inf)
    index, top = peaks.argmax(axis=0), peaks.max(axis=0)
    high, best, low = GAPS[index], GAPS[index + 1], GAPS[index + 2]
    for _ in range(26):
        trial = best + _GOLDEN * np.where(high - best > best - low, high - best, low - best)
        reached = height(trial)
        best, beaten = np.where(reached > top, [trial, best], [best, trial])
        top = np.maximum(top, reached)
        low, high = np.where(beaten < best, [beaten, high], [low, beaten])
    return np.where(is_peak.any(axis=0), best, np.nan)
