"""Gamma-Poisson shrinkage of exponentially weighted rates: the plant's pace, times each share."""

from dataclasses import dataclass

import numpy as np

from analysis.stats._pooling.cuts import SEASON, Cuts
from analysis.stats._pooling.learning import extra_spread, mixture_weights
from analysis.stats.lives import Floats

# The default blend of the half-lives, as the failures that each is credited with beforehand.
_PACE_PRIOR = np.array([0.2, 0.6, 0.6, 0.6, 0.6, 0.6, 0.6])
_GONE_ODDS, _SILENCE_SHAPE = 0.005, 4
_BORROWED = 3  # failures at the plant's rate, added to a family's own
_TINY = 1e-9


@dataclass(frozen=True)
class Pace:
    """Tables as in `Cuts`. `failures` and `bad_days` are expected in a day.

    `shape` is that of the gamma law of either. `unlisted` is the present rate of failures on
    machines that the record has yet to mention.
    """

    failures: Floats
    bad_days: Floats
    shape: Floats
    unlisted: float


def pace_of(cuts: Cuts) -> Pace:
    plant, listed, alike = _plant_rate(cuts), _listed_part(cuts), _likeness(cuts)
    lately = [table[SEASON + 1].sum(axis=1) + 1 for table in (cuts.failures, cuts.bad_days)]
    of_listed, per_day = (plant * listed)[:, None], (lately[0] / lately[1])[:, None]
    # Failures that come several a day are weighed as the fewer events that they are.
    of_failures = _shares(cuts, cuts.failures / per_day, cuts.failures_after / per_day, alike)
    of_bad_days = _shares(cuts, cuts.bad_days, cuts.bad_days_after, alike)
    failures, bad_days = of_failures * of_listed + _TINY, of_bad_days * of_listed / per_day + _TINY
    doubt, used = 1 / (alike + cuts.bad_days[-1]), cuts.weights > 0
    samples = bad_days * cuts.span, doubt, cuts.bad_days_after, cuts.weights
    spread = extra_spread(*(table[used] for table in samples))
    pace = Pace(failures, bad_days, 1 / (doubt + spread), float(plant[-1] * (1 - listed[-1])))
    return _with_newcomers(cuts, pace)


def _with_newcomers(cuts: Cuts, pace: Pace) -> Pace:
    """Machines with no record yet share the failures that the plant's past gives to newcomers."""
    unheard_of = ~cuts.known[-1]
    if not unheard_of.any():
        return pace
    claimed = pace.failures[-1, unheard_of].sum()
    allowed = min(claimed, pace.unlisted + 1 / cuts.records.watched.max())
    part = np.where(unheard_of, allowed / claimed, 1)
    unlisted = max(pace.unlisted - allowed, 0.0)
    return Pace(pace.failures * part, pace.bad_days * part, pace.shape, unlisted)


def _plant_rate(cuts: Cuts) -> Floats:
    """Failures a day in the whole plant: a blend of its rates over short and long memories."""
    rates = (cuts.failures.sum(axis=2) + _TINY) / (cuts.days.max(axis=2) + _TINY)
    means, counts = rates * cuts.span, cuts.failures_after.sum(axis=1)
    usual = means[SEASON:-2].mean(axis=0)
    # A plant's totals vary far more than Poisson counts do, so each says less than its size.
    excess = (cuts.weight @ ((counts - usual) ** 2 / (usual + 1)) + 1) / (cuts.weight.sum() + 1)
    return mixture_weights(means, counts, cuts.weight / max(excess, 1), _PACE_PRIOR) @ rates


def _listed_part(cuts: Cuts) -> Floats:
    """The part of the plant's next failures that falls on machines already in its record."""
    of_all = cuts.failures_after.sum(axis=1)
    of_listed = (cuts.failures_after * cuts.known).sum(axis=1)
    # Newcomers grow rarer as a record fills, so old cuts fade four times as fast as elsewhere.
    lately = cuts.weight**4 / max(cuts.weight.max(), _TINY) ** 3
    present = (lately @ of_listed + 1) / (lately @ of_all + 1)
    return np.append(((of_listed + 20 * present) / (of_all + 20))[:-1], present)


def _likeness(cuts: Cuts) -> Floats:
    """The shape of the gamma law of the machines' rates, by moments: large if they are alike."""
    days, counts = cuts.days[-1] * cuts.known, cuts.bad_days[-1]
    mean = days * (counts.sum(axis=1) / (days.sum(axis=1) + _TINY))[:, None]
    excess = np.sum((counts - mean) ** 2 - mean, axis=1)
    return np.clip(np.sum(mean**2, axis=1) / np.maximum(excess, _TINY), 0.3, 30)[:, None]


def _shares(cuts: Cuts, counts: Floats, after: Floats, alike: Floats) -> Floats:
    """Each machine's share of the listed machines' failures.

    Its long-run rate is drawn toward the plant's, and each of its recent rates toward its long-run
    one. These are blended with an equal share, its bare recent counts, and its planned work.
    """
    days = cuts.days

    def total(table: Floats) -> Floats:
        return np.sum(table * cuts.known, axis=-1, keepdims=True) + _TINY

    plant = total(counts[-1]) / total(days[-1])
    long_run = (alike + counts[-1]) / (alike / plant + days[-1])
    of_kind = (alike + counts[-1]) / (alike / _of_its_family(cuts, counts[-1], plant) + days[-1])
    usual = long_run * days[:-1]
    recent = long_run * (1 + counts[:-1]) / (1 + usual * total(counts[:-1]) / total(usual))
    # A gamma law leaves too little room for the few machines that fail again and again.
    repeated = counts[-2] ** 2 / (counts[-2] + 4)
    floor = 1e-3 * long_run / total(long_run)
    present = _still_there(cuts, alike, plant)
    # Each way of sharing, after the failures that it is credited with beforehand.
    ways = [
        *((1.0, one * present) for one in (*recent, long_run, of_kind)),
        (0.3, present),
        *((0.3, one + floor) for one in (counts[SEASON - 1], counts[SEASON + 1], repeated)),
        (0.1, cuts.planned[SEASON] + floor),
        (0.2, long_run),
    ]
    prior, parts = (np.array(column) for column in zip(*ways, strict=True))
    parts /= total(parts)
    means, used = parts * total(after), cuts.weights > 0
    blend = mixture_weights(means[:, used], after[used], cuts.weights[used], prior)
    return np.tensordot(blend, parts, 1)


def _of_its_family(cuts: Cuts, counts: Floats, plant: Floats) -> Floats:
    """The rate of the other machines of its family, drawn toward the plant's."""
    family = np.broadcast_to(cuts.records.family, cuts.records.watched.shape)

    def of_others(table: Floats) -> Floats:
        return np.array([np.bincount(family, line)[family] - line for line in table * cuts.known])

    return (_BORROWED + of_others(counts)) / (_BORROWED / plant + of_others(cuts.days[-1]))


def _still_there(cuts: Cuts, alike: Floats, plant: Floats) -> Floats:
    """The chance that a machine's silence is luck, and not that it is gone or no longer logged."""
    before = (alike + cuts.bad_days[-1]) / (alike / plant + cuts.days[-1] - cuts.quiet)
    shape = 1 / (1 / _SILENCE_SHAPE + 1 / (alike + cuts.bad_days[-1]))
    # A silence that the whole plant kept, as in a shutdown, says nothing of one machine.
    so_quiet = (1 + before * np.minimum(cuts.quiet, cuts.quiet_alone) / shape) ** -shape
    return so_quiet / (so_quiet + _GONE_ODDS)
