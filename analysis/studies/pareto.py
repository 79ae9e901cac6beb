"""Where does it hurt? The loss by equipment, cause or any other label, in ABC zones."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from django.utils.text import get_text_list
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from analysis.stats.lives import Flags, Floats, Ints
from analysis.stats.pareto import abc_zones, shares
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger, Period
from analysis.studies.ledger.groups import Groups, ratio
from analysis.studies.ledger.indicators import TTR
from analysis.studies.ledger.selection import keys_of
from equipment._grades import GRADES, WORK_DETAILS
from fmdsite import display
from fmdsite._naming import named

GROUPINGS = {
    "equipment": gettext_lazy("Equipment"),
    "family": gettext_lazy("Family"),
    "component": gettext_lazy("Component"),
    "cause": gettext_lazy("Cause"),
    "mode": gettext_lazy("Failure mode"),
    "month": gettext_lazy("Month"),
    "finer_kind": gettext_lazy("Finer kind"),
    "maintenance_level": gettext_lazy("Maintenance level"),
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
_READ = ("machine", "start", "stop", "failure", "count", "own_downtime", "left_open")
_OF_ROWS = {"component", "cause", "mode", *WORK_DETAILS}
NAMED = 3


@dataclass(frozen=True)
class Pareto:
    """`items`, largest first: `name` ("" where the label is not recorded), `label` (as shown),
    `value`, `share`, `cumulative`, `zone`, `count`, `cumulative_count`, `mttr`, and
    `proposed`: the share of its rows whose label was read in their description.
    `machine_name` is "" unless the items are machines that have a name."""

    period: Period
    currency: str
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
        return {"count": "", "cost": self.currency}.get(self.measure, "h")

    def shown(self, value: Any) -> str:
        return display.money(value, self.unit)

    @property
    def sentence(self) -> str:
        """Zone A, in words. Empty where there is nothing to rank."""
        zone_a = self.items[self.items["zone"] == "A"]
        if zone_a.empty:
            return ""
        # The rows with no label have their bar, but they are nothing that one could work on.
        labelled = self.items[(self.items["name"] != "") & (self.items["value"] > 0)]
        if labelled.empty:
            return _("Nothing can be ranked: the rows that weigh do not have this label.")
        worst = labelled.head(min(NAMED, max(1, (zone_a["name"] != "").sum())))
        names = map(named, worst["label"], worst["machine_name"])
        sentence = ngettext(
            "%(names)s accounts for %(share)s of %(loss)s.",
            "%(names)s account for %(share)s of %(loss)s.",
            len(worst),
        ) % {
            "names": get_text_list([*names], _("and")),
            "share": display.percent(worst["share"].sum()),
            "loss": self._loss(),
        }
        if len(zone_a) > NAMED:
            sentence += " " + _(
                "The first %(count)s of %(all)s make %(share)s of it: they are zone A."
            ) % {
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
    rows = ledger.losses[[*_READ, *_COLUMNS.values(), *{by} & _OF_ROWS]]
    rows = rows.assign(
        carried=np.arange(len(rows)) >= len(ledger.rows),
        proposed=ledger.losses.get(f"{by}_proposed", False),
    )
    rows = rows if all_work else rows[rows["failure"]]
    # A stop that began before the period weighs on it by its downtime alone.
    measure = measure or _first_measure(rows)
    rows = rows if measure == "downtime" else rows[~rows["carried"]]
    labels, names = _labels(*_spellings(ledger, rows, by))
    items = _totals(ledger, rows, labels, measure, all_work).assign(name=names)
    items = _ranked(items, by, ledger.machines)
    findings = _findings(rows, items, measure, by)
    return Pareto(ledger.period, ledger.history.currency, by, measure, all_work, items, findings)


def _ranked(items: pd.DataFrame, by: str, machines: pd.DataFrame) -> pd.DataFrame:
    items = items.dropna(subset="value").sort_values(["value", "name"], ascending=[False, True])
    values = items["value"].to_numpy(float)
    return items.reset_index(drop=True).assign(
        label=lambda table: table["name"].replace(_shown_as(by)),
        share=shares(values),
        cumulative=np.cumsum(shares(values)),
        cumulative_count=np.cumsum(shares(items["count"].to_numpy(float))),
        zone=abc_zones(values),
        machine_name=lambda table: _machine_names(machines, table["name"], by),
    )


def _machine_names(machines: pd.DataFrame, codes: pd.Series, by: str) -> pd.Series | str:
    if by != "equipment":
        return ""
    names = dict(zip(machines["code"].tolist(), machines["name"].tolist(), strict=True))
    return codes.map(names).fillna("")


def _shown_as(by: str) -> dict[str, str]:
    codes = GRADES[by].choices if by in GRADES else []
    return {"": _("(not recorded)")} | {code: str(label) for code, label in codes}


def _first_measure(rows: pd.DataFrame) -> str:
    if rows["lost"].any():
        return "downtime"
    begun = rows[~rows["carried"]]
    return next(name for name in MEASURES if name == "count" or begun[_COLUMNS[name]].any())


def _spellings(ledger: Ledger, rows: pd.DataFrame, by: str) -> tuple[Ints, pd.Series]:
    """The distinct texts, and each row's place among them."""
    if by == "month":
        places, months = pd.factorize(rows["start"].dt.to_period("M"), use_na_sentinel=False)
        texts = months.astype("str").fillna("")
    elif by in ("equipment", "family"):
        of_machine, texts = pd.factorize(ledger.machines["code" if by == "equipment" else by])
        places, used = pd.factorize(of_machine[ledger.groups_of(rows)])
        texts = texts[used]
    else:
        places, texts = pd.factorize(rows[by])
    return places, pd.Series(texts, dtype="str")


