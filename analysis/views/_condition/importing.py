"""Importing readings: what was understood is shown, and stored only once it is confirmed."""

import base64
import binascii

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from analysis.studies.condition._reading import ReadingsFile, read_readings
from analysis.studies.condition._storing import Arrival, arrivals_of, store_readings
from analysis.studies.condition._study import date_of
from analysis.studies.condition._words import measured
from analysis.views._condition.pages import ROOT
from equipment.forms.fields import EquipmentInput
from equipment.importing import Options, UnreadableFile
from equipment.models import Plant
from fmdsite import display
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role

_MOST_MEGABYTES = 10
_MOST_POINTS, _MOST_PROBLEMS, _ROUNDS = 100, 20, 4
_NO_COLUMN = "\t"  # no heading is a tab
_COLUMNS = {
    "equipment": _("Machine"),
    "start": _("Date"),
    "component": _("Component"),
    "parameter": _("What is measured"),
    "value": _("Value"),
}


class Preview(forms.Form):
    """The file travels in the page until it is stored, so nothing is left if the user gives up."""

    def __init__(self, request: HttpRequest, plant: Plant, data: bytes) -> None:
        """Raises `UnreadableFile`."""
        super().__init__()
        posted = request.POST
        chosen = {role: name for role in _COLUMNS if (name := posted.get(role))}
        self.options = Options(
            columns={role: name.strip(_NO_COLUMN) for role, name in chosen.items()},
            equipment=posted.get("machine", "").strip(),
            time_zone=plant.time_zone,
        )
        self.file = read_readings(data, self.options)
        for _round in range(_ROUNDS):
            if self.file.questions:
                self._answer(request)
                self.file = read_readings(data, self.options)
        if "equipment" not in self.file.layout.roles:
            self.fields["machine"] = forms.CharField(
                label=_("The machine on which they were read"),
                initial=self.options.equipment,
                widget=EquipmentInput(plant),
            )
        self._offer_columns(self.file, chosen)

    def _answer(self, request: HttpRequest) -> None:
        for question in self.file.questions:
            choices = dict(question.choices)
            answer = request.POST.get(question.key, question.suggested)
            answer = answer if answer in choices else next(iter(choices))
            self.options = question.answer(self.options, answer)
            self.fields[question.key] = forms.ChoiceField(
                label=question.text, choices=question.choices, initial=answer, required=False
            )

    def _offer_columns(self, file: ReadingsFile, chosen: dict[str, str]) -> None:
        found = file.layout.roles | {"value": display.listed(file.layout.measures)}
        for role, label in _COLUMNS.items():
            choices = [("", _("As found: %(column)s") % {"column": found.get(role, _("none"))})]
            if role in chosen:
                choices = [("", str(_("Find it automatically")))]
            choices += [(heading, heading) for heading in file.headings]
            if role not in ("start", "value"):
                choices.append((_NO_COLUMN, str(_("No such column"))))
            self.fields[role] = forms.ChoiceField(
                label=label, choices=choices, initial=chosen.get(role), required=False
            )

    @property
    def is_complete(self) -> bool:
        named = all(point.equipment for point in self.file.points)
        return named and bool(self.file.points) and not self.file.questions


@plant_view(Role.EDITOR)
def import_readings(request: HttpRequest, plant: Plant) -> HttpResponse:
    context: dict[str, object] = {"plant": plant}
    if request.method != "POST":
        return render(request, "analysis/condition/import.html", context)
    try:
        name, data = _sent(request)
        preview = Preview(request, plant, data)
    except UnreadableFile as error:
        return render(request, "analysis/condition/import.html", context | {"error": str(error)})
    points, seen = preview.file.points, preview.options.to_json()
    if preview.is_complete and request.POST.get("store") == seen:
        count = sum(len(arrival.new) for arrival in store_readings(plant, points, name))
        text = ngettext("%(count)s reading saved.", "%(count)s readings saved.", count)
        messages.success(request, text % {"count": display.number(count)})
        return redirect("condition", plant.pk)
    arrivals = arrivals_of(plant, points)
    arrivals.sort(key=lambda arrival: not arrival.refusal)
    context |= {
        "preview": preview,
        "name": name,
        "data": base64.b64encode(data).decode(),
        "seen": seen,
        "new": sum(len(arrival.new) for arrival in arrivals),
        "unchanged": sum(arrival.unchanged for arrival in arrivals),
        "differing": sum(arrival.differing for arrival in arrivals),
        "lines": [_line(arrival) for arrival in arrivals[:_MOST_POINTS]],
        "more_points": len(arrivals[_MOST_POINTS:]),
        "problems": preview.file.problems[:_MOST_PROBLEMS],
    }
    return render(request, "analysis/condition/preview.html", context)


def _sent(request: HttpRequest) -> tuple[str, bytes]:
    if file := request.FILES.get("file"):
        if (file.size or 0) > _MOST_MEGABYTES * 1024**2:
            text = _("This file is over %(size)s MB. Split it, or send its readings to the API.")
            raise UnreadableFile(text % {"size": _MOST_MEGABYTES})
        return str(file.name), file.read()
    try:
        data = base64.b64decode(request.POST.get("data", ""))
    except (binascii.Error, ValueError):
        data = b""
    if not data:
        raise UnreadableFile(str(_("Choose a file of readings.")))
    return request.POST.get("name", "")[:200], data


def _line(arrival: Arrival) -> dict[str, object]:
    readings = arrival.readings
    days = (display.day(date_of(day)) for day in readings.days[[0, -1]])
    values = (
        measured(each, readings.unit) for each in (min(readings.values), max(readings.values))
    )
    return {
        "arrival": arrival,
        "days": " – ".join(dict.fromkeys(days)),
        "values": " – ".join(dict.fromkeys(values)),
    }


urlpatterns = [path(f"{ROOT}import/", import_readings, name="condition_import")]
