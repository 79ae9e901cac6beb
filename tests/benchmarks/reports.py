"""A report on a large simulated plant: the time and size of each form, against its analysis.

python -m tests.benchmarks.reports [MACHINES] [FOLDER to keep the files in]
"""

import io
import os
import sys
import time
from pathlib import Path

import django
import numpy as np
import pandas as pd
from pypdf import PdfReader

FAILURES = 40


def simulated_rows(machines):
    random = np.random.default_rng(1)
    shape, scale = random.uniform(0.8, 3, (machines, 1)), random.lognormal(7, 0.5, (machines, 1))
    hours = (scale * random.weibull(shape, (machines, FAILURES))).cumsum(axis=1).ravel()
    machine = np.repeat(np.arange(machines), FAILURES)
    rows = {
        "equipment": [f"M-{rank:04}" for rank in machine],
        "family": [f"Family {rank % 50}" for rank in machine],
        "cause": [f"Cause {rank}" for rank in random.zipf(1.5, hours.size) % 30],
        "start": pd.Timestamp("2020-01-01") + pd.to_timedelta(hours.round(), "h"),
        "start_timed": True,
        "downtime": random.lognormal(1, 0.7, hours.size),
        "total_cost": random.lognormal(7, 0.5, hours.size),
    }
    return pd.DataFrame(rows)[hours < 3 * 8766]


def timed(work, *arguments):
    start = time.process_time()
    return work(*arguments), time.process_time() - start


def main(machines=2500, folder=None):
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmdsite.settings")
    django.setup()
    from analysis.reports.building import Cover, build_snapshot
    from analysis.reports.renderers import FORMS
    from analysis.reports.subject import Subject
    from analysis.studies.ledger import build_ledger
    from analysis.studies.policy import Overrides
    from equipment.history import History

    rows = simulated_rows(int(machines))
    ledger = build_ledger(History.of_rows(rows))
    subject = Subject(ledger, Overrides("", {"preventive_cost": 300.0}), file="simulated")
    _, analysis = timed(lambda: subject.findings)
    print(f"{machines} machines, {len(rows)} rows. Analysis: {analysis:.1f} s of CPU.")
    snapshot, seconds = timed(build_snapshot, subject, Cover())
    print(f"snapshot {seconds:5.1f} s  {seconds / analysis:4.1f} × the analysis")
    for name, form in FORMS.items():
        file, seconds = timed(form.render, snapshot)
        pages = f", {len(PdfReader(io.BytesIO(file)).pages)} pages" if name == "pdf" else ""
        size = f"{len(file) / 1e6:.1f} MB{pages}"
        print(f"{name:8} {seconds:5.1f} s  {seconds / analysis:4.1f} ×  {size}")
        if folder:
            Path(folder, f"large.{name}").write_bytes(file)


if __name__ == "__main__":
    main(*sys.argv[1:])
