"""What the record lacks, and which analyses go without."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from equipment.columns import recorded_cost, recorded_downtime
from equipment.history import History
from equipment.kinds import Kind


@dataclass(frozen=True)
class Gap:
    label: str
    missing: int
    share: float  # of the failures
    consequence: str
    without: str = ""  # the history's filter that lists these rows, if there is one


def missing_fields(history: History) -> list[Gap]:
    rows = history.rows
    rows = rows[(rows["kind"] == Kind.CORRECTIVE) & ~rows["suspended"]]
    families = rows["machine"].map(history.machines["family"])
    lacks = [
        (
            _("Date"),
            rows["start"].isna(),
            _("No monthly course, no choice of period and no due date."),
            "month",
        ),
        (
            _("Downtime"),
            recorded_downtime(rows).isna(),
            _("No Pareto by downtime, and no operational availability."),
            "",
        ),
        (
            _("Repair time (TTR)"),
            rows["ttr"].isna(),
            _("The MTTR rests on the downtime, which includes waiting, or is unknown."),
            "",
        ),
        (
            _("Cost"),
            recorded_cost(rows).isna(),
            _("No Pareto by cost, and the costs for T* must be typed in."),
            "",
        ),
        (_("Cause"), rows["cause"] == "", _("No Pareto by cause."), "cause"),
        (
            _("Component"),
            rows["component"] == "",
            _("The failures of all parts are mixed, which hides the wear of each."),
            "component",
        ),
        (_("Failure mode"), rows["mode"] == "", _("No study by failure mode."), "mode"),
        (
            _("Family"),
            families == "",
            _("A machine with few failures cannot borrow from like machines."),
            "family",
        ),
    ]
    return [
        Gap(label, int(lacking.sum()), float(lacking.mean()), consequence, without)
        for label, lacking, consequence, without in lacks
        if lacking.any()
    ]
