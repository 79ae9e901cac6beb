"""How often forecast intervals hold the truth, on simulated series.

python -m tests.benchmarks.forecasts [--months 18] [--series 400] [--mean]
"""

import argparse

import numpy as np

from analysis.stats.forecasting.contest import hold_contest
from analysis.stats.forecasting.drift import with_drift
from analysis.stats.forecasting.simple import mean_forecast

LEVEL, SEASON = 0.9, 12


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


def trial(kind, rng, known, by_mean):
    whole = np.array(kind(rng, np.arange(known + SEASON), SEASON), dtype=float)
    future, total = whole[known:], whole[known:].sum()
    if by_mean:  # with no back-test, which makes a long series a hundred times quicker
        prediction = with_drift(mean_forecast(whole[:known], SEASON), whole[:known], SEASON)
        widening = 1.0
    else:
        contest = hold_contest(whole[:known], SEASON, SEASON)
        prediction, widening = contest.prediction, contest.used.widening
    low, high = prediction.bounds(LEVEL, widening)
    least, most = prediction.total_bounds(LEVEL, widening)
    periods = np.mean((low <= future) & (future <= high))
    return periods, least <= total <= most, total > most, (most - least) / prediction.mean.sum()


def main(known, runs, by_mean):
    rng = np.random.default_rng(7)
    print(f"{LEVEL:.0%} intervals over the next year; {runs} series a line, {known} months known")
    print("kind       periods   total   above   width ÷ forecast")
    for kind in (steady, rare, seasonal, costs, rising, wandering):
        with np.errstate(all="ignore"):
            results = np.array([trial(kind, rng, known, by_mean) for _ in range(runs)], dtype=float)
        figures = *results[:, :3].mean(axis=0), np.nanmedian(results[:, 3])
        print(f"{kind.__name__:10}" + "".join(f"{share:8.0%}" for share in figures), flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--months", type=int, default=18)
    parser.add_argument("--series", type=int, default=400)
    parser.add_argument("--mean", action="store_true", help="the mean, not the automatic choice")
    main(*vars(parser.parse_args()).values())
