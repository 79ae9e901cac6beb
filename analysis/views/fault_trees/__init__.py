"""Fault trees: the list, the editor and the files."""
