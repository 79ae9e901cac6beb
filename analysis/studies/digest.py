"""The main results for every machine of a ledger, as plain values. Scripts rely on these keys."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from analysis.stats.availability import constant_rate_bounds
from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger
from analysis.studies.life import Life, fleet_lives
from analysis.studies.life.doubts import doubts_on_laws
from analysis.studies.overview import Overview
from analysis.studies.pareto import Pareto
from analysis.studies.policy import Overrides, Recommendation, policy_findings, recommend_fleet
from analysis.studies.policy.overrides import NO_OVERRIDES
from analysis.studies.policy.scripting import recommendation_json
from analysis.studies.record import record_findings
from analysis.studies.repairable.course import trend_headlines
from analysis.studies.risk import FleetRisk
from analysis.studies.trend import fleet_trend
from equipment._usage import HOURS, Usage
from equipment.columns import HOURS_PER_UNIT
from fmdsite.display import known

Json = dict[str, Any]
# What is given again, under "usage", in kilometres, miles or cycles.
_BY_USE = ("mtbf", "mtbf_at_least", "fit", "power_law", "t_star", "cost_rate", "advice")


@dataclass(frozen=True)
class Digest:
    """Its plain values give times in `unit`, and None for what is unknown."""

    ledger: Ledger
    overrides: Overrides = NO_OVERRIDES
    unit: str = "h"

    @cached_property
    def overview(self) -> Overview:
        return Overview(self.ledger)

    @cached_property
    def lives(self) -> dict[int, Life]:
        return fleet_lives(self.ledger)

    @cached_property
    def verdicts(self) -> dict[int, str]:
        """How each machine fails: its trend if it has one, or else what its life law says."""
        trends = trend_headlines(self.ledger, fleet_trend(self.ledger))
        return {machine: life.verdict for machine, life in self.lives.items()} | trends

    @cached_property
    def recommendations(self) -> dict[int, Recommendation]:
        return recommend_fleet(self.ledger, self.overrides)

    @cached_property
    def findings(self) -> dict[int, list[Finding]]:
        sources = doubts_on_laws(self.ledger, self.lives), record_findings(self.ledger)
        return {
            machine: [finding for source in sources for finding in source.get(machine, ())]
            + policy_findings(self.recommendations[machine])
            for machine in self.overview.machines.index
        }

    def totals(self) -> Json:
        totals, starts = self.overview.totals, self.ledger.rows["start"]
        return {
            "equipment": len(self.overview.machines),
            "interventions": int(known(totals.interventions) or 0),
            "failures": int(known(totals.failures) or 0),
            "first": _day(starts.min()),
            "last": _day(starts.max()),
            "downtime": _summed(self._time(totals.downtime)),
            "cost": _summed(totals.cost),
        }

    def counts(self) -> Json:
        """The way from the corrective rows to the failures, and the hours that are no downtime."""
        counts = self.overview.counts
        names = ("jobs", "joined", "unused", "failures", "open_orders")
        found = {name: getattr(counts, name) for name in names}
        return found | {"open_time": _summed(self._time(counts.open_hours))}

    def ranking(self, pareto: Pareto) -> list[Json]:
        scale = HOURS_PER_UNIT[self.unit] if pareto.measure in ("downtime", "ttr") else 1
        return [
            {"name": item.name or None, "value": _summed(item.value / scale), "class": item.zone}
            for item in pareto.items.itertuples()
        ]

    def machines(self, risk: FleetRisk | None = None) -> list[Json]:
        machines = self.overview.machines
        found = [self._machine(figures) for figures in machines.itertuples()]
        if risk:
            risks = risk.machines.reindex(machines.index)
            for machine, own in zip(found, risks.itertuples(), strict=True):
                machine["risk"] = {"chance": known(own.chance), "expected": known(own.expected)}
        return found

    def _machine(self, figures: Any) -> Json:
        found = self._results(figures)
        if isinstance(figures.unit, Usage):
            counted = self._results(figures, figures.unit)
            counted["mtbf"] = _summed(counted["mtbf"])
            found["usage"] = {"unit": str(figures.unit)} | {key: counted[key] for key in _BY_USE}
            if not figures.unit.timed and self.unit != figures.unit:
                found |= dict.fromkeys(_BY_USE)
        elif figures.meter_unit != HOURS:  # that meter does not measure its lives
            found["usage"] = {"unit": figures.meter_unit} | dict.fromkeys(_BY_USE)
        return found

    def _results(self, figures: Any, unit: str = "") -> Json:
        hours = HOURS_PER_UNIT[unit or self.unit]
        machine, life = figures.Index, self.lives[figures.Index]
        unbeaten = figures.up > 0 and not figures.ended
        at_least = constant_rate_bounds(figures.up, 0, life.options.level)[0] if unbeaten else None
        return {
            "code": figures.code,
            "name": figures.name or None,
            "clock": figures.clock,
            "failures": int(figures.failures),
            "mtbf": known(figures.mtbf / hours),
            "mtbf_at_least": at_least and known(at_least / hours),
            "mttr": self._time(figures.mttr),
            "mttr_from": figures.repair_source or None,
            "availability": known(figures.availability),
            "mean_availability": known(figures.mean_availability),
            "operational_availability": known(figures.operational_availability),
            "fit": self._fit(life, hours),
            **recommendation_json(self.recommendations[machine], hours),
            "findings": [finding.code for finding in self.findings[machine]],
        }

    def _fit(self, life: Life, hours: float) -> Json | None:
        if life.law is None:
            return None
        law = life.law.scaled(1 / hours)
        parameters = {name: known(value) for name, value in law.parameters.items()}
        bounds = life.beta_bounds
        return {
            "law": life.options.law,
            "method": life.options.method.value,
            "failures": life.failures,
            "suspensions": life.suspensions,
            **dict.fromkeys(("beta", "eta", "gamma")),
            **parameters,
            "mean": known(law.mean),
            "beta_bounds": bounds and [known(bound) for bound in bounds],
        }

    def _time(self, hours: float | None) -> float | None:
        return None if hours is None else known(hours / HOURS_PER_UNIT[self.unit])


def _day(start: pd.Timestamp) -> str | None:
    return None if pd.isna(start) else start.date().isoformat()


def _summed(total: float | None) -> float | None:
    """Without the dust that adding floats leaves: 86.0, not 85.99999999."""
    return None if known(total) is None else round(float(total or 0), 6)
