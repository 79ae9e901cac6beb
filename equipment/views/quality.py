"""Data quality: doubtful rows, missing fields, merges and keyword rules."""

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from equipment._proposals.jobs import refresh
from equipment.forms.quality import LABEL_NAMES, KeywordRuleForm, MergeForm
from equipment.models import KeywordRule, Plant
from equipment.quality.keywords import apply_rules, frequent_words
from equipment.quality.merging import merge
from equipment.quality.survey import plant_lookalikes, plant_survey
from fmdsite._naming import own_name
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role
from fmdsite.audit.recording import record_deed

_ROWS_A_CHECK = 10
_PAIRS_A_PAGE = 50


@plant_view()
def quality(request: HttpRequest, plant: Plant) -> HttpResponse:
    survey, sections = plant_survey(plant), []
    for check in survey.checks:
        page = Paginator(check.ids, _ROWS_A_CHECK).get_page(request.GET.get(check.code))
        rows = plant.interventions.select_related("equipment").in_bulk(list(page))
        sections.append((check, page, [rows[pk] for pk in page if pk in rows]))
    left_out = plant.interventions.exclude(excluded_reason="")
    context = {
        "plant": plant,
        "counted": survey.counted,
        "doubtful": survey.doubtful,
        "sections": sections,
        "gaps": survey.gaps,
        "lookalikes": len(plant_lookalikes(plant)),
        "left_out": Paginator(
            left_out.select_related("equipment").order_by("-start", "pk"), _ROWS_A_CHECK
        ).get_page(request.GET.get("left_out")),
    }
    return render(request, "equipment/quality/rows.html", context)


@plant_view(Role.EDITOR)
@require_POST
def leave_out(request: HttpRequest, plant: Plant, intervention_id: int) -> HttpResponse:
    """Or, with `restore`, count the row again."""
    restoring = "restore" in request.POST
    try:
        reason = "" if restoring else forms.CharField().clean(request.POST.get("reason"))
    except ValidationError:
        messages.error(request, _("Say why the row is left out."))
        return redirect("quality", plant.pk)
    with transaction.atomic():
        row = get_object_or_404(plant.interventions, pk=intervention_id)
        row.excluded_reason = reason
        row.save()
    said = _("%(row)s counts again.") if restoring else _("%(row)s is left out of the analysis.")
    messages.success(request, said % {"row": row})
    return redirect("quality", plant.pk)


@plant_view(Role.EDITOR)
@require_POST
def _was_a_stop(request: HttpRequest, plant: Plant, intervention_id: int) -> HttpResponse:
    said = {
        "no": _("%(row)s is not a stop: its hours are not counted as downtime."),
        "yes": _("%(row)s was a stop: its hours count as downtime."),
        "": _("Your answer on %(row)s is withdrawn."),
    }
    answer, back = request.POST.get("answer"), request.POST.get("next")
    with transaction.atomic():
        row = get_object_or_404(plant.interventions, pk=intervention_id)
        if answer in said:
            row.was_a_stop = answer
            row.save()
            messages.success(request, said[answer] % {"row": row})
        else:
            messages.error(request, _("Say whether the order was a stop."))
    if back and back.startswith("/") and url_has_allowed_host_and_scheme(back, None):
        return redirect(back)
    return redirect("quality", plant.pk)


@plant_view()
def quality_labels(request: HttpRequest, plant: Plant) -> HttpResponse:
    machines = dict(plant.equipment.values_list("code", "name"))
    pairs = []
    for pair in plant_lookalikes(plant):
        names = machines if pair.field == "equipment" else {}
        rare, usual = (own_name(code, names.get(code, "")) for code in (pair.rare, pair.usual))
        pairs.append((LABEL_NAMES[pair.field], pair, rare, usual))
    aliases = [(LABEL_NAMES[alias.field], alias) for alias in plant.aliases.all()]
    context = {
        "plant": plant,
        "pairs": Paginator(pairs, _PAIRS_A_PAGE).get_page(request.GET.get("page")),
        "names": LABEL_NAMES,
        "aliases": Paginator(aliases, _PAIRS_A_PAGE).get_page(request.GET.get("aliases")),
    }
    return render(request, "equipment/quality/labels.html", context)


@plant_view(Role.EDITOR)
def quality_merge(request: HttpRequest, plant: Plant) -> HttpResponse:
    field = field if (field := request.GET.get("field", "")) in LABEL_NAMES else "equipment"
    form = MergeForm(request.POST if request.method == "POST" else None, plant, field)
    form.initial = request.GET.dict()
    if form.is_valid():
        deed = _("“%(old)s” is merged into “%(kept)s”.") % form.cleaned_data
        with transaction.atomic():
            merge(plant, field, **form.cleaned_data)
            record_deed(plant, deed)
        messages.success(request, deed)
        return redirect("quality_labels", plant.pk)
    context = {"plant": plant, "form": form, "field": field, "name": LABEL_NAMES[field]}
    return render(request, "equipment/quality/merge.html", context)


@plant_view(Role.EDITOR)
@require_POST
def alias_delete(request: HttpRequest, plant: Plant, alias_id: int) -> HttpResponse:
    get_object_or_404(plant.aliases, pk=alias_id).delete()
    return redirect("quality_labels", plant.pk)


@plant_view()
def keyword_rules(request: HttpRequest, plant: Plant, rule_id: int | None = None) -> HttpResponse:
    """The rules, with a form for a new one or for the one to edit."""
    rule = (
        get_object_or_404(plant.keyword_rules, pk=rule_id) if rule_id else KeywordRule(plant=plant)
    )
    word = request.GET.get("word", "")
    form = KeywordRuleForm(
        request.POST if request.method == "POST" else None,
        instance=rule,
        initial={"words": word} if word else None,
    )
    deleting = rule.pk and "delete" in request.POST
    if deleting or form.is_valid():
        with transaction.atomic():
            (rule.delete if deleting else form.save)()
            apply_rules(plant)
            refresh(plant)
        return redirect("keyword_rules", plant.pk)
    context = {
        "plant": plant,
        "form": form,
        "rules": plant.keyword_rules.all(),
        "words": frequent_words(plant),
        "causes": plant.interventions.filter(cause_by_rule=True).count(),
        "modes": plant.interventions.filter(mode_by_rule=True).count(),
        "components": plant.interventions.filter(component_by_rule=True).count(),
        "list_url": reverse("keyword_rules", args=[plant.pk]),
    }
    return render(request, "equipment/quality/keywords.html", context)


QUALITY = "plants/<int:plant_id>/quality/"
urlpatterns = [
    path(QUALITY, quality, name="quality"),
    path(f"{QUALITY}leave-out/<int:intervention_id>/", leave_out, name="leave_out"),
    path(f"{QUALITY}was-a-stop/<int:intervention_id>/", _was_a_stop, name="was_a_stop"),
    path(f"{QUALITY}labels/", quality_labels, name="quality_labels"),
    path(f"{QUALITY}labels/merge/", quality_merge, name="quality_merge"),
    path(f"{QUALITY}labels/<int:alias_id>/forget/", alias_delete, name="alias_delete"),
    path(f"{QUALITY}keywords/", keyword_rules, name="keyword_rules"),
    path(f"{QUALITY}keywords/<int:rule_id>/", keyword_rules, name="keyword_rule"),
]
