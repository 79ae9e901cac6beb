"""Readings of a measuring point: their curve, their course, and tests for hidden failures."""
