"""How many of a component to keep in stock."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.stats.laws import Weibull
from analysis.stats.lives import Floats, Ints, Lives
from analysis.stats.spares import Demand, burstiness, failure_rate, plausible_laws
from analysis.studies.answer import Answer, TextTable
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from analysis.studies.ledger import Scope, build_ledger
from analysis.studies.ledger._pooling import rescaled, split_by_measure, use_per_hour
from analysis.studies.ledger.selection import keys_of
from analysis.studies.plan import Line, Plan
from analysis.studies.plan.sharing import running_hours_a_day
from analysis.studies.policy import yearly_at_each
from analysis.studies.policy.case import DAYS_A_YEAR
from analysis.studies.policy.sentences import days_text
from analysis.studies.risk._records import no_longer_logged
from equipment._usage import is_untimed
from equipment.columns import label_key
from equipment.history import History
from equipment.kinds import Kind
from fmdsite.display import listed, number, percent

_FEW_FAILURES = 10
_CLEARLY_FEWER = 0.9
_AROUND = 3  # stocks shown on either side of the advised one


@dataclass(frozen=True)
class Order:
    """`planned` says whether the machines' planned jobs replace this component too."""

    component: str
    lead_days: float
    service_level: float
    family: str = ""
    planned: bool = True


@dataclass(frozen=True)
class _Use:
    """The mean and the variance of a day's failures on `lines`, under each plausible law.

    `failures` are on record, which is `recorded` a day for these lines.
    """

    lines: list[Line]
    failures: float
    recorded: float
    mean: Floats
    variance: Floats
    at_constant_rate: list[Line]
    gone: list[Line]  # left out, though their past failures still tell of the component


def labels_of(history: History) -> tuple[list[str], list[str]]:
    """The components named on failures, the most frequent first; and the families."""
    rows = history.rows
    names = rows.loc[(rows["kind"] == Kind.CORRECTIVE) & (rows["component"] != ""), "component"]
    found = names.groupby(keys_of(names)).agg(["first", "size"])
    components = found.sort_values("size", ascending=False, kind="stable")["first"].tolist()
    return components, sorted(set(history.machines["family"]) - {""})


def spares_of(plan: Plan, order: Order) -> Answer:
    use = _use(plan, order)
    if use is None:
        return Answer(
            _("No machine in service here has a recorded failure of this component."),
            _("Choose another component, or all families."),
        )
    demand = Demand(order.lead_days * use.mean, order.lead_days * use.variance)
    stock = demand.stock_for(order.service_level)
    values = {
        "stock": number(stock),
        "days": days_text(order.lead_days),
        "chance": _chance(demand.covered_by(stock)),
    }
    verdict = _(
        "Keep %(stock)s in stock: that has a %(chance)s chance of lasting the %(days)s of a "
        "delivery."
    )
    planned = _jobs_a_day(use.lines, order)
    detail = _("Parts for planned jobs come on top: order them one lead time before their date.")
    return Answer(
        verdict % values,
        detail if planned else "",
        _findings(use, bool(planned)),
        _figures(demand, order, planned, use.lines),
        _stocks(demand, stock),
    )


def _interval(line: Line, order: Order) -> float:
    """The decided one; until there is a decision, the one in use today."""
    period = line.period if line.decision else line.case.today
    return (order.planned and period) or np.inf


def _jobs_a_day(lines: list[Line], order: Order) -> float:
    """Fewer than one an interval where a failure puts the job off."""
    on_set_dates, put_off = 0.0, []
    for line in lines:
        period = _interval(line, order)
        if period == np.inf or line.shared_days or line.found.advice is None:
            on_set_dates += running_hours_a_day(line.case) / period
        else:
            put_off.append((line.found, period))
    return on_set_dates + sum(one.jobs or 0 for one in yearly_at_each(put_off)) / DAYS_A_YEAR


def _kin(history: History, order: Order) -> pd.Series:
    """By machine that holds the component: its family, or itself if it has none.

    A family that has had this failure is taken to hold the component in every machine.
    """
    families = keys_of(history.machines["family"].fillna(""))
    kin = ("family " + families).where(families != "", families.index.astype(str))
    named_on = keys_of(history.rows["component"]) == label_key(order.component)
    kin = kin[kin.isin(kin[history.rows.loc[named_on, "machine"].unique()])]
    return kin[families[kin.index] == label_key(order.family)] if order.family else kin


