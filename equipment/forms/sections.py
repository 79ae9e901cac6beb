"""A long form, shown under headings."""

from typing import Any

from django import forms


class Sectioned(forms.BaseForm):
    """`SECTIONS` gives each heading and the names of its fields, for `equipment/form.html`."""

    SECTIONS: list[tuple[Any, list[str]]]

    def sections(self) -> list[tuple[Any, list[forms.BoundField]]]:
        return [(title, [self[name] for name in names]) for title, names in self.SECTIONS]
