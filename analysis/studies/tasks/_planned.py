"""A history's planned rows, and how far it can be trusted to hold them all."""

import datetime
from collections import defaultdict

import numpy as np
import pandas as pd

from analysis.stats.lives import Ints
from analysis.studies.ledger import Ledger
from analysis.studies.ledger.selection import keys_of
from analysis.studies.tasks._texts import is_variant, without_references, wordings_of, words_of
from equipment.columns import recorded_cost, recorded_downtime
from equipment.kinds import Kind

EPOCH = datetime.date(1970, 1, 1)
_PLANNED = [Kind.PREVENTIVE, Kind.INSPECTION, Kind.REPLACEMENT, Kind.OVERHAUL]
_SILENCE, _USUAL_GAPS = 45, 25  # a silence lasts both so many days, and so many mean gaps


def day_number(day: datetime.date) -> int:
    return day.toordinal() - EPOCH.toordinal()


def date_of(number: float) -> datetime.date:
    return EPOCH + datetime.timedelta(days=round(number))


def day_numbers(dates: pd.Series) -> Ints:
    return dates.to_numpy().astype("datetime64[D]").astype(np.int64)


def planned_rows(ledger: Ledger) -> pd.DataFrame:
    """By date: `id`, `machine`, `kind`, `day`, `component` and its `part` key, `cost`, `hours`,
    and `text`, the usual wording of the row's job on its machine.
    """
    if "planned rows" not in ledger.memo:
        rows = _dated_rows(ledger)
        rows = rows[rows["kind"].isin([kind.value for kind in _PLANNED])]
        table = rows[["id", "machine", "kind", "component"]].assign(
            day=day_numbers(rows["start"]),
            part=keys_of(rows["component"]),
            cost=recorded_cost(rows),
            hours=rows["labour_hours"].fillna(rows["ttr"]).fillna(recorded_downtime(rows)),
            text=_usual_texts(rows),
        )
        ledger.memo["planned rows"] = table.sort_values("day", kind="stable", ignore_index=True)
    return ledger.memo["planned rows"]


def recorded_until(ledger: Ledger) -> int | None:
    """The last day of the record, but for a few rows typed or misdated long after the others."""
    days = np.sort(day_numbers(_dated_rows(ledger)["start"]))
    if not days.size:
        return None
    few = max(1, days.size // 20)
    for before, _after in _silences(days[:-few], days[-few - 1 :]):
        return before
    return int(days[-1])


def unrecorded(ledger: Ledger) -> list[tuple[int, int]]:
    """The days between which the whole plant recorded no planned job: a missing export, say."""
    days = planned_rows(ledger)["day"].to_numpy()
    return _silences(days, days)


def _silences(usual: Ints, days: Ints) -> list[tuple[int, int]]:
    if usual.size < 2:
        return []
    gaps = np.diff(np.unique(usual))
    mean = gaps[gaps <= np.quantile(gaps, 0.95)].mean() if gaps.size else 0
    found = np.flatnonzero(np.diff(days) > max(_SILENCE, _USUAL_GAPS * mean))
    return [(int(days[each]), int(days[each + 1])) for each in found]


def _dated_rows(ledger: Ledger) -> pd.DataFrame:
    rows, period = ledger.history.rows, ledger.period
    kept = rows["start"].notna()
    if period.start:
        kept &= rows["start"] >= period.start
    if period.end:
        kept &= rows["start"] < period.end
    return rows if kept.all() else rows[kept]


def _usual_texts(rows: pd.DataFrame) -> pd.Series:
    codes, written = pd.factorize(rows["description"])
    texts = np.array([without_references(text) for text in written], dtype=object)[codes]
    machines, days = rows["machine"].tolist(), day_numbers(rows["start"]).tolist()
    seen: dict[int, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for machine, text, day in zip(machines, texts, days, strict=True):
        seen[machine][text].append(day)
    usual = {machine: _wordings(own) for machine, own in seen.items()}
    found = [usual[machine][text] for machine, text in zip(machines, texts, strict=True)]
    return pd.Series(found, rows.index, dtype="str")


def _wordings(days: dict[str, list[int]]) -> dict[str, str]:
    """For one machine's texts. A frequent variant is the same job only if the dates agree."""
    usual = wordings_of({text: len(own) for text, own in days.items()})
    jobs: dict[str, list[int]] = defaultdict(list)
    for text, own in days.items():
        jobs[usual[text]] += own
    frequent = [text for text in jobs if text and len(jobs[text]) >= 3]
    joined: dict[str, str] = {}
    leaders: list[str] = []
    for text in sorted(frequent, key=lambda text: -len(jobs[text])):
        like = (one for one in leaders if is_variant(words_of(text), words_of(one)))
        if leader := next((one for one in like if _fills_holes(jobs[text], jobs[one])), None):
            joined[text] = leader
        else:
            leaders.append(text)
    return {text: joined.get(wording, wording) for text, wording in usual.items()}


def _fills_holes(days: list[int], others: list[int]) -> bool:
    """Whether most of these `days` fall where the `others` skip one."""
    done = np.unique(others)
    if done.size < 3:
        return False
    interval = np.quantile(np.diff(done), 0.25)
    after = np.clip(np.searchsorted(done, days), 1, done.size - 1)
    apart = np.minimum(np.abs(done[after] - days), np.abs(done[after - 1] - days))
    return bool(np.mean(apart > 0.6 * interval) >= 0.6)
