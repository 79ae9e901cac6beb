"""How each machine fails: its life law under the user's choice of method, and what to doubt."""

from analysis.studies.life.choice import Choice, choices_of, with_choice
from analysis.studies.life.findings import life_findings
from analysis.studies.life.fits import Life, fleet_lives, life_of

__all__ = [
    "Choice",
    "Life",
    "choices_of",
    "fleet_lives",
    "life_findings",
    "life_of",
    "with_choice",
]
