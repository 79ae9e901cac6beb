"""The series of a plant: from its history, or uploaded."""

import numpy as np
import pandas as pd

from analysis.models.forecast import UploadedSeries
from analysis.studies.forecast.series import Series, Step, series_of
from analysis.studies.ledger import Period, plant_ledger
from equipment.models import Equipment, Plant


def history_series(
    plant: Plant, equipment: Equipment | None, period: Period, measure: str, step: Step
) -> Series:
    """Of the whole plant, or of `equipment` with all that is under it."""
    ledger = plant_ledger(plant, period)
    if equipment:
        ledger = ledger.only(equipment.subtree_ids())
    return series_of(ledger, measure, step)


def uploaded_series(stored: UploadedSeries, step: Step | None = None) -> Series:
    series = Series(stored.name, pd.Period(stored.first), np.array(stored.values, dtype=float))
    return series.by(step or series.step)


def default_upload(plant: Plant) -> UploadedSeries | None:
    """What a plant with no history is forecast from."""
    return None if plant.interventions.exists() else plant.uploaded_series.first()


def store_series(plant: Plant, series: Series, name: str) -> tuple[UploadedSeries, bool]:
    """It replaces one of the same name. Also returns whether it is new."""
    fields = {"first": str(series.first), "values": series.values.tolist()}
    return UploadedSeries.objects.update_or_create(plant=plant, name=name[:100], defaults=fields)
