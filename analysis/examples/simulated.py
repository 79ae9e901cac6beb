"""The simulated plant, whose history ends on the day that it is loaded."""

import datetime
from typing import Any

from django.utils.translation import gettext_lazy as _

from analysis.examples import bottling, simulation
from analysis.examples._readings import add_readings
from analysis.examples.example import Example
from analysis.examples.fault_trees import add_bottling_trees
from analysis.examples.systems import add_bottling_system
from analysis.examples.worksheets import filler_worksheet
from equipment.calendars import HOURS_A_YEAR
from equipment.models import Equipment, Plant
from equipment.storing import push_rows

OVERHAUL = 12  # times the cost of the wearing parts


def _fill(plant: Plant) -> None:
    today = plant.now().date()
    lines = {
        code: Equipment.objects.create(plant=plant, code=code, name=str(name))
        for code, name in bottling.LINES.items()
    }
    for model in bottling.MACHINES:
        fields = _fields(model, simulation.first_day(today))
        Equipment.objects.create(plant=plant, parent=lines[model.line], **fields)
    push_rows(plant, simulation.simulated_rows(today), str(_("Simulated history")))
    add_bottling_system(plant)
    add_bottling_trees(plant)
    add_readings(plant)
    filler_worksheet(plant.equipment.get(code="FIL-1"))


def _fields(model: bottling.Model, origin: datetime.datetime) -> dict[str, Any]:
    born, gone = (origin + datetime.timedelta(hours=y * HOURS_A_YEAR) for y in model.years)
    # Where planned jobs are in the history, their cost is proposed from it.
    job = simulation.planned_cost(model) if model.priced and not model.replaced_every else None
    overhauled = model.repair == "minimal"
    return {
        "code": model.code,
        "name": str(model.name),
        "family": str(model.family),
        "commissioned": born.date(),
        "retired": gone.date() if model.years[1] < simulation.YEARS else None,
        "preventive_cost": None if overhauled else job,
        "overhaul_cost": OVERHAUL * simulation.planned_cost(model) if overhauled else None,
    }


SIMULATED = Example(
    _("Bottling plant (simulated)"),
    "€",
    _("Simulated data: no such plant exists. Its history was drawn from known laws."),
    _fill,
)
