"""Example plants: five published studies and one simulated plant."""
