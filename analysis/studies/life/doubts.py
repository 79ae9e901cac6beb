"""The findings that qualify one machine's figures, gathered from the studies that raise them."""

from django.utils.translation import gettext as _

from analysis.studies.findings import Finding
from analysis.studies.ledger import Ledger, Machine
from analysis.studies.life.findings import life_findings
from analysis.studies.life.fits import Life
from analysis.studies.record import record_findings
from analysis.studies.trend import trend_findings

_OF_REPAIRS = ("no_downtime", "partial_downtime", "order_left_open", "long_order")


def doubts_on_laws(ledger: Ledger, fits: dict[int, Life]) -> dict[int, list[Finding]]:
    """For each machine id: its trend, then the findings on its life law, worded to agree."""
    trends, laws = trend_findings(ledger), life_findings(ledger, fits)
    return {machine: _reconciled([*trends[machine], *own]) for machine, own in laws.items()}


def _reconciled(found: list[Finding]) -> list[Finding]:
    """Beside a trend or a ceiling, β describes that, not wear: its usual advice would mislead."""
    if not any(each.code in ("trend", "recording_changed", "capped_values") for each in found):
        return found
    silent = Finding(
        "no_wear_out",
        _("The life law's β is not clearly above 1, but here that says nothing about wear."),
        _("Deal first with the warning on this history, and draw no interval from this β."),
        warning=False,
    )
    return [silent if each.code == silent.code else each for each in found]


def fleet_doubts(ledger: Ledger, fits: dict[int, Life]) -> dict[int, list[Finding]]:
    """For each machine id, all that bears on its lives: in its record, its trend and its law."""
    records = record_findings(ledger)
    return {
        machine: [each for each in records.get(machine, []) if each.code not in _OF_REPAIRS] + own
        for machine, own in doubts_on_laws(ledger, fits).items()
    }


def doubts_on_lives(machine: Machine, life: Life) -> list[Finding]:
    found = fleet_doubts(machine.ledger, {machine.id: life})[machine.id]
    return sorted(found, key=lambda finding: not finding.warning)


def doubts_on_repairs(machine: Machine) -> list[Finding]:
    return [each for each in doubts_on_record(machine) if each.code in _OF_REPAIRS]


def doubts_on_record(machine: Machine) -> list[Finding]:
    return record_findings(machine.ledger).get(machine.id, [])
