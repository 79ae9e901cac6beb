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
from analysis.models.action import ActionKind, ActionState
from analysis.models.review import ReviewTarget
from analysis.models.task import IntervalUnit, Origin
from equipment.calendars import HOURS_A_YEAR
from equipment.models import Equipment, Plant
from equipment.storing import push_rows

OVERHAUL = 48  # times the cost of a planned job
_TARGETS = {"failures": 15, "on_time_share": 0.9}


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
    _add_cured_fault(plant, simulation.first_day(today))
    plant.equipment.get(code="B-1").tasks.create(
        name=str(_("Yearly statutory inspection")),
        origin=Origin.STATUTORY,
        interval=12,
        unit=IntervalUnit.MONTHS,
        first_due=today + datetime.timedelta(100),
        duration=8,
        cost=1260,
    )
    for indicator, value in _TARGETS.items():
        ReviewTarget.objects.create(plant=plant, indicator=indicator, value=value)


def _add_cured_fault(plant: Plant, origin: datetime.datetime) -> None:
    """An action done on the day that the simulated machine really improved."""
    model = next(model for model in bottling.MACHINES if model.improved_after)
    done = origin + datetime.timedelta(hours=(model.improved_after or 0) * HOURS_A_YEAR)
    plant.equipment.get(code=model.code).taken_actions.create(
        kind=ActionKind.CHRONIC,
        component=str(model.faults[0].component),
        evidence=str(_("The gripper jammed about three times a month.")),
        why_1=str(_("Its pads slip on wet cases.")),
        remedy=str(_("Fit pads that grip when wet")),
        owner=str(_("Maintenance")),
        state=ActionState.DONE,
        opened_on=done.date() - datetime.timedelta(30),
        done_on=done.date(),
    )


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
