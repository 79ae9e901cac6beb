"""Machines that are repaired and fail again: trend, failure rate over time, repair quality."""
