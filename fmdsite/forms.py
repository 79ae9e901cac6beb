"""How forms look, and fields that read numbers and dates as people type them."""

import re
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.forms.renderers import TemplatesSetting
from django.utils import formats
from django.utils.translation import gettext as _

# Far below any real probability or rate, and high enough that dividing by it stays finite.
_SMALLEST = 1e-30


class StyledField(forms.BoundField):
    def build_widget_attrs(self, attrs: dict[str, Any], widget: Any = None) -> dict[str, Any]:
        attrs = super().build_widget_attrs(attrs, widget)
        widget = widget or self.field.widget
        if isinstance(widget, forms.CheckboxInput | forms.RadioSelect):
            style = "form-check-input"
        else:
            style = "form-select" if isinstance(widget, forms.Select) else "form-control"
        invalid = "is-invalid" if self.errors else ""
        return attrs | {"class": f"{style} {invalid} {widget.attrs.get('class', '')}".strip()}


class Renderer(TemplatesSetting):
    form_template_name = "parts/form.html"
    field_template_name = "parts/field.html"
    bound_field_class = StyledField


class NumberField(forms.FloatField):
    """Takes 1 200,5 and 1200.5 alike. Refuses 1,200 or 1.200 where the mark could be either."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "autocomplete": "off"})

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, float):
            digits = format(Decimal(f"{value:.15g}"), "f")
            return digits.replace(".", formats.get_format("DECIMAL_SEPARATOR"))
        return value

    def to_python(self, value: Any) -> Any:
        if not isinstance(value, str):
            return super().to_python(value)
        text = "".join(value.split())
        other_mark = "," if formats.get_format("DECIMAL_SEPARATOR") == "." else "."
        if re.fullmatch(rf"-?[1-9]\d{{0,2}}[{other_mark}]\d{{3}}", text):
            raise ValidationError(
                _("“%(typed)s” can be read in two ways. Type %(whole)s or %(decimal)s.")
                % {
                    "typed": text,
                    "whole": text.replace(other_mark, ""),
                    "decimal": text.translate(str.maketrans(",.", ".,")),
                }
            )
        if re.fullmatch(r"-?\d{1,3}((,\d{3})+\.\d+|(,\d{3}){2,})", text):
            text = text.replace(",", "")
        return super().to_python(text.replace(",", "."))

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and abs(value) < _SMALLEST:
            raise ValidationError(_("This number is too close to zero. Check its digits."))


class DayField(forms.DateField):
    """A date picked in the browser's own calendar."""

    widget = forms.DateInput(format="%Y-%m-%d", attrs={"type": "date"})

    def to_python(self, value: Any) -> Any:
        day = super().to_python(value)
        if day and not 1900 <= day.year <= 2200:
            raise ValidationError(_("Check the year: it should have four digits, like 2024."))
        return day


def check_period(form: forms.BaseForm) -> None:
    """For a form's `clean`: refuse an `until` that is before its `since`."""
    since, until = form.cleaned_data.get("since"), form.cleaned_data.get("until")
    if since and until and until < since:
        form.add_error("until", _("The end is before the start. Check both dates."))


def form_field(field: "models.Field[Any, Any]", **options: Any) -> forms.Field | None:
    """A `formfield_callback` that gives a model form the two fields above."""
    if isinstance(field, models.FloatField):
        options["form_class"] = NumberField
    elif type(field) is models.DateField:
        options["form_class"] = DayField
    return field.formfield(**options)
