"""Each machine's life law, for a whole fleet at once, and the verdict on its wear."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from django.utils.translation import gettext as _

from analysis.stats.bounds import shape_bounds
from analysis.stats.capped import capped_failures
from analysis.stats.fitting import Fit, FitOptions, FleetFit, fit_fleet
from analysis.stats.laws import Law, Weibull, WeibullMixture
from analysis.stats.likelihood import only_groups
from analysis.stats.lives import Lives
from analysis.stats.no_fit import NoFit
from analysis.studies.ledger import Ledger, Machine
from analysis.studies.life.choice import Choice, choices_of
from analysis.studies.life.estimate import Estimate
from analysis.studies.life.words import beta_text, bounds_text
from fmdsite.display import duration, percent


@dataclass(frozen=True)
class Life:
    """One machine's law, in hours, or the `reason` why it has none.

    Whatever the law, wear is judged on `shape`: the β of the two-parameter Weibull law, with its
    lower and upper bound. They are NaN if unknown, and equal if β was given.
    """

    law: Law | None
    reason: NoFit | None
    options: FitOptions
    failures: int
    suspensions: int
    shape: tuple[float, float, float]
    unit: str
    capped: int = 0  # failures that crowd against one maximum, if many do
    # Its lives are this group of these, and are picked out only if needed. None for a typed law.
    source: tuple[Lives, int] | None = field(default=None, repr=False)

    @cached_property
    def estimate(self) -> Estimate | None:
        if self.law is None:
            return None
        if self.source is None:
            return Estimate(self.law, self.unit)
        lives, group = self.source
        return Estimate(self.law, self.unit, Fit(self.law, lives.of_group(group), self.options))

    @property
    def beta_bounds(self) -> tuple[float, float] | None:
        """On the β of `law` itself. None if it has none, or if β was given."""
        if self.options.law == "weibull3" and self.estimate and self.estimate.region:
            return self.estimate.region.bounds(lambda law: law.parameters["beta"])
        _beta, lower, upper = self.shape
        return (lower, upper) if self.options.law == "weibull" and lower < upper else None

    @property
    def wear(self) -> int | None:
        """1 if the failure rate surely rises with age, −1 if it surely falls, else 0."""
        _beta, lower, upper = self.shape
        if self.law is None or isinstance(self.law, WeibullMixture) or np.isnan(lower):
            return None
        return int(lower > 1) - int(upper < 1)

    @property
    def verdict(self) -> str:
        """Such as "Wears out (β 2.1, 90% bounds 1.6–2.7)."."""
        if self.law is None and self.options.law != "weibull":
            return _("The chosen law cannot be fitted.")
        if self.law is None:
            return _("No life law can be fitted.")
        if self.capped:
            return _("Wear cannot be judged from these values.")
        if isinstance(self.law, WeibullMixture):
            first, second = (duration(part.mean, self.unit) for part in self.law.parts)
            return _(
                "Two populations: %(share)s of the lives last about %(first)s, the rest %(second)s."
            ) % {"share": percent(self.law.share), "first": first, "second": second}
        if self.wear is None:
            return _("Mean life %(mean)s.") % {"mean": duration(self.law.mean, self.unit)}
        beta, lower, upper = self.shape
        if lower == upper:
            sentence = {
                1: _("Taken to wear out (β set to %(beta)s)."),
                0: _("Taken to fail at random (β set to %(beta)s)."),
                -1: _("Taken to fail early (β set to %(beta)s)."),
            }
            return sentence[self.wear] % {"beta": beta_text(beta)}
        sentence = {
            1: _("Wears out (%(beta)s, %(bounds)s)."),
            0: _("No clear sign of wear (%(beta)s, %(bounds)s)."),
            -1: _("Fails early (%(beta)s, %(bounds)s)."),
        }
        name = "β" if self.options.law == "weibull" else _("two-parameter Weibull β")
        bounds = bounds_text((lower, upper), self.options.level, beta_text)
        return sentence[self.wear] % {"beta": f"{name} {beta_text(beta)}", "bounds": bounds}

    @property
    def meaning(self) -> str:
        """What β means for this machine."""
        if self.capped:
            return ""
        if self.wear == 1:
            return _(
                "With β above 1, the failure rate rises with age, as with wear, fatigue or "
                "corrosion: renewing in time can prevent failures."
            )
        if self.wear == 0:
            return _(
                "At β = 1 the failure rate is constant: failures come at random, and a new part "
                "is no safer than an old one."
            )
        if self.wear == -1:
            return _(
                "With β below 1, the failure rate is highest just after a repair, as with faults "
                "of assembly, of spare parts or of diagnosis."
            )
        return ""


def fleet_lives(ledger: Ledger) -> dict[int, Life]:
    """For each machine id, under the choice that holds for it."""
    found: dict[int, Life] = {}
    units = ledger.machines["unit"].to_dict()
    for choice, machines, lives in by_choice(ledger):
        shown_in = [units[machine] for machine in machines]
        if law := choice.typed_law:
            each: Iterable[Life] = (_typed(law, unit) for unit in shown_in)
        else:
            each = _fitted(fit_fleet(lives, choice.options), shown_in)
        found.update(zip(machines, each, strict=True))
    return found


def _fitted(fleet: FleetFit, units: list[str]) -> Iterator[Life]:
    lives, options = fleet.lives, fleet.options
    plain = fleet if options.law == "weibull" else fit_fleet(lives, FitOptions(level=options.level))
    shapes = shape_bounds(plain).T.tolist()
    counts = np.column_stack([lives.failures, lives.sum(~lives.failed), capped_failures(lives)])
    for group, (failures, suspensions, capped) in enumerate(counts.astype(int).tolist()):
        yield Life(
            law=fleet.law(group),
            reason=NoFit(fleet.reason[group]) if fleet.reason[group] else None,
            options=options,
            failures=failures,
            suspensions=suspensions,
            shape=tuple(shapes[group]),
            unit=units[group],
            capped=capped,
            source=(lives, group),
        )


def life_of(machine: Machine) -> Life:
    return fleet_lives(machine.ledger)[machine.id]


def by_choice(ledger: Ledger) -> Iterator[tuple[Choice, list[int], Lives]]:
    """Each choice in use, with the ids and the lives of its machines, in the same order."""
    members = defaultdict(list)
    for machine, choice in choices_of(ledger).items():
        members[choice].append(machine)
    for choice, machines in members.items():
        yield choice, machines, only_groups(ledger.lives, ledger.machines.index.isin(machines))


def _typed(law: Law, unit: str) -> Life:
    beta = law.beta if isinstance(law, Weibull) else 1 if law.name == "exponential" else np.nan
    return Life(law, None, FitOptions(law.name), 0, 0, (beta, beta, beta), unit)
