"""A worksheet out to Excel, and an Excel sheet into a worksheet after a preview."""

import base64
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.studies.fmeca import exchange, sheet_of
from analysis.studies.fmeca.scales import scales_of
from analysis.views.fmeca.worksheet import MACHINE, machine_in, worksheet_url
from equipment.importing import Options, UnreadableFile
from equipment.importing.worksheets import ROLES, SheetReading, read_worksheet
from equipment.models import Equipment, Plant
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role
from fmdsite.display import number
from fmdsite.spreadsheets import table_response

LARGEST_MB = 20
_ROLE = "role:"  # then a heading: the name of the list that gives that column its role


def asked_form(request: HttpRequest) -> str:
    return "csv" if request.GET.get("form") == "csv" else "xlsx"


@plant_view()
def export(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponseBase:
    sheet = sheet_of(machine_in(plant, equipment_id))
    name, lines = f"{_('FMECA')} {sheet.equipment.code}", exchange.export_lines(sheet.lines)
    return table_response(name, asked_form(request), exchange.export_headings(), lines)


@plant_view(read=Role.EDITOR)
def import_sheet(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponse:
    """Until it is imported the file travels with the form, so nothing is stored for a preview."""
    equipment = machine_in(plant, equipment_id)
    context: dict[str, Any] = {"plant": plant, "equipment": equipment}
    if request.method == "POST":
        try:
            data = _file(request)
            reading = _reading(data, request.POST)
        except UnreadableFile as error:
            messages.error(request, str(error))
        else:
            if "store" in request.POST and _store(request, equipment, reading):
                return redirect(worksheet_url(equipment))
            context |= _preview(equipment, reading, request.POST)
            context["content"] = base64.b64encode(data).decode()
    return render(request, "analysis/fmeca/import.html", context)


def _file(request: HttpRequest) -> bytes:
    upload = request.FILES.get("file")
    if upload and (upload.size or 0) > LARGEST_MB * 10**6:
        message = _("The file is larger than %(limit)s MB. Copy its table into a new workbook.")
        raise UnreadableFile(message % {"limit": LARGEST_MB})
    try:
        return upload.read() if upload else base64.b64decode(request.POST.get("content", ""))
    except ValueError:
        raise UnreadableFile(_("Choose the file again.")) from None


def _reading(data: bytes, sent: QueryDict) -> SheetReading:
    sheet, dates = sent.get("sheets", ""), sent.get("dates", "")
    options = Options(
        sheets=(sheet,) if sheet else (), dates=dates if dates in ("dmy", "mdy", "ymd") else ""
    )
    chosen = {
        name.removeprefix(_ROLE): str(role)
        for name, role in sent.items()
        if name.startswith(_ROLE) and role in ("", *ROLES) and sheet == sent.get("mapped_sheets")
    }
    return read_worksheet(data, options, chosen)


def _store(request: HttpRequest, equipment: Equipment, reading: SheetReading) -> bool:
    if reading.questions:
        return False
    changes = exchange.store(equipment, reading.rows, request.POST.get("store", ""))
    if changes is None:
        messages.warning(request, _("The worksheet changed meanwhile. Check this preview again."))
        return False
    messages.success(request, _counted(changes))
    return True


def _counted(changes: exchange.Changes) -> str:
    added, updated, unchanged = len(changes.added), len(changes.updated), changes.unchanged
    parts = [
        (ngettext("%(count)s new row", "%(count)s new rows", added), added),
        (ngettext("%(count)s changed", "%(count)s changed", updated), updated),
        (ngettext("%(count)s unchanged", "%(count)s unchanged", unchanged), unchanged),
    ]
    return ", ".join(text % {"count": number(count)} for text, count in parts) + "."


def _preview(equipment: Equipment, reading: SheetReading, sent: QueryDict) -> dict[str, Any]:
    changes, size = exchange.changes_of(equipment, reading.rows), scales_of(equipment.plant).size
    return {
        "reading": reading,
        "changes": changes,
        "counted": _counted(changes),
        "sent": sent,
        "roles": [(role, exchange.label_of(role)) for role in ROLES],
        "size_exceeded": size if reading.highest_score > size else None,
    }


urlpatterns = [
    path(MACHINE + "export/", export, name="fmeca_export"),
    path(MACHINE + "import/", import_sheet, name="fmeca_import"),
]
