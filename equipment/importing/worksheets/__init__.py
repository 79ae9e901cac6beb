"""Reads an FMECA sheet into rows, with no database."""

from equipment.importing.worksheets.columns import FIELDS, OWN_HEADING, ROLES
from equipment.importing.worksheets.reading import ModeRow, SheetReading, read_worksheet

__all__ = ["FIELDS", "OWN_HEADING", "ROLES", "ModeRow", "SheetReading", "read_worksheet"]
