"""What `analysis.stats.rates` is made of."""
