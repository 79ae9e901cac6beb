"""Stores a reading as one batch, in one transaction."""

from collections.abc import Callable
from typing import Any

import pandas as pd
from django.db import transaction

from equipment._proposals.jobs import AFTER_AN_EDIT, AFTER_AN_IMPORT, first_to_read, refresh
from equipment.columns import completed
from equipment.importing import Options, Reading
from equipment.models import Content, ImportBatch, Plant
from equipment.storing.history import HistoryPlan
from equipment.storing.machines import MachinePlan
from equipment.storing.meters import MeterPlan
from equipment.storing.outcome import Outcome
from equipment.storing.profiles import remember
from fmdsite._text import clean_text

Overlap, State = ImportBatch.Overlap, ImportBatch.State
Plan = HistoryPlan | MachinePlan | MeterPlan


class OpenQuestions(ValueError):
    """The reading is provisional until its `questions` are answered."""


def lock(plant: Plant) -> None:
    """Imports into a plant take turns. On SQLite, any transaction already does."""
    list(Plant.objects.select_for_update(no_key=True).filter(pk=plant.pk))


def plan_for(batch: ImportBatch, reading: Reading) -> Plan:
    if batch.content == Content.EQUIPMENT:
        return MachinePlan(batch.plant, reading.rows, batch.overlap)
    if batch.content == Content.METERS:
        return MeterPlan(batch.plant, reading.rows)
    roles, rows = {column.role for column in reading.columns}, reading.rows
    if "kind" not in roles and (rows["kind"] == "corrective").all():
        rows = rows.assign(kind="")
    own_export = {"excluded_reason", "tbf_lower"} <= roles
    return HistoryPlan(
        batch.plant,
        rows,
        batch.overlap,
        exact=own_export,
        unit=reading.unit,
        cancelled=reading.cancelled,
    )


@transaction.atomic
def new_batch(plant: Plant, name: str, data: bytes = b"", **fields: Any) -> ImportBatch:
    name = clean_text(name)[-255:]
    batch = ImportBatch.objects.create(plant=plant, file_name=name, **fields)
    batch.keep_file(data)
    return batch


@transaction.atomic
def store_batch(
    batch: ImportBatch,
    reading: Reading,
    advance: Callable[[float], None] = lambda share: None,
    *,
    propose: bool = True,
) -> Outcome:
    """Without `propose`, it is for the caller to have the descriptions read."""
    if reading.questions:
        raise OpenQuestions(reading.questions[0].text)
    lock(batch.plant)
    return _store_planned(batch, reading, plan_for(batch, reading), advance, propose=propose)


def _store_planned(
    batch: ImportBatch,
    reading: Reading,
    plan: Plan,
    advance: Callable[[float], None] = lambda share: None,
    *,
    propose: bool = True,
) -> Outcome:
    """The `plan` must have been made in this transaction, under the plant's lock."""
    remember(batch, reading)
    outcome = _carry_out(batch, plan, advance, reading.counts.rejected)
    if propose:
        _propose_for(batch, AFTER_AN_IMPORT)
    return outcome


def _carry_out(
    batch: ImportBatch, plan: Plan, advance: Callable[[float], None], rejected: int = 0
) -> Outcome:
    plan.apply(batch, advance)
    batch.state, batch.counts = State.STORED, plan.outcome.counts() | {"rejected": rejected}
    batch.save()
    return plan.outcome


def _propose_for(batch: ImportBatch, most_at_once: int) -> None:
    if (since := first_to_read(batch)) is not None:
        refresh(batch.plant, most_at_once, since)


@transaction.atomic
def store_reading(
    plant: Plant,
    reading: Reading,
    name: str,
    data: bytes = b"",
    *,
    content: str = Content.HISTORY,
    options: Options = Options(),  # noqa: B008
    overlap: str = Overlap.MERGE,
) -> Outcome:
    """Store what was read from the file `data`, with the `options` that it was read with."""
    batch = new_batch(
        plant, name, data, content=content, options=options.to_json(), overlap=overlap
    )
    return store_batch(batch, reading)


@transaction.atomic
def push_rows(plant: Plant, rows: pd.DataFrame, name: str, author: Any = None) -> Outcome:
    """Store valid rows that came with no file. Pushing them again changes nothing.

    `rows` has `equipment`, a code, and any columns of `equipment.columns`. A row is known by its
    work order and equipment, or else by its equipment and start.
    """
    lock(plant)
    kinds = rows["kind"].fillna("") if "kind" in rows else ""
    rows = completed(rows.assign(kind=kinds)).reset_index(drop=True)
    rows = rows.assign(equipment=rows["equipment"].astype("str"), sheet="", row=rows.index + 1)
    plan = HistoryPlan(plant, rows, Overlap.MERGE, exact=True)
    if not plan.outcome.created and not plan.outcome.updated:
        return plan.outcome
    batch = new_batch(plant, name, content=Content.HISTORY, author=author)
    outcome = _carry_out(batch, plan, lambda share: None)
    _propose_for(batch, max(AFTER_AN_EDIT, min(outcome.created, AFTER_AN_IMPORT)))
    return outcome
