"""Chronic losses. To head a Pareto is no evidence, since something must.

A chronic loss is there month after month, is frequent by any standard, and is surely several times
the ordinary. A rarer fault is one if it stands further out, year after year, or loses far more.
One invoice or one long stop never makes one.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from analysis.stats._screening.places import discoveries
from analysis.stats._screening.rates import MONTH, beyond
from analysis.stats.lives import Flags, Floats, Ints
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
# A lasting fault: years watched, days in the last one, and times the ordinary, as seen and surely.
_LASTING_YEARS, _LASTING_DAYS, _LASTING_TIMES, _LASTING_SURELY = 2, 4, 8, 4
# A costly fault: days in a year, times the ordinary loss in all and in a day, share of the plant's.
_COSTLY_DAYS, _COSTLY_TIMES, _COSTLY_TIMES_A_DAY, _COSTLY_SHARE = 18, 4, 2, 0.05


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

    monthly = _steady(searched)
    kept &= monthly
    if of_faults:
        kept |= _lasting(searched) | (monthly & _costly(searched))

    totals = record.last_year[["hours", "money"]].sum()
    failures = record.last_year["stop"].nunique()
    even_share = 1 / max(record.last_year["machine"].nunique(), 1)
    watched = record.activity.days(searched.places.machine, record.end - YEAR, record.end)
    in_all = record.activity.days(searched.places.machine, 0, record.end)
    for place in np.flatnonzero(kept & searched.alive).tolist():
        rows = searched.rows_of(place)
        rows = rows[rows["day"] >= record.end - YEAR]
        shares = {"failures": rows["stop"].nunique() / failures}
        for amount, total in totals[totals > 0].items():
            shares[str(amount)] = (usual_total(rows, str(amount)) or 0) / total
        if max(shares.values()) >= min(_LEAST_SHARE, _TIMES_AN_EVEN_SHARE * even_share):
            evidence = words.chronic(searched.lately[place], int(watched[place]), shares)
            if not monthly[place]:
                evidence = words.lasting(
                    searched.places.counts[place],
                    int(in_all[place]),
                    searched.lately[place],
                    shares,
                )
            advice = words.remove_the_loss(of_faults and bool(rows["component"].any()))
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


def _lasting(faults: Searched) -> Flags:
    """Surely several times the ordinary, with failures in each year that was watched."""
    end = faults.record.end
    seen, _activity, days = faults.places.by_block(np.maximum(end - YEAR * np.arange(3, -1, -1), 0))
    watched = days >= YEAR / 2
    each_year = (watched.sum(axis=1) >= _LASTING_YEARS) & ((seen >= 2) | ~watched).all(axis=1)
    counts, ordinary = faults.places.counts, _ordinary_fault(faults)
    p_value = beyond(counts / faults.dispersion, ordinary / faults.dispersion, _LASTING_SURELY)
    stands_out = discoveries(p_value, faults.testable, LEVEL) & (
        counts >= _LASTING_TIMES * ordinary
    )
    return stands_out & each_year & (faults.lately >= _LASTING_DAYS)


def _costly(faults: Searched) -> Flags:
    """Frequent, and several times the ordinary loss even without its worst day."""
    rows = faults.rows.assign(place=faults.place)
    rows = rows[rows["day"] >= faults.record.end - YEAR]
    machine, kept = faults.places.machine, np.zeros(faults.places.machine.size, dtype=bool)
    if rows.empty:
        return kept
    for amount in ("hours", "money"):
        by_day = rows.groupby(["place", "day"])[amount].sum().groupby("place")
        loss = (by_day.sum() - by_day.max()).reindex(range(machine.size), fill_value=0).to_numpy()
        ordinary = np.maximum(_mean_of_the_others(loss, machine), loss.mean())
        least = _COSTLY_SHARE * faults.record.last_year[amount].sum()
        a_day = rows[amount].sum() / faults.lately.sum()
        heavy = loss > _COSTLY_TIMES_A_DAY * a_day * faults.lately
        kept |= heavy & (loss > np.maximum(_COSTLY_TIMES * ordinary, least))
    return kept & faults.testable & _as_often_as(faults, _COSTLY_DAYS)


def _as_often_as(searched: Searched, yearly: int) -> Flags:
    end = searched.record.end
    watched = searched.record.activity.days(searched.places.machine, end - YEAR, end)
    return (watched >= _SHORTEST) & (searched.lately * YEAR >= yearly * watched)


def _ordinary_fault(faults: Searched) -> Floats:
    """The mean of the machine's other faults or of the plant's, whichever is more."""
    beside = _mean_of_the_others(faults.places.counts, faults.places.machine)
    return np.maximum(beside, faults.at_mean_rate)


def _mean_of_the_others(values: Floats, machine: Ints) -> Floats:
    """For each fault, over the other faults of its machine."""
    others = np.bincount(machine)[machine] - 1
    return (np.bincount(machine, values)[machine] - values) / np.maximum(others, 1)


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
