"""Answers that take too long for a request: the worker gives them, while a page shows its progress.

A view that has long work to do returns `waiting_page`. The worker then sends it the same request,
as the same person and in their language, and keeps the answer in the database for a day.
"""

from fmdsite._later.asking import can_wait, waiting_page
from fmdsite._later.working import in_worker

__all__ = ["can_wait", "in_worker", "waiting_page"]
