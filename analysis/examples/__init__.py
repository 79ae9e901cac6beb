"""Example plants: published studies and one simulated plant."""
