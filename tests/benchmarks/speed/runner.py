"""Runs the speed benchmarks: python run.py benchmark [PART...] [--folder FOLDER]

A part is a module here with `measure(folder)`, which yields `Result`s. It runs in a process of its
own, with Django set up on an empty data folder. The exit status is 1 if a target is missed.
"""

import argparse
import importlib
import multiprocessing
import os
import platform
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import django

PARTS = ("fits", "analyze", "importing", "pages", "changes", "crowd", "journey")


def run(part, folder, data):
    """Print the part's results as they come, and return how many miss their target."""
    os.environ.pop("DATABASE_URL", None)  # never the user's own data
    os.environ.update(DJANGO_SETTINGS_MODULE="fmdsite.settings", FMD_DATA_DIR=data)
    django.setup()
    missed = 0
    for result in importlib.import_module(f"tests.benchmarks.speed.{part}").measure(folder):
        print(result, flush=True)
        missed += result.missed
    return missed


def main():
    parser = argparse.ArgumentParser(prog="python run.py benchmark")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of: {', '.join(PARTS)}")
    parser.add_argument(
        "--folder",
        type=Path,
        default=Path(".benchmarks"),
        help="keeps the peers' environment and the simulated files from one run to the next",
    )
    asked = parser.parse_args()
    if unknown := set(asked.parts) - set(PARTS):
        parser.error(f"no part is named {', '.join(unknown)}. Choose among {', '.join(PARTS)}.")
    asked.folder.mkdir(parents=True, exist_ok=True)
    print(f"Python {platform.python_version()}, {platform.system()}, {os.cpu_count()} cores")
    missed, spawn = 0, multiprocessing.get_context("spawn")
    for part in asked.parts or PARTS:
        print(f"\n{part}", flush=True)
        with tempfile.TemporaryDirectory() as data, ProcessPoolExecutor(1, spawn) as process:
            missed += process.submit(run, part, asked.folder.resolve(), data).result()
    print(f"\nTargets missed: {missed}")
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
