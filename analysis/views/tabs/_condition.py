"""The tab of a machine's measuring points. It is offered once the machine has one."""

from django.http import HttpRequest
from django.utils.translation import pgettext_lazy

from analysis.studies.condition._of_plant import points_of, watched
from analysis.studies.condition._rounds import is_planned
from analysis.studies.ledger import Machine
from analysis.views._condition.forms import IntervalForm
from analysis.views._condition.listing import listing
from analysis.views.tabs import Context, Tab
from equipment.models import Equipment


def condition(request: HttpRequest, machine: Machine, equipment: Equipment | None) -> Context:
    assert equipment is not None
    plant = equipment.plant
    found = watched(plant, points_of(plant).filter(equipment=equipment))
    rounds = {point.round for point, _condition in found if is_planned(point)}
    context = listing(request, found) | {"rounds": sorted(rounds, key=str)}
    if paces := [each.condition.usual_days for each in found if not is_planned(each.point)]:
        context["interval"] = IntervalForm(initial={"days": max(1, round(min(paces)))})
    return context


TAB = Tab(
    "condition",
    pgettext_lazy("of a machine", "Condition"),
    65,
    condition,
    useful=lambda equipment: equipment.measuring_points.exists(),
)
