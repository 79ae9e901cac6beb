"""A history as tables, the same whether it comes from the database or straight from a file."""

import datetime
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
import pandas as pd
from django.db.models import Max, Min, Q, QuerySet

from equipment.calendars import CONTINUOUS, WorkingCalendar
from equipment.columns import COLUMNS, completed, stopped_hours
from equipment.kinds import RENEWING_BY_DEFAULT
from equipment.models import Intervention, MeterReading, Plant

DEFAULTS = (
    "corrective_cost",
    "preventive_cost",
    "overhaul_cost",
    "corrective_time",
    "preventive_time",
)
_MACHINE_TYPES = {
    **dict.fromkeys(("code", "name", "family", "clock", "unit"), "str"),
    **dict.fromkeys(("commissioned", "retired"), "datetime64[s]"),
    **dict.fromkeys(("parent", *DEFAULTS), "float64"),
}
_READING_TYPES = {"machine": "int64", "taken": "datetime64[s]", "value": "float64"}


@dataclass(frozen=True)
class History:
    """Rows left out by the user are not here.

    `machines` is indexed by machine id and has `Equipment`'s fields. `rows` has the columns of
    `equipment.columns`, its own `id` and its `machine`. The ids are primary keys when the history
    is a plant's. `first` and `last` bound the whole plant's dates, even where only some of its
    machines are loaded; they are NaT for a bare list of lives.
    """

    machines: pd.DataFrame
    rows: pd.DataFrame
    first: pd.Timestamp
    last: pd.Timestamp
    readings: pd.DataFrame = field(default_factory=lambda: _table([], _READING_TYPES))
    calendar: WorkingCalendar = CONTINUOUS
    renewing_kinds: tuple[str, ...] = RENEWING_BY_DEFAULT
    plant: Plant | None = None

    @property
    def currency(self) -> str:
        return self.plant.currency if self.plant else ""

    @classmethod
    def of_plant(cls, plant: Plant, machines: Collection[int] | None = None) -> Self:
        """A plant's history, or that of the equipment whose ids are given."""
        counted = Intervention.objects.filter(plant=plant, excluded_reason="")
        equipment, rows = plant.equipment.all(), counted
        readings = MeterReading.objects.filter(equipment__plant=plant)
        if machines is not None:
            equipment = equipment.filter(pk__in=machines)
            rows = rows.filter(equipment__in=machines)
            readings = readings.filter(equipment__in=machines)
        listed = equipment.values_list("pk", *_MACHINE_TYPES)
        return cls(
            _table(listed, {"machine": "int64", **_MACHINE_TYPES}).set_index("machine"),
            _rows(rows),
            *_span(_rows(_outermost(counted))),
            readings=_table(readings.values_list("equipment", "taken", "value"), _READING_TYPES),
            calendar=plant.calendar(),
            renewing_kinds=tuple(plant.renewing_kinds),
            plant=plant,
        )

    @classmethod
    def of_rows(cls, rows: pd.DataFrame, unit: str = "h") -> Self:
        """The history in a file's rows, whose `equipment` column holds each one's code."""
        rows = completed(rows).reset_index(drop=True)
        machine, codes = pd.factorize(rows["equipment"])
        rows = rows.assign(id=rows.index, machine=machine)
        machines = pd.DataFrame({"code": codes, "clock": "", "unit": unit}).rename_axis("machine")
        for name, column in (("name", "equipment_name"), ("family", "family")):
            given = (
                rows[rows[column] != ""].groupby("machine")[column].first()
                if column in rows
                else {}
            )
            machines[name] = pd.Series(given, dtype="str").reindex(machines.index, fill_value="")
        machines = machines.reindex(columns=list(_MACHINE_TYPES)).astype(_MACHINE_TYPES)
        counted = rows.loc[rows["excluded_reason"] == "", ["id", "machine", *COLUMNS]]
        return cls(machines, counted, *_span(counted))

    def only(self, machines: Collection[int]) -> Self:
        return replace(
            self,
            machines=self.machines[self.machines.index.isin(machines)],
            rows=self.rows[self.rows["machine"].isin(machines)],
            readings=self.readings[self.readings["machine"].isin(machines)],
        )


def _table(records: Any, types: dict[str, str]) -> pd.DataFrame:
    columns = list(zip(*records, strict=True)) or [()] * len(types)
    typed = zip(types.items(), columns, strict=True)
    return pd.DataFrame({name: _column(values, dtype) for (name, dtype), values in typed})


def _column(values: tuple[Any, ...], dtype: str) -> Any:
    plain = dtype in ("float64", "int64", "bool")
    return np.array(values, dtype) if plain else pd.array(list(values), dtype)


def _rows(interventions: QuerySet[Intervention]) -> pd.DataFrame:
    records = interventions.order_by("pk").values_list("pk", "equipment", *COLUMNS)
    types = {name: dtype for name, (dtype, _blank) in COLUMNS.items()}
    return _table(records, {"id": "int64", "machine": "int64", **types})


def _outermost(interventions: QuerySet[Intervention]) -> QuerySet[Intervention]:
    """The few rows among which are the first to start and the last to end."""
    found = interventions.aggregate(Min("start"), Max("start"), Max("downtime"), Max("ttr"))
    first, last = found["start__min"], found["start__max"]
    if first is None:
        return interventions.none()
    longest = max(found["downtime__max"] or 0, found["ttr__max"] or 0)
    reach = datetime.timedelta(hours=min(longest, (last - first).total_seconds() / 3600))
    return interventions.filter(
        Q(start=first) | Q(start__gte=last - reach) | Q(end__gt=last, end_timed=True)
    )


def _span(rows: pd.DataFrame) -> tuple[pd.Timestamp, pd.Timestamp]:
    ends = rows["start"] + (stopped_hours(rows) * 3600).round().astype("timedelta64[s]")
    return rows["start"].min(), ends.max()
