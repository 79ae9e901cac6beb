"""What the two lists can be filtered by."""

import datetime
from typing import Any

import django_filters as filters
from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from equipment._grades import WORK_DETAILS, FinerKind, Level
from equipment._proposals.labels import PROPOSED, by_proposal, label_in_use, unrecorded
from equipment.columns import label_key
from equipment.forms.fields import EquipmentInput
from equipment.kinds import Kind
from equipment.models import Intervention, Plant
from equipment.searching import _words, containing, labelled
from fmdsite.caching import Topic, plant_stamp, remembered
from fmdsite.forms import DayField

Rows = QuerySet[Any]
LABEL_FIELDS = {
    "family": "equipment__family",
    "component": "component",
    "mode": "mode",
    "cause": "cause",
}


class DayFilter(filters.DateFilter):
    field_class = DayField


class EquipmentFilter(filters.FilterSet):
    q = filters.CharFilter(label=_("Search"), method="search")
    family = filters.ChoiceFilter(label=_("Family"), empty_label=_("All"))
    in_service = filters.TypedChoiceFilter(
        "retired",
        "isnull",
        label=_("State"),
        choices=[("", _("All")), ("yes", _("In service")), ("no", _("Retired"))],
        coerce=lambda answer: answer == "yes",
    )

    def __init__(self, data: Any, plant: Plant) -> None:
        super().__init__(data, plant.equipment.all())
        families = plant.equipment.exclude(family="").order_by("family").distinct()
        self.filters["family"].extra["choices"] = list(families.values_list("family", "family"))

    def search(self, rows: Rows, name: str, text: str) -> Rows:
        return rows.filter(containing(text, "code", "name", "family"))


class InterventionFilter(filters.FilterSet):
    """The fields after `use` show only when set, as they are by a click on a chart."""

    q = filters.CharFilter(label=_("Search"), method="search")
    equipment = filters.CharFilter(label=_("Equipment"), method="of_equipment")
    kind = filters.ChoiceFilter(label=_("Kind of work"), choices=Kind.choices, empty_label=_("All"))
    since = DayFilter("start", "gte", label=_("From"))
    until = DayFilter(label=_("To"), method="up_to")
    use = filters.ChoiceFilter(
        label=_("In the analysis"),
        choices=[("counted", _("Counted")), ("excluded", _("Left out"))],
        empty_label=_("All"),
        method="by_use",
    )
    parts = filters.ChoiceFilter(
        label=_("Its parts"),
        choices=[("with", _("Included"))],
        empty_label=_("Left out"),
        method=lambda rows, name, value: rows,  # read by `of_equipment`
    )
    family = filters.CharFilter(label=_("Family"), method="of_family")
    component = filters.CharFilter(label=_("Component"), method="with_label")
    mode = filters.CharFilter(label=_("Failure mode"), method="with_label")
    cause = filters.CharFilter(label=_("Cause"), method="with_label")
    finer_kind = filters.ChoiceFilter(
        label=_("Finer kind"), choices=FinerKind.choices, empty_label=_("All")
    )
    maintenance_level = filters.ChoiceFilter(
        label=_("Maintenance level"), choices=Level.choices, empty_label=_("All")
    )
    without = filters.ChoiceFilter(
        label=_("Not recorded"),
        choices=[
            ("family", _("Family")),
            ("component", _("Component")),
            ("mode", _("Failure mode")),
            ("cause", _("Cause")),
            ("month", _("Date")),
            ("finer_kind", _("Finer kind")),
            ("maintenance_level", _("Maintenance level")),
        ],
        method="lacking",
    )
    proposed = filters.ChoiceFilter(
        label=_("Read in the description"),
        choices=[("component", _("Component")), ("mode", _("Failure mode"))],
        method=lambda rows, name, field: rows.filter(by_proposal(field)),
    )
    batch = filters.ModelChoiceFilter(label=_("File"), empty_label=_("All"), queryset=None)

    def __init__(self, data: Any, plant: Plant) -> None:
        # Through the machines, where only some are wanted: see `loading.interventions_of`.
        owner = "equipment__plant" if data.get("equipment") or data.get("family") else "plant"
        super().__init__(data, Intervention.objects.filter(**{owner: plant}))
        self.plant = plant
        self.filters["batch"].queryset = plant.batches.all()
        fields = self.form.fields
        fields["equipment"].widget = EquipmentInput(plant)
        for name in ("parts", *LABEL_FIELDS, *WORK_DETAILS, "without", "proposed", "batch"):
            if not data.get(name):
                fields[name].widget = forms.HiddenInput()

    def count(self) -> int:
        """Kept, since it takes a pass over the whole history, at every page of the list."""
        stamp = plant_stamp(self.plant, Topic.ROWS, Topic.EQUIPMENT)
        asked = ("count", [(name, self.data.get(name)) for name in self.filters])
        return remembered(self.plant, asked, stamp, lambda: self.qs.count(), rows=lambda _count: 0)

    def search(self, rows: Rows, name: str, text: str) -> Rows:
        for word in _words(text):
            named = self.plant.equipment.filter(containing(word, "code", "name"))
            written = containing(word, "work_order", "description", "component", "mode", "cause")
            proposed = containing(word, "proposed_component", "proposed_mode")
            rows = rows.filter(Q(equipment__in=named) | written | proposed)
        return rows

    def of_equipment(self, rows: Rows, name: str, code: str) -> Rows:
        equipment = self.plant.equipment.filter(key=label_key(code)).first()
        if equipment is None:
            return rows.filter(equipment__in=self.plant.equipment.filter(containing(code, "code")))
        with_parts = self.form.cleaned_data.get("parts")
        return rows.filter(equipment__in=equipment.subtree_ids() if with_parts else [equipment.pk])

    def up_to(self, rows: Rows, name: str, day: datetime.date) -> Rows:
        return rows.filter(start__lt=day + datetime.timedelta(1))

    def by_use(self, rows: Rows, name: str, use: str) -> Rows:
        return (rows.filter if use == "counted" else rows.exclude)(excluded_reason="")

    def of_family(self, rows: Rows, name: str, family: str) -> Rows:
        return rows.filter(equipment__in=labelled(self.plant.equipment.all(), "family", family))

    def with_label(self, rows: Rows, name: str, label: str) -> Rows:
        if name in PROPOSED:
            in_use = f"{name}_in_use"
            return labelled(rows.annotate(**{in_use: label_in_use(name)}), in_use, label)
        return labelled(rows, name, label)

    def lacking(self, rows: Rows, name: str, what: str) -> Rows:
        if what in PROPOSED:
            return rows.filter(unrecorded(what), **{f"proposed_{what}": ""})
        if what in WORK_DETAILS:
            return rows.filter(**{what: ""})
        return (
            rows.filter(start=None) if what == "month" else rows.filter(**{LABEL_FIELDS[what]: ""})
        )
