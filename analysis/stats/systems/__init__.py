"""Availability of groups in series, each k out of n, by Markov chain and by simulation."""
