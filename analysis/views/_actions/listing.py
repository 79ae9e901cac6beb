"""The plant's actions, as one ranked list."""

from collections.abc import Sequence

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from analysis.models.action import ActionState
from analysis.studies.actions import ActionKind, Item, plant_actions
from analysis.studies.actions._of_plant import listed_actions
from analysis.studies.actions._overview import list_answer, stakes_text
from analysis.views._lagging import lagging
from equipment._criticality import criticality_choices, most_critical_first
from equipment._grades import CRITICALITIES
from equipment.columns import label_key
from equipment.models import Plant
from fmdsite.accounts.access import plant_view

ACTIONS = "plants/<int:plant_id>/actions/"
_A_PAGE = 20
_TABS = {
    "": (pgettext_lazy("actions", "To do"), (ActionState.PROPOSED, ActionState.OPEN)),
    "open": (pgettext_lazy("actions", "Taken up"), (ActionState.OPEN,)),
    "done": (pgettext_lazy("actions", "Done"), (ActionState.DONE,)),
    "dismissed": (pgettext_lazy("actions", "Dismissed"), (ActionState.DISMISSED,)),
}


class ListForm(forms.Form):
    """A value that cannot be read is shown with its error, and filters nothing."""

    q = forms.CharField(label=_("Search"), required=False)
    kind = forms.ChoiceField(
        label=_("Kind of action"), choices=[("", _("All")), *ActionKind.choices], required=False
    )
    order = forms.ChoiceField(
        label=_("Largest first"),
        choices=[
            ("", _("What is at stake")),
            ("hours", _("Downtime")),
            ("failures", _("Failures")),
        ],
        required=False,
    )

    def __init__(self, query: QueryDict, plant: Plant) -> None:
        super().__init__(query)
        self.plant = plant
        self.fields["order"].choices += criticality_choices(plant)  # type: ignore[attr-defined]

    def chosen(self, items: Sequence[Item]) -> list[Item]:
        self.is_valid()
        asked = self.cleaned_data
        kept = list(items)
        if kind := asked.get("kind"):
            kept = [item for item in kept if item.action.kind == kind]
        for word in map(label_key, asked.get("q", "").split()):
            kept = [item for item in kept if word in label_key(_searched(item))]
        if (order := asked.get("order", "")) in CRITICALITIES:
            return most_critical_first(kept, lambda item: item.action.machine, self.plant, order)
        if order:
            kept.sort(key=lambda item: -(getattr(item.action, order) or 0))
        return kept


def _searched(item: Item) -> str:
    return f"{item.action.code}|{item.action.name}|{item.action.subject}|{item.owner}"


def item_url(plant: Plant, item: Item) -> str:
    if item.taken:
        return reverse("action_taken", args=[plant.pk, item.taken])
    if item.fmeca:
        return reverse("action_fmeca", args=[plant.pk, item.fmeca])
    return reverse("action", args=[plant.pk, item.action.key])


@plant_view()
@lagging
def actions(request: HttpRequest, plant: Plant) -> HttpResponse:
    (items, basis), form = listed_actions(plant), ListForm(request.GET, plant)
    tab = request.GET.get("state", "")
    if tab not in _TABS:
        tab = ""
    chosen = form.chosen(items)
    by_tab = {
        name: [item for item in chosen if item.state in states]
        for name, (_label, states) in _TABS.items()
    }
    page = Paginator(by_tab[tab], _A_PAGE).get_page(request.GET.get("page"))
    context = {
        "plant": plant,
        "form": form,
        "keep": {"state": tab} if tab else {},
        "any": bool(items),
        "answer": list_answer(items, basis),
        "basis": basis,
        "tab": tab,
        "tabs": [(name, label, len(by_tab[name])) for name, (label, _states) in _TABS.items()],
        "page": page,
        "lines": [
            (item, item_url(plant, item), stakes_text(item.action, plant.currency)) for item in page
        ],
        "today": plant.now().date(),
    }
    return render(request, "analysis/actions/list.html", context)


def warm_up(plant: Plant) -> None:
    plant_actions(plant)


urlpatterns = [path(ACTIONS, actions, name="actions")]
