"""The review of a week, a month, a quarter or a year, against the periods before it.

Its figures are sums over the book of the whole history: no law is fitted to a short period.
"""

from analysis.studies.review._of_plant import plant_review
from analysis.studies.review._spans import Span
from analysis.studies.review._study import NothingToReviewError, Part, Review, review_of

__all__ = ["NothingToReviewError", "Part", "Review", "Span", "plant_review", "review_of"]
