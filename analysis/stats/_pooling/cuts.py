"""Rolling origins: a fleet's record as it stood at many past dates, and what followed each."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.stats.lives import Flags, Floats, Ints

# From a burst of a few days to a memory that never fades. The plant's past weighs them.
HALF_LIVES = np.array([4, 12, 36, 108, 324, 972, np.inf])
SEASON = 2  # the half-life that stands for "lately"
_DECAYS = math.log(2) / HALF_LIVES
_SAMPLES, _FEWEST_CUTS, _MOST_CUTS = 60_000, 12, 200
_EARLIEST = 0.85  # of the history: before that, too little was known to learn from


@dataclass(frozen=True)
class Records:
    """Entry i is work on `machine[i]`, `ago[i]` days before now, with `failures[i]` failures.

    Work with none was planned, and made the machine new where `renews` is set. Machine j has been
    watched for `watched[j]` days, and was first heard of `listed[j]` days ago: 0 if it has no
    record. Every `ago` is above zero, and each machine's entries are together, the oldest first.
    Machines of a kind share their number in `family`. A machine is `aged` if its dates are fine
    enough to give its lives.
    """

    machine: Ints
    ago: Floats
    failures: Floats
    watched: Floats
    listed: Floats
    renews: Flags | bool = False
    family: Ints | int = 0
    aged: Flags | bool = True


@dataclass(frozen=True)
class Cuts:
    """Tables have a line for each cut, from the oldest to now, and a column for each machine.

    Those of fading sums have one such table for each half-life. What followed a cut is counted
    over `span` days. Now, the last cut, has no sequel and no weight.
    """

    records: Records
    span: float
    ago: Floats

    @classmethod
    def of(cls, records: Records, span: float) -> "Cuts":
        """A span too long for the history to show is learnt about from a shorter one."""
        length = records.watched.max()
        span = min(span, math.ceil(length / 4))
        room = _EARLIEST * length - span
        most = np.clip(_SAMPLES / np.count_nonzero(records.listed), _FEWEST_CUTS, _MOST_CUTS)
        count = int(min(most, room / max(span / 2, 3) + 1)) if room > 0 else 0
        past = np.linspace(span, span + room, count).round()
        return cls(records, span, np.append(past[::-1], 0.0))

    @cached_property
    def failed_after(self) -> Floats:
        """1 where the machine failed within the span that followed."""
        return (self.bad_days_after > 0).astype(np.float64)

    @cached_property
    def known(self) -> Flags:
        """Whether the machine was in the plant's record by then."""
        return self.records.listed > self.ago[:, None]

    @cached_property
    def weight(self) -> Floats:
        """Of each cut. Spans that overlap count once, and the old ones count for less."""
        step = self.ago[0] - self.ago[1] if self.ago.size > 2 else self.span
        fading = 0.5 ** (2 * self.ago / self.records.watched.max())
        weight = min(1, step / self.span) * fading * self.failures[-1].any(axis=1)
        return np.append(weight[:-1], 0.0)

    @cached_property
    def weights(self) -> Floats:
        return self.weight[:, None] * self.known

    @cached_property
    def days(self) -> Floats:
        """The days for which each machine had been watched, as a fading sum."""
        watched = np.maximum(self.records.watched - self.ago[:, None], 0)
        decays = _DECAYS[:-1, None, None]
        return np.concatenate([-np.expm1(-decays * watched) / decays, [watched]])

    @cached_property
    def failures(self) -> Floats:
        return self._fading(self.records.machine, self.records.ago, self.records.failures)

    @cached_property
    def bad_days(self) -> Floats:
        """Days with a failure: several on one day say little more about the next than one does."""
        return self._fading(*self._bad_days, 1.0)

    @cached_property
    def planned(self) -> Floats:
        planned = self.records.failures == 0
        return self._fading(self.records.machine[planned], self.records.ago[planned], 1.0)

    @cached_property
    def quiet(self) -> Floats:
        """The days since each machine's last failure, or for which it had been watched."""
        return self.since_last(*self._bad_days)

    @cached_property
    def quiet_alone(self) -> Floats:
        """The days that the plant usually takes to fail as often as it did in that silence."""
        ago, cut = np.sort(self._bad_days[1]), self.ago[:, None]
        before = np.searchsorted(ago, cut, side="right")
        meanwhile = np.maximum(np.searchsorted(ago, cut + self.quiet) - before, 0)
        return meanwhile * (self.records.watched.max() - cut) / np.maximum(ago.size - before, 1)

    @cached_property
    def failures_after(self) -> Floats:
        later = self._until_span_ends(self.records.machine, self.records.ago, self.records.failures)
        return later - self.failures[-1]

    @cached_property
    def bad_days_after(self) -> Floats:
        return self._until_span_ends(*self._bad_days, 1.0) - self.bad_days[-1]

    @cached_property
    def _bad_days(self) -> tuple[Ints, Floats]:
        failed, machines = self.records.failures > 0, self.records.watched.size
        days = np.ceil(self.records.ago[failed]).astype(np.int64)
        day, machine = np.divmod(
            np.unique(days * machines + self.records.machine[failed]), machines
        )
        return machine, day.astype(np.float64)

    def first_after(self, ago: Floats) -> Ints:
        """For each moment, the first cut that knows of it."""
        return np.searchsorted(-self.ago, -ago, side="right")

    def sums(self, machine: Ints, ago: Floats, amount: Floats) -> Floats:
        """A table of the amounts that each cut knows of."""
        return self._table(self.first_after(ago), machine, amount).cumsum(axis=0)

    def since_last(self, machine: Ints, ago: Floats) -> Floats:
        """A table of the days since the last of these moments, or since watching began."""
        latest = np.tile(self.records.watched, (self.ago.size, 1))
        np.minimum.at(latest, (self.first_after(ago), machine), ago)
        return np.maximum(np.minimum.accumulate(latest) - self.ago[:, None], 0)

    def _fading(self, machine: Ints, ago: Floats, amount: Floats | float) -> Floats:
        cut = self.first_after(ago)
        age = ago - self.ago[cut]
        sums = np.array([self._table(cut, machine, amount * np.exp(-d * age)) for d in _DECAYS])
        for line, days in enumerate(-np.diff(self.ago), start=1):
            sums[:, line] += sums[:, line - 1] * np.exp(-_DECAYS * days)[:, None]
        return sums

    def _until_span_ends(self, machine: Ints, ago: Floats, amount: Floats | float) -> Floats:
        cut = np.searchsorted(-np.maximum(self.ago - self.span, 0), -ago, side="right")
        return self._table(cut, machine, np.broadcast_to(amount, ago.shape)).cumsum(axis=0)

    def _table(self, cut: Ints, machine: Ints, amount: Floats) -> Floats:
        cuts, machines = self.known.shape
        sums = np.bincount(cut * machines + machine, amount, cuts * machines)
        return sums.astype(np.float64).reshape(cuts, machines)
