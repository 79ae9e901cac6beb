"""Which parts wear, how often to replace them, and what that saves."""

from analysis.studies.parts._worn import WornPart, worn_parts

__all__ = ["WornPart", "worn_parts"]
