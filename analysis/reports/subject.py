"""What a report is about, with the studies that its sections share."""

import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import pandas as pd
from django.utils.translation import gettext as _

from analysis.models.report import DETAILED
from analysis.reports import freezing
from analysis.reports.snapshot import Column, Heading
from analysis.studies.ledger import Ledger, Machine
from analysis.studies.overview import Overview
from equipment.columns import HOURS_PER_UNIT
from fmdsite.display import unit_symbol

Result = TypeVar("Result")


@dataclass(frozen=True)
class Subject:
    """The `detailed` worst machines get their own charts. `sections` None takes them all.

    `comment` is the engineer's own. `file` and `notes` tell of a history that is not stored.
    """

    ledger: Ledger
    sections: Collection[str] | None = None
    detailed: int = DETAILED
    comment: str = ""
    author: str = ""
    file: str = ""
    notes: tuple[str, ...] = ()
    _results: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)

    def study(self, function: Callable[[Ledger], Result]) -> Result:
        """`function(ledger)`, computed once however many sections ask for it."""
        if function not in self._results:
            self._results[function] = function(self.ledger)
        return self._results[function]

    @property
    def source(self) -> str:
        plant = self.ledger.history.plant
        return plant.name if plant else self.file

    @property
    def overview(self) -> Overview:
        return self.study(Overview)

    @cached_property
    def ranked(self) -> pd.DataFrame:
        """The lines of the machines observed in the period, in the order of the Pareto."""
        machines, worst = self.overview.machines, self.overview.worst.items["name"]
        rank = machines["code"].map(pd.Series(worst.index, worst))
        return machines.assign(rank=rank).sort_values(["rank", "code"])

    @cached_property
    def alone(self) -> Machine | None:
        """The machine, where the report is about only one."""
        return self.ledger.machine(self.ranked.index[0]) if len(self.ranked) == 1 else None

    @cached_property
    def machines(self) -> list[Machine]:
        """Those that are shown in detail."""
        if self.alone:
            return [self.alone]
        failing = self.ranked.index[self.ranked["failures"] > 0]
        return [self.ledger.machine(machine) for machine in failing[: self.detailed]]

    def heading(self, machine: Machine) -> Iterator[Heading]:
        if not self.alone:
            yield Heading(name_of(machine.figures))

    def table(self, title: str, *columns: Column, caption: str = "") -> Iterator[Any]:
        """A line for each of `ranked`. One machine's line is for the workbook only."""
        codes = freezing.texts(_("Equipment"), self.ranked["code"])
        printed = 0 if self.alone else freezing.PRINTED_ROWS
        return freezing.tables(title, codes, *columns, printed=printed, caption=caption)

    def lives(self, label: str, hours: Iterable[Any], key: str = "") -> Column:
        """A column of ages or lives, in the unit that the machines share."""
        unit = self.overview.unit
        values = (value and value / HOURS_PER_UNIT[unit] for value in hours)
        return freezing.numbers(f"{label} ({unit_symbol(unit)})", values, key and f"{key}_{unit}")

    def amounts(self, label: str, values: Iterable[Any], key: str = "") -> Column:
        currency = self.ledger.history.currency
        return freezing.numbers(f"{label} ({currency})" if currency else label, values, key)


def name_of(line: Any) -> str:
    """A machine's code and name, from its line of the ledger."""
    return joined(line.code, line.name)


def joined(*parts: str) -> str:
    """Names on one line. A mark after each Arabic one keeps what follows it in its place."""

    def closed(part: str) -> str:
        backward = any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in part)
        return part + "\N{LEFT-TO-RIGHT MARK}" * backward

    *firsts, last = [part for part in parts if part] or [""]
    return " · ".join([*map(closed, firsts), last])
