"""What a ledger knows by its "now", as the pooled rates read it."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analysis.stats.lives import Flags, Floats, Ints
from analysis.stats.rates import Records
from analysis.studies.ledger import Ledger, Period, build_ledger
from analysis.studies.ledger._silences import implausible_silences
from analysis.studies.ledger.clocks import GIVEN, METER
from analysis.studies.ledger.selection import keys_of
from analysis.studies.life.choice import choices_of, with_choice
from equipment.columns import span_of
from equipment.history import History
from equipment.open_orders import without_open_orders

DAY = np.timedelta64(1, "D")
_STRAY = 0.005  # of the records, at most, can lie apart from the rest and be a slip of the pen
_SILENT_DAYS, _MISSED = 45, 50  # a silence that long, in which so many records were due, is no lull

Dates = NDArray[np.datetime64]


@dataclass(frozen=True)
class Dated:
    """`records` has a machine for each line of the ledger that is `pooled`. `now` follows them."""

    records: Records
    pooled: Flags
    now: pd.Timestamp

    @property
    def silent_since(self) -> pd.Timestamp | None:
        """The last failure, if a calm too long to be luck has followed it."""
        ago = self.records.ago[self.records.failures > 0]
        if ago.min() <= _longest_lull((np.ptp(ago) + 1) / ago.size):
            return None
        return self.now - pd.Timedelta(seconds=round(ago.min() * 86_400))


def history_before(history: History, cut: pd.Timestamp) -> History:
    """As an export made at that date would have it. Rows with no date are kept."""
    rows = history.rows[~(history.rows["start"] >= cut)]
    first, last = span_of(without_open_orders(rows))
    readings = history.readings[history.readings["taken"] < cut]
    return replace(history, rows=rows, first=first, last=last, readings=readings)


def ledger_before(ledger: Ledger, cut: pd.Timestamp) -> Ledger:
    """The same machines, and the same choice of laws, with nothing known from `cut` on."""
    period = Period(ledger.period.start, cut.to_pydatetime())
    earlier = build_ledger(history_before(ledger.history, cut), period, ledger.scope)
    if ledger.whole:
        earlier = replace(earlier, whole=ledger_before(ledger.whole, cut))
    if ledger.history.plant is None:
        return with_choice(earlier, next(iter(choices_of(ledger).values())))
    return earlier


def without_hindsight(ledger: Ledger) -> Ledger:
    """Later rows tell a ledger which machines exist, and which orders were left open."""
    end = ledger.period.end
    if end is None or not (ledger.history.rows["start"] >= end).any():
        return ledger
    if "without hindsight" not in ledger.memo:
        ledger.memo["without hindsight"] = ledger_before(ledger, pd.Timestamp(end))
    return ledger.memo["without hindsight"]


def in_service(ledger: Ledger, now: pd.Timestamp) -> Flags:
    """Neither retired, nor yet to be commissioned, nor a mere heading of the tree."""
    machines = ledger.machines
    retired = machines["retired"] + DAY <= now
    recorded = machines.index.isin(ledger.history.rows["machine"])
    awaited = (machines["commissioned"] >= now) & ~recorded
    return (~(retired | ledger.headings | awaited)).to_numpy()


def no_longer_logged(ledger: Ledger, now: pd.Timestamp | None = None) -> frozenset[int]:
    """The ids of the machines that had left the record by `now`, the end of the plant's logging.

    The ledger's `gone` is measured to its very last date, which may be a stray one.
    """
    gone = ledger.machines["gone"].to_numpy()
    if gone.any() and now is None and (dated := dated_records(ledger)):
        now = dated.now
    if gone.any() and now is not None and now < ledger.history.last:
        own = ledger.extents.reindex(ledger.machines.index)
        extents = {str(name): own[name].to_numpy() for name in own.columns}
        gone = gone & implausible_silences(replace(ledger.history, last=now), extents)[1]
    return frozenset(ledger.machines.index[gone].tolist())


def tomorrow(history: History) -> pd.Timestamp:
    """Planned work from then on is only scheduled. It stays put once the history is all past."""
    today = pd.Timestamp(history.plant.now()) if history.plant else pd.Timestamp.now()
    return min(today, history.last).normalize() + DAY


def dated_records(ledger: Ledger) -> Dated | None:
    """None if no failure has a date."""
    stops, machines = ledger.stops, ledger.machines
    dated = stops["start"].notna().to_numpy()
    line, start = ledger.groups_of(stops), _spread_over_months(stops)
    failures = (stops["failed"] * stops["count"]).to_numpy(dtype=np.float64)
    if not failures[dated].any():
        return None
    scheduled = (failures == 0) & (start >= tomorrow(ledger.history).to_datetime64())
    starts, since = _last_possible(stops)[dated & ~scheduled], _watched_since(ledger)
    first, now = _time_recorded(starts, since, ledger.period)
    if stops["by_month"].any():
        first = first.astype("datetime64[M]").astype(first.dtype)
    listed_only = np.isin(np.arange(len(machines)), np.setdiff1d(line[~dated], line[dated]))
    pooled = in_service(ledger, pd.Timestamp(now)) & ~listed_only
    kept = pooled[line] & (start >= first) & (start < now)
    if not failures[kept].any():
        return None

    heard_of = np.zeros(len(machines))
    np.fmax.at(heard_of, line, (now - start) / DAY)
    watched, listed = _watched(machines[pooled], heard_of[pooled], now, (now - first) / DAY)
    machine, ago = (pooled.cumsum() - 1)[line[kept]], (now - start[kept]) / DAY
    order = np.lexsort([-ago, machine])
    records = Records(
        machine[order],
        ago[order],
        failures[kept][order],
        watched,
        listed,
        renews=stops["renewed"].to_numpy()[kept][order],
        family=_kinds(machines[pooled]),
        aged=~machines["by_month"].to_numpy()[pooled],
    )
    return Dated(records, pooled, pd.Timestamp(now))


def _kinds(machines: pd.DataFrame) -> Ints:
    """A number for each family. With no family, machines of one name are taken to be alike."""
    labels = machines["family"].where(machines["family"] != "", machines["name"])
    return pd.factorize(keys_of(labels))[0]


def _last_possible(stops: pd.DataFrame) -> Dates:
    """Each stop's start, or the last day of its month if that is all that its date tells."""
    start = stops["start"].to_numpy()
    month_end = (start.astype("datetime64[M]") + 1).astype(start.dtype) - DAY
    return np.where(stops["by_month"], month_end, start)


