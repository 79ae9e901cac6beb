"""A review as a report of two pages, and its saved versions."""

from analysis.reports.review._saving import draft_review, save_review
from analysis.reports.review._writing import review_snapshot

__all__ = ["draft_review", "review_snapshot", "save_review"]
