"""The findings that qualify one machine's figures, gathered from the studies that raise them."""

from analysis.studies.findings import Finding
from analysis.studies.ledger import Machine
from analysis.studies.life.findings import life_findings
from analysis.studies.life.fits import Life
from analysis.studies.record import record_findings
from analysis.studies.trend import trend_findings

_OF_REPAIRS = ("no_downtime", "partial_downtime")


def doubts_on_lives(machine: Machine, life: Life) -> list[Finding]:
    ledger = machine.ledger
    found = [
        *(each for each in doubts_on_record(machine) if each.code not in _OF_REPAIRS),
        *trend_findings(ledger).get(machine.id, []),
        *life_findings(ledger, {machine.id: life})[machine.id],
    ]
    # β then describes the trend or the ceiling, not wear, and advice drawn from it would mislead.
    if any(each.code in ("trend", "capped_values") for each in found):
        found = [each for each in found if each.code != "no_wear_out"]
    return sorted(found, key=lambda finding: not finding.warning)


def doubts_on_repairs(machine: Machine) -> list[Finding]:
    return [each for each in doubts_on_record(machine) if each.code in _OF_REPAIRS]


def doubts_on_record(machine: Machine) -> list[Finding]:
    return record_findings(machine.ledger).get(machine.id, [])
