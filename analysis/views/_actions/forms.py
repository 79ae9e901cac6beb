"""Taking an action up, and closing it. The button that is pressed gives its state."""

from typing import Any, cast

from django import forms
from django.utils.translation import gettext as _

from analysis.models.action import WHYS, ActionState, TakenAction
from fmdsite.forms import form_field


class ActionForm(forms.ModelForm):
    class Meta:
        model = TakenAction
        fields = ["state", "owner", "due", *WHYS, "remedy", "failure_mode", "done_on", "reason"]
        formfield_callback = staticmethod(form_field)
        widgets = {
            **dict.fromkeys(WHYS, forms.Textarea(attrs={"rows": 1})),
            **dict.fromkeys(("remedy", "reason"), forms.Textarea(attrs={"rows": 2})),
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        machine = self.instance.equipment
        self.today = machine.plant.now().date()
        rows = cast(forms.ModelChoiceField, self.fields["failure_mode"])
        rows.queryset = machine.failure_modes.select_related("equipment")
        if not rows.queryset.exists():
            del self.fields["failure_mode"]

    @property
    def whys(self) -> list[forms.BoundField]:
        return [self[name] for name in WHYS]

    def clean(self) -> dict[str, object]:
        typed, state = self.cleaned_data, self.cleaned_data.get("state")
        if state == ActionState.DISMISSED and not typed.get("reason"):
            self.add_error("reason", _("Say why, for whoever comes across it next."))
        if state == ActionState.DONE and not self.has_error("done_on"):
            if typed.get("done_on") is None:
                self.add_error(
                    "done_on", _("Enter the day of the work: its effect counts from it.")
                )
            elif typed["done_on"] > self.today:
                self.add_error("done_on", _("That day is still to come. Make it the due date."))
        return typed

    def save(self, commit: bool = True) -> TakenAction:
        action = self.instance
        if action.state != ActionState.DISMISSED:
            action.reason, action.opened_on = "", action.opened_on or self.today
        if action.state == ActionState.DONE:
            action.opened_on = min(action.opened_on, action.done_on)
        else:
            action.done_on = None
        return super().save(commit)
