"""A plant over a period, in a few figures."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.studies._book.excerpt import Excerpt
from analysis.studies._logging_change import LoggingChange, logging_change
from analysis.studies._phrases import among_interventions, due_to_failures
from analysis.studies._record_checks import Found
from analysis.studies.counts import Counts, counts_of
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger
from analysis.studies.ledger._around import around
from analysis.studies.ledger._usage import untimed_machines
from analysis.studies.ledger.indicators import DOWNTIME, SUMS, TTR, with_ratios
from analysis.studies.monthly import monthly_course
from analysis.studies.pareto import Pareto, pareto
from analysis.studies.record import no_downtime, record_findings
from equipment._usage import USAGE_UNITS
from fmdsite._naming import named
from fmdsite.display import day, duration, is_known, money, number, percent

NAMED = 5


class _Figures(ABC):
    """What is said of the sums of a period, be they from a ledger or from a book."""

    @property
    @abstractmethod
    def _source(self) -> Ledger | Excerpt: ...

    @property
    @abstractmethod
    def _latest_stop(self) -> pd.Timestamp: ...

    @property
    @abstractmethod
    def course(self) -> pd.DataFrame: ...

    @property
    @abstractmethod
    def counts(self) -> Counts: ...

    @property
    @abstractmethod
    def worst(self) -> Pareto: ...

    @property
    @abstractmethod
    def _logging_change(self) -> LoggingChange | None: ...

    @abstractmethod
    def _warnings(self) -> Found: ...

    @property
    def currency(self) -> str:
        return self._source.history.currency

    @cached_property
    def machines(self) -> pd.DataFrame:
        """The lines of `Ledger.machines` that were observed in the period."""
        return self._source.machines.dropna(subset="failures")

    @cached_property
    def totals(self) -> Any:
        """The sums and ratios of `indicators`, over all the machines."""
        summed = self.machines[list(SUMS)].copy()
        summed.loc[untimed_machines(self.machines["unit"]), ["up", "ended"]] = np.nan
        sums = summed.sum(min_count=1)
        ratios = with_ratios({name: np.array(total, float) for name, total in sums.items()})
        return SimpleNamespace(**{name: float(value) for name, value in ratios.items()})

    @property
    def unit(self) -> str:
        """The unit of time that the machines share, or else the hour."""
        units = self.machines["unit"].unique()
        return units[0] if len(units) == 1 and units[0] not in USAGE_UNITS else "h"

    @property
    def dates(self) -> str:
        """The period in words, or "" for lists with no dates."""
        start, end = self.machines["start"].min(), self._source.end
        if pd.isna(start):
            return ""
        # An end at midnight closes the day before, unless a stop with no time of day begins on it.
        last = max(start, end - pd.Timedelta(seconds=1), self._latest_stop)
        return _("From %(first)s to %(last)s") % {"first": day(start), "last": day(last)}

    @property
    def sentence(self) -> str:
        if not self.totals.failures > 0:
            return _("No failure is recorded in this period.")
        if len(self.worst.items) > 1 and self.worst.sentence:
            return self.worst.sentence
        return ngettext(
            "%(count)s failure is recorded. Open the machine to see how it fails.",
            "%(count)s failures are recorded. Open the machine to see how it fails.",
            int(self.totals.failures),
        ) % {"count": number(self.totals.failures)}

    @property
    def figures(self) -> list[KeyFigure]:
        return [*self._losses(), *self._indicators()]

    def _losses(self) -> list[KeyFigure]:
        totals, currency = self.totals, self.currency
        return [
            KeyFigure(
                _("Failures"),
                number(totals.failures),
                among_interventions(totals.failures, totals.interventions),
                _(
                    "Each corrective job counts as one failure. Jobs on one machine that overlap, "
                    "or follow with no break, count as one."
                ),
            ),
            KeyFigure(
                _("Downtime"),
                duration(totals.downtime),
                due_to_failures(totals.lost_to_failures, totals.downtime, duration),
                _("The sum over all machines, planned stops included. An overlap counts once."),
            ),
            KeyFigure(
                _("Cost"),
                money(totals.cost, currency),
                due_to_failures(totals.failure_cost, totals.cost, lambda x: money(x, currency)),
                _("The sum of each row's total cost, or else of its labour, parts and production."),
            ),
        ]

    def _indicators(self) -> list[KeyFigure]:
        totals = self.totals
        values = {
            "up": duration(totals.up, self.unit),
            "ended": number(totals.ended),
            "time": duration(totals.repair_time),
            "repairs": number(totals.repairs),
            "mtbf": duration(totals.mtbf),
            "mttr": duration(totals.mttr),
        }
        mtbf = _("Running time ÷ failures that interrupted it = %(up)s ÷ %(ended)s") % values
        mttr = _("Repair time ÷ failures whose duration is known = %(time)s ÷ %(repairs)s") % values
        ratio = _("MTBF ÷ (MTBF + MTTR) = %(mtbf)s ÷ (%(mtbf)s + %(mttr)s)") % values
        if not is_known(totals.mtbf):
            mtbf = ratio = ""
        if not is_known(totals.mttr):
            mttr = ratio = ""
        return [
            KeyFigure("MTBF", duration(totals.mtbf, self.unit), _("average for one machine"), mtbf),
            KeyFigure("MTTR", duration(totals.mttr), self._repair_source(), mttr),
            KeyFigure(
                _("Availability"), percent(totals.availability), self._availability_note(), ratio
            ),
        ]

    def _availability_note(self) -> str:
        """The intrinsic one sees neither a planned stop, nor one that began before the period."""
        operational = self.totals.operational_availability
        if not is_known(operational) or percent(operational) == percent(self.totals.availability):
            return _("intrinsic")
        return _("intrinsic; operational: %(share)s") % {"share": percent(operational)}

    def _repair_source(self) -> str:
        sources = set(self.machines["repair_source"]) - {""}
        if sources == {TTR, DOWNTIME}:
            return _("from TTR; from downtime for machines with none")
        return {TTR: _("from TTR"), DOWNTIME: _("from downtime")}.get("".join(sources), "")

    @cached_property
    def findings(self) -> list[Finding]:
        """What is missing for the whole plant, then each doubt once, naming its machines."""
        findings = [no_downtime()] if self.totals.failures > 0 and not self.totals.repairs else []
        if change := self._logging_change:
            findings.append(change.finding)
        doubted: dict[str, list[tuple[str, Finding]]] = {}
        machines = self._source.machines
        for machine, finding in self._warnings():
            code = named(machines.at[machine, "code"], machines.at[machine, "name"])
            doubted.setdefault(finding.code, []).append((code, finding))
        return findings + [_for_all(cases) for cases in doubted.values()]


@dataclass(frozen=True)
class Overview(_Figures):
    ledger: Ledger

    @property
    def _source(self) -> Ledger:
        return self.ledger

    @property
    def _latest_stop(self) -> pd.Timestamp:
        return self.ledger.stops["start"].max()

    @cached_property
    def course(self) -> pd.DataFrame:
        return monthly_course(self.ledger)

    @cached_property
    def counts(self) -> Counts:
        return counts_of(self.ledger)

    @cached_property
    def worst(self) -> Pareto:
        return pareto(self.ledger)

    @property
    def _logging_change(self) -> LoggingChange | None:
        return around(self.ledger, logging_change)

    def _warnings(self) -> Found:
        for machine, own in record_findings(self.ledger).items():
            yield from ((machine, finding) for finding in own if finding.warning)


def _for_all(cases: list[tuple[str, Finding]]) -> Finding:
    (code, first), others = cases[0], [code for code, _finding in cases[1:]]
    message = _("%(machine)s: %(message)s") % {"machine": code, "message": first.message}
    if others:
        names = ", ".join(others[:NAMED]) + ("…" if len(others) > NAMED else "")
        message += (
            " " + _("The same goes for %(names)s") % {"names": names} + "." * (len(others) <= NAMED)
        )
    return Finding(first.code, message, first.remedy)
