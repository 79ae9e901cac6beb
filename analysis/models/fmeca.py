"""FMECA worksheets."""
