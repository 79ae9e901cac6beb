"""The indicators of a review: what each means, and its value in each period."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from analysis.stats.lives import Floats
from analysis.studies._book.sheets import COUNTED
from analysis.studies._book.sums import Sums
from analysis.studies.ledger.groups import either, ratio
from fmdsite.display import duration, money, number, percent

if TYPE_CHECKING:
    from django.utils.functional import _StrPromise

COUNT, HOURS, MONEY, SHARE, RATIO = "count", "hours", "money", "share", "ratio"
BUSY = 20  # jobs in a usual period, for one with none to be no accident


@dataclass(frozen=True)
class Indicator:
    """One that is `summed` grows with the length of its period."""

    key: str
    label: "str | _StrPromise"
    unit: str
    summed: bool = False
    higher_is_better: bool = False

    def shown(self, value: float, currency: str = "") -> str:
        if self.unit == SHARE:
            places = 1 if self.key == "availability" else 0
            return percent(value, places if 0.01 <= value < 0.99 else None)
        if self.unit == HOURS:
            return duration(value)
        if self.unit == MONEY:
            return money(value, currency)
        return number(value, 2 if self.unit == RATIO else 3)

    def symbol(self, currency: str) -> str:
        return {HOURS: "h", MONEY: currency, SHARE: "%"}.get(self.unit, "")


INDICATORS = {
    one.key: one
    for one in (
        Indicator("failures", pgettext_lazy("review", "Failures"), COUNT, summed=True),
        Indicator("downtime", _("Downtime"), HOURS, summed=True),
        Indicator("cost", _("Cost of all work"), MONEY, summed=True),
        Indicator("failure_cost", _("Cost of failures"), MONEY, summed=True),
        Indicator("mtbf", "MTBF", HOURS, higher_is_better=True),
        Indicator("mttr", "MTTR", HOURS),
        Indicator("availability", _("Availability"), SHARE, higher_is_better=True),
        Indicator("maintenance_ratio", _("Maintenance ratio"), RATIO),
        Indicator("planned_hours_share", _("Planned share of hours"), SHARE, higher_is_better=True),
        Indicator("planned_cost_share", _("Planned share of cost"), SHARE, higher_is_better=True),
        Indicator("on_time_share", _("Routines done on time"), SHARE, higher_is_better=True),
        Indicator("repeat_share", _("Repeat failures"), SHARE),
        Indicator("lost_production", _("Lost production"), MONEY, summed=True),
        Indicator("production_ratio", _("Lost production ÷ direct cost"), RATIO),
    )
}


def values_of(sums: Sums) -> pd.DataFrame:
    """A line for each period: the indicators, and the sums behind them. NaN is unknown."""
    table = {
        **_main_values(sums),
        **{name: sums.total(name) for name in ("repeats", "on_time")},
        "repeats_by_chance": sums.total("repeats_by_chance"),
        "due": sums.total("on_time", COUNTED),
        "direct_cost": sums.recorded("direct_cost"),
        **{name: sums.recorded(name, "failures") for name in ("lost_to_failures", "failure_cost")},
        "told": sums.total("repeats", COUNTED),
        "lost_production": _lost_production(sums),
    }
    corrective_hours = sums.recorded("corrective_hours", "failures")
    table |= {
        "maintenance_ratio": ratio(table["mttr"], table["mtbf"]),
        "planned_hours_share": _planned_share(sums, "planned_hours", corrective_hours),
        "planned_cost_share": _planned_share(sums, "planned_cost", table["failure_cost"]),
        "on_time_share": ratio(table["on_time"], table["due"]),
        "repeat_share": ratio(table["repeats"], table["told"]),
        "production_ratio": ratio(table["lost_production"], table["direct_cost"]),
    }
    return _seen_only(pd.DataFrame(table), sums)


def main_values_of(sums: Sums) -> pd.DataFrame:
    """As `values_of`, but only the six indicators of the overview."""
    return _seen_only(pd.DataFrame(_main_values(sums)), sums)


def _main_values(sums: Sums) -> dict[str, Floats]:
    summed = ("failures", "interventions", "up", "ended", "repairs", "repair_time")
    table = {name: sums.total(name) for name in summed}
    table |= {name: sums.recorded(name) for name in ("downtime", "cost")}
    mtbf = ratio(np.where(table["up"] > 0, table["up"], np.nan), table["ended"])
    mttr = ratio(table["repair_time"], table["repairs"])
    return table | {"mtbf": mtbf, "mttr": mttr, "availability": ratio(mtbf, mtbf + mttr)}


def _seen_only(values: pd.DataFrame, sums: Sums) -> pd.DataFrame:
    """Machines that had yet to come, or were gone, did not have a month without failures."""
    seen = (sums.watched_in_all > 0) | (values["interventions"] > 0)
    values[~seen] = np.nan
    return values


def _planned_share(sums: Sums, name: str, corrective: Floats) -> Floats:
    """A history of breakdowns alone does not show that nothing was planned."""
    if not sums.ever(name):
        return np.full(sums.grid.periods, np.nan)
    planned, jobs = sums.total(name), sums.total(name, COUNTED)
    known = (planned >= 0) & (corrective >= 0)
    if jobs.any() and np.median(jobs[jobs > 0]) >= BUSY:
        known &= jobs > 0  # they were left out of the export, not left undone
    return np.where(known, ratio(planned, planned + corrective), np.nan)


def _lost_production(sums: Sums) -> Floats:
    stated, priced = (
        sums.recorded(name, "failures") if sums.ever(name) else np.full(sums.grid.periods, np.nan)
        for name in ("stated_production", "priced_production")
    )
    return np.where(np.isnan(stated), priced, stated + either(priced, 0))
