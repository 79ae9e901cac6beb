"""What a page shows first, and what it folds or leaves out."""

from collections.abc import Iterable, Mapping
from typing import Protocol

from django import forms, template
from django.http import QueryDict

from fmdsite.display import UNKNOWN

register = template.Library()


class _KeyFigure(Protocol):
    value: str


_Figure = _KeyFigure | Mapping[str, str]  # an import's totals are stored as JSON


def _has_value(figure: _Figure) -> bool:
    if isinstance(figure, Mapping):
        return figure["value"] != UNKNOWN
    return figure.value != UNKNOWN


@register.filter
def given(figures: Iterable[_Figure] | None) -> list[_Figure]:
    return [figure for figure in figures or () if _has_value(figure)]


@register.filter
def not_given(figures: Iterable[_Figure] | None) -> list[_Figure]:
    return [figure for figure in figures or () if not _has_value(figure)]


@register.filter
def longest_run(text: str) -> int:
    """The letters that must stay on one line: an amount's spaces do not break."""
    return max(map(len, str(text).split(" ")))


@register.filter
def in_use(form: forms.Form, query: QueryDict) -> bool:
    """Whether the address sets one of the filters."""
    return any(query.get(field.html_name) for field in form.visible_fields())
