"""Forms for an intervention: a short one for a breakdown, and the whole."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.db.models import Count, F, QuerySet
from django.utils.translation import gettext_lazy as _

from equipment._proposals.jobs import refresh
from equipment._proposals.labels import PROPOSED, label_in_use
from equipment.forms._stated import keep_in_step
from equipment.forms.fields import EquipmentField, MomentField, SuggestingInput
from equipment.forms.sections import Sectioned
from equipment.models import Equipment, Intervention, Plant
from fmdsite.display import unit_symbol
from fmdsite.forms import form_field

LABELS = ("component", "mode", "cause")
SUGGESTIONS = 300


def _name_units(form: forms.BaseForm, equipment: Equipment) -> None:
    """Label a form's meter and lives with the units that this machine counts in."""
    if "meter" in form.fields:
        unit = unit_symbol(equipment.meter_unit)
        form.fields["meter"].label = _("Meter reading (%(unit)s)") % {"unit": unit}
        form.fields["meter"].help_text = ""
    for name in form.fields.keys() & {"tbf", "tbf_lower", "tbf_entry"}:
        label = str(form.fields[name].label)
        form.fields[name].label = label.replace("(h)", f"({unit_symbol(equipment.tbf_unit)})")


def _usual_labels(plant: Plant, field: str) -> QuerySet[Intervention, tuple[str, str]]:
    """Proposed ones too, so that a correction takes a name that the plant already has."""
    rows = plant.interventions.annotate(
        label=label_in_use(field) if field in PROPOSED else F(field)
    )
    counted = rows.exclude(label="").values("label").annotate(rows=Count("pk"))
    return counted.order_by("-rows", "label").values_list("label", "label")[:SUGGESTIONS]


class BreakdownForm(forms.ModelForm):
    stopped = MomentField(label=_("Start"), help_text=_("The time of day is optional."))
    field_order = ["equipment", "kind", "stopped", "restarted"]
    remarks: Sequence[str] = ()  # what the user must be told once it is saved

    class Meta:
        model = Intervention
        fields = ["equipment", "downtime", "total_cost", "cause", "description"]
        help_texts = {"total_cost": ""}
        widgets: dict[str, Any] = {"description": forms.Textarea({"rows": 2})}
        formfield_callback = form_field

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        row = self.instance
        self.fields["equipment"] = EquipmentField(row.plant, label=_("Equipment"))
        if row.pk:
            _name_units(self, row.equipment)
            self.initial["equipment"] = row.equipment
            self.initial["stopped"] = (row.start, row.start_timed)
            self.initial["restarted"] = (row.end, row.end_timed)
        for name in self.fields.keys() & LABELS:
            self.fields[name].widget = SuggestingInput(_usual_labels(row.plant, name))

    def save(self, commit: bool = True) -> Intervention:
        """A new text gets its proposals, and a corrected label teaches the others."""
        is_new = self.instance.pk is None
        if not is_new:
            stored = Intervention.objects.get(pk=self.instance.pk)
            self.remarks = list(keep_in_step(self.instance, stored))
        row = super().save(commit)
        if commit and {"description", *PROPOSED}.intersection(self.changed_data):
            refresh(row.plant, since=row.pk if is_new else 0)
        return row

    def clean(self) -> dict[str, Any]:
        row = self.instance
        if "stopped" in self.cleaned_data:
            row.start, row.start_timed = self.cleaned_data["stopped"]
        if "restarted" in self.cleaned_data:
            row.end, row.end_timed = self.cleaned_data["restarted"]
        return self.cleaned_data

    def _update_errors(self, errors: Any) -> None:
        """Show the model's faults in `start` and `end` on the fields that stand for them."""
        for own, shown in (("start", "stopped"), ("end", "restarted")):
            faults = errors.error_dict.pop(own, None)
            if faults and not self.has_error(shown):
                errors.error_dict[shown] = faults
        super()._update_errors(errors)  # type: ignore[misc]


class InterventionForm(Sectioned, BreakdownForm):
    stopped = MomentField(
        label=_("Start"), help_text=_("The time of day is optional."), required=False
    )
    restarted = MomentField(label=_("End"), required=False)

    SECTIONS = [
        (_("What happened"), ["equipment", "kind", "work_order", *LABELS, "description"]),
        (_("Sort of maintenance"), ["finer_kind", "maintenance_level"]),
        (_("When"), ["stopped", "restarted", "meter"]),
        (_("For how long"), ["downtime", "ttr", "labour_hours"]),
        (_("Costs"), ["labour_cost", "parts_cost", "production_cost", "total_cost"]),
        (
            _("For a list of TBF with no dates"),
            ["tbf", "tbf_lower", "tbf_entry", "count", "suspended"],
        ),
        (_("Use in the analysis"), ["was_a_stop", "excluded_reason"]),
    ]

    class Meta:
        model = Intervention
        fields = [
            *("equipment", "kind", "work_order", *LABELS, "description"),
            *("downtime", "ttr", "labour_hours", "meter", "tbf", "tbf_lower", "count", "suspended"),
            *("labour_cost", "parts_cost", "production_cost", "total_cost", "excluded_reason"),
            *("tbf_entry", "was_a_stop", "finer_kind", "maintenance_level"),
        ]
        widgets = {
            **BreakdownForm.Meta.widgets,
            "work_order": forms.TextInput,
            "excluded_reason": forms.TextInput,
        }
        labels = {
            "suspended": _("This run ended without a failure"),
            "count": _("Number of identical TBF"),
        }
        formfield_callback = form_field
