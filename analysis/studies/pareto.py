"""Where does it hurt? The loss by equipment, cause or any other label, in ABC zones."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from django.utils.text import get_text_list
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from analysis.stats.pareto import abc_zones, shares
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger
from analysis.studies.ledger.indicators import TTR
from analysis.studies.ledger.selection import keys_of
from fmdsite import display

GROUPINGS = {
    "equipment": gettext_lazy("Equipment"),
    "family": gettext_lazy("Family"),
    "component": gettext_lazy("Component"),
    "cause": gettext_lazy("Cause"),
    "mode": gettext_lazy("Failure mode"),
    "month": gettext_lazy("Month"),
}
# With no choice made, the first that the history holds.
MEASURES = {
    "downtime": gettext_lazy("Downtime"),
    "cost": gettext_lazy("Cost"),
    "ttr": gettext_lazy("Repair time (TTR)"),
    "count": gettext_lazy("Number"),
    "labour": gettext_lazy("Labour hours"),
}
_COLUMNS = {"downtime": "lost", "cost": "cost", "ttr": "ttr", "labour": "labour_hours"}
NAMED = 3


@dataclass(frozen=True)
class Pareto:
    """`items`, largest first: `name` ("" where the label is not recorded), `label` (as shown),
    `value`, `share`, `cumulative`, `zone`, `count`, `cumulative_count` and `mttr`."""

    ledger: Ledger
    by: str
    measure: str
    all_work: bool
    items: pd.DataFrame
    findings: tuple[Finding, ...]

    @property
    def counted(self) -> str:
        return _("Interventions") if self.all_work else _("Failures")

    @property
    def measure_label(self) -> str:
        return self.counted if self.measure == "count" else str(MEASURES[self.measure])

    @property
    def unit(self) -> str:
        return {"count": "", "cost": self.ledger.history.currency}.get(self.measure, "h")

    def shown(self, value: Any) -> str:
        return display.money(value, self.unit)

    @property
    def sentence(self) -> str:
        """Zone A, in words. Empty where there is nothing to rank."""
        zone_a = self.items[self.items["zone"] == "A"]
        if zone_a.empty:
            return ""
        worst = zone_a.head(NAMED)
        sentence = ngettext(
            "%(names)s accounts for %(share)s of %(loss)s.",
            "%(names)s account for %(share)s of %(loss)s.",
            len(worst),
        ) % {
            "names": get_text_list(list(map(display.isolated, worst["label"])), _("and")),
            "share": display.percent(worst["share"].sum()),
            "loss": self._loss(),
        }
        if len(zone_a) > NAMED:
            sentence += " " + _("Zone A, the first %(count)s of %(all)s, makes %(share)s.") % {
                "count": display.number(len(zone_a)),
                "all": display.number(len(self.items)),
                "share": display.percent(zone_a["share"].sum(), 0),
            }
        return sentence

    def _loss(self) -> str:
        if self.measure == "count":
            return _("the interventions") if self.all_work else _("the failures")
        if self.measure == "cost":
            text = _("the cost of all work") if self.all_work else _("the cost of failures")
        elif self.measure == "downtime":
            text = _("all downtime") if self.all_work else _("the downtime due to failures")
        else:
            text = _("the repair time") if self.measure == "ttr" else _("the labour hours")
        return f"{text} ({self.shown(self.items['value'].sum())})"


def pareto(
    ledger: Ledger, by: str = "equipment", measure: str = "", all_work: bool = False
) -> Pareto:
    """Failures alone, unless `all_work`. A stop counts once for each label that its rows bear."""
    rows = ledger.rows if all_work else ledger.rows[ledger.rows["failure"]]
    measure = measure or next(m for m in MEASURES if m == "count" or rows[_COLUMNS[m]].any())
    names = _names(ledger, rows, by)
    items = _totals(ledger, rows.assign(name=names, key=keys_of(names)), measure, all_work)
    items = items.dropna(subset="value").sort_values(["value", "name"], ascending=[False, True])
    values = items["value"].to_numpy(float)
    items = items.reset_index(drop=True).assign(
        label=lambda table: table["name"].replace("", _("(not recorded)")),
        share=shares(values),
        cumulative=np.cumsum(shares(values)),
        cumulative_count=np.cumsum(shares(items["count"].to_numpy(float))),
        zone=abc_zones(values),
    )
    return Pareto(ledger, by, measure, all_work, items, _findings(rows, items, measure))


def _names(ledger: Ledger, rows: pd.DataFrame, by: str) -> pd.Series:
    if by == "month":
        codes, months = pd.factorize(rows["start"].dt.to_period("M"))
        return pd.Series(np.append(months.astype(str), "")[codes], rows.index, dtype="str")
    if by in ("equipment", "family"):
        return (
            rows["machine"].map(ledger.machines["code" if by == "equipment" else by]).astype("str")
        )
    return rows[by]


def _totals(ledger: Ledger, rows: pd.DataFrame, measure: str, all_work: bool) -> pd.DataFrame:
    def total(values: pd.Series) -> pd.Series:
        return (values * rows["count"]).groupby(rows["key"]).sum(min_count=1)

    def stops(which: pd.Series) -> pd.Series:
        return total(which & ~rows[["key", "stop"]].assign(which=which).duplicated())

    by_ttr = rows["machine"].map(ledger.machines["repair_source"]) == TTR
    repair = rows["ttr"].where(by_ttr, rows["lost"]).where(rows["failure"])
    count = total(pd.Series(1, rows.index)) if all_work else stops(rows["failure"])
    spellings = rows.groupby(["key", "name"]).size().sort_values(ascending=False, kind="stable")
    return pd.DataFrame(
        {
            "name": spellings.reset_index().groupby("key")["name"].first(),
            "value": count if measure == "count" else total(rows[_COLUMNS[measure]]),
            "count": count,
            "mttr": total(repair) / stops(repair.notna()).replace(0, np.nan),
        }
    )


def _findings(rows: pd.DataFrame, items: pd.DataFrame, measure: str) -> tuple[Finding, ...]:
    findings = []
    if measure != "count" and (missing := int(rows[_COLUMNS[measure]].isna().sum())):
        findings.append(
            Finding(
                {"downtime": "no_downtime", "cost": "no_costs"}.get(measure, "no_hours"),
                _("“%(measure)s” is not recorded on %(missing)s of the %(all)s rows.")
                % {
                    "measure": MEASURES[measure],
                    "missing": display.number(missing),
                    "all": display.number(len(rows)),
                },
                _("Those rows weigh nothing in this ranking. Fill them in, or rank by number."),
                warning=missing > 0.1 * len(rows),
            )
        )
    if (blank := items.loc[items["name"] == "", "share"].sum()) > 0.2:
        findings.append(
            Finding(
                "no_labels",
                _("Rows without this label make up %(share)s of the total.")
                % {"share": display.percent(blank, 0)},
                _("Fill it in, by hand or with the keyword rules of the data-quality page."),
            )
        )
    return tuple(findings)
