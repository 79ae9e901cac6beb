"""How many machines get an interval at costs of 10 to 1, in simulated plants and in real ones.

python -m tests.benchmarks.earned_advice [simulated] [real]
"""

import os
import sys

import django
import numpy as np
import pandas as pd

MACHINES = 400  # in all the plants of one line
SIZES = (1, 5, 10, 100)
# β, the mean life and the length of the record, in days.
LAWS = [(1, 3, 365), (1, 20, 730), (1, 130, 730), (2.5, 30, 365), (1.7, 130, 730), (1.3, 30, 730)]


def simulated():
    from tests.advising import advised, failures_by_day

    random = np.random.default_rng(1)
    print("β, mean life, days; then the share advised in plants of", SIZES, "machines")
    for law in LAWS:
        shares = []
        for size in SIZES:
            plants = range(min(MACHINES // size, 100))
            each = [advised(failures_by_day(random, size, *law)) for _ in plants]
            shares.append(f"{pd.concat(each).mean():6.1%}")
        print(f"{law!s:18}", *shares, flush=True)
    plants = (
        (failures_by_day(random, 200, 1, 30, 730), failures_by_day(random, 4, 2.5, 30, 730, "W"))
        for _ in range(10)
    )
    found = pd.concat(advised(*plant) for plant in plants)
    wears = found.index.str.startswith("W")
    print(f"4 wearing among 200 random: {found[wears].mean():.1%}, {found[~wears].mean():.1%}")


def real():
    from analysis.studies.ledger import build_ledger
    from analysis.studies.policy import recommend_fleet
    from analysis.studies.policy.replay import replay_advice
    from tests.advising import TEN_TO_ONE, cut_ledgers
    from tests.real import HISTORIES, real_history

    print("Advised / fitted, at each cut and whole; then the replayed cost / running to failure")
    for name in HISTORIES:
        whole, counts, replays = build_ledger(real_history(name)), [], []
        for ledger in cut_ledgers(real_history(name)):
            found = recommend_fleet(ledger, TEN_TO_ONE).values()
            fitted = sum(bool(one.case.lives and one.case.lives.fitted) for one in found)
            counts.append(f"{sum(bool(one.period) for one in found)}/{fitted}")
            replays += [one for one in replay_advice(ledger, whole, TEN_TO_ONE) if not one.invalid]
        cost, before = sum(one.cost for one in replays), sum(one.run_to_failure for one in replays)
        print(f"{name:26}", *counts, f"  {len(replays)} replayed: {cost:.0f} / {before:.0f}")


def main():
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmdsite.settings")
    django.setup()
    for part in sys.argv[1:] or ["simulated", "real"]:
        {"simulated": simulated, "real": real}[part]()


if __name__ == "__main__":
    main()
