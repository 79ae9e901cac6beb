"""Reads a file into clean rows, with no database.

bytes -> `sheets` of cells -> one of the `tables` -> column roles (`guessing`) -> typed `fields`
-> a `Reading`. `values` parses single cells, and `vocabulary` holds the words, as data.
"""

from equipment.importing.arguments import add_options, options_from
from equipment.importing.errors import UnreadableFile
from equipment.importing.history import read_history
from equipment.importing.options import Correction, Options
from equipment.importing.reading import Problem, Question, Reading
from equipment.importing.registers import content_of, read_equipment_list, read_meter_readings
from equipment.importing.roles import ROLES

__all__ = [
    "ROLES",
    "Correction",
    "Options",
    "Problem",
    "Question",
    "Reading",
    "UnreadableFile",
    "add_options",
    "content_of",
    "options_from",
    "read_equipment_list",
    "read_history",
    "read_meter_readings",
]
