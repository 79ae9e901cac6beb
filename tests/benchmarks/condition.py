"""How often the bounds of a limit's date hold the truth, and how often a steady point is dated."""

import sys
from dataclasses import replace

import numpy as np

from tests.degradation import CURVES, any_wearing, coverage, steady


def main(runs: int) -> None:
    random = np.random.default_rng(2024)

    def count():
        return int(random.integers(6, 41))

    def mixed(**fixed):
        return any_wearing(random, random.choice(CURVES), **fixed)

    def shifted(point, start, end=None):
        """By 6 to 15 times its scatter."""
        values = point.values.copy()
        values[start:end] += random.uniform(6, 15) * values.std()
        return replace(point, values=values)

    cases = {curve: lambda curve=curve: any_wearing(random, curve) for curve in CURVES} | {
        "rising": lambda: mixed(sign=1),
        "falling": lambda: mixed(sign=-1),
        "additive noise": lambda: mixed(proportional=False),
        "proportional noise": lambda: mixed(proportional=True),
        "6 readings": lambda: mixed(count=6),
        "40 readings": lambda: mixed(count=40),
        "near limit": lambda: mixed(ahead=1.2),
        "far limit": lambda: mixed(ahead=4),
        "flat, then rising": lambda: any_wearing(random, "flat, then rising"),
        "correlated noise": lambda: mixed(correlation=0.7),
        "steady": lambda: steady(random, count()),
        "steady, correlated noise": lambda: steady(random, count(), 0.7),
        "steady, last reading wild": lambda: shifted(steady(random, count()), -1),
        "steady, with a step": lambda: shifted(steady(random, size := count()), size * 2 // 3),
    }
    print(f"{'':30}{'dated':>8}{'covered':>9}")
    for name, draw in cases.items():
        dated, covered = coverage([draw() for _run in range(runs)])
        print(
            f"{name:30}{dated:8.1%}" + ("" if "steady" in name else f"{covered:9.1%}"), flush=True
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 400)
