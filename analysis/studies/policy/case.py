"""Everything that a policy needs to know about one machine, or about a typed law."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from analysis.stats.laws import Law
from analysis.stats.lives import Floats
from analysis.stats.policies import POLICIES, Terms
from analysis.studies.trend import CONVINCING, CREDIBLE
from equipment.calendars import HOURS_A_YEAR

DAYS_A_YEAR = HOURS_A_YEAR / 24


class Origin(StrEnum):
    TYPED = "typed"
    MACHINE = "machine"
    FAMILY = "family"
    HISTORY = "history"
    FAMILY_HISTORY = "family_history"
    DEFAULT = "default"


@dataclass(frozen=True)
class Source:
    """Where a value comes from. The other fields describe one that a history proposes."""

    origin: Origin
    value: float
    stops: int = 0
    lost_production: float = 0.0  # the part that was priced as downtime × the plant's rate
    renewing: bool = True  # false if the stops were routine jobs that renew nothing
    overlap: float = 0.0  # the most of `lost_production` that recorded totals may already hold


@dataclass(frozen=True)
class Ageing:
    """How a machine ages: a law of its lives, or the power law of a machine that is `repaired`.

    If `law` is not `fitted`, it is the middle of what the family makes plausible. `plausible` has
    one row of equally likely parameters; with a typed law there is neither that nor `oldest`.
    `credence` is the chance that a trend is real: the rest of `plausible` are constant rates.
    """

    law: Law
    plausible: Law | None = None
    oldest: float | None = None
    fitted: bool = True
    repaired: bool = False
    family_failures: int = 0
    credence: float = 1.0
    strays: bool = False  # from its power law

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

        A worsening machine is held at the rate that it has reached, which understates the saving.
        """
        return 1 / law.hazard(self.oldest or 0) if self.repaired else law.mean


@dataclass(frozen=True)
class Case:
    """Times are in hours, and `unit` is the one to show them in.

    `sources` lists, for each term, its candidates from the one in force down. `chosen` says who
    picked the `policy`; None means the data. `process` is there if the machine seems to worsen.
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

    @property
    def ageing(self) -> Ageing | None:
        return self.process if self.process and not POLICIES[self.policy].renews else self.lives

    @property
    def missing(self) -> tuple[str, ...]:
        return tuple(name for name in POLICIES[self.policy].needs if not self.terms.knows(name))
