"""Binomial tests of failures that come soon after the one before, or after a routine job."""

from dataclasses import dataclass

import numpy as np

from analysis.stats._screening.places import NEVER, Places
from analysis.stats._tails import binomial_tail
from analysis.stats.lives import Floats, Ints

RETURN_DAYS, AFTER_JOB_DAYS = (3, 7, 14, 30), (2, 7)
# Rates drift with seasons and loads, which brings failures closer by itself.
_DRIFT_FOR_RETURNS, _DRIFT_FOR_JOBS = 1.4, 1.2


@dataclass(frozen=True)
class Followed:
    """Of `triggers`, those `seen` to be followed by a failure `within` the most telling span.

    The p-value allows for the spans that were tried.
    """

    triggers: Floats
    within: Ints
    seen: Floats
    expected: Floats
    p_value: Floats


def returns(places: Places) -> Followed:
    """For each place, the failures that were followed by another."""
    return _followed(
        places, places, np.arange(places.machine.size), RETURN_DAYS, _DRIFT_FOR_RETURNS
    )


def after_jobs(machines: Places, jobs: Places) -> Followed:
    """For each routine of `jobs`. A failure on the job's own day may have come first."""
    return _followed(machines, jobs, jobs.machine, AFTER_JOB_DAYS, _DRIFT_FOR_JOBS)


def days_since(triggers: Ints, days: Ints) -> Ints:
    """To each day from the latest of the sorted `triggers` before it; NEVER or more if none."""
    triggers = np.append(-NEVER, triggers)
    return days - triggers[np.searchsorted(triggers, days) - 1]


def _followed(
    failures: Places, triggers: Places, watched: Ints, spans: tuple[int, ...], drift: float
) -> Followed:
    """The triggers of place i are followed by the failures of place `watched[i]`.

    Unequal chances vary less than a binomial with their mean (Hoeffding), so the test is safe.
    """
    place, machine = watched[triggers.place], triggers.machine[triggers.place]
    moments = np.append(failures.place * 2 * NEVER + failures.day, np.iinfo(np.int64).max)
    asked = place * 2 * NEVER + triggers.day
    wait = moments[np.searchsorted(moments, asked, side="right")] - asked
    hazard = failures.hazard(place, triggers.day)
    trials, tried = triggers.counts, []
    for span in spans:
        activity = failures.activity.between(machine, triggers.day + 1, triggers.day + 1 + span)
        load = hazard * activity
        seen = triggers.count(wait <= span)
        chance = triggers.count(-np.expm1(-drift * load)) / np.maximum(trials, 1)
        p_value = binomial_tail(seen, trials, chance.clip(1e-9, 1))
        tried.append((seen, triggers.count(-np.expm1(-load)), p_value))
    seen, expected, p_value = np.array(tried).transpose(1, 0, 2)
    best = p_value.argmin(axis=0), np.arange(trials.size)
    # The spans overlap, so that they are far from being as many separate tries.
    tries = (len(spans) + 1) / 2
    within = np.array(spans)[best[0]]
    return Followed(
        trials, within, seen[best], expected[best], np.minimum(tries * p_value[best], 1)
    )
