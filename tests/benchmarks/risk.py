"""Risk now against a simple, good predictor, on real plants and simulated ones.

    python -m tests.benchmarks.risk [real] [parts] [simulated] [speed]

Each history is cut at evenly spaced dates from 30% of its length on. The rival is `forgetting`, of
the `baselines.py` beside the real histories: gamma-Poisson, with old failures discounted. Both
judge the machines that have a record before the cut. A cell gives the ratio of the Brier scores,
and the largest gap in points between said and happened over the bands that have 50 cases.
"""

import os
import sys
import time

import django
import numpy as np
import pandas as pd

SPANS = (7, 14, 30, 90)
CUTS, SMALL_PLANT_CUTS, BAND_CASES = 12, 30, 50


def scored(history, rival):
    from analysis.stats.scoring import brier_score, calibration
    from analysis.studies.ledger import build_ledger
    from analysis.studies.risk import fleet_risk
    from analysis.studies.risk._records import ledger_before

    ledger = build_ledger(history)
    events = ledger.stops.loc[ledger.stops["failed"], ["machine", "start"]]
    first, last = events["start"].quantile([0.001, 0.999]).dt.normalize()
    cuts = CUTS if len(ledger.machines) > 50 else SMALL_PLANT_CUTS
    cases = {span: [] for span in SPANS}
    for cut in pd.date_range(first + 0.3 * (last - first), last - pd.Timedelta(days=7), cuts):
        cut = cut.normalize()
        past = ledger_before(ledger, cut)
        known = pd.Index(past.rows["machine"].unique())
        for span in SPANS:
            if cut + pd.Timedelta(days=span) <= last:
                ours = fleet_risk(past, span).machines["chance"][known]
                theirs = rival.forgetting(events, cut, span, known)[known]
                cases[span].append([ours, theirs, rival.outcomes(events, cut, span, known)])
    cells, totals = [], np.zeros(2)
    for span in SPANS:
        ours, theirs, happened = np.concatenate(cases[span], axis=1)
        scores = np.array([brier_score(one, happened) for one in (ours, theirs)])
        bands = calibration(ours, happened)
        gap = np.abs(bands.said - bands.happened)[bands.cases >= BAND_CASES].max(initial=0)
        cells.append(f"{scores[0] / scores[1]:.3f}, {100 * gap:.0f}")
        totals += scores
    return " | ".join([*cells, f"{totals[0] / totals[1]:.3f}"])


def real():
    from tests.real import HISTORIES, real_history

    for name in HISTORIES:
        yield name, real_history(name)


def parts():
    """Machines drawn from the 300 that have the most rows."""
    from tests.real import real_history

    rng = np.random.default_rng(1)
    for name in ("food-group.csv", "hospital.csv"):
        history = real_history(name)
        busy = history.rows["machine"].value_counts().index[:300]
        for size in (8, 60):
            yield f"{size} of {name}", history.only(rng.choice(busy, size, replace=False))


def simulated():
    from tests.plants import plant_of, random_failures, wearing_failures

    rng = np.random.default_rng(1)
    etas = 80 * np.exp(0.6 * rng.normal(size=80))
    yield "80 at random", plant_of(random_failures(rng, 1 / etas, 900))
    yield "6 at random", plant_of(random_failures(rng, 2 / etas[:6], 900))
    for beta in (0.6, 1.7, 3):
        yield f"80 with β {beta}", plant_of(wearing_failures(rng, etas, beta, 900))
    mixed = [*wearing_failures(rng, etas[:20], 3, 900), *wearing_failures(rng, etas[20:], 0.8, 900)]
    yield "20 with β 3, 60 with β 0.8", plant_of(mixed)
    rates = np.exp(rng.normal(0, 0.04, (80, 900)).cumsum(axis=1)) / etas[:, None]
    yield "80 that drift", plant_of([np.repeat(np.arange(900), one) for one in rng.poisson(rates)])


def speed():
    from analysis.studies.ledger import build_ledger
    from analysis.studies.risk import fleet_risk
    from analysis.studies.track_record import track_record
    from tests.plants import plant_of, random_failures

    rng = np.random.default_rng(1)
    history = plant_of(random_failures(rng, rng.gamma(2, 50 / 1825, 10_000), 1825))
    began = time.process_time()
    ledger = build_ledger(history)
    print(f"The ledger of {len(history.rows):,} rows: {time.process_time() - began:.1f} s of CPU")
    for study in (fleet_risk, track_record):
        began = time.process_time()
        study(ledger)
        print(f"{study.__name__}: {time.process_time() - began:.1f} s")


def main(asked):
    from tests.real import REAL

    if "speed" in asked:
        speed()
    for histories in (real, parts, simulated):
        if histories.__name__ in asked:
            if not REAL.exists():
                sys.exit(f"The real histories and their baseline are not in {REAL}.")
            sys.path.append(str(REAL))
            import baselines

            print(
                f"| {histories.__name__} | {' | '.join(f'{span} days' for span in SPANS)} | All |"
            )
            for name, history in histories():
                print(f"| {name} | {scored(history, baselines)} |", flush=True)


if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmdsite.settings")
    django.setup()
    main(sys.argv[1:] or ["real", "parts", "simulated", "speed"])
