"""Each machine's fitted law, and the laws that it could have."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from analysis.stats._plant_prior import PlantPrior
from analysis.stats.borrowing import with_relatives
from analysis.stats.evidence import Evidence
from analysis.stats.fitting import FitOptions, fit_fleet
from analysis.stats.laws import Law, Weibull
from analysis.stats.likelihood import only_groups
from analysis.stats.lives import Flags, Ints, Lives
from analysis.stats.posterior import blended, posterior
from analysis.stats.refits import refitted_laws
from analysis.studies.policy.case import Ageing
from analysis.studies.trend import Belief, FleetTrend

_PriorOf = Callable[[Flags], PlantPrior]


def of_lives(
    lives: Lives, family: Ints, options: FitOptions, wanted: Ints, plant: _PriorOf | None = None
) -> Iterator[tuple[int, Ageing]]:
    """For those of the `wanted` groups that have a law, be it their family's. They are in order.

    `plant` gives the prior of some groups of a history. With none, the lives are a part's.
    """
    options, oldest = options.applicable(), lives.longest[wanted].tolist()
    asked = np.isin(np.arange(lives.groups), wanted)
    own, involved = only_groups(lives, asked), with_relatives(asked, family)
    fits = fit_fleet(own, options)
    evidence = Evidence.of_lives(only_groups(lives, involved))
    if not evidence.failures.any():
        return
    rows, prior = np.flatnonzero(asked[involved]), plant(involved) if plant else None
    found = posterior(evidence, family[involved], options.beta, rows, prior)
    wear_chance = np.mean(np.asarray(found.laws.beta) > 1, axis=1).tolist()
    for row, group in enumerate(wanted.tolist()):
        law, helpers = fits.law(row), int(found.family_failures[row])
        if options.law != "weibull":
            if not law:
                continue
            ageing = Ageing(law, refitted_laws(law, own.of_group(row), options), oldest[row])
        elif found.known[row] and (law or helpers):
            plausible = _row(found.laws, row)
            middle = law or plausible.mapped(lambda values: float(np.median(values)))
            ageing = Ageing(middle, plausible, oldest[row], bool(law), False, helpers)
        elif law:
            ageing = Ageing(law, None, oldest[row])
        else:
            continue
        yield group, replace(ageing, wear_chance=wear_chance[row]) if found.known[row] else ageing


def of_processes(trend: FleetTrend, belief: Belief) -> Iterator[tuple[int, Ageing]]:
    """The power law of the groups that seem to be getting worse.

    The trend may be a fluke, so a constant rate stays plausible as far as the evidence allows.
    """
    cycles, beta, eta = trend.cycles, trend.power_law.beta, trend.power_law.eta
    worse = (belief.flagged > 0) & np.isfinite(beta)
    if belief.across is not None:
        worse &= ~belief.across
    if not worse.any():
        return
    failures = Lives.of(cycles.age, group=cycles.group[cycles.machine], groups=cycles.groups)
    watched = Lives.of(cycles.end, group=cycles.group, groups=cycles.groups)
    evidence = Evidence.of_process(only_groups(failures, worse), only_groups(watched, worse))
    credence = belief.credence[worse]
    laws = blended(posterior(evidence).laws, posterior(evidence, beta=1.0).laws, credence)
    oldest, seen = watched.longest, trend.seen_rate.tolist()
    for row, group in enumerate(np.flatnonzero(worse).tolist()):
        law = Weibull(float(beta[group]), float(eta[group]))
        ageing = Ageing(law, _row(laws, row), oldest[group], repaired=True, seen_rate=seen[group])
        yield group, replace(ageing, credence=float(credence[row]), strays=trend.strays[group])


def _row(laws: Weibull, row: int) -> Law:
    return Weibull(laws.beta[row], laws.eta[row])
