"""The form for an equipment."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from equipment.forms.fields import EquipmentField, SuggestingInput
from equipment.forms.sections import Sectioned
from equipment.history import DEFAULTS
from equipment.models import Equipment
from fmdsite.forms import form_field

_COUNTED_IN = ("meter_unit", "tbf_unit")


class EquipmentForm(Sectioned, forms.ModelForm):
    SECTIONS = [
        (_("What it is"), ["code", "name", "family", "parent", "commissioned", "retired"]),
        (_("How its running time is counted"), ["clock", "unit", *_COUNTED_IN]),
        (_("Costs and downtimes, for T*"), list(DEFAULTS)),
    ]

    class Meta:
        model = Equipment
        fields = [
            *("code", "name", "family", "parent", "commissioned", "retired", "clock", "unit"),
            *_COUNTED_IN,
            *DEFAULTS,
        ]
        labels = {
            "clock": _("Measure running time with"),
            "unit": _("Show times between failures in"),
        }
        help_texts = {
            "meter_unit": _(
                "Times between failures and intervals are given in this unit. Changing it "
                "converts no reading."
            ),
            "tbf_unit": _("If its times between failures are given as a list."),
        }
        formfield_callback = form_field

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        plant = self.instance.plant
        for name in _COUNTED_IN:
            self.fields[name].required = False
        self.fields["parent"] = EquipmentField(
            plant,
            label=_("Part of"),
            help_text=_("The code of its line, or of the machine that it belongs to."),
            required=False,
        )
        self.initial["parent"] = self.instance.parent
        families = plant.equipment.exclude(family="").order_by("family").distinct()
        self.fields["family"].widget = SuggestingInput(families.values_list("family", "family"))
