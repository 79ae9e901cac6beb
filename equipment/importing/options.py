"""What the user settles about a file. Whatever is left empty is worked out from the file."""

import dataclasses
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

SKIP = "skip"
KEEP = "keep"
WAITING = "waiting"  # a status: planned work is not done yet, but a failure has happened
KIND_ALIASES = {
    "palliative": "corrective",
    "curative": "corrective",
    "systematic": "preventive",
    "conditional": "preventive",
}


class Correction(NamedTuple):
    """Text that replaces one cell. `column` is its heading."""

    sheet: str
    row: int
    column: str
    text: str


@dataclass(frozen=True)
class Options:
    """Stored as JSON, these are a plant's remembered mapping."""

    columns: Mapping[str, str] = field(default_factory=dict)  # role -> heading, or "" for none
    ignored: tuple[str, ...] = ()  # headings
    units: Mapping[str, str] = field(default_factory=dict)  # heading -> h, min, km, cycles…
    kinds: Mapping[str, str] = field(default_factory=dict)  # code -> a kind, an alias or "skip"
    statuses: Mapping[str, str] = field(default_factory=dict)  # code -> keep, skip or waiting
    sheets: tuple[str, ...] = ()
    heading_row: int | None = None  # as numbered in the file; 0 if there are no headings
    dates: str = ""  # dmy, mdy or ymd
    swapped_dates: str = ""  # "swap" or "keep": days that Excel took for months
    decimal: str = ""  # "," or "."
    encoding: str = ""
    unit: str = ""  # h, min or d, of the durations that state none
    equipment: str = ""  # the code of rows that have none
    blank_equipment: str = ""  # "above" or "reject"
    blank_dates: str = ""  # the same
    repeats: str = ""  # "fold" or "keep": rows that seem to repeat one intervention
    zero_downtime: str = ""  # "skip" or "keep"
    drop_duplicates: bool = False
    time_zone: str = ""  # the plant's, for timestamps that carry an offset
    corrections: tuple[Correction, ...] = ()
    cells: str = ""  # with a column for each month or machine: downtime, failures, cost or "no"
    placeholders: str = ""  # "reject" or "keep": rows whose equipment is 0 or "unknown"
    many_rejected: str = ""  # "accept": go on although many rows are rejected

    def to_json(self) -> str:
        return json.dumps(dataclasses.asdict(self), ensure_ascii=False)

    @classmethod
    def from_json(cls, text: str) -> Self:
        """The inverse of `to_json`. Keys that this version does not know are passed over."""
        stored = json.loads(text)
        known = {f.name: stored[f.name] for f in dataclasses.fields(cls) if f.name in stored}
        known["corrections"] = [Correction(*each) for each in known.get("corrections", ())]
        settings: dict[str, Any] = {
            name: tuple(value) if isinstance(value, list) else value
            for name, value in known.items()
        }
        return cls(**settings)

    def remembered(self) -> Self:
        """What also holds for next month's export: not its cells, sheets, rows or machine."""
        return dataclasses.replace(
            self,
            corrections=(),
            sheets=(),
            heading_row=None,
            swapped_dates="",
            encoding="",
            equipment="",
        )
