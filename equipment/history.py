"""A history as tables, the same whether it comes from the database or straight from a file."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Self

import pandas as pd

from equipment._proposals.labels import TEXT_COLUMNS, recorded_components
from equipment._proposals.reading import filled
from equipment._usage import HOURS
from equipment.calendars import CONTINUOUS, WorkingCalendar
from equipment.columns import COLUMNS, completed, span_of
from equipment.kinds import RENEWING_BY_DEFAULT
from equipment.loading import counted_rows, plant_rows, plant_span
from equipment.models import MeterReading, Plant
from equipment.open_orders import without_open_orders
from fmdsite.frames import empty_table, table_of

DEFAULTS = (
    "corrective_cost",
    "preventive_cost",
    "overhaul_cost",
    "corrective_time",
    "preventive_time",
)
_COUNTED_IN = ("meter_unit", "tbf_unit")
_MACHINE_TYPES = {
    **dict.fromkeys(("code", "name", "family", "clock", "unit", *_COUNTED_IN), "str"),
    **dict.fromkeys(("commissioned", "retired"), "datetime64[s]"),
    **dict.fromkeys(("parent", "decided_rate", *DEFAULTS), "float64"),
}
_READING_TYPES = {"machine": "int64", "taken": "datetime64[s]", "value": "float64"}


@dataclass(frozen=True)
class History:
    """Rows left out by the user are not here.

    `machines` is indexed by machine id and has `Equipment`'s fields. `rows` has the columns of
    `equipment.columns`, its own `id` and its `machine`. The ids are primary keys when the history
    is a plant's. `first` and `last` bound the whole plant's dates, even where only some of its
    machines are loaded; they are NaT for a bare list of lives.

    Where a row's `component` or `mode` was read in its description, `component_proposed` or
    `mode_proposed` is true. Its `work_done` is one of `tagging.WorkDone`, or "". A plant's rows
    come with these; a file's get them from `with_proposals`.
    """

    machines: pd.DataFrame
    rows: pd.DataFrame
    first: pd.Timestamp
    last: pd.Timestamp
    readings: pd.DataFrame = field(default_factory=lambda: empty_table(_READING_TYPES))
    calendar: WorkingCalendar = CONTINUOUS
    renewing_kinds: tuple[str, ...] = RENEWING_BY_DEFAULT
    plant: Plant | None = None

    @property
    def currency(self) -> str:
        return self.plant.currency if self.plant else ""

    @classmethod
    def of_plant(cls, plant: Plant, machines: Collection[int] | None = None) -> Self:
        """A plant's history, or that of the equipment whose ids are given."""
        if machines is not None:
            return cls._around(plant, machines, counted_rows(plant, machines), plant_span(plant))
        rows = plant_rows(plant)
        return cls._around(plant, None, rows, span_of(without_open_orders(rows)))

    @classmethod
    def _around(
        cls,
        plant: Plant,
        machines: Collection[int] | None,
        rows: pd.DataFrame,
        span: tuple[pd.Timestamp, pd.Timestamp],
    ) -> Self:
        equipment = plant.equipment.all()
        readings = MeterReading.objects.filter(equipment__plant=plant).order_by("pk")
        if machines is not None:
            equipment = equipment.filter(pk__in=machines)
            readings = readings.filter(equipment__in=machines)
        read = table_of(readings, _READING_TYPES, machine="equipment")
        listed = table_of(equipment, {"machine": "int64", **_MACHINE_TYPES}, machine="pk")
        listed = listed.set_index("machine")
        return cls(
            listed,
            _of(listed, rows),
            *span,
            readings=_of(listed, read),
            calendar=plant.calendar(),
            renewing_kinds=tuple(plant.renewing_kinds),
            plant=plant,
        )

    @classmethod
    def of_rows(cls, rows: pd.DataFrame, unit: str = "h") -> Self:
        """The history in a file's rows, whose `equipment` column holds each one's code."""
        rows = completed(rows).reset_index(drop=True)
        machine, codes = pd.factorize(rows["equipment"])
        rows = rows.assign(id=rows.index, machine=machine, component=recorded_components(rows))
        for name, (dtype, unread) in TEXT_COLUMNS.items():
            if name not in rows:
                rows[name] = pd.Series(unread, rows.index, dtype)
        machines = pd.DataFrame({"code": codes, "clock": "", "unit": unit}).rename_axis("machine")
        described = {"name": "equipment_name", "family": "family"}
        for name, column in (described | {name: name for name in _COUNTED_IN}).items():
            given = (
                rows[rows[column] != ""].groupby("machine")[column].first()
                if column in rows
                else {}
            )
            blank = HOURS if name in _COUNTED_IN else ""
            machines[name] = pd.Series(given, dtype="str").reindex(machines.index, fill_value=blank)
        machines = machines.reindex(columns=list(_MACHINE_TYPES)).astype(_MACHINE_TYPES)
        counted = rows.loc[
            rows["excluded_reason"] == "", ["id", "machine", *COLUMNS, *TEXT_COLUMNS]
        ]
        return cls(machines, counted, *span_of(without_open_orders(counted)))

    def with_proposals(self) -> Self:
        """A file's history, with what its descriptions say of the labels that it lacks."""
        return replace(self, rows=filled(self.rows))

    def only(self, machines: Collection[int]) -> Self:
        return replace(
            self,
            machines=self.machines[self.machines.index.isin(machines)],
            rows=self.rows[self.rows["machine"].isin(machines)],
            readings=self.readings[self.readings["machine"].isin(machines)],
        )


def _of(machines: pd.DataFrame, table: pd.DataFrame) -> pd.DataFrame:
    """A machine can be deleted between the reading of its rows and its own."""
    known = table["machine"].isin(machines.index)
    return table.copy(deep=False) if known.all() else table[known]
