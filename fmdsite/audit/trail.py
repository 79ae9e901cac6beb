"""Reads the records of all audited models as one list of changes, in words."""

import datetime
import functools
from collections import ChainMap
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.db import models
from django.db.models import QuerySet, Value
from django.urls import reverse
from django.utils import formats
from django.utils.http import urlencode
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from fmdsite import display
from fmdsite.audit.recording import AUDITED, audited_fields, plant_id_of
from fmdsite.discovery import declared_in


@dataclass(frozen=True)
class Difference:
    label: str
    before: str
    after: str


@dataclass(frozen=True)
class Change:
    when: datetime.datetime
    author: str
    action: str
    edited: bool  # rather than added or deleted
    kind: str
    label: str
    differences: list[Difference]
    deed: str | None


def changes_url(instance: models.Model) -> str:
    query = urlencode({"kind": instance._meta.label, "id": instance.pk})
    return f"{reverse('changes', args=[plant_id_of(instance)])}?{query}"


def kinds() -> list[tuple[str, str]]:
    named = [(label, str(capfirst(apps.get_model(label)._meta.verbose_name))) for label in AUDITED]
    return sorted(named, key=lambda kind: kind[1])


def trail(plant_id: int, kind: str = "", pk: int | None = None, text: str = "") -> QuerySet[Any]:
    """The latest first, as keys for `change_at`. `text` is sought in names and deeds."""
    matching = models.Q(history_author__icontains=text) | models.Q(history_label__icontains=text)
    matching |= models.Q(history_change_reason__icontains=text)
    if kind and pk:
        matching &= models.Q(id=pk)
    first, *others = (
        _records(label)
        .filter(matching, history_plant=plant_id)
        .annotate(audited=Value(label))
        .order_by()
        .values_list("history_date", "history_id", "audited")
        for label in ([kind] if kind else AUDITED)
    )
    return (first.union(*others, all=True) if others else first).order_by(
        "-history_date", "-history_id"
    )


def change_at(key: tuple[datetime.datetime, int, str]) -> Change:
    when, record_id, label = key
    model, record = apps.get_model(label), _records(label).get(history_id=record_id)
    actions = {"+": _("Added"), "~": _("Changed"), "-": _("Deleted")}
    return Change(
        when,
        record.history_author,
        actions[record.history_type],
        record.history_type == "~",
        str(model._meta.verbose_name),
        record.history_label,
        [found for field in audited_fields(model) for found in _differences(field, record)],
        record.history_change_reason,
    )


def _records(label: str) -> QuerySet[Any]:
    return apps.get_model(label).history.all()


def _differences(field: Any, record: Any) -> list[Difference]:
    before, after = None, getattr(record, field.attname)
    if record.history_type == "~":
        if field.name not in record.history_replaced:
            return []
        before = field.to_python(record.history_replaced[field.name])
    elif after in (None, "", {}, field.get_default()) or field.name.endswith("_timed"):
        return []
    elif record.history_type == "-":
        before, after = after, None
    label = str(capfirst(field.verbose_name))
    if isinstance(before, dict) or isinstance(after, dict):
        return _differing_entries(field, label, before or {}, after or {})
    return [Difference(label, _field_text(field, before), _field_text(field, after))]


def _differing_entries(
    field: Any, label: str, old: dict[str, Any], new: dict[str, Any]
) -> list[Difference]:
    return [
        Difference(f"{label} ({_named(field, name)})", _text(old.get(name)), _text(new.get(name)))
        for name in old | new
        if old.get(name) != new.get(name)
    ]


def _field_text(field: Any, value: Any) -> str:
    if field.is_relation and value is not None:
        return str(field.related_model._base_manager.filter(pk=value).first() or _("(deleted)"))
    return _text(_named(field, value) if field.choices or isinstance(value, str) else value)


def _named(field: Any, code: Any) -> Any:
    """By the field's choices, or by the `TRAIL_NAMES` that a module of views declares."""
    names = dict(field.flatchoices) or _declared_names().get(field.name, {})
    return names.get(code, code)


@functools.cache
def _declared_names() -> dict[str, Any]:
    return dict(ChainMap(*declared_in("analysis.views", "TRAIL_NAMES")))


def _text(value: Any) -> str:
    match value:
        case None:
            return ""
        case bool():
            return _("yes") if value else _("no")
        case float():
            return display.number(value, 10)
        case datetime.datetime():
            return display.moment(value, timed=value.time() != datetime.time())
        case datetime.date():
            return display.day(value)
        case datetime.time():
            return formats.time_format(value, "H:i")
        case list():
            return ", ".join(map(_text, value))
        case dict():
            return "; ".join(f"{name}: {_text(entry)}" for name, entry in value.items())
    return str(value)
