"""The plan of tasks: today's routines, stored tasks and decided jobs, with their dates."""

from analysis.studies.tasks._routines import Routine, routines_of

__all__ = ["Routine", "routines_of"]
