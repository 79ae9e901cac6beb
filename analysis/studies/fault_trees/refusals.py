"""Why a tree cannot be solved, in words."""

from django.utils.translation import gettext as _

from analysis.stats.fault_trees.limits import LIMITS, Limits
from analysis.stats.fault_trees.logic import Fault, TreeError
from fmdsite.display import number


def refusal_text(error: TreeError, limits: Limits = LIMITS) -> str:
    if error.fault == Fault.CYCLE:
        message = _("There is a cycle: %(names)s. Remove one of these links.")
        return message % {"names": " → ".join(error.names)}
    if error.fault == Fault.UNDEFINED:
        message = _("“%(name)s” is used by “%(gate)s” but is not defined. Define it or remove it.")
        return message % {"name": error.names[0], "gate": error.names[1]}
    return {
        Fault.TOO_LONG: _(
            "This tree is too large: it was stopped at the limit of %(seconds)s seconds. Split it, "
            "or replace a branch with an undeveloped event."
        ),
        Fault.TOO_LARGE: _(
            "This tree is too large: it was stopped at the limit of %(megabytes)s MB of memory. "
            "Split it, or replace a branch with an undeveloped event."
        ),
        Fault.CRASHED: _(
            "The calculation ended without an answer, probably for lack of memory. Split the tree."
        ),
        Fault.BUSY: _("Other large trees are being solved. Reload the page in a moment."),
    }[error.fault] % {"seconds": number(limits.seconds), "megabytes": number(limits.megabytes)}
