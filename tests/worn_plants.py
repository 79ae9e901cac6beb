"""Simulated plants whose machines have parts that fail at random, and a belt that may wear."""

import math

import numpy as np
import pandas as pd

from equipment.history import History

START = pd.Timestamp("2021-01-01")
RANDOM_PARTS = ("sensor", "motor", "valve", "bearing", "pump", "fuse")


def failure_days(rng, beta, mean, days):
    """Of a part that is renewed at each failure, and was already running on day 0."""
    lives = mean / math.gamma(1 + 1 / beta) * rng.weibull(beta, int(3 * days / mean) + 60)
    moments = lives.cumsum() - rng.uniform(3, 6) * mean
    return moments[(moments > 0) & (moments < days)]


def plant_rows(
    seed,
    machines=40,
    worn=5,
    lives=(6, 20),
    *,
    beta=3.0,
    elsewhere=None,
    random_beta=1.0,
    days=1280,
    timed=True,
    family="",
):
    """The belt wears on the first `worn` machines, each of which gets through `lives` of them.

    On the others it fails at random, from `elsewhere[0]` to `elsewhere[1]` times, or never.
    """
    rng, tables = np.random.default_rng(seed), []
    for machine in range(machines):
        laws = {part: (random_beta, rng.uniform(2, 14)) for part in RANDOM_PARTS}
        if machine < worn:
            laws["belt"] = beta, rng.uniform(*lives) + 1
        elif elsewhere:
            laws["belt"] = random_beta, rng.uniform(*elsewhere)
        for part, (shape, count) in laws.items():
            moments = failure_days(rng, shape, days / count, days)
            tables += [(f"M-{machine:02}", part, moment) for moment in moments]
    rows = pd.DataFrame(tables, columns=["equipment", "component", "start"])
    start = (START + pd.to_timedelta(rows["start"], "D")).dt.floor("min" if timed else "D")
    return rows.assign(start=start, start_timed=timed, family=family, downtime=2.0)


def history_with_work(rows, work="replaced"):
    """As if the text of each row told what was done. A `work_done` column of `rows` wins."""
    history = History.of_rows(rows)
    history.rows["work_done"] = rows["work_done"].to_numpy() if "work_done" in rows else work
    return history
