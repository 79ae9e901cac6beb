"""The `analyze` command on a whole plant's export, against the export of one machine.

The simulated plant has 100,000 rows on 2,500 machines, with costs, so that every machine gets its
advice, but for the odd one whose replacements' costs scatter too widely to be used. The one machine
has as many rows as they have on average, 40. Each time is that of a new process, from its start to
its exit: the median of three, taken in turn with the other file's.
A first run, not timed, leaves the bytecode compiled, as it is once the product is installed.

Ten times the data is a million rows on 25,000 machines. There, one machine's time is taken off
both sides, since start-up would flatter the ratio.
"""

import json
import os
import statistics
import subprocess
import sys
from pathlib import Path

from tests.benchmarks.speed.plant import export
from tests.benchmarks.speed.result import Result, seconds

ROWS, MACHINES = 100_000, 2_500
MANAGE = Path(__file__).parents[3] / "manage.py"


def measure(folder):
    def files(form):
        return export(folder, ROWS // MACHINES, form, 1), export(folder, ROWS, form, MACHINES)

    one, plant = files("csv")
    yield advised(plant)
    small, large = times([one, plant], "--json")
    yield against_one_machine("csv, as JSON", small, large)
    yield against_one_machine("csv, as tables", *times([one, plant]))
    yield against_one_machine("xlsx, as JSON", *times(files("xlsx"), "--json"))
    tenfold = export(folder, 10 * ROWS, "csv", 10 * MACHINES)
    largest = seconds(lambda: analyze(tenfold, "--json"))
    work, detail = "analyze on ten times the data", f"{largest:.1f} s and {large:.1f} s"
    yield Result(work, (largest - small) / (large - small), "times", at_most=12, detail=detail)


def advised(plant):
    machines = json.loads(analyze(plant, "--json"))["equipment"]
    advice = [machine["advice"] for machine in machines if machine["advice"]]
    detail = f"{sum(bool(each['period']) for each in advice):,} with a period"
    least = 0.995 * MACHINES
    return Result("Advice worked out", len(advice), "machines", at_least=least, detail=detail)


def against_one_machine(how, small, large):
    work = f"analyze on {ROWS:,} rows and {MACHINES:,} machines ({how})"
    detail = f"{large:.2f} s and {small:.2f} s"
    return Result(work, large / small, "times one machine", at_most=5, detail=detail)


def times(paths, *options):
    analyze(paths[0], *options)
    turns = [[seconds(lambda p=path: analyze(p, *options)) for path in paths] for _ in range(3)]
    return [statistics.median(taken) for taken in zip(*turns, strict=True)]


def analyze(path, *options):
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    command = [sys.executable, MANAGE, "analyze", path, *options]
    return subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout
