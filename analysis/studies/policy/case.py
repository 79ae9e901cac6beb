"""Everything that a policy needs to know about one machine, or about a typed law."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from math import inf

import numpy as np

from analysis.stats.laws import Law
from analysis.stats.lives import Floats
from analysis.stats.no_fit import NoFit
from analysis.stats.policies import POLICIES, Terms
from analysis.studies.trend import CONVINCING, CREDIBLE
from equipment.calendars import HOURS_A_YEAR

DAYS_A_YEAR = HOURS_A_YEAR / 24
# From this chance on, wear is taken as shown, and a job as sure enough to pay.
WEARS = 0.8
_SURELY_WEARS = 0.95
# A shorter record says too little of a year to plan one on.
FEWEST_DAYS = 90


class Origin(StrEnum):
    TYPED = "typed"
    MACHINE = "machine"
    FAMILY = "family"
    HISTORY = "history"
    FAMILY_HISTORY = "family_history"
    DEFAULT = "default"


_BY_A_PERSON = (Origin.TYPED, Origin.MACHINE, Origin.FAMILY)


@dataclass(frozen=True)
class Source:
    """Where a value comes from. The other fields describe one that a history proposes."""

    origin: Origin
    value: float
    stops: int = 0
    lost_production: float = 0.0  # the part that was priced as downtime × the plant's rate
    renewing: bool = True  # false if the stops were routine jobs that renew nothing
    overlap: float = 0.0  # the most of `lost_production` that recorded totals may already hold
    outlier: float = 0.0  # a cost so far above the others that it was counted as the next dearest
    mixed: bool = False  # the stops were jobs on different parts, and none renews the whole


@dataclass(frozen=True)
class Record:
    """What a dated machine has shown, in the `days` for which it was watched."""

    failures: float
    days: float
    burst: bool  # most of those failures came together
    by_day: bool  # most have no time of day
    by_month: bool = False
    gone: bool = False  # its records stop long before the plant's do


@dataclass(frozen=True)
class Ageing:
    """How a machine ages: a law of its lives, or the power law of a machine that is `repaired`.

    If `law` is not `fitted`, it is the middle of what the family makes plausible. `plausible` has
    one row of equally likely parameters; with a typed law there is neither that nor `oldest`.
    `credence` is the chance that a trend is real: the rest of `plausible` are constant rates.
    `wear_chance` is the chance that β is above 1, among Weibull laws.
    """

    law: Law
    plausible: Law | None = None
    oldest: float | None = None
    fitted: bool = True
    repaired: bool = False
    family_failures: int = 0
    credence: float = 1.0
    strays: bool = False  # from its power law
    wear_chance: float = 1.0
    seen_rate: float = inf  # the failures an hour that a repaired machine has lately shown

    @property
    def may_be_a_fluke(self) -> bool:
        return self.credence < CONVINCING

    @property
    def credible(self) -> bool:
        return self.credence >= CREDIBLE

    @property
    def typed(self) -> bool:
        return self.oldest is None

    def mean_life(self, law: Law) -> Floats | float:
        """The time between failures with no planned job.

        A worsening machine is held at the rate that it has reached, and never above the one seen.
        """
        if not self.repaired:
            return law.mean
        return 1 / np.minimum(law.hazard(self.oldest or 0), self.seen_rate)


@dataclass(frozen=True)
class Case:
    """Times are in hours, and `unit` is the one to show them in.

    `sources` lists, for each term, its candidates from the one in force down. `chosen` says who
    picked the `policy`; None means the data. `process` is there if the machine seems to worsen.
    A bare list of lives has no `record`. `other_work` is the recorded cost of planned work that
    cannot stand for a renewal's.
    """

    policy: str
    terms: Terms
    lives: Ageing | None
    process: Ageing | None = None
    trend: int | None = None  # 1 if failures come faster, −1 if slower; None if untested
    chosen: Origin | None = None
    sources: Mapping[str, list[Source]] = field(default_factory=dict)
    today: float | None = None
    unit: str = "h"
    currency: str = ""
    hours_a_day: float = 24.0
    hours_a_year: float = 24 * DAYS_A_YEAR  # of running
    record: Record | None = None
    other_work: Source | None = None
    metered: bool = False  # its clock counts running time, which no calendar follows
    refusal: NoFit | None = None  # why it has no law of its own, with three lives or more

    @property
    def ageing(self) -> Ageing | None:
        return self.process if self.process and not POLICIES[self.policy].renews else self.lives

    @property
    def missing(self) -> tuple[str, ...]:
        return tuple(name for name in POLICIES[self.policy].needs if not self.terms.knows(name))

    @property
    def worsening(self) -> bool:
        return self.trend == 1

    @property
    def shows_no_wear(self) -> bool:
        """So that no replacement by age would be advised, whatever the costs."""
        if self.record is None or self.lives is None or self.worsening:
            return False
        return self.lives.wear_chance < 0.5

    @property
    def shows_wear(self) -> bool:
        """Enough for its costs to be worth entering."""
        lives = self.lives
        if self.record is None or lives is None or lives.plausible is None or self.worsening:
            return False
        return lives.wear_chance >= _SURELY_WEARS

    def entered(self, term: str) -> bool:
        """Whether a person gave its value."""
        return any(source.origin in _BY_A_PERSON for source in self.sources.get(term, []))

    def source_of(self, term: str) -> Source | None:
        """The one in force. Where the planned job is an overhaul, its cost is that of the job."""
        if term == "preventive_cost" and self.overhauls and self.entered("overhaul_cost"):
            term = "overhaul_cost"
        return next(iter(self.sources.get(term, [])), None)

    def rests_on_one(self, term: str) -> bool:
        """Whether its value is that of a single recorded job."""
        source = self.source_of(term)
        return source is not None and source.stops == 1

    @property
    def overhauls(self) -> bool:
        """Whether its worsening, and nobody's choice, made the planned job an overhaul."""
        return self.chosen is None and self.policy == "minimal"

    @property
    def share_of_year(self) -> float:
        """Under 1 for a machine seen for under a year, whose amounts are not scaled up."""
        if not self.record:
            return 1
        return min(self.record.days / DAYS_A_YEAR, 1)

    @property
    def failures_cost(self) -> float:
        """What its recorded failures have cost in a year, which no saving may exceed."""
        if self.record is None:
            return inf
        failures, source = self.record.failures, self.source_of("corrective_cost")
        total = failures * self.terms.corrective_cost
        if source and source.origin == Origin.HISTORY:
            total -= max(failures - source.stops, 0) * (source.value - source.lost_production)
        return total / max(self.record.days / DAYS_A_YEAR, 1)
