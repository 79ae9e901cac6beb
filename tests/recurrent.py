"""Published and simulated histories of repaired machines."""

import numpy as np
from scipy import special

from analysis.stats.lives import Lives
from analysis.stats.repairable.recurrences import Recurrences
from tests.reference import EXPECTED, reference_file


def published(name):
    """A textbook file's recurrences, and the values expected from them."""
    entry = next(entry for entry in EXPECTED["recurrent"] if name in entry["file"])
    system, time, failed = np.loadtxt(reference_file(entry["file"]), delimiter=",", skiprows=1).T
    systems, machine = np.unique(system, return_inverse=True)
    end = [time[system == one].max() for one in systems]
    return Recurrences.of(time[failed == 1], end, machine=machine[failed == 1]), entry["expect"]


def observed(ages, end):
    """Rows of failure ages, one a machine, each seen up to its end."""
    ends = np.broadcast_to(end, len(ages))
    seen = ages <= ends[:, None]
    return Recurrences.of(ages[seen], ends, machine=np.nonzero(seen)[0])


def renewals(rng, machines, beta, failures):
    """Weibull lives of mean 1, seen for the time that `failures` of them take on average."""
    lives = rng.weibull(beta, (machines, 4 * failures + 40)) / special.gamma(1 + 1 / beta)
    return observed(lives.cumsum(axis=1), float(failures))


def power_law_process(rng, machines, beta, failures):
    """Minimal repairs with η = 1, seen until `failures` (one number, or one each) are expected."""
    arrivals = rng.exponential(size=(machines, 2 * int(np.max(failures)) + 40)).cumsum(axis=1)
    return observed(arrivals ** (1 / beta), np.asarray(failures) ** (1 / beta))


def kijima_lives(rng, beta, q, failures, *, cumulative=False):
    """One machine's lives, with η = 1, under model I or (cumulative) model II."""
    age, lives = 0.0, []
    for shock in rng.exponential(size=failures):
        lives.append((age**beta + shock) ** (1 / beta) - age)
        age = (q if cumulative else 1) * age + q * lives[-1]
    return Lives.of(lives)


def censored_lives(rng, beta, size):
    """Weibull lives with η = 1, of which about a third are suspended at random."""
    life, withdrawal = rng.weibull(beta, size), rng.uniform(0, 3, size)
    return Lives.of(np.minimum(life, withdrawal), life < withdrawal)
