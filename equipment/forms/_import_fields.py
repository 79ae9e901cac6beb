"""What the fields of an import's preview have in common."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Protocol

from django import forms
from django.forms.utils import flatatt
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from equipment.importing import Options
from equipment.importing.options import KEEP, SKIP, WAITING
from equipment.kinds import Kind

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Edit = Callable[[Options, Any], Options]

# What a code can mean, by the option that holds it.
MEANINGS: dict[str, list[tuple[str, "StrOrPromise"]]] = {
    "kinds": [*Kind.choices, (SKIP, _("Skip these rows"))],
    "statuses": [
        (KEEP, _("Keep these rows")),
        (SKIP, _("Skip these rows")),
        (WAITING, _("Not done: keep only failures")),
    ],
}


class AddField(Protocol):
    """Puts a field in the form, with the edit that its value makes. Unnamed, it is numbered."""

    def __call__(self, field: forms.Field, edit: Edit, name: str = "") -> forms.BoundField: ...


class PlainSelect(forms.Select):
    """Django renders a template for each option: seconds, for an export of a hundred columns."""

    def render(
        self, name: str, value: object, attrs: Any = None, renderer: object = None
    ) -> SafeString:
        listed = ((key, " selected" * (key == value), label) for key, label in self.choices)
        options = format_html_join("", '<option value="{}"{}>{}</option>', listed)
        attributes = flatatt(self.build_attrs(self.attrs, attrs))
        return format_html('<select name="{}"{}>{}</select>', name, attributes, options)


def choice_field(
    label: "StrOrPromise", choices: Iterable[tuple[str, "StrOrPromise"]], initial: str
) -> forms.ChoiceField:
    return forms.ChoiceField(
        label=label, choices=list(choices), initial=initial, required=False, widget=PlainSelect
    )
