"""Forecasts of a series that is never negative. statsmodels is imported only when it is used."""
