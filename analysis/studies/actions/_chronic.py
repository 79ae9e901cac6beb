"""Chronic losses. To head a Pareto is no evidence, since something must.

A chronic loss is there month after month, is frequent by any standard, and is surely several times
the ordinary. One invoice or one long stop never makes one.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from analysis.stats._screening.places import discoveries
from analysis.stats._screening.rates import MONTH, beyond
from analysis.stats.lives import Flags, Floats
from analysis.studies.actions import _words as words
from analysis.studies.actions._action import ActionKind
from analysis.studies.actions._record import YEAR, Record
from analysis.studies.actions._searched import LEVEL, Searched
from analysis.studies.actions._stakes import Problem, usual_total

# Each is (days with a failure in a year, times the ordinary). Any one will do.
_FAULT, _MACHINE = [(52, 3), (12, 7)], [(100, 3), (12, 10)]
# The same, counting only the plant's worst quarter of failures, in hours or in money.
_HEAVY_FAULT, _HEAVY_MACHINE = [(20, 3), (10, 7)], [(52, 3), (12, 10)]
_HEAVY, _LEAST_TIMES, _SURELY = 0.75, 3, 0.05
_FEWEST_PERIODS, _STEADY, _SHORTEST = 6, 0.75, 84
_LEAST_SHARE, _TIMES_AN_EVEN_SHARE = 0.01, 10  # of the plant's failures, hours or money


def chronic_losses(searched: Searched) -> Iterator[Problem]:
    record, of_faults = searched.record, searched.of_faults
    everything = record.failures
    kept = _too_often(searched, everything, _FAULT if of_faults else _MACHINE)
    for amount in ("hours", "money"):
        if everything[amount].notna().any():
            least = everything[amount].quantile(_HEAVY)
            heavy = searched.among((searched.rows[amount] > least).to_numpy())
            bars = _HEAVY_FAULT if of_faults else _HEAVY_MACHINE
            kept |= _too_often(heavy, everything[everything[amount] > least], bars)

    totals = record.last_year[["hours", "money"]].sum()
    failures = record.last_year["stop"].nunique()
    even_share = 1 / max(record.last_year["machine"].nunique(), 1)
    watched = record.activity.days(searched.places.machine, record.end - YEAR, record.end)
    for place in np.flatnonzero(kept & searched.alive & _steady(searched)).tolist():
        rows = searched.rows_of(place)
        rows = rows[rows["day"] >= record.end - YEAR]
        shares = {"failures": rows["stop"].nunique() / failures}
        for amount, total in totals[totals > 0].items():
            shares[str(amount)] = (usual_total(rows, str(amount)) or 0) / total
        if max(shares.values()) >= min(_LEAST_SHARE, _TIMES_AN_EVEN_SHARE * even_share):
            evidence = words.chronic(searched.lately[place], int(watched[place]), shares)
            advice = words.remove_the_loss(of_faults)
            yield Problem(ActionKind.CHRONIC, rows, rows, evidence, advice, 1, of_faults)


def _too_often(searched: Searched, everything: pd.DataFrame, bars: list[tuple[int, int]]) -> Flags:
    """`everything` has the rows of that sort that already have an action, too."""
    places, record = searched.places, searched.record
    if searched.of_faults:
        ordinary = _ordinary_fault(searched)
    else:
        ordinary = _median_rate(record, everything) * places.exposure
    counts, ordinary = places.counts / searched.dispersion, ordinary / searched.dispersion
    kept = np.zeros(counts.size, dtype=bool)
    for yearly, times in bars:
        kept |= _as_often_as(searched, yearly) & (beyond(counts, ordinary, times) < _SURELY)
    return kept & discoveries(beyond(counts, ordinary, _LEAST_TIMES), searched.testable, LEVEL)


def _as_often_as(searched: Searched, yearly: int) -> Flags:
    end = searched.record.end
    watched = searched.record.activity.days(searched.places.machine, end - YEAR, end)
    return (watched >= _SHORTEST) & (searched.lately * YEAR >= yearly * watched)


def _ordinary_fault(faults: Searched) -> Floats:
    """The mean of the machine's other faults or of the plant's, whichever is more."""
    counts, machine = faults.places.counts, faults.places.machine
    others = np.bincount(machine)[machine] - 1
    beside = (np.bincount(machine, counts)[machine] - counts) / np.maximum(others, 1)
    return np.maximum(beside, faults.at_mean_rate)


def _median_rate(record: Record, rows: pd.DataFrame) -> float:
    machines = record.by_machine(rows)
    failing = machines.counts > 0
    if not failing.any():
        return 0.0
    return float(np.median(machines.counts[failing] / machines.exposure[failing]))


def _steady(searched: Searched) -> Flags:
    """Whether each place failed in most months of the last year, or sixths of a short record."""
    end = searched.record.end
    periods = int(np.clip(end // MONTH, _FEWEST_PERIODS, YEAR // MONTH))
    edges = np.linspace(max(end - YEAR, 0), end, periods + 1).astype(np.int64)
    seen, _activity, days = searched.places.by_block(edges)
    return (seen > 0).sum(axis=1) >= _STEADY * np.maximum((days > 0).sum(axis=1), _FEWEST_PERIODS)
