"""The lists of equipment and of interventions."""

from typing import Any

import django_tables2 as tables
import pandas as pd
from django.db.models import (
    Case,
    DurationField,
    ExpressionWrapper,
    F,
    FloatField,
    Func,
    QuerySet,
    When,
)
from django.db.models.functions import Coalesce
from django.utils.html import format_html
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from equipment._proposals.labels import PROPOSED, label_in_use
from equipment._proposals.marks import Marks, proposal_for, recorded_label
from equipment.columns import COST_PARTS
from equipment.models import Equipment, Intervention, Plant
from fmdsite import display
from fmdsite._naming import cut, own_name
from fmdsite.tables import _CODE, _NAME, CountedData, FigureColumn, FrameData, Table

_LONGEST_NAME = 30
DATE = {"td": {"class": "date"}}


class EquipmentTable(Table):
    code = tables.Column(_("Code"), attrs=_CODE)
    name = tables.Column(_("Name"), attrs=_NAME)
    family = tables.Column(_("Family"))
    parent = tables.Column(_("Part of"))
    commissioned = tables.Column(_("Commissioned on"), attrs=DATE)
    retired = tables.Column(_("Retired on"), attrs=DATE)
    recorded = FigureColumn(_("Interventions"), display.number)

    class Meta:
        empty_text = _("No equipment matches. Clear the search or the filters.")

    def __init__(self, listed: pd.DataFrame, plant: Plant) -> None:
        self.plant = plant
        super().__init__(FrameData(listed))

    def render_code(self, value: str, record: dict[str, Any]) -> str:
        url = Equipment(pk=record["id"], plant=self.plant).get_absolute_url()
        link = '<a href="{}" style="margin-left: {}rem">{}</a>'
        return format_html(link, url, str(1.25 * record["depth"]), value)

    render_commissioned = render_retired = staticmethod(lambda value: display.day(value))


class Hours(Func):
    """A duration in hours. SQLite holds durations as microseconds."""

    template = "EXTRACT(EPOCH FROM %(expressions)s) / 3600"
    output_field = FloatField()

    def as_sqlite(self, compiler: Any, connection: Any, **context: Any) -> Any:
        return self.as_sql(compiler, connection, template="%(expressions)s / 3.6e9", **context)


def _sorted_by(
    rows: QuerySet[Intervention], key: Any, descending: bool, *, all_known: bool = False
) -> tuple[Any, bool]:
    """Unknown values go last, whichever way the column is sorted. That rules out an index."""
    direction, tie = (key.desc, "-pk") if descending else (key.asc, "pk")
    return rows.order_by(direction(nulls_last=None if all_known else True), tie), True


class InterventionTable(Table):
    start = tables.Column(_("Start"), empty_values=(), attrs=DATE, linkify=True)
    equipment = tables.Column(_("Equipment"), accessor="equipment__code")
    kind = tables.Column(_("Kind of work"))
    tbf = FigureColumn("TBF", display.number)
    recorded_downtime = FigureColumn(_("Downtime (h)"), display.number)
    ttr = FigureColumn(_("TTR (h)"), display.number)
    recorded_cost = FigureColumn(_("Cost"), display.number)
    component = tables.Column(_("Component"), empty_values=())
    mode = tables.Column(_("Failure mode"), empty_values=())
    cause = tables.Column(_("Cause"))
    description = tables.Column(_("Description"))

    class Meta:
        empty_text = _("No intervention matches. Clear the search or the filters.")
        template_name = "equipment/history_table.html"
        attrs = {"class": "table table-vcenter card-table table-hover job-rows"}
        row_attrs = {"class": lambda record: "left-out" if record.excluded_reason else None}

    def __init__(self, rows: QuerySet[Intervention], count: int, all_dated: bool) -> None:
        self.all_dated = all_dated
        self._marks: Marks | None = None
        # Joined, the equipment of every row before the page would be looked up.
        super().__init__(CountedData(rows.prefetch_related("equipment"), count), order_by="-start")

    def render_start(self, record: Intervention) -> Any:
        return display.moment(record.start, record.start_timed) if record.start else _("No date")

    def render_equipment(self, record: Intervention) -> str:
        equipment = record.equipment
        return format_html(
            '<a href="{}">{}</a><div class="key-note">{}</div>',
            equipment.get_absolute_url(),
            equipment.code,
            cut(own_name(equipment.code, equipment.name), _LONGEST_NAME),
        )

    def render_tbf(self, value: float, record: Intervention) -> str:
        unit = display.unit_symbol(record.equipment.tbf_unit)
        return f"{display.number(value)}{display.SPACE}{unit}"

    def render_component(self, record: Intervention) -> str:
        return self._label(record, "component")

    def render_mode(self, record: Intervention) -> str:
        return self._label(record, "mode")

    def _label(self, row: Intervention, field: str) -> str:
        if proposal := proposal_for(row, field):
            self._marks = self._marks or Marks(row.plant)
            return self._marks.marked(field, proposal)
        return recorded_label(row, field) or self.default

    def _hide_empty_labels(self) -> None:
        for field in PROPOSED:
            if all(self._label(row.record, field) == self.default for row in self.page):
                self.columns.hide(field)

    def render_description(self, value: str) -> str:
        return Truncator(value).chars(70)

    def order_start(self, rows: Any, descending: bool) -> tuple[Any, bool]:
        return _sorted_by(rows, F("start"), descending, all_known=self.all_dated)

    def order_component(self, rows: Any, descending: bool) -> tuple[Any, bool]:
        return _sorted_by(rows, label_in_use("component"), descending)

    def order_mode(self, rows: Any, descending: bool) -> tuple[Any, bool]:
        return _sorted_by(rows, label_in_use("mode"), descending)

    def order_tbf(self, rows: Any, descending: bool) -> tuple[Any, bool]:
        return _sorted_by(rows, F("tbf"), descending)

    def order_ttr(self, rows: Any, descending: bool) -> tuple[Any, bool]:
        return _sorted_by(rows, F("ttr"), descending)

    def order_recorded_downtime(self, rows: Any, descending: bool) -> tuple[Any, bool]:
        span = Hours(ExpressionWrapper(F("end") - F("start"), DurationField()))
        elapsed = Case(When(start_timed=True, end_timed=True, then=span))
        return _sorted_by(rows, Coalesce("downtime", elapsed), descending)

    def order_recorded_cost(self, rows: Any, descending: bool) -> tuple[Any, bool]:
        labour, parts, production = (Coalesce(name, 0.0) for name in COST_PARTS)
        return _sorted_by(rows, Coalesce("total_cost", labour + parts + production), descending)