def _labels(places: Ints, texts: pd.Series) -> tuple[Groups, pd.Series]:
    """The rows grouped by label, whatever its spelling, and each label's commonest spelling."""
    label, keys = pd.factorize(keys_of(texts))
    uses = np.bincount(places, minlength=len(texts))
    spelt = pd.DataFrame({"label": label, "uses": -uses, "text": texts})
    chosen = spelt.sort_values(["label", "uses", "text"]).drop_duplicates("label")
    return Groups(label[places], len(keys)), chosen["text"].reset_index(drop=True)


def _totals(
    ledger: Ledger, rows: pd.DataFrame, labels: Groups, measure: str, all_work: bool
) -> pd.DataFrame:
    weight, begun = rows["count"].to_numpy(), ~rows["carried"].to_numpy()
    failure = rows["failure"].to_numpy() & begun
    pair = rows["stop"].to_numpy() * labels.size + labels.of

    def stops(which: Flags) -> Floats:
        first = np.flatnonzero(which)[np.unique(pair[which], return_index=True)[1]]
        return Groups(labels.of[first], labels.size).count(weight[first])

    by_ttr = (ledger.machines["repair_source"] == TTR).to_numpy()[ledger.groups_of(rows)]
    repair = np.where(failure, np.where(by_ttr, rows["ttr"], rows["own_downtime"]), np.nan)
    count = (labels.count(weight * begun) if all_work else stops(failure)).astype(int)
    amounts = None if measure == "count" else rows[_COLUMNS[measure]].to_numpy() * weight
    return pd.DataFrame(
        {
            # Rounded, so that equal losses tie whatever the order of their rows.
            "value": count if amounts is None else labels.sum(amounts).round(7),
            "count": count,
            "mttr": ratio(labels.sum(repair * weight), stops(~np.isnan(repair))),
            "proposed": ratio(labels.count(rows["proposed"].to_numpy()), labels.count()),
        }
    )


def _unrecorded(rows: pd.DataFrame, measure: str) -> int:
    if measure == "count":
        return 0
    blank = rows[_COLUMNS[measure]].isna()
    if measure in ("downtime", "ttr"):
        blank &= ~rows["left_open"]
    return int(blank.sum())


def _findings(
    rows: pd.DataFrame, items: pd.DataFrame, measure: str, by: str
) -> tuple[Finding, ...]:
    found = (_on_unrecorded(rows, measure), _on_proposed(rows), _on_unlabelled(items, by))
    return tuple(filter(None, found))


def _on_unrecorded(rows: pd.DataFrame, measure: str) -> Finding | None:
    missing = _unrecorded(rows, measure)
    if not missing:
        return None
    message = _("“%(measure)s” is not recorded on %(missing)s of the %(all)s rows.") % {
        "measure": MEASURES[measure],
        "missing": display.number(missing),
        "all": display.number(len(rows)),
    }
    remedy = _("Those rows weigh nothing in this ranking. Fill them in, or rank by number.")
    code = {"downtime": "no_downtime", "cost": "no_costs"}.get(measure, "no_hours")
    return Finding(code, message, remedy, warning=missing > 0.1 * len(rows))


def _on_proposed(rows: pd.DataFrame) -> Finding | None:
    proposed = int(rows["proposed"].sum())
    if not proposed:
        return None
    message = ngettext(
        "On %(count)s row of %(all)s, this label was read in the description.",
        "On %(count)s rows of %(all)s, this label was read in the description.",
        proposed,
    ) % {"count": display.number(proposed), "all": display.number(len(rows))}
    remedy = _("Nobody entered these labels. Check the largest groups under “Parts and faults”.")
    return Finding("proposed_labels", message, remedy, warning=proposed > 0.1 * len(rows))


def _on_unlabelled(items: pd.DataFrame, by: str) -> Finding | None:
    blank = items.loc[items["name"] == "", "share"].sum()
    if blank <= 0.2:
        return None
    message = _("Rows without this label make up %(share)s of the total.")
    remedy = _("Fill it in, by hand or with the keyword rules of the data-quality page.")
    if by in WORK_DETAILS:
        remedy = _("Choose it on each intervention, or import a file that has this column.")
    return Finding("no_labels", message % {"share": display.percent(blank, 0)}, remedy)
