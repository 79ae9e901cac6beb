"""A breakdown as it is typed on a phone, beside the machine."""

from functools import cached_property

from django import forms
from django.utils.translation import gettext_lazy as _

from equipment._grades import FinerKind, suits
from equipment.columns import label_key
from equipment.forms.fields import MomentField
from equipment.forms.intervention import BreakdownForm
from equipment.kinds import Kind
from equipment.models import Equipment
from fmdsite.forms import NumberField

_FOLDED = ("component", "cause", "finer_kind", "maintenance_level", "total_cost")
_OF_REPAIRS = [choice for choice in FinerKind.choices if suits(choice[0], Kind.CORRECTIVE)]


class ShortBreakdownForm(BreakdownForm):
    """A phone's keypad has only digits, so hours and minutes each have a box."""

    stopped = MomentField(label=_("Start"), help_text=_("Change it if it stopped earlier."))
    minutes = NumberField(label=_("and minutes"), required=False, min_value=0, max_value=1e6)
    finer_kind = forms.ChoiceField(
        label=_("Finer kind"), choices=[("", "—"), *_OF_REPAIRS], required=False
    )

    class Meta(BreakdownForm.Meta):
        fields = ["equipment", "description", "downtime", *_FOLDED]
        labels = {"description": _("What happened"), "downtime": _("Hours of downtime")}
        help_texts = {"total_cost": "", "downtime": ""}

    @cached_property
    def machine(self) -> Equipment | None:
        """The one that the address names, unless another was typed in its place."""
        code = self.initial.get("equipment")
        if not code or self["equipment"].value() != code:
            return None
        return self.instance.plant.equipment.filter(key=label_key(code)).first()

    def folded(self) -> list[forms.BoundField]:
        return [self[name] for name in ((*_FOLDED, "equipment") if self.machine else _FOLDED)]

    def clean(self) -> dict[str, object]:
        minutes = self.cleaned_data.get("minutes")
        if minutes is not None and "downtime" in self.cleaned_data:
            self.cleaned_data["downtime"] = (self.cleaned_data["downtime"] or 0) + minutes / 60
        return super().clean()
