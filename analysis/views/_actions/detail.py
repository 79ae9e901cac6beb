"""One action: its evidence and its rows, and what people do about it."""

from collections.abc import Callable

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _

from analysis.charts._action import course_chart
from analysis.models.action import TakenAction
from analysis.models.fmeca import FailureMode
from analysis.studies.actions import Action, ActionKind, Item, plant_actions
from analysis.studies.actions._follow_up import monthly_failures
from analysis.studies.actions._of_plant import to_store
from analysis.studies.actions._overview import action_answer
from analysis.studies.ledger import plant_ledger
from analysis.views._actions.forms import ActionForm
from analysis.views._actions.listing import ACTIONS, item_url
from analysis.views._parts.links import part_url
from equipment.models import Plant
from equipment.views.editing import edit
from fmdsite.accounts.access import plant_view

_TEMPLATE, _ROWS_A_PAGE = "analysis/actions/action.html", 15


@plant_view()
def proposed(request: HttpRequest, plant: Plant, key: str) -> HttpResponse:
    """A link outlives the proposal: it then leads to what was made of it."""
    items = [item for item in plant_actions(plant) if item.action.key == key]
    if not items:
        return _gone(request, plant)
    item = min(items, key=lambda item: bool(item.taken or item.fmeca))
    if item.taken or item.fmeca:
        if request.method == "POST":
            messages.warning(request, _("Not saved: someone has just dealt with this action."))
        return redirect(item_url(plant, item))
    return _edit(request, plant, item, to_store(item.action))


@plant_view()
def taken(request: HttpRequest, plant: Plant, action_id: int) -> HttpResponse:
    stored = get_object_or_404(TakenAction, pk=action_id, equipment__plant=plant)
    if item := _find(plant, lambda item: item.taken == action_id):
        return _edit(request, plant, item, stored)
    return _gone(request, plant)


@plant_view()
def of_fmeca(request: HttpRequest, plant: Plant, mode_id: int) -> HttpResponse:
    """It is edited on its worksheet, so that it has one owner and one status."""
    get_object_or_404(FailureMode, pk=mode_id, equipment__plant=plant)
    item = _find(plant, lambda item: item.fmeca == mode_id and not item.taken)
    if item is None:
        return _gone(request, plant)
    return render(request, _TEMPLATE, _shown(request, plant, item))


def _find(plant: Plant, wanted: Callable[[Item], bool]) -> Item | None:
    return next(filter(wanted, plant_actions(plant)), None)


def _gone(request: HttpRequest, plant: Plant) -> HttpResponse:
    messages.info(request, _("That action is no longer on the list."))
    return redirect("actions", plant.pk)


def _edit(request: HttpRequest, plant: Plant, item: Item, stored: TakenAction) -> HttpResponse:
    title, shown = item.action.equipment, _shown(request, plant, item)
    return edit(
        request,
        ActionForm,
        stored,
        title=title,
        then=None,
        template=_TEMPLATE,
        initial=None,
        **shown,
    )


def _shown(request: HttpRequest, plant: Plant, item: Item) -> dict[str, object]:
    action = item.action
    ledger = plant_ledger(plant, machines=[action.machine])
    rows = ledger.rows[ledger.rows["id"].isin(action.rows)].iloc[::-1]
    page = Paginator(range(len(rows)), _ROWS_A_PAGE).get_page(request.GET.get("rows"))
    shown = rows.iloc[list(page)]
    return {
        "plant": plant,
        "item": item,
        "action": action,
        "answer": action_answer(item, plant.currency),
        "course": course_chart(monthly_failures(ledger, action), item.done_on),
        "page": page,
        "rows": shown.to_dict("records"),
        "timed": rows["lost"].notna().any(),
        "today": plant.now().date(),
        "priced": rows["cost"].notna().any(),
        "interval_url": _interval_url(plant, action),
    }


def _interval_url(plant: Plant, action: Action) -> str:
    if action.kind != ActionKind.REPLACE:
        return ""
    if not action.component:
        return reverse("equipment_tab", args=[plant.pk, action.machine, "maintenance"])
    return part_url(plant, action.machine, action.component)


urlpatterns = [
    path(f"{ACTIONS}proposed/<slug:key>/", proposed, name="action"),
    path(f"{ACTIONS}<int:action_id>/", taken, name="action_taken"),
    path(f"{ACTIONS}fmeca/<int:mode_id>/", of_fmeca, name="action_fmeca"),
]
