"""Cleans the text that a database already holds, at an upgrade and in a backup to be restored.

A migration runs this on the models of its own time, so it names no model class.
"""

import contextlib
import itertools
import json
import logging
import re
from collections.abc import Iterator
from typing import Any

from django.apps.registry import Apps
from django.db import IntegrityError, models, transaction
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models.expressions import RawSQL

from fmdsite._labels import label_key
from fmdsite._text import clean_data, clean_text

logger = logging.getLogger(__name__)

Row = dict[str, Any]
NewCodes = dict[tuple[int, str], str]  # by the plant's id and the code as it was

_MACHINES = "equipment.Equipment"
# Who is signed in, and what is running, belong to the server and not to its data.
OF_THE_SERVER = (
    "sessions.Session",
    "accounts.AnswerPart",
    "django_tasks_database.DBTaskResult",
    "axes.AccessAttempt",
)
# Text fields that hold JSON, or a list of it, where a control character is written \u0001.
_JSON_AS_TEXT = {
    ("equipment.ImportBatch", "options"),
    ("equipment.ImportProfile", "options"),
    ("analysis.Version", "snapshot"),
    ("analysis.FailureMode", "source"),
    ("analysis.Worksheet", "set_aside"),
}
# The names that must be neither empty nor taken.
_NAMES = {
    _MACHINES: ["code"],
    "equipment.Plant": ["name"],
    "analysis.UploadedSeries": ["name"],
    "analysis.PolicyChoice": ["family"],
    "analysis.PartCost": ["component", "family"],
    "auth.Group": ["name"],
    "auth.User": ["username"],
}
_ESCAPE = re.compile(r"\\(?:[bf]|u(?:00[01789]|d[89a-f]|fff))", re.IGNORECASE)
_ROWS_AT_ONCE = 200


def clean_stored_text(apps: Apps, database: BaseDatabaseWrapper) -> None:
    """No row is dropped or merged: a name that another row has gets a number, as in "P-1 (2)"."""
    machines, new_codes = apps.get_model(_MACHINES), NewCodes()
    others = [model for model in apps.get_models() if model is not machines]
    with transaction.atomic(database.alias):
        for model in (machines, *others):
            if model._meta.proxy or model._meta.label in OF_THE_SERVER:
                continue
            table = model._base_manager.using(database.alias).order_by()
            for row in _doubtful_rows(table, database):
                if not (changes := _changes(model, row, new_codes)):
                    continue
                stored = _store(table.filter(pk=row["pk"]), row, changes)
                if model is machines and "code" in stored:
                    new_codes[row["plant_id"], row["code"]] = stored["code"]


def _text_fields(model: type[models.Model]) -> list[str]:
    kinds = models.CharField | models.TextField | models.JSONField
    fields = [field for field in model._meta.concrete_fields if isinstance(field, kinds)]
    return [field.name for field in fields if field.name != "password"]


def _doubtful_rows(table: models.QuerySet[Any], database: BaseDatabaseWrapper) -> Iterator[Row]:
    """Nearly all rows are clean, so each is fetched as one text, and many are looked at at once."""
    model = table.model
    if not (names := _text_fields(model)):
        return
    columns = (database.ops.quote_name(model._meta.get_field(name).column) for name in names)
    joined = RawSQL(" || ".join(f"COALESCE(CAST({each} AS TEXT), '')" for each in columns), [])
    rows, found = table.values_list("pk", joined).iterator(_ROWS_AT_ONCE), []
    while some := list(itertools.islice(rows, _ROWS_AT_ONCE)):
        if _is_doubtful("".join([text for _pk, text in some])):
            found += [pk for pk, text in some if _is_doubtful(text)]
    if hasattr(model, "plant_id"):
        names.append("plant_id")
    found.sort()
    whole = table.order_by("pk").values("pk", *names)
    for at in range(0, len(found), _ROWS_AT_ONCE):
        yield from whole.filter(pk__in=found[at : at + _ROWS_AT_ONCE])


def _is_doubtful(text: str) -> bool:
    return clean_text(text) != text or bool(_ESCAPE.search(text))


def _changes(model: type[models.Model], row: Row, new_codes: NewCodes) -> Row:
    changes = {}
    for name in _text_fields(model):
        if (model._meta.label, name) in _JSON_AS_TEXT:
            value = _clean_json(row[name])
        elif model._meta.label == _MACHINES:
            value = clean_data(row[name])
        else:
            value = clean_data(_with_new_codes(row[name], row.get("plant_id", 0), new_codes))
        if value != row[name]:
            changes[name] = value
    return changes


def _clean_json(held: Any) -> Any:
    if isinstance(held, list):
        return [_clean_json(each) for each in held]
    with contextlib.suppress(ValueError):
        data = json.loads(held)
        if (cleaned := clean_data(data)) != data:
            return json.dumps(cleaned)  # as the keys of failure modes are written
    return clean_text(held)


def _with_new_codes(value: Any, plant_id: int, new_codes: NewCodes) -> Any:
    """Reports, aliases and fault trees name a machine by its code, and must follow it."""
    if isinstance(value, list):
        return [_with_new_codes(each, plant_id, new_codes) for each in value]
    if isinstance(value, dict):
        return {key: _with_new_codes(each, plant_id, new_codes) for key, each in value.items()}
    return new_codes.get((plant_id, value), value)


def _store(one: models.QuerySet[Any], row: Row, changes: Row) -> Row:
    """Returns what was stored. The database itself tells whether a name is taken."""
    meta = one.model._meta
    name = next((each for each in _NAMES.get(meta.label, []) if each in changes), None)
    if name is None:
        one.update(**changes)
        return changes
    wanted = changes[name].strip() or "?"
    longest = meta.get_field(name).max_length
    for number in range(1, one.model._base_manager.using(one.db).count() + 2):
        mark = f" ({number})" if number > 1 else ""
        changes[name] = wanted[: longest and longest - len(mark)] + mark
        if meta.label == _MACHINES:
            changes["key"] = label_key(changes[name])
        with contextlib.suppress(IntegrityError), transaction.atomic(one.db):
            one.update(**changes)
            if mark:
                logger.warning("%a is now %s: its clean name was taken.", row[name], changes[name])
            return changes
    raise IntegrityError(f"{meta.db_table} has no free name for {row[name]!a}")
