"""Files to take away: filtered lists, blank templates, an import's file and its rejected rows."""

import io
from pathlib import PurePath
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path
from django.utils.translation import gettext as _

from equipment.filters import EquipmentFilter, InterventionFilter
from equipment.importing import UnreadableFile
from equipment.models import Plant
from equipment.resources import (
    TEMPLATES,
    EquipmentExport,
    ExportResource,
    HistoryExport,
    heading_of,
)
from equipment.storing import drafts
from equipment.storing.profiles import read_batch
from fmdsite._later import can_wait, waiting_page
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role
from fmdsite.jobs import report_progress
from fmdsite.spreadsheets import Lines, _is_long, table_response


def _form(request: HttpRequest) -> str:
    return "csv" if request.GET.get("form") == "csv" else "xlsx"


def _exported(
    request: HttpRequest, name: str, resource: ExportResource, rows: QuerySet[Any]
) -> HttpResponseBase:
    form, count = _form(request), rows.count()
    if can_wait(request) and _is_long(form, count, len(resource.roles)):
        return waiting_page(request, name)
    lines = _with_progress(resource.lines(rows), count)
    return table_response(name, form, resource.headings(rows), lines)


def _with_progress(lines: Lines, count: int) -> Lines:
    for number, line in enumerate(lines):
        report_progress(0.9 * number / max(count, 1))  # a workbook is then compressed
        yield line


@plant_view()
def intervention_export(request: HttpRequest, plant: Plant) -> HttpResponseBase:
    rows = InterventionFilter(request.GET, plant).qs
    return _exported(request, f"{plant} - {_('History')}", HistoryExport(), rows)


@plant_view()
def equipment_export(request: HttpRequest, plant: Plant) -> HttpResponseBase:
    rows = EquipmentFilter(request.GET, plant).qs
    return _exported(request, f"{plant} - {_('Equipment')}", EquipmentExport(), rows)


@plant_view()
def import_template(request: HttpRequest, plant: Plant) -> HttpResponseBase:
    if (template := TEMPLATES.get(request.GET.get("of", "history"))) is None:
        raise Http404
    label, roles = template
    return table_response(str(label), _form(request), [heading_of(role) for role in roles], [])


@plant_view(Role.EDITOR)
def import_file(request: HttpRequest, plant: Plant, batch_id: int) -> HttpResponseBase:
    batch = get_object_or_404(plant.batches.exclude(size=0), pk=batch_id)
    name = batch.file_name if PurePath(batch.file_name).suffix else f"{batch.file_name}.txt"
    data, anything = io.BytesIO(batch.file()), "application/octet-stream"
    return FileResponse(data, as_attachment=True, filename=name, content_type=anything)


@plant_view(Role.EDITOR)
def import_rejected(request: HttpRequest, plant: Plant, batch_id: int) -> HttpResponseBase:
    """Under the file's own headings, so that they can be corrected and imported."""
    batch = get_object_or_404(plant.batches.exclude(size=0), pk=batch_id)
    name = f"{PurePath(batch.file_name).stem} - {_('Rejected rows')}"
    if can_wait(request) and drafts.is_large(batch):  # the whole file is read again
        return waiting_page(request, name, Role.EDITOR)
    try:
        reading = read_batch(batch, batch.file())
    except UnreadableFile as error:
        messages.error(request, str(error))
        return redirect(batch)
    headings = [*(column.heading for column in reading.columns), _("Why it was rejected")]
    because = _("Row %(row)s: %(reasons)s")
    lines = (
        [
            *each.cells[: len(reading.columns)],
            because
            % {"row": f"{each.row} {each.sheet}".strip(), "reasons": " ".join(each.reasons)},
        ]
        for each in reading.rejected
    )
    return table_response(name, _form(request), headings, lines)


PLANT = "plants/<int:plant_id>/"
urlpatterns = [
    path(f"{PLANT}history/export/", intervention_export, name="intervention_export"),
    path(f"{PLANT}equipment/export/", equipment_export, name="equipment_export"),
    path(f"{PLANT}import/template/", import_template, name="import_template"),
    path(f"{PLANT}import/<int:batch_id>/file/", import_file, name="import_file"),
    path(f"{PLANT}import/<int:batch_id>/rejected/", import_rejected, name="import_rejected"),
]
