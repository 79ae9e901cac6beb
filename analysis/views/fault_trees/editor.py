"""One fault tree: its answer, its drawing, and the panel that changes the selected box."""

from typing import Any

from django.db import transaction
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from analysis.charts.fault_tree import Pages
from analysis.models.fault_tree import FaultTree
from analysis.studies.fault_trees import editing
from analysis.studies.fault_trees.study import Study
from analysis.studies.fault_trees.tables import cut_set_listing, importance_listing
from analysis.studies.fault_trees.tree import Node, RefusedError, Tree
from analysis.studies.fault_trees.wording import answer_of, chance_text
from analysis.studies.ledger import Period
from analysis.views.drilldown import rows_url
from analysis.views.fault_trees.forms import CauseForm, NodeForm
from analysis.views.fault_trees.pages import LIST
from equipment.kinds import Kind
from equipment.models import Plant
from fmdsite.accounts.access import plant_view
from fmdsite.conflicts import conflict_in, seen_in

_MOST_EVENTS = 200
_TEMPLATE = "analysis/fault_trees/tree.html"


@plant_view()
def fault_tree(request: HttpRequest, plant: Plant, tree_id: int) -> HttpResponse:
    refused: dict[str, Any] = {}
    if request.method == "POST":
        with transaction.atomic():
            locked = get_object_or_404(plant.fault_trees.select_for_update(), pk=tree_id)
            try:
                selected = _change(locked, request.GET.get("node", ""), request.POST, refused)
            except RefusedError as error:
                selected, refused["refusal"] = None, str(error)
        if selected is not None:
            return redirect(request.path + _query(request, node=selected))
    stored = get_object_or_404(plant.fault_trees, pk=tree_id)
    return render(request, _TEMPLATE, _page(request, stored) | refused)


@plant_view()
def fault_tree_modes(request: HttpRequest, plant: Plant) -> HttpResponse:
    """The choice of failures, for the machine that was just picked."""
    form = NodeForm(plant, Node(""), {"equipment": request.GET.get("equipment", "")})
    return HttpResponse(str(form["failures"]))


def _change(stored: FaultTree, name: str, posted: QueryDict, shown: dict[str, Any]) -> str | None:
    """Make the change and say what to select, or else put in `shown` the form to correct."""
    tree, action, other = Tree.of_stored(stored), posted.get("action"), posted.get("other", "")
    if action == "undo":
        editing.undo(stored, posted.get("revision", ""))
        return name
    if name not in tree.nodes:
        raise RefusedError(_("Someone has just removed this box. Nothing was changed."))
    if action == "reuse":
        tree = editing.with_cause(tree, name, other)
    elif action == "remove" and other in tree.parents[name]:
        tree, name = editing.without_cause(tree, other, name), other
    elif action == "add":
        cause = shown["cause_form"] = CauseForm(posted, prefix="cause")
        if not cause.is_valid():
            return None
        tree, name = cause.apply(tree, name)
    elif action == "save":
        shown |= _checked(stored.plant, tree.nodes[name], posted)
        if not shown["node_form"].is_valid():
            return None
        tree, name = shown["node_form"].apply(tree, name)
    editing.keep(stored, tree)
    return name


def _checked(plant: Plant, node: Node, posted: QueryDict) -> dict[str, Any]:
    """The form as it was sent; or unbound, with both edits, if someone else was first."""
    form, seen = NodeForm(plant, node, posted), posted.get("seen", "")
    theirs = NodeForm(plant, node, prefix="theirs")
    conflict = conflict_in(form, theirs, seen) if form.is_valid() else None
    if conflict:
        form, seen = NodeForm(plant, node), seen_in(theirs)
        form.initial = {**form.initial, **conflict.typed}
    return {"node_form": form, "seen": seen, "conflict": conflict}


def _query(request: HttpRequest, **changed: str) -> str:
    kept = {name: request.GET.get(name, "") for name in ("node", "page", "sort")} | changed
    return "?" + urlencode({name: value for name, value in kept.items() if value})


def _page(request: HttpRequest, stored: FaultTree) -> dict[str, Any]:
    study = Study.of_stored(stored).solved()
    tree, asked = study.tree, request.GET.get("node", "")
    name = asked if asked in tree.nodes else tree.top
    pages = Pages(study, lambda node, page: _query(request, node=node, page=page), name)
    page = pages.page_of(name, request.GET.get("page", ""))
    by_weight = request.GET.get("sort") == "weight"
    return {
        "stored": stored,
        "answer": answer_of(study),
        "diagram": pages.diagram(page),
        "pages": [
            (tree.title(head), _query(request, node=head, page=head), head == page)
            for head in pages.heads
        ],
        "here": _query(request, node=name, page=page),
        "by_weight": by_weight,
        "sort_urls": [_query(request, sort=sort) for sort in ("", "weight")],
        "cut_sets": cut_set_listing(study, by_weight),
        "importance": importance_listing(study, _MOST_EVENTS),
        **_panel(request, stored.plant, study, name),
    }


def _panel(request: HttpRequest, plant: Plant, study: Study, name: str) -> dict[str, Any]:
    tree, node = study.tree, study.tree.nodes[name]
    form = NodeForm(plant, node)
    reusable = editing.reusable(tree, name) if node.is_gate else []
    machine = form.machine if node.is_linked else None
    labels = dict(zip(("component", "mode", "cause"), node.failures, strict=False))
    return {
        "node": node,
        "node_title": tree.title(name),
        "chance": study.chances.get(name),
        "probability": chance_text(study.probability_of(name)),
        "machine": machine,
        "failures_url": machine
        and rows_url(plant, Period(), equipment=machine.code, kind=Kind.CORRECTIVE, **labels),
        "parents": [
            (one, tree.title(one), _query(request, node=one, page="")) for one in tree.parents[name]
        ],
        "reusable": sorted((tree.title(one), one) for one in reusable),
        "node_form": form,
        "seen": seen_in(form),
        "cause_form": CauseForm(prefix="cause"),
    }


urlpatterns = [
    path(f"{LIST}<int:tree_id>/", fault_tree, name="fault_tree"),
    path(f"{LIST}modes/", fault_tree_modes, name="fault_tree_modes"),
]