def _spread_over_months(stops: pd.DataFrame) -> Dates:
    """Each stop's start. One dated by month gets a day of it at random, the same at every call."""
    start, by_month = stops["start"].to_numpy().copy(), stops["by_month"].to_numpy()
    first = start[by_month].astype("datetime64[M]").astype(start.dtype)
    days = (_last_possible(stops[by_month]) - first) // DAY + 1
    start[by_month] = first + np.random.default_rng(0).integers(days) * DAY
    return start


def _watched_since(ledger: Ledger) -> np.datetime64:
    """The day on which the window opens, or the plant's history if that is later."""
    return max(ledger.machines["start"].min(), ledger.history.first).to_numpy().astype("M8[D]")


def _time_recorded(
    starts: Dates, since: np.datetime64, period: Period
) -> tuple[np.datetime64, np.datetime64]:
    """From the day `since` to the end of the last day of records, or of the period.

    A few dates far from all others are left out, and so is an end of the window that lies far
    from the records: nobody was writing failures down then.
    """
    days = np.sort(starts).astype("datetime64[D]")
    few = int(_STRAY * days.size + 1) if days.size > _MISSED else 0
    usual_gap = ((days[-1 - few] - days[few]) / DAY + 1) / days.size
    longest = _longest_lull(usual_gap)
    silent = np.flatnonzero(np.diff(days) / DAY > longest)
    first = days[silent[silent < few].max(initial=-1) + 1]
    last = days[silent[silent >= days.size - 1 - few].min(initial=days.size - 1)]
    if 0 < (first - since) / DAY <= longest:
        first = since
    now = (last + DAY).astype("datetime64[s]")
    if period.end:
        end = np.datetime64(period.end, "s")
        if (end - days[-1]) / DAY <= longest:
            now = end
    return first.astype("datetime64[s]"), now


def _longest_lull(usual_gap: float) -> float:
    return max(_SILENT_DAYS, _MISSED * usual_gap)


def _watched(
    machines: pd.DataFrame, heard_of: Floats, now: np.datetime64, length: float
) -> tuple[Floats, Floats]:
    """The days for which each machine was watched, and for which the plant has known of it."""
    born = np.nan_to_num((now - machines["commissioned"].to_numpy()) / DAY)
    listed = np.minimum(np.maximum(heard_of, born), length)
    late = machines["arrived"] | machines["clock"].isin([GIVEN, METER]) | (born > 0)
    return np.where(late & (listed > 0), listed, length), listed
