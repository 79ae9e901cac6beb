"""A task as it is typed."""

import contextlib

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from analysis.models.task import IntervalUnit, Task
from equipment.forms.fields import MOST_SUGGESTED, EquipmentField, SuggestingInput
from equipment.models import Plant
from fmdsite.forms import form_field

# From about a day to about a hundred years.
_LIMITS: dict[str, tuple[int, int]] = {
    IntervalUnit.DAYS: (1, 36_500),
    IntervalUnit.WEEKS: (1, 5200),
    IntervalUnit.MONTHS: (1, 1200),
    IntervalUnit.HOURS: (1, 876_000),
    IntervalUnit.METER: (1, 10**12),
}


class TaskForm(forms.ModelForm):
    class Meta:
        model = Task
        fields = [
            *("equipment", "component", "name", "origin", "interval", "unit", "first_due"),
            *("trade", "duration", "cost", "instructions"),
        ]
        widgets = {"instructions": forms.Textarea({"rows": 5})}
        formfield_callback = form_field

    def __init__(
        self,
        data: QueryDict | None = None,
        *,
        plant: Plant,
        instance: Task,
        initial: dict[str, object] | None = None,
        prefix: str | None = None,
    ) -> None:
        super().__init__(data, instance=instance, initial=initial, prefix=prefix)
        self.fields["equipment"] = EquipmentField(plant, label=_("Equipment"))
        self.fields["interval"].required = True
        trades = Task.objects.filter(equipment__plant=plant).exclude(trade="").order_by("trade")
        known = trades.values_list("trade", flat=True).distinct()[:MOST_SUGGESTED]
        self.fields["trade"].widget = SuggestingInput([(trade, "") for trade in known])
        if instance.equipment_id:
            self.initial["equipment"] = instance.equipment
        if instance.routine or instance.decision_id:
            self.fields["equipment"].disabled = True
            self.initial["equipment"] = instance.equipment.code
        if instance.decision_id:
            for name in ("component", "origin", "interval", "unit", "first_due"):
                del self.fields[name]

    def clean(self) -> dict[str, object]:
        interval, unit = self.cleaned_data.get("interval"), self.cleaned_data.get("unit")
        if interval is not None and unit:
            least, most = _LIMITS[unit]
            if interval < least:
                self.add_error("interval", _("Give an interval of 1 or more."))
            elif interval > most:
                self.add_error("interval", _("This number is too large. Check its digits."))
        return self.cleaned_data


def prefilled(query: QueryDict) -> dict[str, object]:
    """The fields that a link gives. Its numbers have a decimal point, whatever the language."""
    values: dict[str, object] = {
        name: query[name] for name in TaskForm.Meta.fields if name in query
    }
    for name in values.keys() & {"interval", "duration", "cost"}:
        with contextlib.suppress(ValidationError):
            values[name] = forms.FloatField().clean(values[name])
    return values
