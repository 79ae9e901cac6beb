"""Imports the exports that a CMMS drops in a folder. Nothing there is moved or deleted."""
