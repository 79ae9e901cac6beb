"""Reads a batch's file, with what was settled for the last file that had the same headings."""

import contextlib
import dataclasses
from typing import Any

from equipment.importing import (
    Options,
    Reading,
    UnreadableFile,
    content_of,
    read_equipment_list,
    read_history,
    read_meter_readings,
)
from equipment.importing.vocabulary.headings import understand
from equipment.models import Content, ImportBatch, ImportProfile

_FOUND_BY_VALUES = (
    "equipment",
    "kind",
    "status",
    "start",
    "start_time",
    "end",
    "year",
    "month",
    "day",
)
_READERS = {
    Content.HISTORY.value: read_history,
    Content.EQUIPMENT.value: read_equipment_list,
    Content.METERS.value: read_meter_readings,
}


def read_batch(batch: ImportBatch, data: bytes) -> Reading:
    """Sets the batch's `content`, `options` and `recalled`, without saving it."""
    chosen = batch.content
    reading = _read(batch, data) if chosen else _read_any(batch, data)
    if batch.recalled is None:
        batch.recalled = False
        profiles = ImportProfile.objects.filter(plant=batch.plant_id, signature=reading.signature)
        if profile := (profiles.filter(content=chosen) if chosen else profiles).first():
            return _read_as_before(batch, data, profile) or reading
    return reading


def _read(batch: ImportBatch, data: bytes) -> Reading:
    options = Options.from_json(batch.options)
    zone = options.time_zone or batch.plant.time_zone
    options = dataclasses.replace(options, time_zone=zone)
    return _READERS[batch.content](data, batch.file_name, options)


def _read_any(batch: ImportBatch, data: bytes) -> Reading:
    """Nearly all large files are plain histories, which are spared a second reading."""
    batch.content, reading = Content.HISTORY, None
    with contextlib.suppress(UnreadableFile):
        reading = _read(batch, data)
        if {"downtime", "work_order", "tbf"} & {column.role for column in reading.columns}:
            return reading
    batch.content = content_of(data, Options.from_json(batch.options))
    return reading if reading and batch.content == Content.HISTORY else _read(batch, data)


def _read_as_before(batch: ImportBatch, data: bytes, profile: ImportProfile) -> Reading | None:
    was = batch.content, batch.options
    given = Options.from_json(batch.options)
    merged = _over(given, Options.from_json(profile.options))
    if (profile.content, merged) == (batch.content, given):
        return None
    batch.content, batch.options = profile.content, merged.to_json()
    try:
        reading = _read(batch, data)
    except UnreadableFile:
        batch.content, batch.options = was
        return None
    batch.recalled = True
    return reading


def _over(given: Options, remembered: Options) -> Options:
    """What is given for this file wins over what is remembered."""
    taken = {*given.columns.values(), *given.ignored} - {""}
    settings: dict[str, Any] = vars(remembered) | {
        "columns": {role: name for role, name in remembered.columns.items() if name not in taken},
        "ignored": tuple(name for name in remembered.ignored if name not in taken),
    }
    for name, value in vars(given).items():
        if value != getattr(Options(), name):
            mergeable = isinstance(value, dict)
            settings[name] = settings[name] | value if mergeable else value
    return Options(**settings)


def _found_by_values(reading: Reading) -> dict[str, str]:
    """Next month's values may be too few to find these columns again, or may point to others."""
    roles = [column.role for column in reading.columns]
    return {
        column.role: column.heading
        for column in reading.columns
        if column.role in _FOUND_BY_VALUES and roles.count(column.role) == 1
        if not understand(column.heading).notions and not column.heading.startswith("(")
    }


def remember(batch: ImportBatch, reading: Reading) -> None:
    options = Options.from_json(batch.options).remembered()
    options = dataclasses.replace(
        options, columns=_found_by_values(reading) | dict(options.columns)
    )
    if reading.heading_row:  # files with no headings have nothing to be known by
        ImportProfile.objects.update_or_create(
            plant=batch.plant,
            signature=reading.signature,
            defaults={"content": batch.content, "options": options.to_json()},
        )
