"""Weibull fits and T*, against the peers of peers.txt.

The lives are simulated. Each machine has its own β (0.9 to 3.5), η (200 to 20,000 h) and ratio of
the cost of a failure to that of the planned job (3 to 20). One life in five is suspended.

- A fleet: our time for 10,000 machines of 30 lives, from bare arrays to β, η, the default 90%
  likelihood-ratio bounds on β and the age-replacement T*. The peers only fit, on the first 200.
  Times are compared for one machine.
- One long fit: 100,000 lives. Ours includes the bounds, since most peers work out a covariance.
- T*: one call a law on both sides, on surpyval's fits of those 200 machines.

Both sides are warmed up. The functions timed are those that the pages and `analyze` call.
A gap is the greatest relative difference between a peer's values and ours. Bounds are compared
with surpyval's likelihood-ratio ones, on 20 machines. Two differences are settled by scipy:

- A fit beyond the tolerance is the peer's miss if its likelihood is lower than ours. relife's
  optimiser sometimes stops where it started, at β = 1. Over 2% of such fits would fail the check.
- repyability gives no T* that saves under one part in a million. Ours must then save no more.
"""

import json
import os
import subprocess
import venv
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import integrate, stats

from analysis.stats.bounds import shape_bounds
from analysis.stats.fitting import FitOptions, fit_fleet
from analysis.stats.laws import Weibull
from analysis.stats.lives import Lives
from analysis.stats.policies import POLICIES, Terms, solve
from tests.benchmarks.speed.result import Result, seconds

MACHINES, LIVES, SHARED, LONG = 10_000, 30, 200, 100_000
OPTIONS = FitOptions()
TIMES_FASTER = {"surpyval": 100, "relife": 20}
TOLERANCE = 1e-4
MOST_MISSES, LEAST_SAVING = 0.02, 1e-6


@dataclass(frozen=True)
class Fleet:
    """A row of `time` and `failed` for each machine."""

    time: np.ndarray
    failed: np.ndarray
    ratio: np.ndarray

    @classmethod
    def simulated(cls, machines, lives):
        random = np.random.default_rng(1)
        beta = random.uniform(0.9, 3.5, (machines, 1))
        eta = 200 * 100 ** random.random((machines, 1))
        life, withdrawn = eta * random.weibull(beta, (2, machines, lives))
        withdrawn *= 4 ** (1 / beta)
        return cls(np.minimum(life, withdrawn), life <= withdrawn, random.uniform(3, 20, machines))

    def fit(self):
        """The laws, and a row of bounds on β for each."""
        machines, each = self.time.shape
        group = np.repeat(np.arange(machines), each)
        lives = Lives.of(self.time.ravel(), self.failed.ravel(), group=group)
        fits = fit_fleet(lives, OPTIONS)
        return fits.laws, shape_bounds(fits)[1:].T

    def study(self):
        """The same, and each machine's T*."""
        laws, bounds = self.fit()
        return laws, bounds, age_policy(self.ratio).weibull_period(laws)


def age_policy(ratio):
    return POLICIES["age"](Terms(corrective_cost=ratio, preventive_cost=1.0))


def measure(folder):
    fleet, long = Fleet.simulated(MACHINES, LIVES), Fleet.simulated(1, LONG)
    peers = ask_peers(folder, fleet, long)
    yield from on_a_fleet(fleet, peers)
    yield from on_one_long_sample(long, peers["long"])
    yield from on_periods(fleet, peers)
    yield on_ten_times_the_machines(fleet)


def on_a_fleet(fleet, peers):
    laws, bounds, periods = fleet.study()
    ours = seconds(fleet.study, 7) / MACHINES
    for name, peer in peers["fleet"].items():
        work = f"Fit, bounds and T* of {MACHINES:,} machines, against {name}'s fit"
        yield faster(work, ours, peer["seconds"], TIMES_FASTER[name])
        yield same_fits(name, fleet, parameters(laws)[:SHARED], np.array(peer["values"]))
    theirs = peers["bounds"]
    yield same("bounds on β against surpyval", gap(bounds[: len(theirs)], theirs))
    yield same_periods("the fleet's T*", fleet, periods[:SHARED], peers)


def on_one_long_sample(long, peers):
    laws, ours = long.fit()[0], seconds(long.fit, 7)
    fastest = min(peers, key=lambda name: peers[name]["seconds"])
    work = f"One fit of {LONG:,} censored lives, against the fastest peer ({fastest})"
    yield faster(work, ours, peers[fastest]["seconds"], 10)
    for name, peer in peers.items():
        if name != fastest:
            yield faster(f"The same against {name}", ours, peer["seconds"])
    theirs = [peer["values"][0] for peer in peers.values()]
    yield same("β and η against all four", gap(parameters(laws), theirs))


