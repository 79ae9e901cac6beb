"""The plan of tasks: today's routines, stored tasks and decided jobs, with their dates."""

from analysis.studies.tasks._keeping import Timekeeping
from analysis.studies.tasks._of_plant import DueJob, jobs_due, plant_tasks, tasks_of
from analysis.studies.tasks._routines import Routine, routines_of
from analysis.studies.tasks._tasks import PlannedTask, TaskPlan

__all__ = [
    "DueJob",
    "PlannedTask",
    "Routine",
    "TaskPlan",
    "Timekeeping",
    "jobs_due",
    "plant_tasks",
    "routines_of",
    "tasks_of",
]
