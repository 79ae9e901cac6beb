"""A plant's fault trees: the list, the ways to start one, its settings and its files."""

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _

from analysis.charts.fault_tree import Pages
from analysis.studies.fault_trees.export import write_tree
from analysis.studies.fault_trees.study import Study
from analysis.views.diagrams import svg_response
from analysis.views.fault_trees.forms import DraftForm, EmptyForm, SettingsForm, UploadForm
from equipment.models import Plant
from equipment.views.editing import delete, edit
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role
from fmdsite.downloads import file_response

LIST = "plants/<int:plant_id>/failures/trees/"
_WAYS = {"draft": DraftForm, "empty": EmptyForm, "upload": UploadForm}


@plant_view()
def fault_tree_list(request: HttpRequest, plant: Plant) -> HttpResponse:
    forms = {way: form(plant, prefix=way) for way, form in _WAYS.items()}
    if (way := request.POST.get("way", "")) in _WAYS:
        forms[way] = _WAYS[way](plant, request.POST, request.FILES, prefix=way)
        if stored := forms[way].save():
            return redirect(stored)
    context = {"plant": plant, "trees": plant.fault_trees.defer("undo"), **forms}
    context["has_history"] = plant.interventions.exists()
    return render(request, "analysis/fault_trees/list.html", context)


@plant_view(Role.EDITOR)
def fault_tree_settings(request: HttpRequest, plant: Plant, tree_id: int) -> HttpResponse:
    stored = get_object_or_404(plant.fault_trees, pk=tree_id)
    return edit(
        request,
        SettingsForm,
        stored,
        title=_("Name and mission time"),
        template="analysis/fault_trees/settings.html",
        back=stored.get_absolute_url(),
        delete_url=reverse("fault_tree_delete", args=[plant.pk, tree_id]),
    )


@plant_view(Role.EDITOR)
def fault_tree_delete(request: HttpRequest, plant: Plant, tree_id: int) -> HttpResponse:
    stored = get_object_or_404(plant.fault_trees, pk=tree_id)
    then = reverse("fault_tree_list", args=[plant.pk])
    return delete(request, stored, back=stored.get_absolute_url(), then=then)


@plant_view()
def fault_tree_svg(request: HttpRequest, plant: Plant, tree_id: int) -> HttpResponseBase:
    study = Study.of_stored(get_object_or_404(plant.fault_trees, pk=tree_id)).solved()
    pages = Pages(study)
    return svg_response(pages.diagram(*pages.heads), study.title)


@plant_view()
def fault_tree_xml(request: HttpRequest, plant: Plant, tree_id: int) -> HttpResponseBase:
    study = Study.of_stored(get_object_or_404(plant.fault_trees, pk=tree_id))
    content = write_tree(study.title, study.tree, study.probabilities)
    return file_response(content, study.title, "xml")


urlpatterns = [
    path(LIST, fault_tree_list, name="fault_tree_list"),
    path(f"{LIST}<int:tree_id>/settings/", fault_tree_settings, name="fault_tree_settings"),
    path(f"{LIST}<int:tree_id>/delete/", fault_tree_delete, name="fault_tree_delete"),
    path(f"{LIST}<int:tree_id>/svg/", fault_tree_svg, name="fault_tree_svg"),
    path(f"{LIST}<int:tree_id>/xml/", fault_tree_xml, name="fault_tree_xml"),
]
