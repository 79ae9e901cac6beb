"""Which indicators moved by more than chance, and which machines explain it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.stats._unusual import FEWEST_PERIODS, chance_of
from analysis.stats.lives import Floats, Ints
from analysis.studies._book.book import Book
from analysis.studies._book.sheets import ABOVE_ZERO
from analysis.studies._book.sums import Sums
from analysis.studies.ledger.groups import ratio

FALSE_ALARMS = 0.05  # the share of steady periods that may have any indicator marked
_LEAST_CHANGE = 0.1
_NAMED = 3
# Parts of a difference: the least for a machine, the least for all named, and enough to stop at.
_LEAST_PART, _LEAST_TOGETHER, _ENOUGH = 0.1, 0.3, 0.8


@dataclass(frozen=True)
class Change:
    """`usual` is the median of the earlier periods, brought to this one's length.

    The `machines`, by id, make `share` of the difference. There are none if it is spread widely.
    """

    higher: bool
    usual: float
    machines: tuple[int, ...] = ()
    share: float = np.nan


@dataclass(frozen=True)
class _Test:
    """The `rate` rests on `events`. It speaks for the `indicators` that rise with it, and for the
    `opposite` ones. Machines are compared by the sums named `explained_by`."""

    rate: Floats
    events: Floats
    indicators: tuple[str, ...]
    opposite: tuple[str, ...] = ()
    explained_by: str = ""
    is_mean: bool = False


def changes_of(sums: Sums, values: pd.DataFrame, earlier: Ints) -> dict[str, Change]:
    """Of the last period against the `earlier` ones, by indicator. The risk is shared among all."""
    length, tested = np.diff(sums.grid.hours(working=True)), []
    for test in _tests(sums, values, length):
        known = ~np.isnan(test.rate) & values[[*test.indicators, *test.opposite][0]].notna()
        before = earlier[known.to_numpy()[earlier]]
        if known.iloc[-1] and before.size >= FEWEST_PERIODS and test.rate[known].any():
            tested.append((test, before))
    # The overview has no plan's jobs, and must mark the other indicators alike.
    sharing = max(1, sum(test.opposite != ("on_time_share",) for test, _before in tested))
    found: dict[str, Change] = {}
    for test, before in tested:
        events = test.events[before].mean()
        if test.is_mean:
            events = min(events, max(test.events[-1], 1))  # a mean of few scatters more
        if chance_of(test.rate[-1], test.rate[before], events) < FALSE_ALARMS / sharing:
            found |= _marked(test, sums, values, before, length)
    return found


def _tests(sums: Sums, values: pd.DataFrame, length: Floats) -> list[_Test]:
    """Amounts are capped: one invoice or one long stop is a fact to tell, and no change."""

    capped = sums.capped

    def events(name: str) -> Floats:
        return sums.total(name, ABOVE_ZERO)

    failures, up, repairs = (sums.total(name) for name in ("failures", "up", "repairs"))
    tests = [
        _Test(ratio(failures, length), failures, ("failures",), (), "failures"),
        _Test(ratio(sums.total("ended"), up), failures, (), ("mtbf",), "failures"),
        _Test(ratio(capped("repair_time"), repairs), repairs, ("mttr",), (), "repair_time", True),
        _Test(
            ratio(capped("repair_time"), up),
            repairs,
            ("maintenance_ratio",),
            ("availability",),
            "repair_time",
        ),
        _Test(
            values["repeat_share"].to_numpy(), events("repeats"), ("repeat_share",), is_mean=True
        ),
        _Test(
            1 - values["on_time_share"].to_numpy(),
            (values["due"] - values["on_time"]).to_numpy(),
            (),
            ("on_time_share",),
            is_mean=True,
        ),
    ]
    summed = ["downtime", "cost"]
    if not np.allclose(sums.total("cost"), sums.total("failure_cost")):
        summed.append("failure_cost")
    tests += [
        _Test(ratio(capped(name), length), events(name), (name,), (), name) for name in summed
    ]
    for name, other in (("planned_hours", "corrective_hours"), ("planned_cost", "failure_cost")):
        fewest = np.minimum(events(name), events(other))
        tests.append(_Test(ratio(capped(name), capped(other)), fewest, (f"{name}_share",)))
    return tests


def _marked(
    test: _Test, sums: Sums, values: pd.DataFrame, before: Ints, length: Floats
) -> dict[str, Change]:
    """Only where the figure that is shown has moved the same way, and by enough to matter."""
    usual_rate = test.rate[before].mean()
    if abs(test.rate[-1] - usual_rate) < _LEAST_CHANGE * usual_rate:
        return {}
    rose, scale = bool(test.rate[-1] > usual_rate), length[-1] / length[before]
    machines, share = _explaining(sums, test.explained_by, before, length, rose)
    found = {}
    for key in (*test.indicators, *test.opposite):
        series, higher = values[key].to_numpy(), rose == (key in test.indicators)
        usual = float(np.median(series[before] * (scale if key == test.explained_by else 1)))
        if series[-1] != usual and (series[-1] > usual) == higher:
            found[key] = Change(higher, usual, machines, share)
    return found


def _explaining(
    sums: Sums, name: str, before: Ints, length: Floats, rose: bool
) -> tuple[tuple[int, ...], float]:
    if not name:
        return (), np.nan
    each = sums[name]
    excess = each[:, -1] - each[:, before].sum(axis=1) * length[-1] / length[before].sum()
    if not rose:
        excess = -excess
    if excess.sum() <= 0:
        return (), np.nan
    parts = excess / excess.sum()
    first = np.argsort(-parts, kind="stable")[:_NAMED]
    first = first[parts[first] >= _LEAST_PART]
    first = first[np.cumsum(parts[first]) - parts[first] < _ENOUGH]
    if parts[first].sum() < _LEAST_TOGETHER:
        return (), 0.0
    return tuple(sums.book.machines.index[first].tolist()), min(float(parts[first].sum()), 1.0)


def rests_on_few_machines(book: Book, when: pd.Timestamp, month: pd.Timedelta) -> bool:
    """Whether the plant's failures rose at that date, but hardly at all on most of its machines."""
    edges = pd.DatetimeIndex([when - 4 * month, when - month, when, when + month])
    failures = Sums(book, edges)["failures"]
    before, after = failures[:, 0] / 3, failures[:, 2]
    others = np.argsort(before - after, kind="stable")[_NAMED:]
    return bool(after.sum() > before.sum() and after[others].sum() < 1.5 * before[others].sum())
