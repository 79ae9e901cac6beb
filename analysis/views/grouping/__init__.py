"""Shared stops, and the genetic algorithm beside the closed form."""
