"""How well the list of actions finds what is there, and only that, on simulated plants.

python -m tests.benchmarks.actions [text] [chance] [follow_up] [speed]
"""

import itertools
import os
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import django
import numpy as np

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmdsite.settings")
django.setup()

from analysis.studies.actions import actions_of  # noqa: E402
from analysis.studies.actions._search import search  # noqa: E402
from tests import action_plants as plants  # noqa: E402

SEEDS, CHANCE_PLANTS, FOLLOWED_PLANTS = 2, 10, 50
CHANCE = {
    "40 machines, 3 years": {},
    "logging triples": {"jump": True},
    "one year": {"days": 364},
    "5 busy machines": {"machines": 5, "yearly": 60, "spread": 0.3},
    "very unequal machines": {"spread": 1.0},
    "400 quiet machines": {"machines": 400, "yearly": 3},
}


def text():
    print("Belts of 5, sensors of 3, routines of 20, false actions")
    cases = itertools.product(("en", "fr"), (True, False), (False, True), range(SEEDS))
    scores = []
    with tempfile.TemporaryDirectory() as folder:
        for seed, (language, costs, timed, _repeat) in enumerate(cases, 100):
            path = plants.write_text_plant(Path(folder) / "plant.csv", seed, language, costs, timed)
            *found, false = plants.text_plant_score(plants.run_actions(path), language)
            scores.append([*found, len(false)])
            print(language, f"{costs=} {timed=}", found, [one["sentence"] for one in false])
    print(f"{len(scores)} plants: {np.sum(scores, axis=0)}; most false: {np.max(scores, 0)[-1]}")


def chance():
    for name, options in CHANCE.items():
        kinds = Counter()
        for seed in range(CHANCE_PLANTS):
            rows = plants.chance_failures(np.random.default_rng(seed), **options)
            families = "F-" + (rows["machine"] // 5).astype(str)
            found = actions_of(plants.ledger_of(rows.assign(family=families)))
            kinds.update(action.kind.value for action in found)
        print(f"{name}: {kinds.total() / CHANCE_PLANTS:.2f} actions a plant {dict(kinds)}")


def follow_up():
    print("The worst of 40 machines in the last 6 months, judged 6 and 12 months later")
    for drift, left in itertools.product((0, 0.3), (1, 0.25)):
        trials = [
            plants.followed_up(np.random.default_rng(seed), left, drift)
            for seed in range(FOLLOWED_PLANTS)
        ]
        early, late, halved = zip(*trials, strict=True)
        shown = [dict(Counter(map(str, verdicts))) for verdicts in (early, late)]
        print(f"rate × {left}, drift {drift}:", *shown, f"fell by a third: {sum(halved)}")


def speed():
    rows = plants.chance_failures(np.random.default_rng(0), 10_000, yearly=20)
    began = time.process_time()
    ledger = plants.ledger_of(rows.assign(family="F-" + (rows["machine"] // 20).astype(str)))
    built = time.process_time()
    found = search(ledger, {})
    seconds = f"ledger {built - began:.1f} s, search {time.process_time() - built:.1f} s"
    print(f"{len(rows):,} rows: {seconds}, {len(found)} actions")


if __name__ == "__main__":
    studies = {study.__name__: study for study in (text, chance, follow_up, speed)}
    for name in sys.argv[1:] or studies:
        studies[name]()
