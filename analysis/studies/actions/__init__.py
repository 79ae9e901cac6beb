"""One ranked list of what the evidence supports, and whether what was done has worked."""

from analysis.stats._screening.effect import Verdict
from analysis.studies.actions._action import Action, ActionKind
from analysis.studies.actions._follow_up import FollowUp
from analysis.studies.actions._of_plant import Item, plant_actions
from analysis.studies.actions._search import actions_of

__all__ = ["Action", "ActionKind", "FollowUp", "Item", "Verdict", "actions_of", "plant_actions"]
