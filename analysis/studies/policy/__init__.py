"""What should we do on this machine, how often, and what does that save?"""

from analysis.studies.policy.findings import policy_findings
from analysis.studies.policy.fleet import recommend_fleet, recommend_machine
from analysis.studies.policy.overrides import Overrides
from analysis.studies.policy.recommendation import Recommendation, yearly_at_each
from analysis.studies.policy.yearly import Yearly

__all__ = [
    "Overrides",
    "Recommendation",
    "Yearly",
    "policy_findings",
    "recommend_fleet",
    "recommend_machine",
    "yearly_at_each",
]
