"""The places that a search goes through: each machine, or each fault of each machine."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from analysis.stats._screening.places import FEWEST_DAYS, NEVER, Places
from analysis.stats._screening.rates import burst_size
from analysis.stats.lives import Flags, Floats, Ints
from analysis.studies.actions._record import YEAR, Record

LEVEL = 0.02  # for each search, the chance that a plant of pure chance gets an action from it
RUN_DAYS = 14  # failures closer than this may be one run
_QUIET_DAYS, _QUIET_CHANCE = 60, 0.005


@dataclass(frozen=True)
class Searched:
    """Line k of `rows`, which are some of `Record.failures`, lies at `place[k]`."""

    record: Record
    rows: pd.DataFrame
    place: Ints
    places: Places
    of_faults: bool

    @classmethod
    def machines(cls, record: Record, rows: pd.DataFrame) -> "Searched":
        return cls(record, rows, rows["machine"].to_numpy(), record.by_machine(rows), False)

    @classmethod
    def faults(cls, record: Record, rows: pd.DataFrame) -> "Searched":
        rows = rows[rows["fault"] != ""]
        place = rows.groupby(["machine", "fault"], sort=False).ngroup().to_numpy()
        machine = np.zeros(place.max(initial=-1) + 1, dtype=np.int64)
        machine[place] = rows["machine"]
        places = Places.of(place, rows["day"].to_numpy(), machine, record.activity)
        return cls(record, rows, place, places, True)

    @classmethod
    def sorts(cls, record: Record, rows: pd.DataFrame) -> "Searched":
        """Each sort of part as one fault: a machine's hoses may each be too rare to show."""
        return cls.faults(record, rows.assign(fault=rows["sort"], component=rows["sort"]))

    @cached_property
    def fault(self) -> Ints:
        """For each place of a fault, a number that it shares with that fault on other machines."""
        fault = np.zeros(self.places.machine.size, dtype=np.int64)
        fault[self.place] = pd.factorize(self.rows["fault"])[0]
        return fault

    @cached_property
    def testable(self) -> Flags:
        return self.record.current[self.places.machine] & (self.places.counts >= FEWEST_DAYS)

    @cached_property
    def dispersion(self) -> Floats:
        return burst_size(self.places, RUN_DAYS)

    @cached_property
    def at_mean_rate(self) -> Floats:
        """What each place would count at the mean rate of all."""
        places = self.places
        return places.exposure * places.counts.sum() / max(places.exposure.sum(), 1e-9)

    def among(self, kept: Flags) -> "Searched":
        """The same places, with only some of their rows."""
        rows, place = self.rows[kept], self.place[kept]
        places = Places.of(place, rows["day"].to_numpy(), self.places.machine, self.record.activity)
        return replace(self, rows=rows, place=place, places=places)

    @cached_property
    def lately(self) -> Floats:
        """Days with a failure in the last year."""
        return self.places.count(self.places.day >= self.record.end - YEAR)

    @cached_property
    def alive(self) -> Flags:
        """Whether it failed in the last year, and has not been silent for longer than it can be."""
        places, activity = self.places, self.record.activity
        latest = np.zeros(places.machine.size, dtype=np.int64)
        latest[places.place] = places.day
        runs = places.count(places.gaps > RUN_DAYS)
        runs = np.maximum(runs, places.counts / self.dispersion / 2)
        silence = activity.between(places.machine, latest + 1, NEVER)
        chance = (1 - silence / np.maximum(places.exposure, 1e-9)).clip(0, 1) ** runs
        long = activity.days(places.machine, latest + 1, NEVER) > _QUIET_DAYS
        return (self.lately > 0) & ~(long & (chance < _QUIET_CHANCE))

    def rows_of(self, place: int) -> pd.DataFrame:
        return self.rows.iloc[self._lines[place]]

    @cached_property
    def _lines(self) -> dict[int, Ints]:
        return pd.Series(self.place).groupby(self.place).indices
