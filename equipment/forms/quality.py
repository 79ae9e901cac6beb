"""Forms of the data-quality pages."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from equipment.columns import label_key
from equipment.forms.fields import EquipmentInput, SuggestingInput
from equipment.forms.intervention import SUGGESTIONS
from equipment.models import KeywordRule, Plant
from equipment.models.intervention import RULED
from equipment.quality.keywords import keywords_of
from equipment.quality.lookalikes import rows_by_label
from equipment.storing._units import units_in_use
from equipment.storing.spellings import Spellings

_LABELS_OFFERED = 1000  # the rare ones too, which are those to merge
LABEL_NAMES = {
    "equipment": _("Equipment"),
    "cause": _("Cause"),
    "component": _("Component"),
    "mode": _("Failure mode"),
}


class MergeForm(forms.Form):
    old = forms.CharField(label=_("Merge this one"))
    kept = forms.CharField(label=_("into this one"))

    def __init__(self, data: Any, plant: Plant, field: str) -> None:
        super().__init__(data)
        self.plant, self.of_machines = plant, field == "equipment"
        self.rows = rows_by_label(plant, field)
        for each in self.fields.values():
            each.widget = (
                EquipmentInput(plant)
                if field == "equipment"
                else SuggestingInput([(label, "") for label in list(self.rows)[:_LABELS_OFFERED]])
            )

    def _known(self, typed: str) -> str:
        alike = (label for label in self.rows if label_key(label) == label_key(typed))
        if label := typed if typed in self.rows else next(alike, None):
            return label
        raise ValidationError(_("The plant has no “%(label)s”.") % {"label": typed})

    def clean_old(self) -> str:
        return self._known(self.cleaned_data["old"])

    def clean_kept(self) -> str:
        kept = self._known(self.cleaned_data["kept"])
        if kept == self.cleaned_data.get("old"):
            raise ValidationError(_("Choose two different ones."))
        if self.of_machines and "old" in self.cleaned_data:
            machines = self.plant.equipment.filter(code__in=[kept, self.cleaned_data["old"]])
            one, other = map(units_in_use, machines)
            if any(one[role] != other[role] for role in one.keys() & other.keys()):
                raise ValidationError(
                    _("Their meters or TBF are not in one unit. Correct it on one machine's form.")
                )
        return kept


class KeywordRuleForm(forms.ModelForm):
    class Meta:
        model = KeywordRule
        fields = ["words", *RULED]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for name in RULED:
            known = list(rows_by_label(self.instance.plant, name))[:SUGGESTIONS]
            self.fields[name].widget = SuggestingInput([(label, "") for label in known])

    def clean_words(self) -> str:
        if not keywords_of(self.cleaned_data["words"]):
            raise ValidationError(_("Type at least one word."))
        return self.cleaned_data["words"]

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if not any(given.get(name) for name in RULED):
            raise ValidationError(_("Give a component, a failure mode or a cause."))
        plant = self.instance.plant
        return given | {name: Spellings(plant, name).settle(given.get(name, "")) for name in RULED}
