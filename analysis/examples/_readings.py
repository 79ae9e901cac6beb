"""The simulated plant's measuring points: one in alarm, one wearing slowly, one steady."""

import datetime

import numpy as np
from django.utils.translation import gettext as _

from analysis.models.condition import ConditionReading, MeasuringPoint
from analysis.stats.lives import Floats
from equipment.models import Plant

_COUNT = 16


def add_readings(plant: Plant) -> None:
    random, ages = np.random.default_rng(3), np.linspace(0, 1, _COUNT)
    today = datetime.datetime.combine(plant.now().date(), datetime.time())

    def add(code: str, point: MeasuringPoint, every: int, values: Floats) -> None:
        point.equipment = plant.equipment.get(code=code)
        point.save()
        days = [today - datetime.timedelta(days=2 + every * back) for back in range(_COUNT)]
        ConditionReading.objects.bulk_create(
            ConditionReading(point=point, taken=day, value=value)
            for day, value in zip(days[::-1], values.round(2).tolist(), strict=True)
        )

    point = MeasuringPoint(parameter=_("Vibration"), component=_("Motor"), unit="mm/s")
    point.alarm, point.limit = 4.5, 7.1
    add("P-101", point, 14, 1.8 * np.exp(ages) * random.normal(1, 0.03, _COUNT))

    point = MeasuringPoint(parameter=_("Thickness"), component=_("Shell"), unit="mm")
    point.alarm, point.limit = 9.5, 9.0
    add("B-1", point, 91, random.normal(12 - 1.8 * ages, 0.06))

    temperatures = random.normal(74, 1.2, _COUNT)
    temperatures[9] = 47  # its digits were swapped
    point = MeasuringPoint(parameter=_("Oil temperature"), unit="°C", alarm=90, limit=100)
    add("C-1", point, 7, temperatures.round())
