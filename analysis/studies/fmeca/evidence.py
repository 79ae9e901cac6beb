"""What the record says of each component and failure mode."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Any

import pandas as pd

from analysis.studies.ledger import Ledger
from analysis.studies.ledger.selection import keys_of
from equipment.calendars import HOURS_A_YEAR
from equipment.columns import label_key

SHORTEST_RECORD = 0.25  # years: a shorter one gives no yearly rate
_READ = ["id", "machine", "stop", "count", "component", "mode", "cause", "description"]


@dataclass(frozen=True)
class Evidence:
    """The failures of one machine that share a component and a mode.

    Where the record has neither, they share a `cause`, and their descriptions stand for `causes`.
    A failure is a stop, however many `rows` record it. Unknown figures are None.
    """

    machine: int
    code: str
    component: str
    mode: str
    cause: str
    failures: int
    years: float | None
    mean_stop: float | None
    longest_stop: float | None
    causes: list[tuple[str, int]]
    rows: list[int]
    # Where labels were read in the descriptions:
    rest: bool = False  # what is left of a recorded mode, once those rows are taken out of it
    minor: bool = False  # not worth a row of a draft
    replaced: bool = False  # most of its texts say so
    described: bool = False  # no cause is recorded, so its descriptions stand for `causes`

    @property
    def a_year(self) -> float | None:
        return self.failures / self.years if self.years and self.years >= SHORTEST_RECORD else None


def evidence_of(ledger: Ledger) -> dict[int, list[Evidence]]:
    """By machine, the most frequent first. Only the labels that were recorded count."""
    return _by_machine(ledger, _as_recorded(ledger.rows[ledger.rows["failure"]]))


def _as_recorded(rows: pd.DataFrame) -> pd.DataFrame:
    flags = {name: rows.get(f"{name}_proposed") for name in ("component", "mode")}
    return rows.assign(
        **{name: rows[name].mask(flag, "") for name, flag in flags.items() if flag is not None}
    )


def _by_machine(ledger: Ledger, failures: pd.DataFrame) -> dict[int, list[Evidence]]:
    rows = failures[[*_READ, "lost", "length"]]
    component, mode, cause = (keys_of(rows[name]) for name in ("component", "mode", "cause"))
    keys = zip(
        rows["machine"], component, mode, cause.where(component + mode == "", ""), strict=True
    )
    groups = defaultdict(list)
    for key, row in zip(keys, rows.rename(columns={"count": "alike"}).itertuples(), strict=True):
        groups[key].append(row)
    machines = ledger.machines
    years = (machines["end"] - machines["start"]) / pd.Timedelta(hours=HOURS_A_YEAR)
    found = defaultdict(list)
    for (machine, *_labels), own in groups.items():
        found[machine].append(_evidence(own, machines.at[machine, "code"], years[machine]))
    return {machine: sorted(own, key=lambda one: -one.failures) for machine, own in found.items()}


def _evidence(rows: list[Any], code: Any, years: float) -> Evidence:
    first, stops = rows[0], defaultdict(list)
    for row in rows:
        stops[row.stop].append(row)
    by_cause = not (first.component or first.mode)
    timed = [(hours, own[0].alike) for own in stops.values() if (hours := _hours(own)) is not None]
    weight = sum(alike for _hours_lost, alike in timed)
    return Evidence(
        machine=int(first.machine),
        code=code,
        component=first.component,
        mode=first.mode,
        cause=first.cause if by_cause else "",
        failures=int(sum(own[0].alike for own in stops.values())),
        years=None if math.isnan(years) else float(years),
        mean_stop=round(sum(hours * alike for hours, alike in timed) / weight, 9)
        if weight
        else None,
        longest_stop=max(timed)[0] if timed else None,
        causes=_causes(list(stops.values()), by_cause),
        rows=[int(row.id) for row in rows],
    )


def _hours(rows: list[Any]) -> float | None:
    """A stop that two modes share counts whole for each; rows that overlap count once."""
    lengths = [row.length for row in rows if not math.isnan(row.length)]
    lost = sum(row.lost for row in rows if not math.isnan(row.lost))
    return float(max(lost, *lengths)) if lengths else None


def _causes(stops: list[list[Any]], by_cause: bool) -> list[tuple[str, int]]:
    counts: Counter[str] = Counter()
    spellings: dict[str, str] = {}
    for rows in stops:
        texts = {label_key(text): text for row in rows if (text := _cause(row, by_cause))}
        for key, text in texts.items():
            counts[spellings.setdefault(key, text)] += int(rows[0].alike)
    return counts.most_common()


def _cause(row: Any, by_cause: bool) -> str:
    """Of "Electrical fault (short circuit)", filed under "Electrical fault", the detail."""
    if not by_cause:
        return row.cause
    detail = " ".join(row.description.split()).removeprefix(row.cause).strip(" :-–,.")
    return detail[1:-1] if detail[:1] + detail[-1:] == "()" else detail
