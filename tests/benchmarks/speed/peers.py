"""The peers' side of fits.py, run by the Python of their own environment.

    python -m tests.benchmarks.speed.peers LIVES.npz ANSWERS.json

Each peer is called as its documentation shows, with its default settings, less any plotting or
printing. It is called once before it is timed.
"""

import json
import sys
from functools import partial
from pathlib import Path

import lifelines
import numpy as np
import relife.lifetime_models
import surpyval
from reliability.Fitters import Fit_Weibull_2P
from repyability import NonRepairable
from scipy import stats

from tests.benchmarks.speed.result import seconds

# surpyval searches each likelihood-ratio bound for longer than it takes to fit several laws.
BOUNDED = 20


def by_surpyval(time, failed):
    eta, beta = surpyval.Weibull.fit(time, c=np.where(failed, 0, 1)).params
    return beta, eta


def by_relife(time, failed):
    beta, rate = relife.lifetime_models.Weibull().fit(time, event=failed).get_params()
    return beta, 1 / rate


def by_lifelines(time, failed):
    found = lifelines.WeibullFitter().fit(time, failed)
    return found.rho_, found.lambda_


def by_reliability(time, failed):
    found = Fit_Weibull_2P(
        time[failed], time[~failed], show_probability_plot=False, print_results=False
    )
    return found.beta, found.alpha


def by_scipy(time, failed):
    beta, _, eta = stats.weibull_min.fit(stats.CensoredData.right_censored(time, ~failed), floc=0)
    return beta, eta


def surpyval_bounds(level, time, failed):
    found = surpyval.Weibull.fit(time, c=np.where(failed, 0, 1))
    return found.param_cb("beta", alpha_ci=1 - level, method="lr").tolist()


def repyability_period(law, ratio):
    return NonRepairable(law, planned_cost=1, unplanned_cost=ratio).find_optimal_replacement()


def timed(work, cases, repeats=1):
    """The `values` of `work` on each case, and its mean time in `seconds`."""
    work(*cases[0])
    values = []

    def run():
        values[:] = [work(*case) for case in cases]

    return {"seconds": seconds(run, repeats) / len(cases), "values": values}


def answers(asked):
    machines = list(zip(asked["time"], asked["failed"], strict=True))
    fleet = {"surpyval": timed(by_surpyval, machines), "relife": timed(by_relife, machines)}
    # T* follows from surpyval's own fits, so that nothing of ours enters the comparison.
    laws = [surpyval.Weibull.from_params([eta, beta]) for beta, eta in fleet["surpyval"]["values"]]
    bounds = partial(surpyval_bounds, float(asked["level"]))
    long = [(asked["long_time"], asked["long_failed"])]
    return {
        "fleet": fleet,
        "bounds": [bounds(*machine) for machine in machines[:BOUNDED]],
        "periods": timed(repyability_period, list(zip(laws, asked["ratio"], strict=True))),
        "long": {
            fit.__name__.removeprefix("by_"): timed(fit, long, repeats=3)
            for fit in (by_surpyval, by_lifelines, by_reliability, by_scipy)
        },
    }


if __name__ == "__main__":
    found = answers(np.load(sys.argv[1]))
    Path(sys.argv[2]).write_text(json.dumps(found), encoding="utf-8")
