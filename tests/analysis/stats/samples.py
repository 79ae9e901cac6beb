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
