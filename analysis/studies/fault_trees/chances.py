"""Each event's probability, as typed or from the history as it is now, and how it was found."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd
from django.utils.translation import gettext as _

from analysis.studies.fault_trees._modes import OTHERS, modes_as_read, other_failures
from analysis.studies.fault_trees.tree import Node, Source, Tree
from analysis.studies.findings import Finding
from analysis.studies.fmeca.evidence import SHORTEST_RECORD, Evidence, evidence_of
from analysis.studies.ledger import Ledger, Scope, build_ledger
from analysis.studies.life import Life, fleet_lives, life_findings
from analysis.studies.record import record_findings
from analysis.studies.trend import trend_findings
from equipment._usage import is_untimed
from equipment.calendars import HOURS_A_YEAR
from equipment.columns import label_key
from fmdsite._naming import named
from fmdsite.display import duration, is_known, number

FEW_FAILURES = 5


@dataclass(frozen=True)
class Chance:
    """`how` is the formula with its values, or else why there is no `probability`."""

    probability: float | None
    how: str
    doubts: list[Finding] = field(default_factory=list)


def chances_of(tree: Tree, ledger: Ledger | None = None) -> dict[str, Chance]:
    """`ledger` holds the machines that events are tied to, if any are."""
    record = ledger and _Record(ledger, tree)
    chances = {}
    for name, event in tree.events.items():
        hours = tree.mission if event.hours is None else event.hours
        chances[name] = (
            record.chance(event, hours) if record and event.is_linked else _typed(event, hours)
        )
    return chances


def labels_of(mode: Evidence) -> tuple[str, str, str]:
    """What `Node.failures` holds."""
    return mode.component, mode.mode, mode.cause


def mode_text(labels: tuple[str, ...]) -> str:
    if labels == OTHERS:
        return _("Other failures")
    return " · ".join(filter(None, labels[:3])) or _("Failures with no stated mode")


def keys_of(labels: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(map(label_key, labels))


def _typed(event: Node, hours: float) -> Chance:
    if event.source == Source.RATE and event.rate is not None:
        return _at_rate(event.rate, hours, _("Typed rate"), [])
    if event.source == Source.PROBABILITY and event.probability is not None:
        return Chance(event.probability, _("Typed probability"))
    return Chance(None, _("No value yet."))


def _at_rate(rate: float, hours: float, origin: str, doubts: list[Finding]) -> Chance:
    formula = f"1 − exp(−{number(rate)}/h × {duration(hours)})"
    return Chance(-math.expm1(-rate * hours), _explained(origin, formula), doubts)


def _explained(origin: str, formula: str) -> str:
    return _("%(origin)s: %(formula)s") % {"origin": origin, "formula": formula}


class _Record:
    def __init__(self, ledger: Ledger, tree: Tree) -> None:
        self.ledger, self.tree = ledger, tree
        self.machines: dict[Any, Any] = {one.Index: one for one in ledger.machines.itertuples()}
        self.fits: dict[Scope, tuple[Ledger, dict[int, Life], dict[int, list[Finding]]]] = {}

    @cached_property
    def modes(self) -> dict[tuple[int, tuple[str, ...]], Evidence]:
        found = evidence_of(self.ledger).values()
        return {(one.machine, keys_of(labels_of(one))): one for own in found for one in own}

    @cached_property
    def as_read(self) -> dict[int, dict[tuple[str, ...], Evidence]]:
        return {
            machine: {keys_of(labels): one for labels, one in own.items()}
            for machine, own in modes_as_read(self.ledger).items()
        }

    def _mode(self, machine: int, labels: tuple[str, ...]) -> Evidence | None:
        if labels == OTHERS:
            return other_failures(self.ledger, machine, self._taken(machine))
        if labels[3:] and machine in self.as_read:
            return self.as_read[machine].get(keys_of(labels))
        return self.modes.get((machine, keys_of(labels[:3])))

    def _taken(self, machine: int) -> set[int]:
        """The rows of the tree's events that name one of this machine's modes."""
        events = [one for one in self.tree.events.values() if one.equipment == machine]
        named = (one.failures for one in events if one.is_linked and one.failures != OTHERS)
        modes = (self._mode(machine, labels) for labels in named if labels)
        return {row for mode in modes if mode for row in mode.rows}

    @cached_property
    def doubts(self) -> dict[int, list[Finding]]:
        trends, record = trend_findings(self.ledger), record_findings(self.ledger)
        return {
            # A machine that is gone would go on weighing on the top event.
            machine: [
                one
                for one in own + record.get(machine, [])
                if one.warning or one.code == "long_silence"
            ]
            for machine, own in trends.items()
        }

    def chance(self, event: Node, hours: float) -> Chance:
        machine = self.machines.get(event.equipment)
        if machine is None:
            return Chance(None, _("Its machine was deleted or merged. Choose another."))
        if is_untimed(machine.unit):
            return Chance(
                None,
                _(
                    "This machine's times between failures are not known in hours. Type a value "
                    "instead."
                ),
            )
        mode = self._mode(machine.Index, event.failures) if event.failures else None
        if not is_known(machine.mtbf) or (event.failures and mode is None):
            return Chance(None, _("The history has too few such failures. Type a value instead."))
        failures = mode.failures if mode else int(machine.failures)
        if event.source == Source.LAW:
            return self._by_law(machine, Scope(*event.failures[:2]), failures, hours)
        rate = failures / machine.failures / machine.mtbf  # the modes add up to 1/MTBF
        doubts = self.doubts[machine.Index] + list(_thin_record(machine, failures))
        origin = _("%(code)s has an MTBF of %(mtbf)s")
        if failures < machine.failures:
            origin = _("%(failures)s of the %(all)s failures of %(code)s, whose MTBF is %(mtbf)s")
        origin %= {
            "failures": number(failures),
            "all": number(machine.failures),
            "code": named(machine.code, machine.name),
            "mtbf": duration(machine.mtbf),
        }
        if event.source == Source.RECORD:
            return _at_rate(rate, hours, origin, doubts)
        usual = machine.mdt if is_known(machine.mdt) else machine.mttr
        return _down(1 / rate, mode.mean_stop if mode else usual, origin, doubts)

    def _by_law(self, machine: Any, scope: Scope, failures: int, hours: float) -> Chance:
        if scope not in self.fits:
            scoped = build_ledger(self.ledger.history, self.ledger.period, scope)
            fitted = fleet_lives(scoped)
            self.fits[scope] = scoped, fitted, life_findings(scoped, fitted)
        scoped, lives, findings = self.fits[scope]
        life = lives[machine.Index]
        # A scope with a blank component or mode may take in other failures than these.
        same = scoped.machines.at[machine.Index, "failures"] == failures
        if life.law is None or life.estimate is None or not same:
            return Chance(
                None, _("No law can be fitted to these failures. Use their recorded rate.")
            )
        origin = f"{named(machine.code, machine.name)}, {life.estimate.method}"
        formula = _("F(%(hours)s) from new. %(verdict)s")
        how = _explained(origin, formula % {"hours": duration(hours), "verdict": life.verdict})
        found = findings[machine.Index] + self.doubts[machine.Index]
        doubts = [one for one in found if one.warning and one.code != "no_wear_out"]
        return Chance(float(life.law.failure_probability(hours)), how, doubts)


def _down(up: float, stop: Any, origin: str, doubts: list[Finding]) -> Chance:
    if not is_known(stop):
        return Chance(None, _("The history does not say how long these failures last."))
    formula = f"{duration(stop)} ÷ ({duration(up)} + {duration(stop)})"
    return Chance(float(stop / (up + stop)), _explained(origin, formula), doubts)


def _thin_record(machine: Any, failures: int) -> Iterator[Finding]:
    if machine.end - machine.start < pd.Timedelta(hours=SHORTEST_RECORD * HOURS_A_YEAR):
        yield Finding(
            "short_record",
            _("The machine's record is under three months long."),
            _("If the machine ran well before, this rate is far too high: type one instead."),
        )
    if failures < FEW_FAILURES:
        yield Finding(
            "few_recorded",
            _("Fewer than %(few)s failures are recorded.") % {"few": FEW_FAILURES},
            _("The true rate may be several times higher or lower."),
        )