def _use(plan: Plan, order: Order) -> _Use | None:
    """The component's lives are pooled among kin."""
    history = plan.ledger.history
    kin = _kin(history, order)
    if kin.empty:
        return None
    ledger = build_ledger(history.only(kin.index), scope=Scope(component=order.component))
    machines = ledger.machines
    pools = split_by_measure(pd.factorize(kin[machines.index])[0], machines["unit"])
    pools = pd.Series(pd.factorize(pools)[0], machines.index)
    # Lives in kilometres are pooled as such, and each machine runs them at its own rate.
    scale = pd.Series(use_per_hour(machines["unit"]), machines.index)
    lives = rescaled(ledger.lives, scale.to_numpy())
    sums = machines[["ended"]].assign(up=machines["up"] * scale).groupby(pools).sum()
    failures, up, pool_of = sums["ended"].to_numpy(), sums["up"].to_numpy(), pools.to_dict()
    lines = [one for one in plan.everything if one.id in pool_of and failures[pool_of[one.id]]]
    lines = [line for line in lines if not is_untimed(line.case.unit)]
    left = no_longer_logged(plan.ledger)
    gone = [line for line in lines if line.id in left]
    lines = [line for line in lines if line.id not in left]
    if not lines:
        return None
    used, own = np.unique([pool_of[line.id] for line in lines], return_inverse=True)
    failures, up = failures[used], up[used]
    laws, thin = plausible_laws(_pooled(lives, pools.to_numpy(), used), failures, up)
    laws = Weibull(np.asarray(laws.beta)[own], np.asarray(laws.eta)[own])
    use = scale[[line.id for line in lines]].to_numpy()[:, None]
    hours = use * np.array([[running_hours_a_day(line.case)] for line in lines])
    daily = hours * failure_rate(laws, use * [[_interval(line, order)] for line in lines])
    constant = [line for line, pool in zip(lines, own, strict=True) if thin[pool]]
    recorded, spread = hours[:, 0] @ (failures / up)[own], daily * burstiness(laws)
    mean, variance = daily.sum(axis=0), spread.sum(axis=0)
    return _Use(lines, failures.sum(), recorded, mean, variance, constant, gone)


def _pooled(lives: Lives, pools: Ints, used: Ints) -> Lives:
    """With a group for each pool that is `used`. `pools` has that of each machine."""
    pool = pools[lives.group]
    kept = np.isin(pool, used)
    return replace(lives.pooled(kept), group=np.searchsorted(used, pool[kept]), groups=used.size)


def _findings(use: _Use, planned: bool) -> list[Finding]:
    found, failures = [], use.failures
    if failures < _FEW_FAILURES:
        message = ngettext(
            "Only %(count)s failure of this component is on record.",
            "Only %(count)s failures of this component are on record.",
            int(failures),
        )
        remedy = _(
            "The stock advised allows for so short a record. Check it against the stores' own "
            "issues."
        )
        found.append(Finding("few_failures", message % {"count": number(failures)}, remedy))
    if planned and use.mean.mean() < _CLEARLY_FEWER * use.recorded:
        message = _(
            "This stock counts on the planned jobs to bring failures down from the %(recorded)s a "
            "year on record to %(expected)s."
        ) % {
            "recorded": number(DAYS_A_YEAR * use.recorded, 2),
            "expected": number(DAYS_A_YEAR * use.mean.mean(), 2),
        }
        remedy = _("If they are not done on time, or leave this component in place, answer “No”.")
        found.append(Finding("counts_on_jobs", message, remedy))
    if codes := [line.code for line in use.lines if line.case.trend == 1]:
        message = _("Failures are getting more frequent on %(codes)s.") % {"codes": listed(codes)}
        remedy = _("The stock is computed on the whole history, so it may be too low. Keep more.")
        found.append(Finding("trend", message, remedy))
    if codes := [line.code for line in use.gone]:
        message = _("No stock is counted for %(codes)s, whose records have stopped.")
        remedy = _("For a machine that is still in service, import its recent history.")
        found.append(Finding("gone", message % {"codes": listed(codes)}, remedy, warning=False))
    if codes := [line.code for line in use.at_constant_rate]:
        message = _("A constant failure rate is assumed for %(codes)s.") % {"codes": listed(codes)}
        remedy = _("There are too few failures to fit a law.")
        found.append(Finding("constant_rate", message, remedy, warning=False))
    return found


def _figures(demand: Demand, order: Order, planned: float, lines: list[Line]) -> list[KeyFigure]:
    by_plan = planned * order.lead_days
    parts = {"failures": number(demand.expected, 2), "jobs": number(by_plan, 2)}
    formula = _(
        "Each machine's long-run failure rate for this component × the lead time. Each failure "
        "is taken to use one part."
    )
    return [
        KeyFigure(
            _("Expected use over the lead time"),
            number(demand.expected + by_plan, 2),
            _("%(failures)s for failures, %(jobs)s for planned jobs") % parts,
            formula,
        ),
        KeyFigure(
            _("Expected use a year"),
            number(DAYS_A_YEAR * (demand.expected / order.lead_days + planned), 2),
        ),
        KeyFigure(_("Machines"), number(len(lines)), listed(sorted(line.code for line in lines))),
    ]


def _stocks(demand: Demand, stock: int) -> TextTable:
    rows = [
        [f"{number(held)} ◄" if held == stock else number(held), _chance(demand.covered_by(held))]
        for held in range(max(0, stock - _AROUND), stock + _AROUND + 1)
    ]
    caption = _("Order a part each time that one is taken, so that stock plus orders stays level.")
    headings = [_("Stock"), _("Chance of no shortage over a lead time")]
    return TextTable(_("With more or fewer parts"), headings, rows, caption)


def _chance(share: float) -> str:
    return percent(share, 1) if share < 0.999 else f"> {percent(0.999, 1)}"
