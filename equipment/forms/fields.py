"""Form fields for what the record holds: a date with or without a time, an equipment's code."""

import datetime
from collections.abc import Iterable
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from equipment.columns import label_key
from equipment.models import Equipment, Plant
from fmdsite.forms import DayField

Moment = tuple[datetime.datetime | None, bool]
MOST_SUGGESTED = 200


class SuggestingInput(forms.TextInput):
    """Free text, with known values offered as one types."""

    def __init__(self, suggestions: Iterable[tuple[str, str]]) -> None:
        super().__init__({"autocomplete": "off"})
        self.suggestions = suggestions

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        listed = f"known_{name}"
        field = super().render(name, value, {**(attrs or {}), "list": listed}, renderer)
        options = suggestion_options(self.suggestions)
        return format_html('{}<datalist id="{}">{}</datalist>', field, listed, options)


def suggestion_options(suggestions: Iterable[tuple[str, str]]) -> SafeString:
    return format_html_join("", '<option value="{}">{}</option>', suggestions)


class EquipmentInput(SuggestingInput):
    """Offers a plant's codes. Where they are many, it asks for those that match what is typed."""

    def __init__(self, plant: Plant) -> None:
        super().__init__(plant.equipment.values_list("code", "name")[:MOST_SUGGESTED])
        self.plant = plant

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        asking = {
            "hx-get": reverse("equipment_suggestions", args=[self.plant.pk]),
            "hx-trigger": "input changed delay:200ms",
            "hx-target": f"#known_{name}",
            "hx-params": name,
        }
        many = len(list(self.suggestions)) == MOST_SUGGESTED
        return super().render(name, value, {**(attrs or {}), **(asking if many else {})}, renderer)


class EquipmentField(forms.CharField):
    """An equipment typed by its code: a drop-down list would not do for thousands."""

    def __init__(self, plant: Plant, **options: Any) -> None:
        self.plant = plant
        super().__init__(widget=EquipmentInput(plant), **options)

    def prepare_value(self, value: Any) -> Any:
        return value.code if isinstance(value, Equipment) else value

    def clean(self, value: Any) -> Equipment | None:
        code = super().clean(value)
        found = self.plant.equipment.filter(key=label_key(code)).first()
        if code and found is None:
            raise ValidationError(
                _("No equipment has the code “%(code)s”. Pick one from the list, or add it first.")
                % {"code": code}
            )
        return found if code else None


class MomentWidget(forms.MultiWidget):
    def __init__(self) -> None:
        super().__init__(
            {
                "day": forms.DateInput({"type": "date", "aria-label": _("Date")}, "%Y-%m-%d"),
                "time": forms.TimeInput({"type": "time", "aria-label": _("Time of day")}),
            }
        )

    def decompress(self, value: Moment | None) -> list[Any]:
        when, timed = value or (None, False)
        time = when.time().isoformat("seconds" if when.second else "minutes") if when else None
        return [when and when.date(), time if timed else None]


class MomentField(forms.MultiValueField):
    """A date and, if it is known, a time of day. Gives the datetime and whether it is timed."""

    widget = MomentWidget

    def __init__(self, required: bool = True, **options: Any) -> None:
        parts = [DayField(required=required), forms.TimeField(required=False)]
        super().__init__(parts, required=required, require_all_fields=False, **options)

    def prepare_value(self, value: Any) -> Any:
        """Django would take a `Moment`, being a tuple, for the two inputs' own values."""
        return MomentWidget().decompress(value) if isinstance(value, tuple) else value

    def compress(self, data_list: list[Any]) -> Moment:
        day, time = data_list or (None, None)
        if day is None and time is not None:
            raise ValidationError(_("Give the date too."))
        when = day and datetime.datetime.combine(day, time or datetime.time())
        return when, time is not None
