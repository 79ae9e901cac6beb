"""Parts and faults: the review of what is read in the descriptions."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from analysis.studies._proposals import Review, proposed_groups, review_of
from analysis.studies.ledger import Period, plant_ledger
from analysis.views.drilldown import rows_url
from analysis.views.selection import page_result
from equipment._proposals.decisions import Decided, decide, decisions_of, take_back
from equipment._proposals.jobs import AFTER_AN_IMPORT, refresh
from equipment._proposals.storing import set_proposing, setting_of
from equipment.columns import label_key
from equipment.forms._proposals import labels_asked
from equipment.models import Plant
from equipment.storing.batches import lock
from fmdsite import display
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role
from fmdsite.audit.recording import record_deed
from fmdsite.jobs import job_state

_GROUPS_A_PAGE = 25
_NAMES_OFFERED = 500


def _field(request: HttpRequest) -> str:
    if request.GET.get("field") == "mode":
        return "mode"
    return "component"


def _back(request: HttpRequest, plant: Plant) -> HttpResponse:
    kept = {name: value for name in ("field", "q", "page") if (value := request.GET.get(name))}
    return redirect(f"{reverse('proposals', args=[plant.pk])}?{urlencode(kept)}".rstrip("?"))


@plant_view()
def _review(request: HttpRequest, plant: Plant) -> HttpResponse:
    field, setting = _field(request), setting_of(plant)
    context: dict[str, object] = {"plant": plant, "field": field, "setting": setting}
    context["job"] = job_state(setting.job) if setting.job else None
    context["has_text"] = plant.interventions.exclude(description="").exists()
    if setting.proposing and setting.read and context["has_text"]:
        found = page_result(
            plant, ("proposals", field), lambda: proposed_groups(plant_ledger(plant), field)
        )
        review = review_of(found, Decided(plant, field).confirms)
        decisions = Paginator(decisions_of(plant, field).reverse(), _GROUPS_A_PAGE)
        context |= _waiting(request, plant, review)
        context |= {"review": review, "decisions": decisions.get_page(request.GET.get("decided"))}
    return render(request, "analysis/proposals/review.html", context)


def _waiting(request: HttpRequest, plant: Plant, review: Review) -> dict[str, object]:
    field, groups = _field(request), review.waiting
    if sought := label_key(request.GET.get("q", "")):
        groups = groups.loc[[key for key in groups.index if sought in key]]
    page = Paginator(range(len(groups)), _GROUPS_A_PAGE).get_page(request.GET.get("page"))
    shown = groups.iloc[list(page)].to_dict("records")
    for group in shown:
        group["loss"] = display.money(group["loss"], review.found.unit)
        group["url"] = rows_url(plant, Period(), proposed=field, **{field: group["name"]})
    return {"page": page, "groups": shown, "names": review.found.groups["name"][:_NAMES_OFFERED]}


@plant_view(Role.EDITOR)
@require_POST
def _decide(request: HttpRequest, plant: Plant) -> HttpResponse:
    field = _field(request)
    try:
        labels = labels_asked(request.POST)
    except ValidationError as error:
        messages.error(request, error.messages[0])
        return _back(request, plant)
    with transaction.atomic():
        lock(plant)
        decide(plant, field, labels)
        _tell(request, plant, _deed(labels))
        refresh(plant, most_at_once=0)
    return _back(request, plant)


def _deed(labels: dict[str, str]) -> str:
    confirmed = [name for name, label in labels.items() if label == name]
    rejected = [name for name, label in labels.items() if not label]
    renamed = [f"{name} → {label}" for name, label in labels.items() if label not in ("", name)]
    sentences = [
        (_("Proposals confirmed: %(names)s."), confirmed),
        (_("Proposals renamed: %(names)s."), renamed),
        (_("Proposals rejected: %(names)s."), rejected),
    ]
    return " ".join(said % {"names": display.listed(names)} for said, names in sentences if names)


def _tell(request: HttpRequest, plant: Plant, deed: str) -> None:
    record_deed(plant, deed)
    messages.success(request, deed)


@plant_view(Role.EDITOR)
@require_POST
def _undo(request: HttpRequest, plant: Plant) -> HttpResponse:
    field, asked = _field(request), request.POST.getlist("decision")
    with transaction.atomic():
        lock(plant)
        undone = [
            each for each in decisions_of(plant, field) if str(each.pk) in asked or "all" in asked
        ]
        if undone:
            take_back(plant, field, [each.pk for each in undone])
            said = ngettext(
                "Decision undone: %(names)s.", "Decisions undone: %(names)s.", len(undone)
            )
            _tell(request, plant, said % {"names": display.listed(each.name for each in undone)})
            refresh(plant, most_at_once=0)
    return _back(request, plant)


@plant_view()
def _reading(request: HttpRequest, plant: Plant) -> HttpResponse:
    """A POST has the descriptions read; a GET says how far that is."""
    if request.method == "POST":
        refresh(plant, most_at_once=0)
        return _back(request, plant)
    job = job_state(setting_of(plant).job)
    if job.finished:
        return HttpResponseClientRefresh()
    return render(request, "analysis/proposals/progress.html", {"plant": plant, "job": job})


@plant_view(Role.ADMINISTRATOR)
@require_POST
def _switch(request: HttpRequest, plant: Plant) -> HttpResponse:
    with transaction.atomic():
        lock(plant)
        if "stop" in request.POST:
            set_proposing(plant, False)
            _tell(request, plant, _("All proposals are removed, and no more will be made."))
        else:
            set_proposing(plant, True)
            _tell(request, plant, _("Parts and faults are proposed again."))
            refresh(plant, AFTER_AN_IMPORT)
    return _back(request, plant)


_PAGE = "plants/<int:plant_id>/parts-and-faults/"
urlpatterns = [
    path(_PAGE, _review, name="proposals"),
    path(f"{_PAGE}decide/", _decide, name="proposals_decide"),
    path(f"{_PAGE}undo/", _undo, name="proposals_undo"),
    path(f"{_PAGE}reading/", _reading, name="proposals_reading"),
    path(f"{_PAGE}switch/", _switch, name="proposals_switch"),
]
