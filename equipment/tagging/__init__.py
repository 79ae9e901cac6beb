"""Proposes each row's component, failure mode and work done from its text. No database."""

from equipment.tagging._proposals import SURE_ENOUGH, propose
from equipment.tagging._work import WorkDone

__all__ = ["SURE_ENOUGH", "WorkDone", "propose"]
