"""Listing, adding, editing and deleting interventions."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from equipment._proposals.decisions import refuse
from equipment._proposals.labels import PROPOSED
from equipment._proposals.marks import proposals_of
from equipment.filters import InterventionFilter
from equipment.forms._breakdown import ShortBreakdownForm
from equipment.forms.intervention import InterventionForm
from equipment.loading import tallies
from equipment.models import Intervention, Plant
from equipment.storing.batches import lock
from equipment.tables import InterventionTable
from equipment.views import editing
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role
from fmdsite.audit.recording import record_deed
from fmdsite.display import day

FORM = "equipment/intervention_form.html"


def history_url(plant: Plant) -> str:
    return reverse("intervention_list", args=[plant.pk])


@plant_view()
def intervention_list(request: HttpRequest, plant: Plant) -> HttpResponse:
    chosen = InterventionFilter(request.GET, plant)
    counts = tallies(plant)[["recorded", "dated"]].sum()
    count = chosen.count() if chosen.form.has_changed() else int(counts["recorded"])
    table = InterventionTable(chosen.qs, count, counts["dated"] == counts["recorded"])
    table.paged(request).hide_empty_columns("tbf", "recorded_downtime", "ttr", "recorded_cost")
    table.hide_empty_columns("cause", "description")
    table._hide_empty_labels()
    context = {"plant": plant, "form": chosen.form, "table": table}
    return render(request, "equipment/intervention_list.html", context)


@plant_view(Role.EDITOR)
def breakdown(request: HttpRequest, plant: Plant) -> HttpResponse:
    code, back = request.GET.get("equipment"), history_url(plant)
    if code and "scanned" in request.GET:
        back = f"{reverse('machine_scan', args=[plant.pk])}?{urlencode({'code': code})}"
    now = plant.now().replace(second=0, microsecond=0)
    return editing.edit(
        request,
        ShortBreakdownForm,
        Intervention(plant=plant),
        title=_("Record a breakdown"),
        initial={"equipment": code, "stopped": (now, True)},
        then=back,
        template="equipment/breakdown.html",
        back=back,
        plant=plant,
    )


@plant_view(Role.EDITOR)
def intervention_add(request: HttpRequest, plant: Plant) -> HttpResponse:
    return editing.edit(
        request,
        InterventionForm,
        Intervention(plant=plant),
        title=_("Add an intervention"),
        initial={"equipment": request.GET.get("equipment")},
        then=history_url(plant),
        template=FORM,
        back=history_url(plant),
    )


@plant_view()
def intervention(request: HttpRequest, plant: Plant, intervention_id: int) -> HttpResponse:
    """A viewer sees the same form, read-only."""
    row = get_object_or_404(plant.interventions, pk=intervention_id)
    return editing.edit(
        request,
        InterventionForm,
        row,
        title=f"{row.equipment.code} · {day(row.start)}" if row.start else str(row),
        then=history_url(plant),
        template=FORM,
        back=history_url(plant),
        delete_url=reverse("intervention_delete", args=[plant.pk, row.pk]),
        proposals=proposals_of(row),
    )


@plant_view(Role.EDITOR)
@require_POST
def _proposal_refuse(request: HttpRequest, plant: Plant, intervention_id: int) -> HttpResponse:
    """Or, with `restore`, take the row's proposal again."""
    refused = "refuse" in request.POST
    field = request.POST.get("refuse" if refused else "restore")
    with transaction.atomic():
        lock(plant)
        row = get_object_or_404(plant.interventions, pk=intervention_id)
        if field in PROPOSED:
            refuse(row, field, refused)
            deed = _("%(row)s takes its proposal again.")
            if refused:
                deed = _("A proposal is removed from %(row)s.")
            record_deed(plant, deed % {"row": row})
            messages.success(request, deed % {"row": row})
    return redirect(row)


@plant_view(Role.EDITOR)
def intervention_delete(request: HttpRequest, plant: Plant, intervention_id: int) -> HttpResponse:
    row = get_object_or_404(plant.interventions, pk=intervention_id)
    back = row.get_absolute_url()
    return editing.delete(request, row, back=back, then=history_url(plant))


LIST = "plants/<int:plant_id>/history/"
urlpatterns = [
    path(LIST, intervention_list, name="intervention_list"),
    path(f"{LIST}breakdown/", breakdown, name="breakdown"),
    path(f"{LIST}add/", intervention_add, name="intervention_add"),
    path(f"{LIST}<int:intervention_id>/", intervention, name="intervention"),
    path(f"{LIST}<int:intervention_id>/proposal/", _proposal_refuse, name="proposal_refuse"),
    path(f"{LIST}<int:intervention_id>/delete/", intervention_delete, name="intervention_delete"),
]
