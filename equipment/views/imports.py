"""Importing a file: drop it, check what was understood, confirm, and perhaps undo."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from equipment.forms.imports import PreviewForm, UploadForm
from equipment.importing import Options
from equipment.importing.errors import MAX_BYTES
from equipment.models import Content, ImportBatch, Plant
from equipment.resources import TEMPLATES
from equipment.storing import drafts
from equipment.storing._totals import many_rejected
from equipment.storing.batches import new_batch
from equipment.storing.preview import Preview, preview_of
from equipment.storing.sentences import counts_sentence, outcome_sentences
from equipment.storing.undo import later_imports, undo
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role
from fmdsite.audit.recording import record_deed
from fmdsite.jobs import job_state

State = ImportBatch.State
editors = plant_view(Role.EDITOR)


@editors
def import_start(request: HttpRequest, plant: Plant) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        given = form.cleaned_data
        options = Options(equipment=given["equipment"]).to_json()
        batch = new_batch(plant, given["name"], given["data"], options=options, author=request.user)
        if drafts.is_large(batch):
            drafts.start_job(batch, store=False)
        elif failure := drafts._recognise(batch):
            drafts.discard(batch)
            form.add_error(None, f"{given['name']} — {failure}")
        if not form.errors:
            return redirect(batch)
    batches = plant.batches.select_related("author").defer("options")
    context = {
        "plant": plant,
        "form": form,
        "batches": Paginator(batches, 20).get_page(request.GET.get("page")),
        "templates": TEMPLATES,
        "limit": MAX_BYTES // 10**6,
    }
    return render(request, "equipment/imports/start.html", context)


@editors
def import_page(request: HttpRequest, plant: Plant, batch_id: int) -> HttpResponse:
    batch = get_object_or_404(plant.batches, pk=batch_id)
    if batch.state != State.DRAFT:
        return (
            _leave(request, batch.get_absolute_url()) if request.POST else _record(request, batch)
        )
    if not drafts.is_large(batch):
        return _preview(request, batch, preview_of(batch, compare=not request.POST))
    job = job_state(batch.job)
    if job.status == "done" and job.result:
        return _preview(request, batch, job.result)
    if request.POST:
        if job.finished:
            drafts.start_job(batch, store=False)
        return _leave(request, batch.get_absolute_url())
    context = {"plant": plant, "batch": batch, "job": job}
    return render(request, "equipment/imports/working.html", context)


def _show(request: HttpRequest, batch: ImportBatch, preview: Preview) -> HttpResponse:
    large = drafts.is_large(batch)
    if request.POST and not large:  # the form has errors, and its preview lacks the slow parts
        preview = preview_of(batch)
    form = PreviewForm(request.POST, batch, preview)
    context = {"plant": batch.plant, "batch": batch, "preview": preview, "form": form}
    return render(request, "equipment/imports/preview.html", context | {"large": large})


def _preview(request: HttpRequest, batch: ImportBatch, preview: Preview) -> HttpResponse:
    """A confirmation stores what was on the screen: if anything was changed, it is shown first."""
    if not request.POST:
        return _show(request, batch, preview)
    form = PreviewForm(request.POST, batch, preview)
    if form.errors:
        return _show(request, batch, preview)
    if "afresh" in request.POST:
        batch.options, batch.recalled = Options().to_json(), False
        batch.save(update_fields=["options", "recalled"])
        changed = True
    else:
        changed = form.is_bound and form.save()
    store = "confirm" in request.POST and form.is_bound and not changed and preview.get("ready")
    if drafts.is_large(batch):
        if changed or store:
            drafts.start_job(batch, store=bool(store))
        return _leave(request, batch.get_absolute_url())
    if store and drafts.confirm(batch):
        return _land(request, batch)
    if "confirm" in request.POST:
        messages.warning(request, _("Something has changed. Check the totals, then import."))
        return _leave(request, batch.get_absolute_url())
    return redirect(batch)


def _leave(request: HttpRequest, url: str) -> HttpResponse:
    """Go to a whole page, also from a form that htmx would update in place."""
    return HttpResponseClientRedirect(url) if request.headers.get("HX-Request") else redirect(url)


def _land(request: HttpRequest, batch: ImportBatch) -> HttpResponse:
    imported = _("%(file)s is imported.") % {"file": batch.file_name}
    said = [
        imported,
        counts_sentence(batch.counts),
        *outcome_sentences(batch.counts, batch.overlap),
    ]
    counts = batch.counts
    read = sum(counts[name] for name in ("created", "updated", "unchanged", "rejected"))
    tell = messages.warning if many_rejected(counts["rejected"], read) else messages.success
    tell(request, " ".join(said))
    page = "pareto" if batch.content == Content.HISTORY else "equipment_list"
    return _leave(request, reverse(page, args=[batch.plant_id]))


@editors
def import_progress(request: HttpRequest, plant: Plant, batch_id: int) -> HttpResponse:
    batch = get_object_or_404(plant.batches, pk=batch_id)
    job = job_state(batch.job)
    batch.refresh_from_db()
    if batch.state == State.STORED:
        return _land(request, batch)
    if job.finished:
        return _leave(request, batch.get_absolute_url())
    context = {"plant": plant, "batch": batch, "job": job}
    return render(request, "equipment/imports/progress.html", context)


def _record(request: HttpRequest, batch: ImportBatch) -> HttpResponse:
    context = {
        "plant": batch.plant,
        "batch": batch,
        "counts": counts_sentence(batch.counts),
        "sentences": outcome_sentences(batch.counts, batch.overlap),
        "later": later_imports(batch),
        "corrected": batch.interventions.filter(by_hand__isnull=False).count(),
    }
    return render(request, "equipment/imports/record.html", context)


@editors
@require_POST
def import_undo(request: HttpRequest, plant: Plant, batch_id: int) -> HttpResponse:
    batch = get_object_or_404(plant.batches, pk=batch_id)
    if undo(batch):
        deed = _("The import of %(file)s is undone.") % {"file": batch}
        record_deed(plant, deed)
        messages.success(request, deed)
    return redirect(batch)


@editors
@require_POST
def import_again(request: HttpRequest, plant: Plant, batch_id: int) -> HttpResponse:
    """A new draft of the same file, to correct its rejected rows or how it was read."""
    old = get_object_or_404(plant.batches.exclude(size=0), pk=batch_id)
    kept = {"content": old.content, "options": old.options, "recalled": False}
    batch = new_batch(plant, old.file_name, old.file(), author=request.user, **kept)
    if drafts.is_large(batch):
        drafts.start_job(batch, store=False)
    return redirect(batch)


@editors
@require_POST
def import_discard(request: HttpRequest, plant: Plant, batch_id: int) -> HttpResponse:
    drafts.discard(get_object_or_404(plant.batches, pk=batch_id))
    return redirect("import_start", plant.pk)


BATCH = "plants/<int:plant_id>/import/<int:batch_id>/"
urlpatterns = [
    path("plants/<int:plant_id>/import/", import_start, name="import_start"),
    path(BATCH, import_page, name="import_page"),
    path(f"{BATCH}progress/", import_progress, name="import_progress"),
    path(f"{BATCH}undo/", import_undo, name="import_undo"),
    path(f"{BATCH}again/", import_again, name="import_again"),
    path(f"{BATCH}discard/", import_discard, name="import_discard"),
]
