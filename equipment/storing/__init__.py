"""Stores what `equipment.importing` has read, all or nothing, so that it can be undone.

A `Reading` is held against what the plant has (`stored`, `matching`), which gives a plan
(`history`, `machines` or `meters`). A preview shows the plan's `Outcome`; an import applies it.
"""

from equipment.storing.batches import OpenQuestions, push_rows, store_reading
from equipment.storing.outcome import Outcome

__all__ = ["OpenQuestions", "Outcome", "push_rows", "store_reading"]
