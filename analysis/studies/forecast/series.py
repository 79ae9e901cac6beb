"""A value for each whole month or quarter, and how a ledger gives one."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Self

import pandas as pd
from django.utils import formats
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.stats.lives import Floats
from analysis.studies.findings import Finding
from analysis.studies.forecast._amounts import amounts_of, sums_of
from analysis.studies.forecast._span import Span, recorded_span
from analysis.studies.ledger import Ledger
from fmdsite.display import SPACE, percent

MEASURES = {
    "failures": gettext_lazy("Failures"),
    "downtime": gettext_lazy("Downtime"),
    "cost": gettext_lazy("Cost"),
}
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
    stops_early: bool = False  # the ledger goes on for months with next to no record
    so_far: float = 0.0  # what the unfinished period after `values` holds already
    still_to_come: float = 1.0  # the share of that period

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
        return replace(self, first=(self.first + skipped).asfreq("Q"), values=sums, so_far=0.0)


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
        _("It is forecast instead, at no less than what is already recorded in it."),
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
    amounts = amounts_of(ledger, measure).dropna(subset="start")
    if len(amounts) and amounts["amount"].isna().all():
        raise NoSeries(
            _("The history has no value for “%(measure)s”. Forecast the failures instead.")
            % {"measure": MEASURES[measure]}
        )
    span = recorded_span(ledger, measure)
    _check_in_service(ledger, span)
    first, after = step.period(span.begin), step.period(span.end)
    if span.begin > first.start_time + span.leeway:
        first += 1
    periods = pd.period_range(first, after - 1)
    findings = [*_of_span(span, step), *_lacks(ledger, amounts[amounts["start"] >= span.begin])]
    values = sums_of(ledger, measure, periods)
    name = str(MEASURES[measure])
    series = Series(name, first, values, tuple(findings), ledger, measure, span.stops_early)
    if span.stops_early or span.end <= after.start_time:
        return series
    (so_far,) = sums_of(ledger, measure, pd.period_range(after, after))
    still_to_come = (after.end_time - span.end) / (after.end_time - after.start_time)
    return replace(series, so_far=float(so_far), still_to_come=still_to_come)


def _check_in_service(ledger: Ledger, span: Span) -> None:
    observed = ledger.machines.dropna(subset="end")
    retired = observed["retired"] < span.end
    if retired.all():
        raise NoSeries(_("This equipment is retired, so there is nothing to forecast."))
    # Where the whole plant's log stops, that says nothing of one machine.
    if (retired | observed["gone"]).all() and not span.stops_early:
        raise NoSeries(
            _(
                "Nothing is recorded on this equipment after %(period)s: it seems to be gone, or "
                "no longer logged. Import its later interventions to get a forecast."
            )
            % {"period": period_name(Step.MONTH.period(observed["end"].max()))}
        )


def _of_span(span: Span, step: Step) -> Iterator[Finding]:
    if span.stops_early:
        yield Finding(
            "recording_stopped",
            _("Next to nothing is recorded after %(period)s, so the forecast starts from there.")
            % {"period": period_name(Step.MONTH.period(span.end) - 1)},
            _("It supposes that the plant runs as it did then. Import the later interventions."),
        )
    elif span.end > step.period(span.end).start_time:
        yield left_out(step.period(span.end))
    if span.starts_late:
        yield Finding(
            "recording_started",
            _("Next to nothing is recorded before %(period)s, so the series starts there.")
            % {"period": period_name(Step.MONTH.period(span.begin))},
            _("The earlier months would pass for quiet ones."),
            warning=False,
        )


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
