from equipment.models.equipment import Clock, Equipment, MeterReading, Unit
from equipment.models.imports import ImportBatch
from equipment.models.intervention import Intervention
from equipment.models.plant import Plant, Shutdown

__all__ = [
    "Clock",
    "Equipment",
    "ImportBatch",
    "Intervention",
    "MeterReading",
    "Plant",
    "Shutdown",
    "Unit",
]
