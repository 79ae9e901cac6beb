"""Forecasts, from the history or from an uploaded series."""
