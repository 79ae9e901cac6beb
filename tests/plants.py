"""Simulated plants dated by day, from the days on which each machine fails."""

import numpy as np
import pandas as pd

from equipment.history import History

FIRST_DAY = pd.Timestamp("2020-01-01")


def plant_of(days, **columns):
    """Machine i is "M-i", on line i. Each has an inspection on the first day, so all are listed."""
    machine = np.repeat(np.arange(len(days)), [len(own) for own in days])
    failures = pd.DataFrame({"machine": machine, "day": np.floor(np.concatenate(days)), **columns})
    visits = pd.DataFrame({"machine": np.arange(len(days)), "day": 0, "kind": "inspection"})
    rows = pd.concat([visits, failures.assign(kind="corrective")], ignore_index=True)
    start = FIRST_DAY + pd.to_timedelta(rows.pop("day").astype(int), "D")
    return History.of_rows(
        rows.assign(start=start, equipment="M-" + rows.pop("machine").astype(str))
    )


def random_failures(rng, rates, days):
    return [np.sort(rng.uniform(0, days, rng.poisson(rate * days))) for rate in rates]


def wearing_failures(rng, etas, beta, days):
    """Each failure renews its machine, which was already running when the history began."""
    failures = []
    for eta in etas:
        moments = np.cumsum(eta * rng.weibull(beta, int(3 * days / eta) + 30)) - 5 * eta
        failures.append(moments[(moments > 0) & (moments < days)])
    return failures
