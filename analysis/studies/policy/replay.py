"""What the intervals advised at a past date would have cost on the lives that followed."""

from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from analysis.stats._replay import MOST_RENEWED, replay_by_age
from analysis.stats.lives import Lives
from analysis.stats.policies import POLICIES, Age
from analysis.studies.ledger import Ledger
from analysis.studies.policy.fleet import recommend_fleet
from analysis.studies.policy.overrides import NO_OVERRIDES, Overrides
from analysis.studies.policy.recommendation import Recommendation

# Under these, a day's error on each date decides which lives end before the job.
_SHORTEST_PERIOD_DAYS, _SHORTEST_LIFE_DAYS = 3, 7
# The running time that followed must have been long enough for this many failures. Asking for the
# failures themselves would leave out the machines on which every job was wasted.
_FEWEST_EXPECTED = 2


class NoReplay(StrEnum):
    POLICY = "policy"
    NO_COSTS = "no_costs"
    TOO_FEW_LIVES = "too_few_lives"
    DATED_BY_DAY = "dated_by_day"
    RENEWED = "renewed"

    @property
    def text(self) -> str:
        return {
            NoReplay.POLICY: _("Only replacement by age can be checked against past failures."),
            NoReplay.NO_COSTS: _("The two costs are not known."),
            NoReplay.TOO_FEW_LIVES: _("Too little history followed."),
            NoReplay.DATED_BY_DAY: _("Failures come a few days apart, and are dated by day only."),
            NoReplay.RENEWED: _(
                "Planned renewals cut short many of the running times that followed."
            ),
        }[self]


@dataclass(frozen=True)
class Replay:
    """One machine's advice. `period` is in hours on its clock; `found.case` says how to show it.

    `promised` is the share of the cost that it was to save. `cost` and `run_to_failure` are money
    over the running time that followed, which held `failures`. They are None if it is `invalid`.
    """

    machine: int
    code: str
    found: Recommendation
    period: float
    promised: float | None
    failures: int = 0
    cost: float | None = None
    run_to_failure: float | None = None
    invalid: NoReplay | None = None
    name: str = ""

    @property
    def saving(self) -> float | None:
        """Negative for a loss."""
        if self.cost is None or self.run_to_failure is None:
            return None
        return self.run_to_failure - self.cost

    @property
    def gain(self) -> float | None:
        """The saving as a share, to set beside `promised`. None if no failure followed."""
        if self.saving is None or not self.run_to_failure:
            return None
        return self.saving / self.run_to_failure


def replay_advice(past: Ledger, whole: Ledger, costs: Overrides = NO_OVERRIDES) -> list[Replay]:
    """For each machine that gets an interval from `past`, the ledger of a history cut at a date.

    `whole` is the ledger of all of that history, with the same machine ids.
    """
    advised = {pk: one for pk, one in recommend_fleet(past, costs).items() if one.period}
    lives = whole.life_table[whole.life_table["machine"].isin(advised)]
    by_machine = dict(list(lives.groupby("machine")))
    return [
        _replay(pk, found, past.machines.loc[pk], by_machine.get(pk, lives.iloc[:0]))
        for pk, found in advised.items()
    ]


def _replay(machine: int, found: Recommendation, then: pd.Series, lives: pd.DataFrame) -> Replay:
    period, terms = found.period or 0.0, found.case.terms
    promised = found.advice.gain if found.advice else None
    replay = Replay(machine, then["code"], found, period, promised, name=then["name"])
    later = lives[lives["known"] & (lives["end"] > then["end"])]
    # The life that was under way at the cut counts from the age that it had reached.
    reached = np.minimum(np.nan_to_num(then["open_stretch"]), later["time"])
    since = np.where(later["start"] <= then["end"], reached, later["entry"].fillna(0))
    if invalid := _objection(found, later, float(np.sum(later["time"] - since))):
        return replace(replay, failures=int(later["failed"].sum()), invalid=invalid)
    counts = replay_by_age(Lives.of(later["time"], later["failed"]), np.array([period]), since)
    corrective, preventive = np.array([[terms.corrective_cost], [terms.preventive_cost]])
    return replace(
        replay,
        failures=int(counts.failures[0]),
        cost=float(counts.cost(corrective, preventive)[0]),
        run_to_failure=float(counts.failures[0] * terms.corrective_cost),
    )


def _objection(found: Recommendation, later: pd.DataFrame, running: float) -> NoReplay | None:
    case = found.case
    if not issubclass(POLICIES[case.policy], Age) or case.ageing is None:
        return NoReplay.POLICY
    if not (case.terms.knows("corrective_cost") and case.terms.knows("preventive_cost")):
        return NoReplay.NO_COSTS
    if running < _FEWEST_EXPECTED * case.ageing.law.mean:
        return NoReplay.TOO_FEW_LIVES
    failed = later[later["failed"]]
    if (~failed["start_timed"]).mean() > 0.5:
        soon = (found.period or 0) < _SHORTEST_PERIOD_DAYS * case.hours_a_day
        if soon or failed["time"].median() < _SHORTEST_LIFE_DAYS * case.hours_a_day:
            return NoReplay.DATED_BY_DAY
    if (~later["failed"] & ~later["open"]).mean() > MOST_RENEWED:
        return NoReplay.RENEWED
    return None
