"""Building a system. The whole draft travels in the form, and only Save stores it."""

import copy
import hashlib
import json
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _

from analysis.charts.block_diagram import block_diagram
from analysis.models.system import System
from analysis.studies.systems.document import Json, Path
from analysis.studies.systems.exchange import free_name
from analysis.studies.systems.reading import Fault
from analysis.studies.systems.study import SystemStudy, study_of
from analysis.studies.systems.wording import verdict
from analysis.views.systems.forms import (
    NameForm,
    Part,
    draft_of,
    each_part,
    key_of,
    new_group,
    parts_of,
    posted_draft,
    rearrange,
    unreadable,
)
from analysis.views.systems.pages import SYSTEM, SYSTEMS
from equipment.forms.fields import EquipmentInput
from equipment.models import Plant
from fmdsite.accounts.access import plant_view
from fmdsite.accounts.models import Role
from fmdsite.display import number


@dataclass(frozen=True)
class _Draft:
    plant: Plant
    parts: list[Part]

    @cached_property
    def study(self) -> SystemStudy:
        return study_of(System(plant=self.plant, series=[part.values() for part in self.parts]))

    @cached_property
    def faults(self) -> list[Fault]:
        typing = list(unreadable(self.parts))
        told = {(fault.path, fault.key) for fault in typing}
        return typing + [f for f in self.study.reading.faults if (f.path, f.key) not in told]

    def preview(self) -> dict[str, Any]:
        solvable = not self.faults and self.study.solvable
        return {
            "diagram": block_diagram(self.study.reading.series),
            "verdict": verdict(self.study) if solvable else "",
            "faults": [(fault, _anchor(fault)) for fault in self.faults],
            "unspared": [part for part in each_part(self.parts) if part.lacks_need],
        }

    def offer_machines(self) -> None:
        widget = EquipmentInput(self.plant)
        for part in each_part(self.parts):
            if part.members is None:
                part.form.fields["equipment"].widget = copy.deepcopy(widget)

    def annotate(self, focus: Path | None, *, refused: bool) -> None:
        """Give the forms the cursor, the history's figures and, if Save is refused, the faults."""
        forms = {part.path: part.form for part in each_part(self.parts)}
        if focus in forms:
            next(iter(forms[focus].fields.values())).widget.attrs["autofocus"] = True
        for origin in self.study.reading.origins:
            for key in origin.from_history if origin.source else ():
                placeholder = number(getattr(origin.unit, key))
                forms[origin.path].fields[key].widget.attrs["placeholder"] = placeholder
        for fault in self.faults if refused else ():
            if fault.path in forms and fault.key not in forms[fault.path].errors:
                forms[fault.path].add_error(fault.key or None, fault.message)


def _anchor(fault: Fault) -> str:
    return f"id_{key_of(fault.path)}-{fault.key or 'name'}" if fault.path else "add-group"


@plant_view(Role.EDITOR)
def system_edit(request: HttpRequest, plant: Plant, system_id: int | None = None) -> HttpResponse:
    system = get_object_or_404(plant.systems, pk=system_id) if system_id else System(plant=plant)
    posted, action, focus = request.POST, request.POST.get("action", ""), None
    if request.method == "POST":
        name, typed = posted.get("name", ""), posted_draft(posted)
        focus = rearrange(typed, action)
    else:
        name, typed = _opening(system, request.GET.get("copy", ""))
    draft = _Draft(plant, parts_of(typed))
    if request.headers.get("HX-Request"):
        return render(request, "analysis/systems/preview.html", draft.preview())
    saving, seen, overtaken = action == "save", posted.get("seen", _seen(system)), False
    form = NameForm({"name": name}) if saving else NameForm(initial={"name": name})
    if form.is_valid() and not draft.faults:
        system.name, system.series = form.cleaned_data["name"], draft.study.groups
        stored = _save(system, seen)
        if stored == seen:
            messages.success(request, _("Saved: %(what)s.") % {"what": system})
            return redirect(system)
        seen, overtaken = stored, True
    context = {"plant": plant, "system": system, "form": form, "seen": seen, **draft.preview()}
    draft.offer_machines()
    draft.annotate(focus, refused=saving)
    back = system.get_absolute_url() if system.pk else reverse("system_list", args=[plant.pk])
    context |= {"parts": draft.parts, "refused": saving, "overtaken": overtaken, "back": back}
    return render(request, "analysis/systems/builder.html", context)


def _opening(system: System, copied: str) -> tuple[str, list[Json]]:
    """The name and the draft that the builder opens with."""
    if system.pk:
        return system.name, draft_of(system.series)
    if copied.isdecimal():
        model = get_object_or_404(system.plant.systems, pk=int(copied[:9]))
        return free_name(system.plant, model.name), draft_of(model.series)
    return "", [new_group()]


@transaction.atomic
def _save(system: System, seen: str) -> str:
    """Only if what is stored is what was `seen`. Gives the fingerprint of what was stored."""
    locked = system.plant.systems.select_for_update()
    stored = _seen(get_object_or_404(locked, pk=system.pk)) if system.pk else seen
    if stored == seen:
        system.save()
    return stored


def _seen(system: System) -> str:
    text = json.dumps([system.name, system.series], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:16]


urlpatterns = [
    path(f"{SYSTEMS}new/", system_edit, name="system_new"),
    path(f"{SYSTEM}edit/", system_edit, name="system_edit"),
]
