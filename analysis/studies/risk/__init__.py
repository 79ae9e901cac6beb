"""Where each machine stands now: its age, its chance of failing soon, its mean remaining life.

"Now" is the end of the recorded history, or of the period asked for. It is not today.
"""

from analysis.studies.risk.outlook import DEFAULT_DAYS, Basis, Outlook, fleet_outlooks
from analysis.studies.risk.words import machine_risk, plant_risk, risk_findings

__all__ = [
    "DEFAULT_DAYS",
    "Basis",
    "Outlook",
    "fleet_outlooks",
    "machine_risk",
    "plant_risk",
    "risk_findings",
]
