"""Tables that are edited in place, one cell at a time. static/js/grid.js is the other half."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from fmdsite.forms import form_field


@dataclass(frozen=True)
class Cell:
    """`kind` is text, score, day, choice, or fixed for what is computed.

    `mark` is its style, and `hint` is shown while it has the focus. A `suggested` score can be
    taken in one click.
    """

    name: str
    label: str
    kind: str
    value: str
    mark: str = ""
    hint: str = ""
    suggested: int | None = None
    choices: tuple[tuple[str, Any], ...] = ()


class NotSaved(Exception):
    """`theirs` is what someone else saved in the cell meanwhile, if that is the reason."""

    def __init__(self, message: str, theirs: str | None = None) -> None:
        self.answer = {"refusal": message, "theirs": theirs, "invalid": theirs is None}


def text_of(value: Any) -> str:
    return "" if value is None else str(value)


def cell_of(row: models.Model, name: str, **more: Any) -> Cell:
    field: Any = row._meta.get_field(name)
    kinds = {models.TextField: "text", models.DateField: "day", models.CharField: "choice"}
    choices = tuple(field.get_choices(field.blank, [("", "")])) if field.choices else ()
    kind, value = kinds.get(type(field), "score"), text_of(getattr(row, name))
    return Cell(name, field.verbose_name, kind, value, choices=choices, **more)


def typed_value(row: models.Model, name: str, sent: Mapping[str, Any], highest: int = 0) -> Any:
    """The `value` that was sent for a field of `row`, if the field still holds what was `seen`."""
    stored, field = cell_of(row, name), form_field(row._meta.get_field(name))  # type: ignore[arg-type]
    if stored.kind == "score":
        wrong = _("Type a whole number from 1 to %(highest)s.") % {"highest": highest}
        messages = dict.fromkeys(("invalid", "min_value", "max_value"), wrong)
        field = forms.IntegerField(
            min_value=1, max_value=highest, required=False, error_messages=messages
        )
    assert field
    try:
        value = field.clean(sent.get("value", "").strip())
    except ValidationError as error:
        raise NotSaved(" ".join(error.messages)) from error
    if stored.value.split() not in (sent.get("seen", "").split(), text_of(value).split()):
        theirs = dict(stored.choices).get(stored.value, stored.value)
        message = _("Someone else changed this cell meanwhile, to “%(value)s”.")
        raise NotSaved(message % {"value": theirs}, stored.value)
    return value
