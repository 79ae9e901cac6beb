"""What to do on which machine, how often, and what the whole plant saves."""

from analysis.studies.plan.of_plant import plant_plan
from analysis.studies.plan.ranking import Line, Plan, line_of, plan_of

__all__ = ["Line", "Plan", "line_of", "plan_of", "plant_plan"]