def on_periods(fleet, peers):
    cases = list(zip(peers["fleet"]["surpyval"]["values"], fleet.ratio[:SHARED], strict=True))

    def one_by_one():
        return [solve(age_policy(ratio), Weibull(*law)).period for law, ratio in cases]

    alone, ours = np.array(one_by_one(), dtype=float), seconds(one_by_one, 5) / SHARED
    yield faster("Age-replacement T*, against repyability", ours, peers["periods"]["seconds"], 10)
    yield same_periods("these T*", fleet, alone, peers)


def on_ten_times_the_machines(fleet):
    tenth = Fleet.simulated(MACHINES // 10, LIVES)
    turns = [(seconds(tenth.study, 9), seconds(fleet.study)) for _ in range(15)]
    few, many = np.median(turns, axis=0)
    work = f"Fit, bounds and T*: {MACHINES:,} machines against a tenth as many"
    return Result(work, many / few, "times", at_most=12, detail=f"{ms(many)} and {ms(few)}")


def faster(work, ours, theirs, target=None):
    detail = f"{ms(ours)} against {ms(theirs)}"
    return Result(work, theirs / ours, "times faster", at_least=target, detail=detail)


def same(what, value, detail=""):
    return Result(f"Gap in {what}", value, "", at_most=TOLERANCE, detail=detail)


def same_fits(name, fleet, ours, theirs):
    def log_likelihood(row, beta, eta):
        law, time = stats.weibull_min(beta, scale=eta), fleet.time[row]
        return np.where(fleet.failed[row], law.logpdf(time), law.logsf(time)).sum()

    misses = [
        row
        for row in range(SHARED)
        if gap(ours[row], theirs[row]) > TOLERANCE
        and log_likelihood(row, *theirs[row]) < log_likelihood(row, *ours[row])
    ]
    kept = np.delete(np.arange(SHARED), misses if len(misses) <= MOST_MISSES * SHARED else [])
    detail = f"{name} stops short of the maximum on {len(misses)} of {SHARED}" * bool(misses)
    return same(f"β and η against {name}", gap(ours[kept], theirs[kept]), detail)


def same_periods(what, fleet, ours, peers):
    laws, theirs = peers["fleet"]["surpyval"]["values"], np.array(peers["periods"]["values"])

    def saves_nothing(row):
        beta, eta = laws[row]
        law, ratio, period = stats.weibull_min(beta, scale=eta), fleet.ratio[row], ours[row]
        if np.isnan(period):
            return True
        cost = (1 + (ratio - 1) * law.cdf(period)) / integrate.quad(law.sf, 0, period)[0]
        return 1 - cost * law.mean() / ratio < LEAST_SAVING

    kept = [row for row in range(SHARED) if np.isfinite(theirs[row]) or not saves_nothing(row)]
    detail = f"on the other {SHARED - len(kept)}, both find that no period pays"
    value = gap(ours[kept], theirs[kept])
    return same(f"{what} against repyability, on {len(kept)} machines", value, detail)


def gap(ours, theirs):
    return float(np.max(np.abs(np.divide(theirs, ours) - 1)))


def parameters(laws):
    return np.column_stack([laws.beta, laws.eta])


def ms(time):
    return f"{1000 * time:,.0f} ms" if time >= 0.1 else f"{1000 * time:.3g} ms"


def ask_peers(folder, fleet, long):
    asked, answered = folder / "peers-lives.npz", folder / "peers-answers.json"
    shared = {name: values[:SHARED] for name, values in vars(fleet).items()}
    np.savez(
        asked, **shared, long_time=long.time[0], long_failed=long.failed[0], level=OPTIONS.level
    )
    command = [peers_python(folder / "peers"), "-m", "tests.benchmarks.speed.peers"]
    subprocess.run([*command, asked, answered], cwd=Path(__file__).parents[3], check=True)
    return json.loads(answered.read_text(encoding="utf-8"))


def peers_python(environment):
    """Once the pinned versions are there, pip has nothing to fetch."""
    python = environment / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        venv.create(environment, with_pip=True)
    pinned = Path(__file__).with_name("peers.txt")
    install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r", pinned]
    subprocess.run([python, *install], check=True)
    return python
