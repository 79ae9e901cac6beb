"""The tab of the machine's file."""

from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from analysis.studies._machine_file import file_of
from analysis.studies.ledger import Machine
from analysis.views.tabs import Context, Tab
from equipment.models import Equipment
from equipment.models._documents import LARGEST_FILE_MB


def machine_file(request: HttpRequest, machine: Machine, equipment: Equipment | None) -> Context:
    return {"file": equipment and file_of(equipment), "largest": LARGEST_FILE_MB}


# Every stored machine has one, and the Calculator has none.
TAB = Tab("file", _("Machine file"), 90, machine_file, useful=lambda equipment: True)
