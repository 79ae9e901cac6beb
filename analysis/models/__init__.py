"""What users decide about an analysis. Results are computed, not stored, except in reports."""

from analysis.models import life, plan, policy, report

__all__ = ["life", "plan", "policy", "report"]
