"""Forecasts made at past dates of the real histories, against what followed.

python -m tests.benchmarks.real_forecasts [--cuts 8] [--by quarter] [--model failure-models]
"""

import argparse
import os
from dataclasses import replace

import django
import numpy as np
import pandas as pd

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmdsite.settings")
django.setup()

from analysis.stats.forecasting.contest import Model  # noqa: E402
from analysis.studies.forecast import (  # noqa: E402
    MEASURES,
    NoSeries,
    Settings,
    Step,
    forecast_of,
    series_of,
)
from analysis.studies.ledger import Period, build_ledger  # noqa: E402
from tests.real import HISTORIES, real_history  # noqa: E402

FEWEST_MONTHS = 4
RANKS = (0, 1, 3, 5, 8, 15, 30, 60, 100, 300)  # of the machines tried, by their past failures


def cuts_of(history, how_many, step):
    """Starts of periods, evenly spaced, with a whole period of the record left after the last."""
    starts = history.rows["start"]
    first = step.period(starts.min() + pd.DateOffset(months=FEWEST_MONTHS + 2 * (step != "month")))
    periods = pd.period_range(first, step.period(starts.quantile(0.995)) - 1)
    if periods.empty:
        return periods
    return periods[np.unique(np.linspace(0, len(periods) - 1, how_many).round().astype(int))]


def as_exported(history, cut):
    """The ledger of an export made on the eve of `cut`."""
    rows = history.rows[history.rows["start"] < cut.start_time]
    known = history.only(rows["machine"].unique())
    return build_ledger(replace(known, rows=rows, last=cut.start_time), Period(end=cut.start_time))


def what_followed(whole, machines, measure, periods):
    """Added up from the rows, as far as the record is kept."""
    if measure == "failures":
        events = whole.stops[whole.stops["failed"]].rename(columns={"count": "amount"})
    else:
        events = whole.rows.assign(amount=whole.rows["lost" if measure == "downtime" else "cost"])
    if machines:
        events = events[events["machine"].isin(machines)]
    sums = events["amount"].groupby(events["start"].dt.to_period(periods.freq)).sum()
    kept = periods[periods.end_time < whole.rows["start"].quantile(0.995)]
    return sums.reindex(kept, fill_value=0).to_numpy(float)


def shortened(forecast, ahead):
    """The same forecast of its first periods only, for the bounds of their total."""
    whole = forecast.contest.prediction
    cut = {"unclipped": whole.mean[:ahead], "covariance": whole.covariance[:ahead, :ahead]}
    first = replace(whole, **cut, ceiling=np.inf)
    return replace(forecast, contest=replace(forecast.contest, prediction=first))


def scored(forecast, actual):
    values, ahead = forecast.series.values, actual.size
    expected, lower, upper = np.array(forecast.estimates).T
    _total, least, most = shortened(forecast, ahead).total
    models = [one.prediction for one in forecast.contest.entries.values() if one.prediction]
    scale = (values.mean() + actual.mean()) * ahead
    return {
        "model": forecast.model.value,
        "error": abs(expected[:ahead].sum() - actual.sum()) / scale,
        "mean's": abs(values.mean() * ahead - actual.sum()) / scale,
        "largest": expected.max() / values.max(),
        "any model": max(one.mean.max() for one in models) / values.max(),
        "upper": upper.max() / values.max(),
        "periods": np.mean((lower[:ahead] <= actual) & (actual <= upper[:ahead])),
        "total": least <= actual.sum() <= most,
        "width": (most - least) / (values.mean() * ahead),
    }


def trials(name, how_many, step, model):
    history = real_history(name)
    whole = build_ledger(history)
    for cut in cuts_of(history, how_many, step):
        ledger = as_exported(history, cut)
        ranked = ledger.machines["failures"].sort_values(ascending=False, kind="stable").index
        for machines in [None, *([ranked[rank]] for rank in RANKS if rank < ranked.size)]:
            for measure in MEASURES:
                try:
                    own = ledger.only(machines) if machines else ledger
                    forecast = forecast_of(series_of(own, measure, step), Settings(model=model))
                except NoSeries:
                    continue
                actual = what_followed(whole, machines, measure, forecast.periods)
                if actual.size:
                    of = "machine" if machines else "plant"
                    case = {"history": name, "cut": cut, "of": of, "measure": measure}
                    yield case | scored(forecast, actual)


def summary(results):
    return pd.Series(
        {
            "forecasts": len(results),
            "error ÷ mean's": results["error"].sum() / results["mean's"].sum(),
            **results[["largest", "any model", "upper"]].max(),
            **results[["periods", "total"]].mean(),
            "width": results["width"].median(),
        }
    )


def main(how_many, step, model):
    results = pd.DataFrame(one for name in HISTORIES for one in trials(name, how_many, step, model))
    print("Largest forecast, that of any model and upper bound: over the worst period on record.")
    print("Periods and total: how often the 90% interval held. Width: over the mean's total.")
    for keys in (["history"], ["of", "measure"], ["model"], lambda _line: "all"):
        table = results.groupby(keys)[results.columns].apply(summary)
        print(table.to_string(float_format="{:.3g}".format), end="\n\n")
    return results


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--cuts", type=int, default=8)
    parser.add_argument("--by", type=Step, default=Step.MONTH)
    parser.add_argument("--model", type=Model, help="default: the automatic choice")
    main(*vars(parser.parse_args()).values())
