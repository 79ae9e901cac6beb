"""Quasi-binomial and Student tests: places that fail more than they did, or than their like."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from analysis.stats._screening.places import Places
from analysis.stats._tails import poisson_tail
from analysis.stats.lives import Flags, Floats, Ints

MONTH = 30
_RECENT_MONTHS, _MONTHS_A_YEAR, _FEWEST_MONTHS_BEFORE = (3, 6, 12), 12, 5
_DRIFT = 1.3  # a rate moves by this much with no cause worth a search
_LEAST_RISE, _STILL_UP = 2.0, 1.5
_USUAL_SPREAD, _LEAST_SPREAD, _PRIOR_PAIRS = 0.4, 0.25, 4  # of log rates among like machines


@dataclass(frozen=True)
class Rise:
    """`seen` in the last `months`, where the earlier rate would have given `expected`."""

    months: Ints
    seen: Floats
    expected: Floats
    p_value: Floats


def month_edges(end: int, months: int) -> Ints:
    return end - MONTH * np.arange(months, -1, -1)


def scatter(seen: Floats, exposure: Floats) -> tuple[Floats, Floats]:
    """Pearson's χ² of each line's counts about its own rate, and its degrees of freedom."""
    total = seen.sum(axis=1, keepdims=True)
    expected = total * exposure / np.maximum(exposure.sum(axis=1, keepdims=True), 1e-9)
    squares = ((seen - expected) ** 2 / np.maximum(expected, 1e-9)).sum(axis=1)
    return squares, np.maximum((exposure > 0).sum(axis=1) - 1, 0) * (total[:, 0] > 0)


def rises(places: Places, end: int, months: int, searched: Flags) -> Rise:
    """A quasi-binomial test of the last months against those before.

    The rise must show against both the plant and the calendar, must last to the end, and must not
    have come in the same months of the year before.
    """
    seen, activity, days = places.by_block(month_edges(end, max(months, 2 * _MONTHS_A_YEAR)))
    tried = []
    for recent in _RECENT_MONTHS:
        now, before = slice(-recent, None), slice(None, -recent)
        late, early = seen[:, now].sum(axis=1), seen[:, before].sum(axis=1)
        odds = _odds(activity, days, now, before)
        parts = [scatter(seen[:, part], activity[:, part]) for part in (now, before)]
        squares, freedom = np.sum(parts, axis=0)
        dispersion = np.maximum(squares / np.maximum(freedom, 1), 1)
        drift = _DRIFT
        if places.activity.changed is not None and searched.any():
            # The logging may have changed for one shop only: it must stand out from those too.
            drift *= max(np.quantile(((late + 1) / (early * odds + 1))[searched], 0.9), 1)
        share = drift * odds / (1 + drift * odds)
        p_value = special.betainc(
            np.maximum(late, 1e-9) / dispersion, early / dispersion + 1, share
        )
        real = _is_a_lasting_rise(seen, activity, days, recent)
        tried.append((late, early * odds, np.where(real, p_value, 1)))
    late, expected, p_value = np.array(tried).transpose(1, 0, 2)
    best = p_value.argmin(axis=0), np.arange(places.machine.size)
    p_best = np.minimum(2 * p_value[best], 1)  # three spans that overlap
    return Rise(np.array(_RECENT_MONTHS)[best[0]], late[best], expected[best], p_best)


def _is_a_lasting_rise(seen: Floats, activity: Floats, days: Floats, recent: int) -> Flags:
    now, before = slice(-recent, None), slice(None, -recent)
    last = slice(-_RECENT_MONTHS[0], None)
    season = slice(-recent - _MONTHS_A_YEAR, -_MONTHS_A_YEAR)
    late, early = seen[:, now].sum(axis=1), seen[:, before].sum(axis=1)
    risen = late >= _LEAST_RISE * early * _odds(activity, days, now, before)
    lasting = seen[:, last].sum(axis=1) >= _STILL_UP * early * _odds(activity, days, last, before)
    a_year_ago = seen[:, season].sum(axis=1) * _odds(activity, days, now, season)
    watched = days[:, before].sum(axis=1) >= _FEWEST_MONTHS_BEFORE * MONTH
    # With no failure before, it may just as well have been new, idle or not logged.
    return risen & lasting & (late >= _STILL_UP * a_year_ago) & watched & (early >= 2)


def _odds(activity: Floats, days: Floats, part: slice, other: slice) -> Floats:
    """The exposure of `part` over that of `other`: by activity or by days, whichever is more."""
    ratios = [
        exposure[:, part].sum(axis=1) / np.maximum(exposure[:, other].sum(axis=1), 1e-9)
        for exposure in (activity, days)
    ]
    return np.maximum(*ratios)


@dataclass(frozen=True)
class Excess:
    """`usual` is the rate of a place's `peers`, for each unit of activity."""

    peers: Floats
    usual: Floats
    p_value: Floats


def above_their_like(counts: Floats, exposure: Floats, dispersion: Floats, like: Ints) -> Excess:
    """Like machines are never equal: each is held against how much they differ in this plant.

    Log rates scatter about their group's with one variance, taken from the median deviation so
    that the machines sought do not hide themselves. `like` numbers the groups from 0.
    """
    peers = np.bincount(like)[like].astype(np.float64) - 1
    others = np.bincount(like, counts)[like] - counts
    usual = (others + 0.5) / np.maximum(np.bincount(like, exposure)[like] - exposure, 1e-9)
    deviation = np.log((counts + 0.5) / (exposure * usual))
    noise = dispersion / (counts + 0.5) + 1 / (others + 0.5)
    widening = 1 + 1 / np.maximum(peers, 1)

    telling = (peers > 0) & (exposure * usual >= 3)
    freedom = 0.4 * np.sum((1 / widening)[telling])  # a median wastes the rest
    variance = _USUAL_SPREAD**2
    if telling.any():
        squares = np.median((deviation**2 / widening)[telling]) / special.chdtri(1, 0.5)
        own = max(squares - np.median((noise / widening)[telling]), _LEAST_SPREAD**2)
        variance = (freedom * own + _PRIOR_PAIRS * variance) / (freedom + _PRIOR_PAIRS)
    score = deviation / np.sqrt(variance * widening + noise)
    p_value = special.stdtr(freedom + 3 * _PRIOR_PAIRS, -score)
    return Excess(peers, usual, np.where(peers > 0, p_value, 1))


def beyond(counts: Floats, expected: Floats, times: float) -> Floats:
    """The chance of such counts if they were due to be `times` the expected."""
    return poisson_tail(counts, times * expected)


def burst_size(places: Places, within: int) -> Floats:
    """How much more than a Poisson's each place's count varies, since failures come in runs."""
    opens = places.gaps > within
    sizes = np.bincount(opens.cumsum() - 1, minlength=1)[opens.cumsum() - 1]
    # Chance alone makes runs too, the longer as the place fails more often.
    chance = -np.expm1(-places.counts / np.maximum(places.exposure, 1e-9) * within)
    by_chance = (1 + chance) / np.maximum(1 - chance, 1e-9)
    return np.maximum(places.count(sizes) / np.maximum(places.counts, 1) / by_chance, 1)
