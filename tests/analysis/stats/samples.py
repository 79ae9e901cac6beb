"""Published and simulated lives for the tests of fits."""

import numpy as np
import pandas as pd

from analysis.stats.lives import Lives
from tests.reference import reference_file


def published(file, equipment=None):
    rows = pd.read_csv(reference_file(file), sep=";" if "gas-turbine" in file else ",")
    if "upper" in rows:
        failed = np.isfinite(rows["upper"])
        time = rows["upper"].where(failed, rows["lower"])
        return Lives.of(time, failed, count=rows["count"], lower=rows["lower"].where(failed))
    if "failed" in rows:
        return Lives.of(rows["time"], rows["failed"], count=rows["count"])
    if equipment:
        rows = rows[rows["Equipment"] == equipment]
    return Lives.of(rows.filter(like="TBF").iloc[:, 0])


def simulated(law, size, machines=1, *, suspended=False, seed=1):
    """With `suspended`, about a third of the lives are cut short at random."""
    rng = np.random.default_rng(seed)
    life = law.sample(rng, size * machines)
    limit = rng.uniform(0, 3 * law.mean, life.size) if suspended else np.inf
    group = np.repeat(np.arange(machines), size)
    return Lives.of(np.minimum(life, limit), life <= limit, group=group)


def inspected(lives, step):
    """The same lives, with failures found only by inspections `step` apart."""
    found = np.ceil(lives.time / step) * step
    time, lower = np.where(lives.failed, [found, found - step], [lives.time, lives.lower])
    return Lives.of(time, lives.failed, lower=lower, group=lives.group)


def dated_by_day(rng, law, machines, days, stop=0.0):
    """Simulated machines, renewed at each failure, whose log holds dates only. Times are in days.

    Each failure stops the machine for `stop` days. The life before the first failure is left out.
    """
    each = int(3 * days / law.mean) + 30
    moments = np.cumsum(law.sample(rng, (machines, each)) + stop, axis=1) + rng.random(
        (machines, 1)
    )
    machine, rank = np.nonzero(moments < days)
    day = np.floor(moments[machine, rank])
    last = np.diff(machine, append=-1) != 0
    centre = np.where(last, days - 0.5, np.roll(day, -1)) - day - stop
    nominal = np.maximum(centre, (centre + 1) / 3).clip(min=1e-3)
    return Lives.of(nominal, ~last, group=machine, groups=machines, centre=centre, slack=1)


def entered_late(rng, law, machines, each):
    """Simulated units, first seen at any age up to the median, then watched for as long."""
    entry = law.quantile(0.5) * rng.random((machines, each))
    life = law.quantile(rng.uniform(law.failure_probability(entry), 1))
    end, group = entry + law.quantile(0.5), np.repeat(np.arange(machines), each)
    time, failed = np.minimum(life, end).ravel(), (life <= end).ravel()
    return Lives.of(time, failed, entry=entry.ravel(), group=group)
