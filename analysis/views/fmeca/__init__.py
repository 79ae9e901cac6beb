"""FMECA worksheets, functions and Ishikawa diagrams."""
