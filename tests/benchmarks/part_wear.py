"""How often a part's wear is found where it is and where it is not, and what its advice earns.

python -m tests.benchmarks.part_wear [simulated] [replayed] [speed]
"""

import os
import sys
import time

import django
import numpy as np
import pandas as pd

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmdsite.settings")
django.setup()

from analysis.stats._replay import replay_by_age  # noqa: E402
from analysis.stats.lives import Lives  # noqa: E402
from analysis.studies.ledger import build_ledger  # noqa: E402
from analysis.studies.ledger.groups import take  # noqa: E402
from analysis.studies.parts import worn_parts  # noqa: E402
from analysis.studies.parts._search import search  # noqa: E402
from equipment.columns import label_key  # noqa: E402
from equipment.history import History  # noqa: E402
from tests.advising import TEN_TO_ONE, cut_ledgers  # noqa: E402
from tests.real import real_history  # noqa: E402
from tests.worn_plants import as_written, history_with_work, plant_rows  # noqa: E402

SEEDS = int(os.environ.get("SEEDS", "30"))
PLANTS = {
    "pure chance": {"worn": 0, "elsewhere": (2, 14)},
    "pure chance, dated by day": {"worn": 0, "elsewhere": (20, 60), "timed": False},
    "bursts": {"worn": 0, "elsewhere": (2, 14), "random_beta": 0.7},
    "five belts": {},
    "five belts, dated by day": {"timed": False},
    "five belts, 6 lives": {"lives": (6, 6)},
    "five belts, β = 2": {"beta": 2.0},
    "five among 35 that seldom fail": {"elsewhere": (0.5, 4)},
    "five among 35 that fail as often": {"elsewhere": (6, 20)},
    "the same, 6 lives": {"lives": (6, 6), "elsewhere": (4, 10)},
    "one belt, 20 lives": {"worn": 1, "lives": (20, 20)},
    "a family of 40, 2 lives each": {"worn": 40, "lives": (2, 2), "family": "Fans"},
    "text: pure chance": {"worn": 0, "elsewhere": (2, 14)},
    "text: five belts": {},
    "text: five among 35 that seldom fail": {"elsewhere": (0.5, 4)},
}


def simulated():
    print(f"{'plant':38}{'found':>8}{'false a plant':>15}")
    for name, options in PLANTS.items():
        wearing = {f"M-{machine:02}" for machine in range(options.get("worn", 5))}
        right, wrong = np.zeros((2, SEEDS))
        for seed in range(SEEDS):
            rows = plant_rows(1000 + seed, **options)
            history = history_with_work(rows)
            if name.startswith("text"):
                history = History.of_rows(as_written(rows, seed)).with_proposals()
            for part in worn_parts(build_ledger(history)):
                code = history.machines["code"][part.machine]
                (right if part.component == "belt" and code in wearing else wrong)[seed] += 1
        found = f"{right.mean() / len(wearing):.0%}" if wearing else ""
        print(f"{name:38}{found:>8}{wrong.mean():15.2f}", flush=True)


def replay(history):
    """For each advice given at a cut: the share promised, then the later cost with and without."""
    whole = build_ledger(history)
    parts, costs = search(whole).parts, TEN_TO_ONE.values
    machines = whole.machines.index[parts.pairs["machine"]]
    for past in cut_ledgers(history):
        for part in worn_parts(past, TEN_TO_ONE):
            if not part.interval:
                continue
            same = (machines == part.machine) & (parts.pairs["key"] == label_key(part.component))
            table = take(parts.table, parts.table["group"] == same.argmax())
            later = take(table, table["known"] & (table["start"] > past.end.to_datetime64()))
            lives = Lives.of(later["time"], later["failed"], groups=1)
            counts = replay_by_age(lives, np.array([part.found.planned_period]))
            cost = counts.cost(costs["corrective_cost"], costs["preventive_cost"])[0]
            yield part.found.advice.gain, cost, counts.failures[0] * costs["corrective_cost"]


def report(name, replays):
    if not replays:
        print(f"{name}: no advice at any cut")
        return
    promised, cost, before = np.array(replays).T
    gain = 1 - cost.sum() / before.sum()
    print(f"{name}: {len(replays)} advised, {promised.mean():.0%} promised, {gain:.0%} earned")


def replayed():
    plants = (history_with_work(plant_rows(seed, elsewhere=(2, 14))) for seed in range(40))
    report("simulated", [one for history in plants for one in replay(history)])
    for name in ("excavators.csv", "machine-shop-parts.csv", "food-group.csv"):
        history = real_history(name).with_proposals()
        found = search(build_ledger(history))
        tried = np.sum(found.parts.lives.failures >= 3)
        best = np.nanmax(found.chance)
        name = f"{name}, {tried} with 3 lives, {len(found.worn)} wear (best chance {best:.0%})"
        report(name, list(replay(history)))


def speed():
    one = plant_rows(0, 20, 2, elsewhere=(50, 60))
    for copies in (50, 500):
        rows = pd.concat(one.assign(equipment=one["equipment"] + f"-{n}") for n in range(copies))
        history, started = history_with_work(rows), time.perf_counter()
        ledger, built = build_ledger(history), time.perf_counter()
        found = len(worn_parts(ledger, TEN_TO_ONE))
        ratio = (time.perf_counter() - built) / (built - started)
        print(
            f"{len(rows)} rows, {found} worn: {ratio:.1f} times the {built - started:.1f} s ledger"
        )


if __name__ == "__main__":
    for asked in sys.argv[1:] or ["simulated", "replayed", "speed"]:
        {"simulated": simulated, "replayed": replayed, "speed": speed}[asked]()
