"""A value for each whole month or quarter, and how a ledger gives one."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Self

import numpy as np
import pandas as pd
from django.utils import formats
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.stats.lives import Floats
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger
from fmdsite.display import SPACE, percent

MEASURES = {
    "failures": gettext_lazy("Failures"),
    "downtime": gettext_lazy("Downtime"),
    "cost": gettext_lazy("Cost"),
}
_COLUMNS = {"downtime": "lost", "cost": "cost"}
# A history whose first row comes this soon in a period is taken to cover it.
_FIRST_DAYS = pd.Timedelta(days=7)
_TOLERATED_BLANKS = 0.05


class NoSeries(ValueError):
    """There is nothing to forecast. The message names the cause and the cure."""


class Step(StrEnum):
    MONTH = "month"
    QUARTER = "quarter"

    @property
    def season(self) -> int:
        return 12 if self == Step.MONTH else 4

    def period(self, when: object) -> pd.Period:
        return pd.Period(when, "M" if self == Step.MONTH else "Q")


@dataclass(frozen=True)
class Series:
    """One that comes from a history has its `ledger`, and its `measure` is among `MEASURES`."""

    name: str
    first: pd.Period
    values: Floats
    findings: tuple[Finding, ...] = ()
    ledger: Ledger | None = None
    measure: str = ""

    @property
    def step(self) -> Step:
        return Step.MONTH if self.first.freqstr == "M" else Step.QUARTER

    @property
    def unit(self) -> str:
        currency = self.ledger.history.currency if self.ledger else ""
        return {"downtime": "h", "cost": currency}.get(self.measure, "")

    @property
    def counted(self) -> bool:
        """Whether it only takes whole values."""
        return self.measure in ("failures", "") and not (self.values % 1).any()

    def periods(self, ahead: int = 0) -> pd.PeriodIndex:
        return pd.period_range(self.first, periods=self.values.size + ahead)

    def by(self, step: Step) -> Self:
        """Months add up to whole quarters, but quarters cannot be split."""
        if step == self.step:
            return self
        if step == Step.MONTH:
            raise NoSeries(_("This series is by quarter, so it cannot be forecast by month."))
        skipped = (1 - self.first.month) % 3
        months = self.values[skipped:]
        sums = months[: months.size // 3 * 3].reshape(-1, 3).sum(axis=1)
        return replace(self, first=(self.first + skipped).asfreq("Q"), values=sums)


def period_name(period: pd.Period) -> str:
    if period.freqstr == "M":
        return formats.date_format(period.start_time, f"N{SPACE}Y")
    name = _("Q%(quarter)s %(year)s") % {"quarter": period.quarter, "year": period.year}
    return name.replace(" ", SPACE)


def left_out(period: pd.Period) -> Finding:
    return Finding(
        "unfinished_period",
        _("%(period)s is left out, because the record stops before its end.")
        % {"period": period_name(period)},
        _("It would pass for a quiet period. It is the first one forecast instead."),
        warning=False,
    )


def series_of(ledger: Ledger, measure: str = "failures", step: Step = Step.MONTH) -> Series:
    """The sum over the ledger's machines. Downtime and cost include planned work."""
    if ledger.rows["start"].isna().all():
        raise NoSeries(
            _(
                "No dated intervention was found. Import a history with dates, choose other "
                "equipment or dates, or upload a series."
            )
        )
    begin, end = _span(ledger)
    first, after = step.period(begin), step.period(end)
    cut = ledger.period.start and ledger.period.start > first.start_time
    if cut or begin - first.start_time >= _FIRST_DAYS:
        first += 1
    amounts = amounts_of(ledger, measure).dropna(subset="start")
    if len(amounts) and amounts["amount"].isna().all():
        raise NoSeries(
            _("The history has no value for “%(measure)s”. Forecast the failures instead.")
            % {"measure": MEASURES[measure]}
        )
    sums = amounts["amount"].groupby(amounts["start"].dt.to_period(first.freq)).sum()
    values = sums.reindex(pd.period_range(first, after - 1), fill_value=0).to_numpy(float)
    findings = [left_out(after)] * bool(end > after.start_time) + _lacks(ledger, amounts)
    return Series(
        str(MEASURES[measure]), first, np.maximum(values, 0), tuple(findings), ledger, measure
    )


def amounts_of(ledger: Ledger, measure: str) -> pd.DataFrame:
    """What each event adds: its `machine`, `start`, `amount`, and whether it is a `failure`."""
    if measure == "failures":
        failed = ledger.stops[ledger.stops["failed"]]
        return failed[["machine", "start"]].assign(amount=failed["count"], failure=True)
    rows = ledger.rows
    return rows[["machine", "start", "failure"]].assign(amount=rows[_COLUMNS[measure]])


def _span(ledger: Ledger) -> tuple[pd.Timestamp, pd.Timestamp]:
    """What the record covers. Its last day counts whole, once that day is over."""
    history, machines = ledger.history, ledger.machines
    end = machines["end"].max()
    if end == history.last and end != ledger.period.end:
        end = end.normalize() + pd.Timedelta(days=1)
    if history.plant:
        end = min(end, pd.Timestamp(history.plant.now()))
    if (machines["retired"][machines["end"].notna()] < end).all():
        raise NoSeries(_("This equipment is retired, so there is nothing to forecast."))
    return max(machines["start"].min(), history.first), end


def _lacks(ledger: Ledger, amounts: pd.DataFrame) -> list[Finding]:
    blank = amounts.loc[amounts["failure"], "amount"].isna().mean()
    shares = {
        "blank_values": (blank, _("%(share)s of the failures have no value for this measure.")),
        "undated_rows": (
            ledger.rows["start"].isna().mean(),
            _("%(share)s of the rows have no date."),
        ),
    }
    remedy = _("They count for nothing here, so the forecast is too low. Complete the record.")
    return [
        Finding(code, message % {"share": percent(share, 0)}, remedy)
        for code, (share, message) in shares.items()
        if share > _TOLERATED_BLANKS
    ]
