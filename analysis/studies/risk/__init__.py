"""Where each machine stands now: its chance of failing soon, and the losses to expect.

"Now" is the end of the recorded history, or of the period asked for. It is not today.
"""

from analysis.studies.risk.fleet import FleetRisk, fleet_risk
from analysis.studies.risk.outlook import DEFAULT_DAYS, Basis, Outlook, fleet_outlooks
from analysis.studies.risk.words import law_risk, machine_risk, plant_risk, risk_findings

__all__ = [
    "DEFAULT_DAYS",
    "Basis",
    "FleetRisk",
    "Outlook",
    "fleet_outlooks",
    "fleet_risk",
    "law_risk",
    "machine_risk",
    "plant_risk",
    "risk_findings",
]
