"""Maintenance grouping: jobs that share the stops of a line."""
