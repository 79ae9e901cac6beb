"""How many of a component to keep in stock."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from scipy import special

from analysis.stats.evidence import Evidence
from analysis.stats.laws import Weibull
from analysis.stats.lives import Floats
from analysis.stats.posterior import DRAWS, posterior
from analysis.stats.spares import Demand, burstiness, failure_rate
from analysis.studies.answer import Answer, TextTable
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger, Scope, build_ledger
from analysis.studies.ledger.selection import keys_of
from analysis.studies.plan import Line, Plan
from analysis.studies.plan.sharing import running_hours_a_day
from analysis.studies.policy.case import DAYS_A_YEAR
from analysis.studies.policy.sentences import days_text
from equipment.columns import label_key
from equipment.history import History
from equipment.kinds import Kind
from fmdsite.display import listed, number, percent

_FEW_FAILURES = 10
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
    """By one family, or one machine that has none: failures a day under each plausible law."""

    lines: list[Line]
    failures: float
    daily: Floats
    burstiness: Floats
    constant_rate: bool


def labels_of(history: History) -> tuple[list[str], list[str]]:
    """The components named on failures, the most frequent first; and the families."""
    rows = history.rows
    names = rows.loc[(rows["kind"] == Kind.CORRECTIVE) & (rows["component"] != ""), "component"]
    found = names.groupby(keys_of(names)).agg(["first", "size"])
    components = found.sort_values("size", ascending=False, kind="stable")["first"].tolist()
    return components, sorted(set(history.machines["family"]) - {""})


def spares_of(plan: Plan, order: Order) -> Answer:
    uses = list(_uses(plan, order))
    if not uses:
        return Answer(
            _("No machine in service here has a recorded failure of this component."),
            _("Choose another component, or all families."),
        )
    daily = sum(use.daily for use in uses)
    spread = sum(use.daily * use.burstiness for use in uses)
    demand = Demand(order.lead_days * np.asarray(daily), order.lead_days * np.asarray(spread))
    stock = demand.stock_for(order.service_level)
    values = {
        "stock": number(stock),
        "days": days_text(order.lead_days),
        "chance": _chance(demand.covered_by(stock)),
    }
    verdict = _(
        "Keep a stock of %(stock)s: that has a %(chance)s chance of covering the failures of "
        "%(days)s."
    )
    lines = [line for use in uses for line in use.lines]
    planned = sum(_jobs_a_day(line, _interval(line, order)) for line in lines)
    detail = _("Parts for planned jobs come on top: order them one lead time before their date.")
    return Answer(
        verdict % values,
        detail if planned else "",
        _findings(uses),
        _figures(demand, order, planned, lines),
        _stocks(demand, stock),
    )


def _interval(line: Line, order: Order) -> float:
    """The decided one; until there is a decision, the one in use today."""
    period = line.period if line.decision else line.case.today
    return (order.planned and period) or np.inf


def _jobs_a_day(line: Line, period: float) -> float:
    """Fewer than one an interval where a failure puts the job off."""
    day = running_hours_a_day(line.case)
    if period == np.inf or line.shared_days or line.found.advice is None:
        return day / period
    return day * float(line.found.rates_at(np.array([period])).jobs[0])


def _uses(plan: Plan, order: Order) -> Iterator[_Use]:
    """A family that has had this failure is taken to hold the component in every machine."""
    history = plan.ledger.history
    families = keys_of(history.machines["family"].fillna(""))
    kin = ("family " + families).where(families != "", families.index.astype(str))
    named_on = keys_of(history.rows["component"]) == label_key(order.component)
    kin = kin[kin.isin(kin[history.rows.loc[named_on, "machine"].unique()])]
    if order.family:
        kin = kin[families[kin.index] == label_key(order.family)]
    if kin.empty:
        return
    ledger = build_ledger(history.only(kin.index), scope=Scope(component=order.component))
    in_service = {line.id: line for line in plan.everything}
    for _name, members in kin.groupby(kin):
        lines = [in_service[machine] for machine in members.index if machine in in_service]
        figures = ledger.machines.loc[members.index]
        if lines and figures["ended"].sum() > 0:
            yield _use(ledger, figures, lines, order)


def _use(ledger: Ledger, figures: pd.DataFrame, lines: list[Line], order: Order) -> _Use:
    own = ledger.machines.index.isin(figures.index)[ledger.lives.group]
    found, failures = posterior(Evidence.of_lives(ledger.lives.pooled(own))), figures["ended"].sum()
    laws = found.laws
    if not found.known[0]:  # a constant rate, with Jeffreys's prior
        counts = special.gammaincinv(failures + 0.5, (np.arange(DRAWS)[None] + 0.5) / DRAWS)
        laws = Weibull(np.ones_like(counts), figures["up"].sum() / counts)
    intervals = np.array([[_interval(line, order)] for line in lines])
    hours = np.array([running_hours_a_day(line.case) for line in lines])
    daily = hours @ failure_rate(laws, intervals)
    return _Use(lines, failures, daily, burstiness(laws)[0], not found.known[0])


def _findings(uses: list[_Use]) -> list[Finding]:
    found, failures = [], sum(use.failures for use in uses)
    if failures < _FEW_FAILURES:
        message = _("Only a few failures of this component are on record (%(count)s).")
        remedy = _("The stock allows for that doubt. Check it against the stores' own issues.")
        found.append(Finding("few_failures", message % {"count": number(failures)}, remedy))
    if codes := [line.code for use in uses for line in use.lines if line.case.trend == 1]:
        message = _("Failures are coming faster on: %(codes)s.") % {"codes": listed(codes)}
        remedy = _("The stock follows their whole history, so it may be too low. Keep more.")
        found.append(Finding("trend", message, remedy))
    if codes := [line.code for use in uses if use.constant_rate for line in use.lines]:
        message = _("A constant failure rate is assumed for: %(codes)s.") % {"codes": listed(codes)}
        remedy = _("There are too few complete lives to fit a law.")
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
            _("Failures: %(failures)s. Planned jobs: %(jobs)s.") % parts,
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
