"""Reads a file into clean rows, with no database.

bytes -> `sheets` of cells -> `tables` -> column roles (`guessing`) -> `values` -> a `Reading`.
"""

from equipment.importing.errors import UnreadableFile
from equipment.importing.options import Correction, Options
from equipment.importing.reading import Problem, Question, Reading
from equipment.importing.roles import ROLES

__all__ = ["ROLES", "Correction", "Options", "Problem", "Question", "Reading", "UnreadableFile"]
