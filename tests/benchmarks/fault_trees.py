"""The time that the Aralia trees take, and how soon a tree too large is stopped.

python -m tests.benchmarks.fault_trees [FOLDER of Open-PSA files]
"""

import os
import sys
import time
from pathlib import Path

import django

from tests.fault_trees import explosive
from tests.reference import REFERENCE

ALLOWED = 2  # seconds, for each tree


def main(folder):
    from analysis.stats.fault_trees.limits import solve
    from analysis.stats.fault_trees.logic import TreeError
    from analysis.studies.fault_trees.chances import chances_of
    from analysis.studies.fault_trees.open_psa import read_tree
    from analysis.studies.fault_trees.study import Study

    files, slowest = sorted(folder.glob("*.xml")), 0
    if not files:
        sys.exit(f"No Open-PSA file in {folder}: name a folder.")
    for file in files:
        start, used = time.perf_counter(), sum(os.times()[:4])
        title, tree = read_tree(file.read_bytes())
        study = Study(title, tree, chances_of(tree)).solved()
        seconds, found = time.perf_counter() - start, study.solution
        slowest = max(slowest, seconds)
        result = found and f"P = {found.probability:.6g}, {found.cut_sets} cut sets"
        cpu = sum(os.times()[:4]) - used  # the solver's process included, except on Windows
        print(f"{file.name}: {seconds:.2f} s ({cpu:.2f} s of CPU); {result or study.refusal}")
    start = time.perf_counter()
    try:
        solve(explosive(40))
    except TreeError as error:
        print(f"2^40 nodes: stopped ({error.fault}) after {time.perf_counter() - start:.1f} s")
    if slowest > ALLOWED:
        sys.exit(f"A tree took more than {ALLOWED} s.")


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    main(Path(sys.argv[1]) if sys.argv[1:] else REFERENCE / "fault-trees")
