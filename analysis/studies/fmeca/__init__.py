"""FMECA worksheets and fishbones, held against the recorded failures."""

from analysis.studies.fmeca.worksheet import Line, Sheet, sheet_of, sheets_of

__all__ = ["Line", "Sheet", "sheet_of", "sheets_of"]
