"""Simulated plants whose machines have parts that fail at random, and a belt that may wear."""

import math

import numpy as np
import pandas as pd

from equipment.history import History
from equipment.models import Intervention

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


def as_written(rows, seed=0):
    """With the parts in the text alone, a second visit after one failure in eight, and belts
    that are tightened now and then.
    """
    rng = np.random.default_rng(seed)
    again = rows[rng.random(len(rows)) < 1 / 8]
    again = again.assign(start=again["start"] + pd.Timedelta(days=1))
    belts = rows[rows["component"] == "belt"]
    tightened = belts.sample(frac=0.3, random_state=rng)
    tightened["start"] = rng.choice(rows["start"], len(tightened))
    rows = pd.concat([rows, again], ignore_index=True)
    texts = rng.choice(["replace {}", "{} broken", "changed the {}, worn", "{} failed"], len(rows))
    rows["description"] = list(map(str.format, texts, rows["component"]))
    rows = pd.concat([rows, tightened.assign(description="adjust belt")], ignore_index=True)
    return rows.assign(component="")


def store_fans(plant):
    """Three fans whose belts last 100 days with β = 3, and whose sensors fail at random."""
    rng, fans = np.random.default_rng(7), []
    for number in (1, 2, 3):
        fan = plant.equipment.create(code=f"F-{number}", name=f"Fan {number}", family="Fans")
        Intervention.objects.bulk_create(
            Intervention(
                plant=plant,
                equipment=fan,
                component=part,
                start=(START + pd.Timedelta(days=round(day, 2))).round("min"),
                start_timed=True,
                downtime=downtime,
            )
            for part, beta, mean, downtime in (("Drive belt", 3, 100, 6), ("Sensor", 0.8, 50, 1))
            for day in failure_days(rng, beta, mean, 1800)
        )
        fans.append(fan)
    return fans
