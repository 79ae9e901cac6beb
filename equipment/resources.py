"""django-import-export resources: the one way that rows are written in bulk, and exported."""

import datetime
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd
import tablib
from django.db import models
from django.utils.translation import gettext_lazy as _
from import_export import fields, resources, widgets
from import_export.results import Result, RowResult

from equipment._grades import GRADES, WORK_DETAILS
from equipment._usage import HOURS
from equipment.bulk import insert_rows, update_rows
from equipment.columns import COLUMNS
from equipment.importing.roles import CODED_ROLES, EQUIPMENT_ROLES, ROLES
from equipment.kinds import Kind
from equipment.models import Equipment, Intervention, MeterReading
from fmdsite._text import clean_data
from fmdsite.spreadsheets import inert

_ROWS_AT_ONCE = 5000


class BulkResource(resources.Resource):
    """Writes rows that are already clean, under the names of a model's fields.

    The stock resource makes, compares and saves an object for each row, and Django's
    `bulk_create` compiles SQL for each cell. This one hands whole columns to `bulk`.
    A dataset with a column `id` updates those rows; any other adds rows.
    """

    def __init__(self, model: type[models.Model]) -> None:
        super().__init__()
        self.model = model

    def create(
        self, rows: pd.DataFrame, advance: Callable[[float], None] = lambda share: None
    ) -> None:
        for at in range(0, len(rows), _ROWS_AT_ONCE):
            part = rows.iloc[at : at + _ROWS_AT_ONCE]
            columns = [plain_values(part[name]) for name in part]
            self.import_data(tablib.Dataset(*zip(*columns, strict=True), headers=list(part)))
            advance((at + len(part)) / len(rows))

    def update(self, changes: dict[int, dict[str, Any]]) -> None:
        """`changes` gives the new values of each row, by its id."""
        alike: dict[tuple[str, ...], list[tuple[Any, ...]]] = {}
        for pk, values in changes.items():
            if values:
                alike.setdefault(tuple(values), []).append((*values.values(), pk))
        for names, rows in alike.items():
            for at in range(0, len(rows), _ROWS_AT_ONCE):
                part = rows[at : at + _ROWS_AT_ONCE]
                self.import_data(tablib.Dataset(*part, headers=[*names, "id"]))

    def import_data_inner(self, dataset: tablib.Dataset, *args: Any, **options: Any) -> Result:
        columns = dict(zip(dataset.headers, zip(*dataset, strict=True), strict=True))
        if ids := columns.pop("id", None):
            update_rows(self.model, ids, columns)
        else:
            insert_rows(self.model, columns)
        result = Result()
        kind = RowResult.IMPORT_TYPE_UPDATE if ids else RowResult.IMPORT_TYPE_NEW
        result.total_rows = result.totals[kind] = len(dataset)
        return result


def plain_values(column: pd.Series) -> list[Any]:
    """Python's own values, with None for what is unknown."""
    if column.dtype.kind == "M":
        return column.to_numpy("datetime64[s]").tolist()
    values = np.asarray(column)
    return np.where(pd.isna(values), np.array(None), values).tolist()


class _Shown(widgets.Widget):
    """Leaves numbers and dates as they are, for a workbook to hold them as such."""

    def __init__(self, show: Callable[[Any], Any] | None) -> None:
        super().__init__()
        self.show = show

    def render(self, value: Any, obj: Any = None, **options: Any) -> Any:
        return self.show(value) if self.show and value is not None else value


def heading_of(role: str) -> str:
    return f"{ROLES[role].label}{' (h)' if ROLES[role].sort == 'duration' else ''}"


class ExportResource(resources.Resource):
    """Columns headed so that the importer reads them back as they are, in either language."""

    roles: tuple[str, ...]
    sources: dict[str, Any] = {}  # where a role's value is found, if not in the field of its name

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.fields = {role: self._field(role) for role in self.roles}

    def _field(self, role: str) -> fields.Field:
        kinds = {value: str(label) for value, label in Kind.choices}
        special: dict[str, Callable[[Any], Any]] = {
            "start": datetime.datetime.date,
            "end": datetime.datetime.date,
            "start_time": datetime.datetime.time,
            "end_time": datetime.datetime.time,
            "kind": kinds.__getitem__,
            "suspended": int,
        }
        if role in GRADES and role != "maintenance_level":
            named = {"": ""} | {value: str(label) for value, label in GRADES[role].choices}
            special[role] = named.__getitem__
        return fields.Field(
            self.sources.get(role, role), heading_of(role), _Shown(special.get(role))
        )

    def headings(self, rows: models.QuerySet[Any]) -> list[str]:
        """Those of `lines`. Lives are not headed "(h)" if some are in another unit."""
        headings = dict(zip(self.roles, self.get_export_headers(), strict=True))
        if "tbf" in headings and rows.exclude(equipment__tbf_unit=HOURS).exists():
            headings |= {role: str(ROLES[role].label) for role in ("tbf", "tbf_lower", "tbf_entry")}
        return list(headings.values())

    def lines(self, rows: models.QuerySet[Any]) -> Iterator[list[Any]]:
        """As `export`, but with no objects, and in the order of storing, which bare lists need."""
        columns = self.get_export_fields()
        shown = [(at, each.widget) for at, each in enumerate(columns) if each.widget.show]
        listed = rows.order_by("pk").values_list(*(column.attribute for column in columns))
        for line in map(list, listed.iterator(_ROWS_AT_ONCE)):
            for at, widget in shown:
                line[at] = widget.render(line[at])
            yield line


