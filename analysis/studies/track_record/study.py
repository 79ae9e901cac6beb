"""Cuts a history at past dates, and asks the risk and the advice with what was known then."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from analysis.stats.scoring import Calibration, brier_score, calibration
from analysis.studies.ledger import Ledger
from analysis.studies.policy.overrides import NO_OVERRIDES, Overrides
from analysis.studies.policy.replay import Replay, replay_advice
from analysis.studies.risk import DEFAULT_DAYS, fleet_risk
from analysis.studies.risk._records import dated_records, ledger_before, without_hindsight

FEWEST_FAILURES = 20
_SPANS_TO_LEARN, _FEWEST_CUTS, _MOST_CUTS = 2, 2, 24
_ROWS_TO_READ = 600_000  # over all cuts: a large plant needs few of them, and each is slow
_LEARNING = 0.25  # of the history, at least, lies before the first cut
_TOP = 10
_MONTH = 30.4


@dataclass(frozen=True)
class Trial:
    """What was said on the day `cut`, and what followed until `end`.

    `machines` are those known by then, in the order of the ranking, with their `chance`, the
    chance `by_mtbf` that their count alone would give, and whether they `failed`. `expected` and
    `actual` count the whole plant's failures, those of machines not yet known included.
    """

    cut: pd.Timestamp
    end: pd.Timestamp
    machines: pd.DataFrame
    expected: float
    actual: int


@dataclass(frozen=True)
class Riskiest:
    """Of the first `size` machines of the ranking, how many `failed`, on average over the cuts."""

    size: int
    failed: float
    at_random: float


@dataclass(frozen=True)
class TrackRecord:
    """It has no `trials` if the history, of `length` days and `failures`, is too short to tell.

    `replays` are of the intervals that would have been advised on the day `advised_on`.
    """

    days: int
    length: int
    failures: int
    trials: tuple[Trial, ...] = ()
    advised_on: pd.Timestamp | None = None
    replays: tuple[Replay, ...] = ()

    @cached_property
    def cases(self) -> pd.DataFrame:
        return pd.concat([trial.machines for trial in self.trials])

    @cached_property
    def calibration(self) -> Calibration:
        return calibration(self.cases["chance"].to_numpy(), self.cases["failed"].to_numpy())

    @cached_property
    def riskiest(self) -> Riskiest | None:
        """Ten machines, or a third of a small plant. None if there is nothing to choose from."""
        size = min(_TOP, round(min(len(trial.machines) for trial in self.trials) / 3))
        if not size:
            return None
        failed = [trial.machines["failed"] for trial in self.trials]
        first = np.mean([one.iloc[:size].sum() for one in failed])
        return Riskiest(size, float(first), float(size * np.mean([one.mean() for one in failed])))

    @property
    def expected(self) -> float:
        return sum(trial.expected for trial in self.trials)

    @property
    def actual(self) -> int:
        return sum(trial.actual for trial in self.trials)

    @property
    def average_miss(self) -> float | None:
        """The errors on the number of failures at each cut, as a share of those that happened."""
        missed = sum(abs(trial.expected - trial.actual) for trial in self.trials)
        return missed / self.actual if self.actual else None

    def brier(self, column: str = "chance") -> float:
        return brier_score(self.cases[column].to_numpy(), self.cases["failed"].to_numpy())

    @property
    def valid_replays(self) -> list[Replay]:
        return [one for one in self.replays if one.invalid is None]

    @property
    def saving(self) -> float:
        """Over the valid replays. Negative for a loss."""
        return sum(one.saving or 0.0 for one in self.valid_replays)

    @property
    def gain(self) -> float | None:
        """That saving, as a share of what the failures that followed cost."""
        return self._of_failures(self.saving)

    @property
    def promised(self) -> float | None:
        """The share that the same advice was to save."""
        valid = self.valid_replays
        return self._of_failures(sum((r.promised or 0) * (r.run_to_failure or 0) for r in valid))

    def _of_failures(self, amount: float) -> float | None:
        cost = sum(one.run_to_failure or 0.0 for one in self.valid_replays)
        return amount / cost if cost else None


def days_needed(days: int) -> int:
    """The shortest history that can check predictions made `days` ahead."""
    return (_SPANS_TO_LEARN + _FEWEST_CUTS) * days


def track_record(
    ledger: Ledger, days: int = DEFAULT_DAYS, costs: Overrides = NO_OVERRIDES
) -> TrackRecord:
    """`costs` stand in for the machines' own, in the advice."""
    ledger = without_hindsight(ledger)
    dated = dated_records(ledger)
    if dated is None:
        return TrackRecord(days, 0, 0)
    length, failures = int(dated.records.watched.max()), int(dated.records.failures.sum())
    if length < days_needed(days) or failures < FEWEST_FAILURES:
        return TrackRecord(days, length, failures)

    now = dated.now.normalize()
    if (Trial, days) not in ledger.memo:
        tried = (_trial(ledger, *span) for span in _spans(ledger, now, length, days))
        ledger.memo[Trial, days] = tuple(trial for trial in tried if trial)
    trials = ledger.memo[Trial, days]
    if len(trials) < _FEWEST_CUTS:
        return TrackRecord(days, length, failures)
    middle = now - pd.Timedelta(days=length // 2)
    replays = replay_advice(ledger_before(ledger, middle), ledger, costs)
    return TrackRecord(days, length, failures, trials, middle, tuple(replays))


def _spans(
    ledger: Ledger, now: pd.Timestamp, length: int, days: int
) -> list[tuple[pd.Timestamp, pd.Timestamp]]:
    """Each cut with the end of its span, the oldest first. No two spans overlap."""
    room = int(length - max(_SPANS_TO_LEARN * days, _LEARNING * length)) // days
    rows = len((ledger.whole or ledger).rows)
    count = min(room, _MOST_CUTS, max(_FEWEST_CUTS + 1, _ROWS_TO_READ // rows))
    spans_back = np.linspace(room, 1, count).round().astype(int).tolist()
    span: pd.Timedelta | pd.DateOffset = pd.Timedelta(days=days)
    if ledger.machines["by_month"].any():
        # A row dated by month tells of the whole month, so none may be cut in two.
        months = math.ceil(days / _MONTH - 0.25) or 1
        span, now = pd.DateOffset(months=months), pd.offsets.MonthBegin().rollforward(now)
        spans_back = sorted({round(one * days / _MONTH / months) for one in spans_back} - {0})[::-1]
    return [(now - span * back, now - span * (back - 1)) for back in spans_back]


def _trial(ledger: Ledger, cut: pd.Timestamp, end: pd.Timestamp) -> Trial | None:
    """None if there was no failure yet to go by, or if the records had long stopped."""
    past = ledger_before(ledger, cut)
    days = (end - cut).days
    risk = fleet_risk(past, days)
    pooled = risk.machines[risk.machines["pooled"]]
    known = pooled[pooled.index.isin(past.rows["machine"])]
    if known.empty or risk.now < cut:
        return None
    stops = ledger.stops
    followed = stops[stops["failed"] & (stops["start"] >= cut) & (stops["start"] < end)]
    watched = (cut - past.machines["start"][known.index]) / pd.Timedelta(days=1)
    machines = pd.DataFrame(
        {
            "chance": known["chance"],
            "by_mtbf": -np.expm1(-days * known["failures"] / watched.clip(lower=1)).fillna(0),
            "failed": known.index.isin(followed["machine"]),
        }
    )
    expected = float(pooled["expected"].sum() + risk.unlisted)
    return Trial(cut, end, machines, expected, int(followed["count"].sum()))
