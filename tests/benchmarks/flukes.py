"""How often a flagged worsening is real, and what the plan and Risk now make of it.

python -m tests.benchmarks.flukes [NUMBERS OF THE CASES TO RUN]
"""

import os
import sys

import django
import numpy as np
import pandas as pd
from scipy import special

SPAN, MOST_FAILURES, DAYS = 3 * 8766, 200, 14
COSTS = {"corrective_cost": 1200.0, "preventive_cost": 300.0, "overhaul_cost": 300.0}
# The β of the sound machines' lives, and that of the others' power laws.
USUAL, BURSTY, MILD = ((0.8, 3), (1.3, 3)), ((0.5, 1), (1.3, 3)), ((0.8, 3), (1.2, 1.6))
# Plants, machines in each, the share that worsens, and the βs.
CASES = [
    *((2, 2500, share, USUAL) for share in (0, 0.02, 0.1)),
    *((40, 25, share, USUAL) for share in (0, 0.02, 0.1)),
    (1, 2500, 0, BURSTY),
    (1, 2500, 0.1, MILD),
]


def simulated_plant(random, machines, share, betas):
    """Its rows; which machines worsen; and each one's true chance of failing within DAYS."""
    size, worsens = (machines, 1), random.random((machines, 1)) < share
    mtbf = random.lognormal(7, 0.5, size)
    beta = np.where(worsens, random.uniform(*betas[1], size), random.uniform(*betas[0], size))
    eta = np.where(worsens, SPAN * (mtbf / SPAN) ** (1 / beta), mtbf / special.gamma(1 + 1 / beta))
    draws = random.exponential(size=(machines, MOST_FAILURES))
    hours = eta * np.where(worsens, draws.cumsum(1) ** (1 / beta), (draws ** (1 / beta)).cumsum(1))
    hours = np.pad(hours, ((0, 0), (1, 0)))
    seen = hours < SPAN
    age = hours[seen].max() - np.where(worsens, 0, (hours * seen).max(axis=1, keepdims=True))
    risk = -np.expm1((age / eta) ** beta - ((age + 24 * DAYS) / eta) ** beta)
    rows = {
        "equipment": np.nonzero(seen)[0].astype(str),
        "start": pd.Timestamp("2020-01-01") + pd.to_timedelta(hours[seen].round(), "h"),
        "start_timed": True,
    }
    return pd.DataFrame(rows), worsens.ravel(), risk.ravel()


def flagged_machines(rows, worsens, risk):
    """A line for each machine that the test flags as getting worse."""
    from analysis.studies.ledger import build_ledger
    from analysis.studies.plan import plan_of
    from analysis.studies.policy import Overrides, recommend_fleet
    from analysis.studies.risk import fleet_outlooks
    from equipment.history import History

    ledger = build_ledger(History.of_rows(rows))
    lines = plan_of(ledger, recommend_fleet(ledger, Overrides("", COSTS))).lines
    chances = {one.machine.code: one.chance for one in fleet_outlooks(ledger, DAYS)}
    leading = 20 if worsens.size > 100 else 3
    for rank, line in enumerate(lines):
        if line.case.process:
            overhauled = bool(line.period) and line.case.policy == "minimal"
            yield {
                "real": worsens[int(line.code)],
                "credence": line.case.process.credence,
                "flagged": 1,
                "overhauled": overhauled,
                "leading": overhauled and rank < leading,
                "saving": line.saving * overhauled,
                "risk": chances[line.code],
                "true risk": risk[int(line.code)],
            }


def report(flagged):
    by_truth = flagged.groupby("real")
    sums = by_truth[["flagged", "overhauled", "leading", "saving"]].sum().round()
    print(sums.join(by_truth[["risk", "true risk"]].mean().round(2)))
    print("All flagged:", flagged[["risk", "true risk"]].mean().round(2).to_dict())
    bands = flagged.groupby(pd.cut(flagged["credence"], [0, 0.2, 0.5, 0.9, 1]))
    print(bands[["credence", "real"]].mean().round(2).assign(machines=bands.size()), flush=True)


def main():
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmdsite.settings")
    django.setup()
    print("Leading: an overhaul among a plant's 20 largest savings, or 3 in a small plant.")
    for case in map(int, sys.argv[1:] or range(len(CASES))):
        (plants, machines, share, betas), random = CASES[case], np.random.default_rng(case)
        simulated = (simulated_plant(random, machines, share, betas) for _ in range(plants))
        print(f"\n{case}: {plants} × {machines} machines, of which {share:.0%} worsen; β {betas}")
        report(pd.DataFrame(line for plant in simulated for line in flagged_machines(*plant)))


if __name__ == "__main__":
    main()
