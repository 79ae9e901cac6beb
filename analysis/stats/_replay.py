"""A back-test of age replacement on lives that were really observed. No law is fitted."""

from dataclasses import dataclass

import numpy as np

from analysis.stats.laws import quiet
from analysis.stats.lives import Floats, Lives

# If planned jobs ended more of the lives than this, running to failure was not observed.
MOST_RENEWED = 1 / 3


@dataclass(frozen=True)
class Replayed:
    """Counts over the running time of the lives. One entry a machine."""

    running: Floats
    failures: Floats  # as they happened
    failures_left: Floats  # with the planned job
    jobs: Floats
    early: Floats  # the lives that failed before the job, on which `failures_left` rests

    def cost(self, corrective: Floats, preventive: Floats) -> Floats:
        return corrective * self.failures_left + preventive * self.jobs


@quiet()
def replay_by_age(lives: Lives, period: Floats, since: Floats | float = 0.0) -> Replayed:
    """Each life is cut short at its machine's `period`, and counts from the age `since`.

    The cut lives give the failures and the jobs in a running hour. A life that
    is joined on its way bears its share of one job.
    """
    limit = period[lives.group]
    young = np.maximum(np.minimum(lives.time, limit) - since, 0)
    reached = lives.time > limit
    running, exposure = lives.sum(lives.time - since), lives.sum(young)
    early, jobs = lives.sum(lives.failed & ~reached), lives.sum(reached * young / limit)
    # With no young age on record, the jobs alone are sure.
    return Replayed(
        running=running,
        failures=lives.failures,
        failures_left=np.where(exposure > 0, early * running / exposure, 0),
        jobs=np.where(exposure > 0, jobs * running / exposure, running / period),
        early=early,
    )
