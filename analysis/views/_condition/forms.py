"""Forms for a point, for a round of readings, and for the correction of one."""

import datetime

from django import forms
from django.db import transaction
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from analysis.models.condition import ConditionReading, MeasuringPoint
from analysis.studies.condition._of_plant import jobs_on
from analysis.studies.condition._rounds import tick, tick_last
from analysis.studies.condition._words import in_the_future, measured
from equipment.forms.fields import MOST_SUGGESTED, EquipmentField, MomentField, SuggestingInput
from equipment.models import Equipment, Plant
from equipment.models.fields import plausible
from fmdsite import display
from fmdsite.forms import NumberField, form_field


class MachineChoice(forms.Form):
    def __init__(self, plant: Plant, asked: QueryDict) -> None:
        super().__init__(asked if "equipment" in asked else None)
        self.fields["equipment"] = EquipmentField(plant, label=_("Equipment"))


class PointForm(forms.ModelForm):
    class Meta:
        model = MeasuringPoint
        fields = [
            "parameter",
            "component",
            "unit",
            "alarm",
            "limit",
            "direction",
            "renewed_on",
            "round",
        ]
        formfield_callback = form_field

    def __init__(self, *args: QueryDict, **options: object) -> None:
        super().__init__(*args, **options)  # type: ignore[arg-type]
        machine = self.instance.equipment
        parts = jobs_on(machine.plant, [machine.pk])["component"].astype(str).value_counts().index
        suggested = [(part, "") for part in parts[:MOST_SUGGESTED] if part]
        self.fields["component"].widget = SuggestingInput(suggested)
        tasks = machine.tasks.filter(removed=False, decision=None)
        self.fields["round"].queryset = tasks  # type: ignore[attr-defined]
        if not tasks:
            del self.fields["round"]

    def save(self, commit: bool = True) -> MeasuringPoint:
        point = super().save(commit)
        tick_last(point)
        return point

    def clean(self) -> None:
        super().clean()
        given = self.cleaned_data
        levels = sum(given.get(name) is not None for name in ("alarm", "limit"))
        if levels == 1 and not given.get("direction"):
            self.add_error("direction", _("With a single level, say whether it rises or falls."))
        if (day := given.get("renewed_on")) and day > self.instance.equipment.plant.now().date():
            self.add_error("renewed_on", in_the_future(day))


class CorrectionForm(forms.ModelForm):
    class Meta:
        model = ConditionReading
        fields = ["value"]
        formfield_callback = form_field
        help_texts = {"value": _("If the date is wrong, delete the reading and type it again.")}


class IntervalForm(forms.Form):
    days = forms.IntegerField(label=_("Days between two rounds"), min_value=1, max_value=3650)


class RoundForm(forms.Form):
    """A value for each of a machine's points. Those that were not read stay empty."""

    def __init__(self, machine: Equipment, posted: QueryDict | None) -> None:
        super().__init__(posted)
        self.now = machine.plant.now().replace(second=0, microsecond=0)
        self.points = {f"point_{point.pk}": point for point in machine.measuring_points.all()}
        for name, point in self.points.items():
            label = f"{point.name}, {point.unit}" if point.unit else point.name
            field = NumberField(label=label, required=False, validators=[plausible])
            last = point.readings.order_by("taken").last()
            if last:
                field.help_text = _("Last: %(value)s on %(day)s") % {
                    "value": measured(last.value, point.unit),
                    "day": display.day(last.taken),
                }
            if min(point.alarm or 0, point.limit or 0, last.value if last else 0) < 0:
                field.widget.attrs["inputmode"] = "text"  # a phone's number pad has no minus
            self.fields[name] = field
        self.fields["taken"] = MomentField(label=_("Read on"), initial=(self.now, True))

    def clean(self) -> None:
        if self.errors:
            return
        taken = self.cleaned_data["taken"][0]
        if taken > self.now + datetime.timedelta(days=1):
            self.add_error("taken", in_the_future(taken))
        if not self._typed():
            self.add_error(None, _("Type at least one value."))
        for name, value in self._typed().items():
            if self.points[name].readings.filter(taken=taken).exclude(value=value).exists():
                text = _("Another value is stored for this time. Change the time, or correct it.")
                self.add_error(name, text)

    def _typed(self) -> dict[str, float]:
        given = self.cleaned_data
        return {name: given[name] for name in self.points if given.get(name) is not None}

    @transaction.atomic
    def save(self) -> list[MeasuringPoint]:
        taken = self.cleaned_data["taken"][0]
        for name, value in self._typed().items():
            self.points[name].readings.get_or_create(taken=taken, defaults={"value": value})
            tick(self.points[name], [taken])
        return [self.points[name] for name in self._typed()]
