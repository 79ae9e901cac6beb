"""How often wear is found where it is, and where it is not, in simulated and real plants.

Run with `python -m tests.benchmarks.part_wear [SEEDS]`.
"""

import os
import sys

import django
import numpy as np

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tests.settings")
django.setup()

from analysis.studies.ledger import build_ledger  # noqa: E402
from analysis.studies.parts import worn_parts  # noqa: E402
from tests.worn_plants import history_with_work, plant_rows  # noqa: E402

PLANTS = {
    "pure chance": {"worn": 0, "elsewhere": (2, 14)},
    "pure chance, dated by day": {"worn": 0, "elsewhere": (20, 60), "timed": False},
    "bursts": {"worn": 0, "elsewhere": (2, 14), "random_beta": 0.7},
    "five belts, 6 to 20 lives": {},
    "the same, dated by day": {"timed": False},
    "five belts, 6 lives": {"lives": (6, 6)},
    "five among 35 that seldom fail": {"elsewhere": (0.5, 4)},
    "five among 35 that fail as often": {"elsewhere": (6, 20)},
    "the same, 12 lives": {"lives": (12, 12), "elsewhere": (2, 14)},
    "the same, 8 lives": {"lives": (8, 8), "elsewhere": (1, 6)},
    "five among 35 that failed once or so": {"elsewhere": (0.2, 1)},
    "one belt, 20 lives": {"worn": 1, "lives": (20, 20)},
    "five belts, β = 2": {"beta": 2.0},
    "a family of 40, 2 lives each": {"worn": 40, "lives": (2, 2), "family": "Fans"},
}


def simulated(seeds):
    print(f"{'plant':36}{'found':>8}{'false a plant':>15}")
    for name, options in PLANTS.items():
        wearing = {f"M-{machine:02}" for machine in range(options.get("worn", 5))}
        right, wrong = np.zeros((2, seeds))
        for seed in range(seeds):
            ledger = build_ledger(history_with_work(plant_rows(seed, **options)))
            for part in worn_parts(ledger):
                true = part.component == "belt" and ledger.machines["code"][part.machine] in wearing
                (right if true else wrong)[seed] += 1
        found = f"{right.mean() / len(wearing):.0%}" if wearing else ""
        print(f"{name:36}{found:>8}{wrong.mean():15.2f}")


if __name__ == "__main__":
    simulated(int(sys.argv[1]) if len(sys.argv) > 1 else 100)
