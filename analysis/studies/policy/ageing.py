"""Each machine's fitted law, and the laws that it could have."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis.stats.borrowing import with_relatives
from analysis.stats.evidence import Evidence
from analysis.stats.fitting import FitOptions, fit_fleet
from analysis.stats.laws import Law, Weibull
from analysis.stats.likelihood import only_groups
from analysis.stats.lives import Ints, Lives
from analysis.stats.posterior import blended, posterior
from analysis.stats.refits import refitted_laws
from analysis.studies.policy.case import Ageing
from analysis.studies.trend import Belief, FleetTrend


def of_lives(
    lives: Lives, family: Ints, options: FitOptions, wanted: Ints
) -> Iterator[tuple[int, Ageing]]:
    """For those of the `wanted` groups that have a law, be it their family's. They are in order."""
    options, oldest = options.applicable(), lives.longest[wanted].tolist()
    asked = np.isin(np.arange(lives.groups), wanted)
    own = only_groups(lives, asked)
    fits = fit_fleet(own, options)
    if options.law != "weibull":
        for row, group in enumerate(wanted.tolist()):
            if law := fits.law(row):
                refitted = refitted_laws(law, own.of_group(row), options)
                yield group, Ageing(law, refitted, oldest[row])
        return
    involved = with_relatives(asked, family)
    evidence = Evidence.of_lives(only_groups(lives, involved))
    found = posterior(evidence, family[involved], options.beta, np.flatnonzero(asked[involved]))
    for row, group in enumerate(wanted.tolist()):
        law, helpers = fits.law(row), int(found.family_failures[row])
        if found.known[row] and (law or helpers):
            plausible = _row(found.laws, row)
            middle = law or plausible.mapped(lambda values: float(np.median(values)))
            yield group, Ageing(middle, plausible, oldest[row], bool(law), False, helpers)
        elif law:
            yield group, Ageing(law, None, oldest[row])


def of_processes(trend: FleetTrend, belief: Belief) -> Iterator[tuple[int, Ageing]]:
    """The power law of the groups that seem to be getting worse.

    The trend may be a fluke, so a constant rate stays plausible as far as the evidence allows.
    """
    cycles, beta, eta = trend.cycles, trend.power_law.beta, trend.power_law.eta
    worse = (belief.flagged > 0) & np.isfinite(beta)
    if not worse.any():
        return
    failures = Lives.of(cycles.age, group=cycles.group[cycles.machine], groups=cycles.groups)
    watched = Lives.of(cycles.end, group=cycles.group, groups=cycles.groups)
    evidence = Evidence.of_process(only_groups(failures, worse), only_groups(watched, worse))
    credence = belief.credence[worse]
    laws = blended(posterior(evidence).laws, posterior(evidence, beta=1.0).laws, credence)
    oldest = watched.longest
    for row, group in enumerate(np.flatnonzero(worse).tolist()):
        law = Weibull(float(beta[group]), float(eta[group]))
        ageing = Ageing(law, _row(laws, row), oldest[group], repaired=True)
        yield group, replace(ageing, credence=float(credence[row]), strays=trend.strays[group])


def _row(laws: Weibull, row: int) -> Law:
    return Weibull(laws.beta[row], laws.eta[row])
