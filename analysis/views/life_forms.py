"""The choice of law and method, which a URL can try out and an editor can keep."""

from dataclasses import asdict, replace
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from analysis.stats.fitting import REPAIR_LAWS, Method
from analysis.stats.ranks import Ranks
from analysis.studies.life.choice import Choice
from analysis.studies.life.words import LAW_NAMES, METHOD_NAMES, RANK_NAMES, method_text
from fmdsite.forms import NumberField


class ChoiceForm(forms.Form):
    """What the URL leaves out, or gets wrong, stays as in `kept`."""

    law = forms.ChoiceField(label=_("Life law"), choices=list(LAW_NAMES.items()))
    method = forms.TypedChoiceField(
        label=_("Method"), choices=list(METHOD_NAMES.items()), coerce=Method
    )
    ranks = forms.TypedChoiceField(label=_("Ranks"), choices=list(RANK_NAMES.items()), coerce=Ranks)
    beta = NumberField(
        label=_("Fixed β"),
        required=False,
        min_value=0.1,
        max_value=50,
        help_text=_("With few failures or none, give the β of similar machines."),
    )
    level = NumberField(label=_("Confidence level (%)"), min_value=50, max_value=99.9)
    corrected = forms.TypedChoiceField(
        label=_("Small-sample correction of β"),
        choices=[("no", _("No")), ("yes", _("Yes"))],
        coerce=lambda answer: answer == "yes",
        help_text=_("Maximum likelihood overstates β when failures are few."),
    )
    repair_law = forms.ChoiceField(
        label=_("Law of repair times"),
        required=False,
        choices=[("", _("Chosen from the data")), *((law, LAW_NAMES[law]) for law in REPAIR_LAWS)],
    )

    def __init__(self, asked: QueryDict, kept: Choice) -> None:
        self.kept = kept
        given = {name: asked[name] for name in self.base_fields if name in asked}
        super().__init__(_as_fields(kept) | given, auto_id="choice_%s")

    @property
    def choice(self) -> Choice:
        self.is_valid()
        values = dict(self.cleaned_data)
        if "level" in values:
            values["level"] = round(values["level"] / 100, 9)
        repair_law = values.pop("repair_law", self.kept.repair_law)
        return Choice(replace(self.kept.options, **values), repair_law)

    @property
    def changes(self) -> dict[str, Any]:
        """The URL parameters that give this choice."""
        kept = _as_fields(self.kept)
        return {n: self.data[n] for n, value in _as_fields(self.choice).items() if value != kept[n]}

    @property
    def summary(self) -> str:
        return method_text(self.choice.options.applicable())

    @property
    def partly_applied(self) -> bool:
        options = self.choice.options
        return options != options.applicable()


def _as_fields(choice: Choice) -> dict[str, Any]:
    options = choice.options
    shown = {
        "level": round(100 * options.level, 7),
        "corrected": "yes" if options.corrected else "no",
    }
    return {**asdict(options), **shown, "repair_law": choice.repair_law}
