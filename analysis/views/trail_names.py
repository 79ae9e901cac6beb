"""What the audit trail calls the codes that the analysis stores, by the field that holds them."""

from analysis.studies.life.words import LAW_NAMES, METHOD_NAMES, RANK_NAMES
from analysis.studies.policy.names import POLICY_NAMES, TERM_NAMES

TRAIL_NAMES = {
    "policy": {code: name.label for code, name in POLICY_NAMES.items()},
    "terms": {code: name.label for code, name in TERM_NAMES.items()},
    **dict.fromkeys(("law", "repair_law"), LAW_NAMES),
    "method": METHOD_NAMES,
    "ranks": RANK_NAMES,
}
