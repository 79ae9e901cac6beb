"""Simulated plants for the review, as the rows of a file."""

import numpy as np
import pandas as pd

from analysis.studies.ledger import build_ledger
from equipment.history import History

FIRST_DAY = pd.Timestamp("2022-01-01")


def bursty_rows(rng, machines=30, days=730, monthly=60, burst=2.0, swing=0.0):
    """A steady plant, dated by day. A fault comes back within days, `burst` failures in all on
    average, and costs are so skewed that one can be most of a month. With a `swing`, each month
    is busier or calmer as a whole, by that standard deviation of the logarithm."""
    faults = rng.poisson(3 * monthly / burst * days / 30.4)
    day = rng.uniform(0, days, faults)
    level = np.exp(swing * rng.standard_normal(days // 30 + 2))
    day = day[rng.uniform(0, 3, faults) < level[(day / 30.44).astype(int)]]
    weights = rng.lognormal(0, 1, machines)
    machine = rng.choice(machines, day.size, p=weights / weights.sum())
    size = rng.geometric(1 / burst, day.size)
    later = np.concatenate([np.cumsum([0, *rng.exponential(2, n - 1)]) for n in size])
    failures = _rows(rng, np.repeat(machine, size), np.repeat(day, size) + later, "corrective")
    visits = days * monthly // 60
    planned = _rows(
        rng, rng.integers(machines, size=visits), rng.uniform(0, days, visits), "preventive"
    )
    ends = _rows(rng, np.zeros(2, int), np.array([0, days - 1]), "inspection")
    rows = pd.concat([failures, planned, ends], ignore_index=True)
    return rows[rows["start"] < FIRST_DAY + pd.Timedelta(days=days)]


def _rows(rng, machine, day, kind):
    return pd.DataFrame(
        {
            "equipment": [f"M-{one}" for one in machine],
            "start": FIRST_DAY + pd.to_timedelta(day.astype(int), "D"),
            "kind": kind,
            "downtime": rng.lognormal(0, 1, day.size).round(2),
            "labour_hours": rng.lognormal(0.5, 0.8, day.size).round(2),
            "total_cost": rng.lognormal(5, 1.8, day.size).round(2),
        }
    )


def with_more(rng, rows, month, count, machines):
    """`rows` and so many more failures in that month, on these machines."""
    start = pd.Timestamp(month)
    day = (start - FIRST_DAY).days + rng.uniform(0, start.days_in_month, count)
    return pd.concat([rows, _rows(rng, rng.choice(machines, count), day, "corrective")])


def ledger_of(rows):
    return build_ledger(History.of_rows(pd.DataFrame(rows)))
