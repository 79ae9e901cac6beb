"""Condition monitoring: where each measuring point stands, and when it will reach its limit."""

from analysis.studies.condition._of_plant import alerts

__all__ = ["alerts"]
