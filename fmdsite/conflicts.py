"""Two people editing one thing: the second is told, and neither edit is lost.

A form carries, as `seen`, a fingerprint of each value that it was opened with. When it comes back,
a stored value that no longer matches was changed by someone else, and a typed one by this user.
"""

import hashlib
from dataclasses import dataclass
from typing import Any

from django import forms
from django.db import models
from django.http import QueryDict
from django.utils.http import urlencode


@dataclass(frozen=True)
class Conflict:
    """Both lists hold fields, showing what the other person saved."""

    taken: list[forms.BoundField]  # only they changed these
    disputed: list[forms.BoundField]  # both did, differently
    typed: dict[str, Any]  # this user's changes, to lay over the stored values


def seen_in(form: forms.BaseForm) -> str:
    return urlencode({field.name: _fingerprint(field.initial) for field in form})


def conflict_in(form: forms.BaseForm, stored: forms.BaseForm, seen: str) -> Conflict | None:
    """`form` is valid. `stored` is unbound, holds what is stored now, and has its own prefix."""
    before = QueryDict(seen)
    fields = [field for field in stored if field.name in before]
    typed = {field.name: _typed(form[field.name]) for field in fields}
    mine = {name: value for name, value in typed.items() if _fingerprint(value) != before[name]}
    theirs = [
        field
        for field in fields
        if _fingerprint(field.initial) not in (before[field.name], _fingerprint(typed[field.name]))
    ]
    if not theirs:
        return None
    return Conflict(
        taken=[field for field in theirs if field.name not in mine],
        disputed=[field for field in theirs if field.name in mine],
        typed=mine,
    )


def _typed(field: forms.BoundField) -> Any:
    """In the shape of an initial value, which `cleaned_data` may have left behind."""
    return field.initial if field.field.disabled else field.field.clean(field.data)


def _fingerprint(value: Any) -> str:
    return hashlib.sha256(_plain(value).encode(errors="replace")).hexdigest()[:12]


def _plain(value: Any) -> str:
    """Equal for a stored value and for the same after a round trip through a browser."""
    match value:
        case None | False | (None, False):
            return ""
        case models.Model():
            return str(value.pk)
        case float():
            return f"{value:.15g}"
        case list():
            return ",".join(sorted(map(_plain, value)))
    return " ".join(str(value).split())
