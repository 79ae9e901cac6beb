"""How often the review marks a change: on simulated steady plants, after a real rise, and on the
real plants.

Run it with `python -m tests.benchmarks.review [simulated] [swinging] [real]`.
"""

# ruff: noqa: E402
import os
import sys

import django
import numpy as np
from scipy import stats

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tests.settings")
django.setup()

from analysis.studies._book.book import book_of
from analysis.studies.ledger import build_ledger
from analysis.studies.review import Span
from analysis.studies.review._coverage import coverage_of
from analysis.studies.review._study import comparison_of
from tests.real import HISTORIES, REAL, real_history
from tests.reviews import bursty_rows, ledger_of, with_more

PLANTS = 12
KINDS = {
    "8 failures a month, in bursts": {"machines": 5, "monthly": 8},
    "60 a month, one by one": {"burst": 1},
    "60 a month, in bursts of 3": {"burst": 3},
}


def judged_months(ledger):
    span, coverage = coverage_of(book_of(ledger)).latest("month"), coverage_of(book_of(ledger))
    while coverage.holds(span):
        if (comparison := comparison_of(book_of(ledger), span)).is_judged:
            yield comparison
        span = span.shifted(-1)


def poisson_alarm(comparison):
    """The usual test of this month's failures against last month's, at 5%."""
    now, before = (int(comparison.value("failures", back)) for back in (0, 1))
    days = comparison.span.days / (comparison.span.days + comparison.span.shifted(-1).days)
    return now + before > 0 and stats.binomtest(now, now + before, days).pvalue < 0.05


def rates(months):
    marked = np.mean([bool(one.changes) for one in months])
    poisson = np.mean([poisson_alarm(one) for one in months])
    return f"{len(months)} months, {marked:.1%} marked (a Poisson test: {poisson:.0%})"


def doubling_found(rng, options):
    count = options.get("monthly", 60)
    rows = with_more(rng, bursty_rows(rng, days=425, **options), "2023-02", count, [0, 1])
    return "failures" in comparison_of(book_of(ledger_of(rows)), Span.named("2023-02")).changes


def simulated(kinds=KINDS):
    rng = np.random.default_rng(1)
    for name, options in kinds.items():
        plants = (ledger_of(bursty_rows(rng, days=1096, **options)) for _ in range(PLANTS))
        months = [month for ledger in plants for month in judged_months(ledger)]
        found = np.mean([doubling_found(rng, options) for _ in range(30)])
        print(
            f"{name}: {rates(months)}; doubled failures are marked {found:.0%} of the time",
            flush=True,
        )


def swinging():
    simulated({"60 a month, in bursts of 2, in months that swing by 25%": {"swing": 0.25}})


def real():
    for name in HISTORIES if REAL.exists() else ():
        print(f"{name}: {rates(list(judged_months(build_ledger(real_history(name)))))}", flush=True)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (simulated, swinging, real)}
    for asked in sys.argv[1:] or parts:
        parts[asked]()
