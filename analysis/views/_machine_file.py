"""A machine's file: its PDF, its QR label, and the page that the label opens."""

from urllib.parse import urlsplit

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import path, reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from analysis.reports._machine_file.labels import labels_pdf, qr_svg
from equipment.columns import label_key
from equipment.filters import EquipmentFilter
from equipment.models import Equipment, Plant
from equipment.storing.spellings import Spellings
from fmdsite.accounts.access import plant_view
from fmdsite.addresses import is_loopback, shared_url
from fmdsite.downloads import file_response

_LABELS_A_FILE = 240  # ten sheets


@plant_view()
def machine_file_pdf(request: HttpRequest, plant: Plant, equipment_id: int) -> HttpResponseBase:
    from analysis.reports._machine_file.pdf import file_pdf  # matplotlib is slow to import

    machine = get_object_or_404(plant.equipment, pk=equipment_id)
    return file_response(file_pdf(machine), f"{machine.code} - {_('Machine file')}", "pdf")


@plant_view()
def machine_labels(request: HttpRequest, plant: Plant) -> HttpResponseBase:
    """For the machine whose `code` is given, or for those of the list's filters."""
    chosen, code = EquipmentFilter(request.GET, plant), request.GET.get("code", "")
    machines = chosen.qs.filter(key=label_key(code)) if code else chosen.qs
    files = Paginator(machines.only("code", "name", "plant"), _LABELS_A_FILE)
    root, first = _scan_url(request, plant), machines.first()
    context = {"plant": plant, "form": None if code else chosen.form, "root": root}
    if root is None or first is None:
        return render(request, "analysis/machine_labels.html", context)
    if "file" in request.GET:
        labelled = [(one, _address(root, one)) for one in files.get_page(request.GET["file"])]
        return file_response(labels_pdf(labelled), f"{code or plant} - {_('QR labels')}", "pdf")
    context |= {"files": files, "first": first, "qr": qr_svg(_address(root, first))}
    return render(request, "analysis/machine_labels.html", context)


def _scan_url(request: HttpRequest, plant: Plant) -> str | None:
    """None if no phone could open it."""
    url = shared_url(request, reverse("machine_scan", args=[plant.pk]))
    if url is None or is_loopback(urlsplit(url).hostname or ""):
        return None
    return url


def _address(root: str, machine: Equipment) -> str:
    """By its code, which the plant still knows after a renaming or a merge."""
    return f"{root}?{urlencode({'code': machine.code})}"


@plant_view()
def machine_scan(request: HttpRequest, plant: Plant) -> HttpResponse:
    code = request.GET.get("code", "")
    machine = plant.equipment.filter(
        key=label_key(Spellings(plant, "equipment").settle(code))
    ).first()
    context = {"plant": plant, "code": code, "equipment": machine}
    if machine:
        context["latest"] = machine.interventions.exclude(start=None).order_by("-start", "-pk")[:3]
    return render(request, "analysis/machine_scan.html", context)


_PLANT = "plants/<int:plant_id>/"
urlpatterns = [
    path(
        f"{_PLANT}equipment/<int:equipment_id>/file/pdf/", machine_file_pdf, name="machine_file_pdf"
    ),
    path(f"{_PLANT}equipment/labels/", machine_labels, name="machine_labels"),
    path(f"{_PLANT}scan/", machine_scan, name="machine_scan"),
]
