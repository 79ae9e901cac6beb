"""What users decide about an analysis. Results are computed, not stored, except in reports."""

from analysis.models import (
    action,
    condition,
    fault_tree,
    fmeca,
    forecast,
    life,
    plan,
    policy,
    report,
    review,
    system,
    task,
)

__all__ = [
    "action",
    "condition",
    "fault_tree",
    "fmeca",
    "forecast",
    "life",
    "plan",
    "policy",
    "report",
    "review",
    "system",
    "task",
]
