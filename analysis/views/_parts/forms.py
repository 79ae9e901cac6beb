"""The two costs of a part or of a machine."""

from functools import partial

from django import forms
from django.utils.translation import gettext_lazy as _

from analysis.stats.policies.base import COSTS
from analysis.stats.policies.terms import term_fault
from analysis.studies.policy.names import FAULTS
from fmdsite.forms import NumberField


def _check_cost(value: float) -> None:
    if fault := term_fault("corrective_cost", value):
        raise forms.ValidationError(FAULTS[fault])


_cost_field = partial(
    NumberField, required=False, validators=[_check_cost], show_hidden_initial=True
)


class CostsForm(forms.Form):
    corrective_cost = _cost_field(label=_("Cost of a failure"))
    preventive_cost = _cost_field(label=_("Cost of a planned replacement"))

    @property
    def changes(self) -> dict[str, float | None]:
        """Only the boxes that were edited, so that what a colleague saved meanwhile is kept."""
        return {name: self.cleaned_data[name] for name in COSTS if name in self.changed_data}


class LineForm(CostsForm):
    """It names what it prices, since the order of the lines may change before it comes back."""

    machine = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=2**62)
    component = forms.CharField(widget=forms.HiddenInput, required=False)
    family = forms.BooleanField(widget=forms.HiddenInput, required=False)
    overhaul = forms.BooleanField(widget=forms.HiddenInput, required=False)

    @property
    def changes(self) -> dict[str, float | None]:
        changes = super().changes
        whole = not self.cleaned_data["component"]
        if whole and self.cleaned_data["overhaul"] and "preventive_cost" in changes:
            changes["overhaul_cost"] = changes.pop("preventive_cost")
        return changes
