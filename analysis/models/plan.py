"""Decisions of the maintenance plan."""