class HistoryExport(ExportResource):
    roles = (
        *("equipment", "equipment_name", "family", "parent", "kind", "work_order"),
        *("start", "start_time", "end", "end_time", "downtime", "ttr", "labour_hours", "meter"),
        *("labour_cost", "parts_cost", "production_cost", "total_cost"),
        *("component", "mode", "cause", "description", "excluded_reason"),
        *("tbf", "tbf_lower", "suspended", "count", "tbf_entry", "was_a_stop"),
        *("meter_unit", "tbf_unit", *WORK_DETAILS),
    )
    sources = {
        "equipment": "equipment__code",
        "equipment_name": "equipment__name",
        "family": "equipment__family",
        "parent": "equipment__parent__code",
        "meter_unit": "equipment__meter_unit",
        "tbf_unit": "equipment__tbf_unit",
        "start_time": models.Case(models.When(start_timed=True, then="start")),
        "end_time": models.Case(models.When(end_timed=True, then="end")),
    }


class EquipmentExport(ExportResource):
    roles = EQUIPMENT_ROLES
    sources = {
        "equipment": "code",
        "equipment_name": "name",
        "parent": "parent__code",
        "life_clock": "clock",
        "life_unit": "unit",
    }


# The blank files to fill in: a name and the columns of each.
TEMPLATES = {
    "history": (
        _("History of interventions"),
        (
            *("equipment", "kind", "start", "start_time", "downtime", "ttr", "total_cost"),
            *("component", "cause", "description", "work_order"),
        ),
    ),
    "lives": (_("List of TBF and TTR"), ("equipment", "tbf", "ttr")),
    "equipment": (
        _("List of equipment"),
        tuple(role for role in EQUIPMENT_ROLES if role not in (*CODED_ROLES, "tbf_unit")),
    ),
    "meters": (_("Meter readings"), ("equipment", "start", "meter", "meter_unit")),
}


class _InertText(widgets.CharWidget):
    """Text that a spreadsheet will not run, and that comes back as it was."""

    def render(self, value: Any, obj: Any = None, **options: Any) -> str:
        return inert(super().render(value, obj, **options))

    def clean(self, value: Any, row: Any = None, **options: Any) -> str:
        text = super().clean(value, row, **options)
        return text[1:] if inert(text[1:]) == text else text


class _WallClock(widgets.Widget):
    def render(self, value: Any, obj: Any = None, **options: Any) -> str:
        return value.isoformat(" ") if value else ""

    def clean(self, value: Any, row: Any = None, **options: Any) -> datetime.datetime | None:
        return datetime.datetime.fromisoformat(str(value)).replace(tzinfo=None) if value else None


class _AdminResource(resources.ModelResource):
    """Whole rows by their id, each checked and saved as an edit by hand would be."""

    WIDGETS_MAP = resources.ModelResource.WIDGETS_MAP | {
        "CharField": _InertText,
        "TextField": _InertText,
        "DateTimeField": _WallClock,
    }

    class Meta:
        clean_model_instances = True
        skip_unchanged = True

    def before_import(self, dataset: tablib.Dataset, **options: Any) -> None:
        dataset.headers = clean_data(dataset.headers)
        for at, row in enumerate(dataset):
            dataset[at] = clean_data(tuple(row))


class EquipmentResource(_AdminResource):
    class Meta:
        model = Equipment
        exclude = ("key", "decided_rate")


class InterventionResource(_AdminResource):
    class Meta:
        model = Intervention
        fields = ("id", "equipment", *COLUMNS)


class MeterReadingResource(_AdminResource):
    class Meta:
        model = MeterReading
        exclude = ("batch",)
