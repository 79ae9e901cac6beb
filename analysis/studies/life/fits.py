"""Each machine's life law, for a whole fleet at once, and the verdict on its wear."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from analysis.stats.bounds import shape_bounds
from analysis.stats.capped import capped_failures
from analysis.stats.fitting import Fit, FitOptions, FleetFit, fit_fleet
from analysis.stats.laws import Law, Weibull, WeibullMixture
from analysis.stats.likelihood import only_groups
from analysis.stats.lives import Flags, Lives
from analysis.stats.no_fit import NoFit
from analysis.studies._plant_shapes import dated_machines
from analysis.studies.ledger import Ledger, Machine
from analysis.studies.life._chance import NEARLY_CONSTANT, worn_by_chance
from analysis.studies.life.choice import Choice, choices_of
from analysis.studies.life.estimate import Estimate, _has_unseen_mean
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
    repaired: bool = False  # the successive lives of one machine, and not a list of parts' lives
    by_chance: bool = False  # its bounds show wear, but beside the plant's others that may be luck
    longest: float = np.inf  # of its lives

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
        """1 if the failure rate surely rises with age, −1 if it surely falls, else 0.

        A rise or a fall that is too slight to matter counts as none.
        """
        _beta, lower, upper = self.shape
        if self.law is None or isinstance(self.law, WeibullMixture) or np.isnan(lower):
            return None
        if self.nearly_constant or self.by_chance:
            return 0
        return int(lower > 1) - int(upper < 1)

    @property
    def nearly_constant(self) -> bool:
        """Whether the bounds leave out 1, though β is too near 1 for that to matter."""
        beta, lower, upper = self.shape
        return (lower > 1 or upper < 1) and NEARLY_CONSTANT[0] < beta < NEARLY_CONSTANT[1]

    @property
    def mean_is_unseen(self) -> bool:
        return self.law is not None and _has_unseen_mean(self.law, self.longest)

    @property
    def in_bursts(self) -> bool:
        return self.wear == -1 and self.repaired

    @property
    def verdict(self) -> str:
        """Such as "Wears out (β 2.1, 90% bounds 1.6–2.7)."."""
        if self.reason == NoFit.BY_MONTH:
            return _("No life law can be fitted: its failures are dated by month.")
        if self.law is None and self.options.law != "weibull":
            return _("The chosen law cannot be fitted.")
        if self.law is None:
            return _("No life law can be fitted.")
        if self.capped:
            return _("Wear cannot be judged from these values.")
        if isinstance(self.law, WeibullMixture):
            first, second = (duration(part.mean, self.unit) for part in self.law.parts)
            return _("Two populations: %(share)s last about %(first)s, the rest %(second)s.") % {
                "share": percent(self.law.share),
                "first": first,
                "second": second,
            }
        if self.wear is None:
            return _("Mean time to failure: %(mean)s.") % {
                "mean": duration(self.law.mean, self.unit)
            }
        beta, lower, upper = self.shape
        if lower == upper:
            return self._taken_sentence() % {"beta": beta_text(beta)}
        name = "β" if self.options.law == "weibull" else _("two-parameter Weibull β")
        bounds = bounds_text((lower, upper), self.options.level, beta_text)
        return self._found_sentence() % {"beta": f"{name} {beta_text(beta)}", "bounds": bounds}

    def _taken_sentence(self) -> str:
        if self.wear == 1:
            return _("Taken to wear out (β set to %(beta)s).")
        if self.in_bursts:
            return _("Taken to fail in bursts (β set to %(beta)s).")
        if self.wear == -1:
            return _("Taken to fail early (β set to %(beta)s).")
        return _("Taken to fail at random (β set to %(beta)s).")

    def _found_sentence(self) -> str:
        if self.wear == 1:
            return _("Wears out (%(beta)s, %(bounds)s).")
        if self.in_bursts:
            return _("Failures come in bursts (%(beta)s, %(bounds)s).")
        if self.wear == -1:
            return _("Fails early (%(beta)s, %(bounds)s).")
        if self.nearly_constant:
            return _("Fails at random (%(beta)s, %(bounds)s).")
        if self.by_chance:
            return _("Wear is possible, but not proved (%(beta)s, %(bounds)s).")
        return _("No clear sign of wear (%(beta)s, %(bounds)s).")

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
        if self.wear == 0 and self.nearly_constant:
            return _(
                "With β so near 1, the failure rate hardly moves with age: a new part is no safer "
                "than an old one."
            )
        if self.by_chance:
            return _(
                "Its β is above 1, but chance alone does that to one machine in twenty, and real "
                "wear is rarer. Its next failures will tell."
            )
        if self.in_bursts:
            return _(
                "A failure is often followed soon by another: the same fault comes back, or the "
                "repair takes several visits. Find the cause that keeps coming back."
            )
        if self.wear == 0:
            return _(
                "At β = 1 the failure rate is constant: failures come at random, and a new part "
                "is no safer than an old one."
            )
        if self.wear == -1:
            return _(
                "With β below 1, the failure rate is highest when a part is new, as with faults "
                "of manufacture, of storage or of fitting."
            )
        return ""


def fleet_lives(ledger: Ledger) -> dict[int, Life]:
    """For each machine id, under the choice that holds for it."""
    found: dict[int, Life] = {}
    traits = ledger.machines[["unit", "by_month"]].assign(repaired=_repaired(ledger))
    for choice, machines, lives in by_choice(ledger):
        own = traits.loc[machines]
        if law := choice.typed_law:
            each: Iterable[Life] = (_typed(law, unit) for unit in own["unit"])
        else:
            each = _fitted(fit_fleet(lives, choice.options), own)
        found.update(zip(machines, each, strict=True))
    seeming = [_seems_worn(found[machine]) for machine in ledger.machines.index]
    for machine in worn_by_chance(ledger, np.array(seeming, dtype=np.bool_)):
        found[machine] = replace(found[machine], by_chance=True)
    return found


def _seems_worn(life: Life) -> bool:
    """By its own bounds. A β that was given is not in question."""
    return life.wear == 1 and life.shape[1] < life.shape[2]


def _repaired(ledger: Ledger) -> Flags:
    """Lives follow each other on one machine if they have dates, or repairs between them."""
    return dated_machines(ledger) | (ledger.machines["mttr"] > 0).to_numpy()


def _fitted(fleet: FleetFit, traits: pd.DataFrame) -> Iterator[Life]:
    lives, options = fleet.lives, fleet.options
    plain = fleet if options.law == "weibull" else fit_fleet(lives, FitOptions(level=options.level))
    shapes = shape_bounds(plain).T.tolist()
    counts = np.column_stack([lives.failures, lives.sum(~lives.failed), capped_failures(lives)])
    units, repaired = traits["unit"].tolist(), traits["repaired"].tolist()
    longest = lives.longest.tolist()
    reasons = np.where(traits["by_month"], NoFit.BY_MONTH, fleet.reason).tolist()
    for group, (failures, suspensions, capped) in enumerate(counts.astype(int).tolist()):
        yield Life(
            law=fleet.law(group),
            reason=NoFit(reasons[group]) if reasons[group] else None,
            options=options,
            failures=failures,
            suspensions=suspensions,
            shape=tuple(shapes[group]),
            unit=units[group],
            capped=capped,
            source=(lives, group),
            repaired=repaired[group],
            longest=longest[group],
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
