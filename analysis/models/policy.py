"""Costs and the choice of policy."""
