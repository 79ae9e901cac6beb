"""What the record lacks, and which analyses go without."""

from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _

from equipment.columns import recorded_cost, recorded_downtime
from equipment.history import History
from equipment.kinds import Kind

_FILTERS = {name: name for name in ("month", "cause", "component", "mode", "family")}


@dataclass(frozen=True)
class Gap:
    label: str
    missing: int
    share: float  # of the failures
    consequence: str
    without: str = ""  # the history's filter that lists these rows, if there is one


def missing_fields(history: History) -> list[Gap]:
    rows = history.rows
    failures = ((rows["kind"] == Kind.CORRECTIVE) & ~rows["suspended"]).to_numpy()
    lacking = {
        "month": rows["start"].isna(),
        "downtime": recorded_downtime(rows).isna(),
        "ttr": rows["ttr"].isna(),
        "cost": recorded_cost(rows).isna(),
        **{name: np.asarray(rows[name]) == "" for name in ("cause", "component", "mode")},
        "family": rows["machine"].map(history.machines["family"] == ""),
    }
    counts = {name: int(lacks[failures].sum()) for name, lacks in lacking.items()}
    return [
        Gap(label, counts[name], counts[name] / int(failures.sum()), effect, _FILTERS.get(name, ""))
        for name, (label, effect) in _wording().items()
        if counts[name]
    ]


def _wording() -> dict[str, tuple[str, str]]:
    """Each field's label, and the consequence of its absence."""
    return {
        "month": (_("Date"), _("No monthly figures, no choice of period and no due date.")),
        "downtime": (_("Downtime"), _("No Pareto by downtime, and no operational availability.")),
        "ttr": (
            _("Repair time (TTR)"),
            _("The MTTR rests on the downtime, which includes waiting, or is unknown."),
        ),
        "cost": (
            _("Cost"),
            _("No Pareto by cost, and you must type the costs to get an advised interval."),
        ),
        "cause": (_("Cause"), _("No Pareto by cause.")),
        "component": (
            _("Component"),
            _("The failures of all parts are mixed, which hides the wear of each."),
        ),
        "mode": (_("Failure mode"), _("No study by failure mode.")),
        "family": (
            _("Family"),
            _("A machine with few failures cannot be studied together with similar machines."),
        ),
    }
