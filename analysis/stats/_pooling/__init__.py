"""The parts of the gamma-Poisson model of `analysis.stats.rates`."""
