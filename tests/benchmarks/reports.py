"""A report on a large simulated plant: the CPU time of its snapshot and of each form.

python -m tests.benchmarks.reports [ROWS] [FOLDER to keep the files in]
"""

import io
import os
import sys
import time
from pathlib import Path

import django
from pypdf import PdfReader

from tests.benchmarks.speed.plant import simulated_rows


def timed(work, *arguments):
    start = time.process_time()
    return work(*arguments), time.process_time() - start


def main(rows=1_000_000, folder=None):
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmdsite.settings")
    django.setup()
    from analysis.reports.building import Cover, build_snapshot
    from analysis.reports.renderers import FORMS
    from analysis.reports.subject import Subject
    from analysis.studies.ledger import build_ledger
    from equipment.history import History

    history = History.of_rows(simulated_rows(int(rows)))
    subject = Subject(build_ledger(history), file="simulated")
    _, analysis = timed(lambda: subject.findings)
    print(f"{len(history.machines)} machines, {rows} rows. Analysis: {analysis:.1f} s of CPU.")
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
