"""What a column can mean, and the sort of value that each meaning takes."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.utils.translation import pgettext_lazy

from equipment._machine_file import FILE_FIELDS
from equipment._usage import USAGE_UNITS

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Role:
    """`label` is also a heading that reads back as this role, in every language of the product."""

    sort: str  # label, text, date, clock, duration, number or flag
    label: "StrOrPromise"


ROLES = {
    "equipment": Role("label", pgettext_lazy("column", "Equipment")),
    "equipment_name": Role("label", pgettext_lazy("column", "Equipment name")),
    "family": Role("label", pgettext_lazy("column", "Family")),
    "parent": Role("label", pgettext_lazy("column", "Parent equipment")),
    "place": Role("label", pgettext_lazy("column", "Line or site")),
    "kind": Role("label", pgettext_lazy("column", "Type of work")),
    "status": Role("label", pgettext_lazy("column", "Status")),
    "work_order": Role("label", pgettext_lazy("column", "Work order")),
    "start": Role("date", pgettext_lazy("column", "Start")),
    "start_time": Role("clock", pgettext_lazy("column", "Start time")),
    "end": Role("date", pgettext_lazy("column", "End")),
    "end_time": Role("clock", pgettext_lazy("column", "End time")),
    "repair_start": Role("date", pgettext_lazy("column", "Repair start")),
    "repair_start_time": Role("clock", pgettext_lazy("column", "Repair start time")),
    "repair_end": Role("date", pgettext_lazy("column", "Repair end")),
    "year": Role("number", pgettext_lazy("column", "Year")),
    "month": Role("label", pgettext_lazy("column", "Month")),
    "day": Role("number", pgettext_lazy("column", "Day")),
    "downtime": Role("duration", pgettext_lazy("column", "Downtime")),
    "ttr": Role("duration", pgettext_lazy("column", "TTR")),
    "labour_hours": Role("duration", pgettext_lazy("column", "Labour hours")),
    "duration_unit": Role("label", pgettext_lazy("column", "Unit of duration")),
    "meter": Role("number", pgettext_lazy("column", "Meter reading")),
    "labour_cost": Role("number", pgettext_lazy("column", "Labour cost")),
    "parts_cost": Role("number", pgettext_lazy("column", "Parts cost")),
    "production_cost": Role("number", pgettext_lazy("column", "Lost production cost")),
    "other_cost": Role("number", pgettext_lazy("column", "Other cost")),
    "total_cost": Role("number", pgettext_lazy("column", "Total cost")),
    "component": Role("label", pgettext_lazy("column", "Component")),
    "mode": Role("label", pgettext_lazy("column", "Failure mode")),
    "cause": Role("label", pgettext_lazy("column", "Cause")),
    "stop_reason": Role("label", pgettext_lazy("column", "Stop reason")),
    "description": Role("text", pgettext_lazy("column", "Description")),
    "technician": Role("label", pgettext_lazy("column", "Technician")),
    "part": Role("label", pgettext_lazy("column", "Spare part")),
    "excluded_reason": Role("text", pgettext_lazy("column", "Reason for exclusion")),
    "was_a_stop": Role("text", pgettext_lazy("column", "Was a stop")),
    "tbf": Role("duration", pgettext_lazy("column", "TBF")),
    "tbf_lower": Role("duration", pgettext_lazy("column", "TBF lower bound")),
    "tbf_entry": Role("duration", pgettext_lazy("column", "Age at entry")),
    "age": Role("duration", pgettext_lazy("column", "Cumulative age")),
    "failed": Role("flag", pgettext_lazy("column", "Failed")),
    "suspended": Role("flag", pgettext_lazy("column", "Suspended")),
    "count": Role("number", pgettext_lazy("column", "Count")),
    "commissioned": Role("date", pgettext_lazy("column", "Commissioning date")),
    "retired": Role("date", pgettext_lazy("column", "Retirement date")),
    "corrective_cost": Role("number", pgettext_lazy("column", "Corrective cost")),
    "preventive_cost": Role("number", pgettext_lazy("column", "Preventive cost")),
    "overhaul_cost": Role("number", pgettext_lazy("column", "Default overhaul cost")),
    "corrective_time": Role("duration", pgettext_lazy("column", "Default corrective downtime")),
    "preventive_time": Role("duration", pgettext_lazy("column", "Default preventive downtime")),
    "life_clock": Role("label", pgettext_lazy("column", "Lives measured with")),
    "life_unit": Role("label", pgettext_lazy("column", "Lives shown in")),
    "meter_unit": Role("label", pgettext_lazy("column", "Meter unit")),
    "tbf_unit": Role("label", pgettext_lazy("column", "TBF unit")),
    "finer_kind": Role("label", pgettext_lazy("column", "Finer kind")),
    "maintenance_level": Role("label", pgettext_lazy("column", "Maintenance level")),
    "maker": Role("text", pgettext_lazy("column", "Maker")),
    "model": Role("text", pgettext_lazy("column", "Model")),
    "serial_number": Role("text", pgettext_lazy("column", "Serial number")),
    "safety_criticality": Role("label", pgettext_lazy("column", "Safety criticality")),
    "environment_criticality": Role("label", pgettext_lazy("column", "Environment criticality")),
    "production_criticality": Role("label", pgettext_lazy("column", "Production criticality")),
    "characteristics": Role("text", pgettext_lazy("column", "Characteristics")),
    "special_tools": Role("text", pgettext_lazy("column", "Special tools")),
    "spare_parts": Role("text", pgettext_lazy("column", "Spare parts list")),
    "modifications": Role("text", pgettext_lazy("column", "Modifications")),
}

UNIT_NAMES = {
    "h": pgettext_lazy("unit of a column", "hours"),
    "min": pgettext_lazy("unit of a column", "minutes"),
    "s": pgettext_lazy("unit of a column", "seconds"),
    "d": pgettext_lazy("unit of a column", "days"),
    "h.mm": pgettext_lazy("unit of a column", "hours and minutes (1.30 is 1 h 30)"),
}
_METER_UNIT_NAMES = {
    "h": UNIT_NAMES["h"],
    "km": pgettext_lazy("unit of a column", "kilometres"),
    "mi": pgettext_lazy("unit of a column", "miles"),
    "cycles": pgettext_lazy("unit of a column", "cycles"),
    "km+h": pgettext_lazy("unit of a column", "kilometres or hours, by machine"),
}

DEFAULT_COSTS = ("corrective_cost", "preventive_cost", "overhaul_cost")
DEFAULT_TIMES = ("corrective_time", "preventive_time")
# The roles that hold one of a few codes, which are those of `Equipment.clock` and `unit`.
CODED_ROLES = {
    "life_clock": ("calendar", "working", "meter", "given"),
    "life_unit": ("h", "d", "min"),
}
_UNIT_ROLES = ("meter_unit", "tbf_unit")
_LIST_ONLY = ("commissioned", "retired", *DEFAULT_COSTS, *DEFAULT_TIMES, *CODED_ROLES)

HISTORY_ROLES = tuple(role for role in ROLES if role not in (*_LIST_ONLY, *FILE_FIELDS))
EQUIPMENT_ROLES = (
    *("equipment", "equipment_name", "family", "parent"),
    *(*_LIST_ONLY, *_UNIT_ROLES, *FILE_FIELDS),
)
METER_ROLES = ("equipment", "start", "start_time", "year", "month", "day", "meter", "meter_unit")


def _units_of(role: str) -> Mapping[str, "StrOrPromise"]:
    """Those that a column of this role may be in."""
    if role == "meter":
        return _METER_UNIT_NAMES
    if role in ("tbf", "age"):
        return UNIT_NAMES | {unit: _METER_UNIT_NAMES[unit] for unit in USAGE_UNITS}
    if role and ROLES[role].sort == "duration":
        return UNIT_NAMES
    return {}
