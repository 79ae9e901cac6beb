"""What a report is about, with the studies that its sections share."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import pandas as pd
from django.utils.translation import gettext as _

from analysis.models.action import ActionState
from analysis.models.report import DETAILED
from analysis.reports import freezing
from analysis.reports._actions import items_of
from analysis.reports.snapshot import Column, Heading, Table
from analysis.studies.actions import ActionKind, Item
from analysis.studies.digest import Digest
from analysis.studies.findings import Finding
from analysis.studies.fmeca import Sheet, sheets_of
from analysis.studies.ledger import Ledger, Machine, Period
from analysis.studies.pareto import Pareto
from analysis.studies.parts import WornPart, worn_parts
from analysis.studies.parts._of_plant import worn_in
from analysis.studies.plan import Plan, plan_of, plant_plan
from analysis.studies.plan.of_plant import plant_recommendations
from analysis.studies.policy import Recommendation, recommend_fleet, recommend_machine
from analysis.studies.trend import trend_belief
from equipment._usage import USAGE_UNITS
from equipment.columns import HOURS_PER_UNIT, label_key
from fmdsite._naming import named, own_name
from fmdsite.display import isolated, unit_symbol


@dataclass(frozen=True, kw_only=True)
class Subject(Digest):
    """`sections` None takes them all, and the `detailed` worst machines get their own charts.
    With `detailed` None, those get them on which they show something.

    `comment` is the engineer's own. `file` names a history that is not stored, and `notes` say
    how it was read. `whole` is the stored plant's ledger: `ledger` is it, or the named `selection`.
    """

    sections: Collection[str] | None = None
    detailed: int | None = None
    comment: str = ""
    author: str = ""
    file: str = ""
    notes: tuple[str, ...] = ()
    pareto: Pareto | None = None
    whole: Ledger | None = None
    selection: tuple[str, ...] = ()

    @property
    def source(self) -> str:
        plant = self.ledger.history.plant
        return plant.name if plant else self.file

    @cached_property
    def recommendations(self) -> dict[int, Recommendation]:
        """As on each machine's page: its family helps, even where the report leaves it out."""
        if self._kept_plan:
            return self._kept_plan[1]
        ids = self.ledger.machines.index
        if self.whole is None and len(ids) == 1:
            return {ids[0]: recommend_machine(self.ledger.machine(ids[0]), self.overrides)}
        return recommend_fleet(self.whole or self.ledger, self.overrides, ids)

    @cached_property
    def plan(self) -> Plan:
        return self._kept_plan[0] if self._kept_plan else plan_of(self.ledger, self.recommendations)

    @cached_property
    def _kept_plan(self) -> tuple[Plan, dict[int, Recommendation]] | None:
        """For a whole plant over all its dates, unless its record has changed meanwhile."""
        plant = self.ledger.history.plant
        if plant is None or self.ledger is not self.whole or self.ledger.period != Period():
            return None
        found, plan = plant_recommendations(plant), plant_plan(plant)
        return (plan, found) if plan.ledger is self.ledger else None

    @cached_property
    def worksheets(self) -> list[Sheet]:
        """The FMECA of each machine that has one."""
        plant = self.ledger.history.plant
        return sheets_of(plant, set(self.ledger.machines.index)) if plant else []

    @cached_property
    def actions(self) -> list[Item]:
        """The most pressing first, done or not."""
        return items_of(self.ledger, self.recommendations, self.overrides)

    @cached_property
    def to_do(self) -> list[Item]:
        return [item for item in self.actions if item.state != ActionState.DONE]

    @cached_property
    def worn_parts(self) -> list[WornPart]:
        """Those that have an action: the others have been cured, or are best left to break."""
        replaced = {
            (item.action.machine, label_key(item.action.component))
            for item in self.actions
            if item.action.kind == ActionKind.REPLACE and item.action.component
        }
        if not replaced:
            return []
        stored = self.ledger.history.plant
        found = worn_in(self.ledger) if stored else worn_parts(self.ledger, self.overrides)
        return [part for part in found if (part.machine, label_key(part.component)) in replaced]

    @cached_property
    def trends(self) -> dict[int, int]:
        """By machine id: 1 if it is getting worse, −1 if it is getting better, else 0."""
        directions = trend_belief(self.ledger).direction.tolist()
        return dict(zip(self.ledger.machines.index, map(int, directions), strict=True))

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
    def worst(self) -> list[Machine]:
        if self.alone:
            return [self.alone]
        ids = self.ranked.index[: self.most_detailed]
        return [self.ledger.machine(machine) for machine in ids]

    @property
    def most_detailed(self) -> int:
        return DETAILED if self.detailed is None else self.detailed

    @cached_property
    def selective(self) -> bool:
        """Whether to pick the machines to detail. A few machines, or lists of lives, all count."""
        dated = self.ledger.rows["start"].notna().any()
        return bool(self.detailed is None and dated and len(self.ranked) > DETAILED)

    def in_detail(self, telling: Callable[[int], bool] = lambda machine: False) -> list[Machine]:
        """The machines that get charts in a section. `telling` says, by id, which deserve them."""
        if not self.selective:
            return self.worst
        ids = [machine for machine in self.ranked.index if telling(machine)]
        return [self.ledger.machine(machine) for machine in ids[:DETAILED]]

    def naming(self, machine: int, finding: Finding) -> Finding:
        line = self.ledger.machines.loc[machine]
        names = {"machine": named(line["code"], line["name"]), "message": finding.message}
        return replace(finding, message=_("%(machine)s: %(message)s") % names)

    def heading(self, machine: Machine) -> Iterator[Heading]:
        if not self.alone:
            yield Heading(name_of(machine.figures))

    def table(
        self,
        title: str,
        *columns: Column,
        printed: int = freezing.WORST_ROWS,
        caption: str = "",
        telling: Sequence[int] | None = None,
    ) -> Iterator[Table]:
        """A row for each of `ranked`. One machine's row is for the workbook only.

        So are the rows for which `telling` is 0. The others come by falling `telling`.
        """
        shown = [
            freezing.texts(_("Equipment"), self.ranked["code"]),
            freezing.texts(_("Name"), self.ranked["name"]),
            *columns,
        ]
        if telling is not None:
            order = sorted(range(len(telling)), key=lambda row: -telling[row])
            shown = [_reordered(column, order) for column in shown]
            printed = min(printed, sum(map(bool, telling)))
        printed = 0 if self.alone else printed
        return freezing.tables(title, *shown, printed=printed, caption=caption)

    def ages(self, label: str, hours: Iterable[Any], key: str = "") -> Column:
        """A column of ages or lives, in the unit that the machines share."""
        unit = self.overview.unit
        values = (value and value / HOURS_PER_UNIT[unit] for value in hours)
        return freezing.numbers(f"{label} ({unit_symbol(unit)})", values, key and f"{key}_{unit}")

    def ages_of_each(
        self, label: str, hours: Iterable[Any], key: str = "", units: Iterable[str] | None = None
    ) -> Column:
        """The same, but in kilometres or cycles where those are counted.

        `units` has one for each value; by default, those of `ranked`. Where they differ, the
        table needs `age_units` too.
        """
        own = list(self.ranked["unit"] if units is None else units)
        if not any(unit in USAGE_UNITS for unit in own):
            return self.ages(label, hours, key)
        pairs = zip(hours, own, strict=True)
        values = [value and value / HOURS_PER_UNIT[unit] for value, unit in pairs]
        if len(set(own)) == 1:
            heading = f"{label} ({unit_symbol(own[0])})"
            return freezing.numbers(heading, values, key and f"{key}_{own[0]}")
        return freezing.numbers(label, values, key and f"{key}_own")

    @cached_property
    def age_units(self) -> list[Column]:
        """A column that names each machine's unit, where `ages_of_each` cannot."""
        units = self.ranked["unit"]
        if units.nunique() == 1 or not units.isin(USAGE_UNITS).any():
            return []
        return [freezing.texts(_("Unit of the TBF"), map(unit_symbol, units))]

    def priced(self, label: str) -> str:
        currency = self.ledger.history.currency
        return f"{label} ({currency})" if currency else label

    @cached_property
    def doubts(self) -> list[list[Finding]]:
        """The warnings on each of `ranked`. To have failed seldom is not one."""
        found = (self.findings[machine] for machine in self.ranked.index)
        return [[one for one in own if one.warning and one.code != "few_failures"] for own in found]

    @cached_property
    def warnings(self) -> Column:
        """So that no row of figures looks surer than it is."""
        counts = freezing.numbers(_("Warnings"), map(len, self.doubts), "warnings")
        return freezing._off_paper(counts)


def _reordered(column: Column, order: list[int]) -> Column:
    values, texts = ([cells[row] for row in order] for cells in (column.values, column.texts))
    return replace(column, values=values, texts=texts)


def name_of(line: Any) -> str:
    """A machine's code and name, from its line of the ledger."""
    return joined(line.code, own_name(line.code, line.name))


def joined(*parts: str) -> str:
    """The parts that are not empty, on one line."""
    *firsts, last = [part for part in parts if part] or [""]
    return " · ".join([*map(isolated, firsts), last])
