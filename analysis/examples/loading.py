"""Stores the examples, each as a plant of its own."""

import datetime
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from analysis.examples import bottling, simulation
from equipment.calendars import HOURS_A_YEAR
from equipment.columns import COLUMNS
from equipment.models import Equipment, Intervention, Plant


@transaction.atomic
def load_examples() -> list[Plant]:
    return [simulated_plant()]


def simulated_plant() -> Plant:
    plant = Plant.objects.create(
        name=_("Bottling plant (simulated)"),
        currency="€",
        note=_("Simulated data: no such plant exists. Its history was drawn from known laws."),
    )
    today = plant.now().date()
    rows = simulation.simulated_rows(today)
    lines = {
        code: Equipment.objects.create(plant=plant, code=code, name=name)
        for code, name in bottling.LINES.items()
    }
    machines = {}
    for model in bottling.MACHINES:
        born, gone = (
            (simulation.first_day(today) + datetime.timedelta(hours=years * HOURS_A_YEAR)).date()
            for years in model.years
        )
        planned: dict[str, Any] = {}
        if model.priced and not model.replaced_every:
            overhauled = 12 if model.repair == "minimal" else 1
            planned = {"preventive_cost": overhauled * simulation.planned_cost(model)}
        machines[model.code] = Equipment.objects.create(
            plant=plant,
            parent=lines[model.line],
            code=model.code,
            name=model.name,
            family=model.family,
            commissioned=born,
            retired=gone if model.years[1] < simulation.YEARS else None,
            **planned,
        )
    records = rows.astype(object).where(rows.notna(), None).to_dict("records")
    Intervention.objects.bulk_create(
        Intervention(plant=plant, equipment=machines[r["equipment"]], **{c: r[c] for c in COLUMNS})
        for r in records
    )
    return plant
