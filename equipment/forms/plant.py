"""Forms for a plant and its shutdowns."""

import zoneinfo
from typing import Any

from django import forms
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext_lazy as _

from equipment.forms.sections import Sectioned
from equipment.kinds import Kind
from equipment.models import Plant, Shutdown
from fmdsite.forms import form_field


def time_zones() -> list[tuple[str, str]]:
    names = sorted(name for name in zoneinfo.available_timezones() if "/" in name)
    return [(name, name) for name in ("UTC", *names)]


class NewPlantForm(forms.ModelForm):
    time_zone = forms.ChoiceField(label=_("Time zone"), choices=time_zones)

    class Meta:
        model = Plant
        fields = ["name", "currency", "time_zone"]
        formfield_callback = form_field

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if not self.is_bound and not self.instance.pk:
            self.fields["time_zone"].widget.attrs["data-local-zone"] = True


class PlantForm(Sectioned, NewPlantForm):
    weekdays = forms.TypedMultipleChoiceField(
        label=_("Working days"),
        choices=WEEKDAYS,
        coerce=int,
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": _("Tick at least one working day.")},
    )
    renewing_kinds = forms.MultipleChoiceField(
        label=_("Work that leaves a machine as good as new"),
        help_text=_(
            "After such work, the machine's age starts again from zero. Other planned work leaves "
            "its age as it is."
        ),
        choices=[choice for choice in Kind.choices if choice[0] != Kind.CORRECTIVE],
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )

    SECTIONS = [
        (_("What it is"), ["name", "currency", "time_zone", "note"]),
        (_("When it works"), ["hours_per_day", "day_start", "weekdays"]),
        (_("For the analyses"), ["production_loss_rate", "renewing_kinds"]),
    ]

    class Meta(NewPlantForm.Meta):
        fields = [
            *NewPlantForm.Meta.fields,
            *("production_loss_rate", "hours_per_day", "day_start", "weekdays"),
            *("renewing_kinds", "note"),
        ]
        widgets = {
            "day_start": forms.TimeInput({"type": "time"}, "%H:%M"),
            "note": forms.Textarea({"rows": 2}),
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial["weekdays"] = [day for day in range(7) if self.instance.weekdays[day] == "1"]

    def clean_weekdays(self) -> str:
        return "".join(str(int(day in self.cleaned_data["weekdays"])) for day in range(7))


class ShutdownForm(forms.ModelForm):
    class Meta:
        model = Shutdown
        fields = ["first_day", "last_day", "reason"]
        formfield_callback = form_field
