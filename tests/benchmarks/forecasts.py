"""How often forecast intervals hold the truth, on simulated series, and what a forecast costs.

python -m tests.benchmarks.forecasts [SERIES OF EACH KIND]
"""

import sys
import time

import numpy as np

from analysis.stats.forecasting.contest import Model, hold_contest

LEVEL = 0.9


def steady(rng, time, season):
    return rng.poisson(10, time.size)


def rare(rng, time, season):
    return rng.poisson(0.5, time.size)


def seasonal(rng, time, season):
    return rng.poisson(30 + 12 * np.sin(2 * np.pi * time / season))


def rising(rng, time, season):
    return rng.poisson(10 + 20 * time / time.size)


def wandering(rng, time, season):
    return rng.poisson(20 * np.exp(rng.normal(0, 0.25 / season**0.5, time.size).cumsum()))


def costs(rng, time, season):
    return [rng.lognormal(7, 1.2, count).sum() for count in rng.poisson(5, time.size)]


def trial(kind, rng, known, season):
    whole = np.array(kind(rng, np.arange(known + season), season), dtype=float)
    future, began = whole[known:], time.process_time()
    contest = hold_contest(whole[:known], season, season)
    spent = time.process_time() - began
    low, high = contest.prediction.bounds(LEVEL, contest.used.widening)
    least, most = contest.prediction.total_bounds(LEVEL, contest.used.widening)
    periods = np.mean((low <= future) & (future <= high))
    total = future.sum()
    return periods, least <= total <= most, total > most, contest.used.model == Model.MEAN, spent


def main(runs):
    rng = np.random.default_rng(7)
    trial(steady, rng, 24, 4)  # pays for the imports
    print(
        f"{LEVEL:.0%} intervals over the next year; {runs} series a line, or 20 times more if short"
    )
    print("known        kind       periods  total  above  mean used  CPU s (mean, most)")
    season = 12
    for known in (18, 48):
        for kind in (steady, rare, seasonal, rising, wandering, costs):
            count = runs * (20 if known < 2 * season else 1)
            results = np.array([trial(kind, rng, known, season) for _ in range(count)], dtype=float)
            *shares, spent = results.mean(axis=0)
            most = results[:, -1].max()
            shown = "".join(f"{share:8.0%}" for share in shares)
            print(
                f"{known} months    {kind.__name__:9}{shown}{spent:8.2f}{most:6.2f}",
                flush=True,
            )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 15)
