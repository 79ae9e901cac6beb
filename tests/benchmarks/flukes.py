"""How often a worsening is real, and what the plan makes of those that are not.

python -m tests.benchmarks.flukes
"""

import os

import django
import numpy as np
import pandas as pd

MACHINES, FAILURES, SPAN = 2500, 200, 3 * 8766
COSTS = {"corrective_cost": 1200.0, "preventive_cost": 300.0}


def simulated_rows(worsening):
    """Renewed machines with β from 0.8 to 3, but for the first: power laws with β from 1.3 to 3."""
    random, size = np.random.default_rng(1), (MACHINES, 1)
    mtbf = random.lognormal(7, 0.5, size)
    renewed = (mtbf * random.weibull(random.uniform(0.8, 3, size), (MACHINES, FAILURES))).cumsum(1)
    expected = random.exponential(size=(MACHINES, FAILURES)).cumsum(axis=1)
    repaired = SPAN * (expected * mtbf / SPAN) ** (1 / random.uniform(1.3, 3, size))
    hours = np.where(np.arange(MACHINES)[:, None] < worsening, repaired, renewed)
    hours = np.pad(hours, ((0, 0), (1, 0))).ravel()
    rows = {
        "equipment": np.repeat([f"{rank:04}" for rank in range(MACHINES)], FAILURES + 1),
        "start": pd.Timestamp("2020-01-01") + pd.to_timedelta(hours.clip(0, SPAN).round(), "h"),
        "start_timed": True,
    }
    return pd.DataFrame(rows)[hours < SPAN]


def main():
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmdsite.settings")
    django.setup()
    from analysis.studies.ledger import build_ledger
    from analysis.studies.plan import plan_of
    from analysis.studies.policy import Overrides, recommend_fleet
    from equipment.history import History

    for worsening in (0, MACHINES // 10):
        ledger = build_ledger(History.of_rows(simulated_rows(worsening)))
        lines = plan_of(ledger, recommend_fleet(ledger, Overrides("", COSTS))).lines
        flagged = pd.DataFrame(
            {
                "real": int(line.code) < worsening,
                "credence": line.case.process.credence,
                "advised": bool(line.period),
                "in_top_50": rank < 50,
                "saving": line.saving,
            }
            for rank, line in enumerate(lines)
            if line.case.process
        )
        print(f"\n{worsening} of {MACHINES} machines worsen; {len(flagged)} are flagged.")
        print(flagged.groupby("real")[["advised", "in_top_50", "saving"]].sum().round())
        bands = flagged.groupby(pd.cut(flagged["credence"], [0, 0.4, 0.7, 0.9, 1]))
        print(bands[["credence", "real"]].mean().round(2).assign(machines=bands.size()))


if __name__ == "__main__":
    main()
