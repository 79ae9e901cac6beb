from equipment.models import _proposals, _watched  # noqa: F401
from equipment.models._documents import Document
from equipment.models.equipment import Clock, Equipment, MeterReading, Unit
from equipment.models.imports import Content, DeletedRow, ImportBatch, ImportProfile, RowChange
from equipment.models.intervention import Intervention
from equipment.models.labels import Alias, KeywordRule
from equipment.models.plant import Plant, Shutdown

__all__ = [
    "Alias",
    "Clock",
    "Content",
    "DeletedRow",
    "Document",
    "Equipment",
    "ImportBatch",
    "ImportProfile",
    "Intervention",
    "KeywordRule",
    "MeterReading",
    "Plant",
    "RowChange",
    "Shutdown",
    "Unit",
]
