"""The ledger: a history turned into stops, lives and indicators, for a whole fleet at once.

Every study starts here, so all pages agree on what a failure and a life are. Times are in hours
on each machine's clock; `docs/methods.md` gives the rules.
"""

from analysis.studies.ledger.build import build_ledger
from analysis.studies.ledger.of_plant import plant_ledger, record_stamp
from analysis.studies.ledger.results import Ledger, Machine
from analysis.studies.ledger.selection import Period, Scope, as_one

__all__ = [
    "Ledger",
    "Machine",
    "Period",
    "Scope",
    "as_one",
    "build_ledger",
    "plant_ledger",
    "record_stamp",
]
