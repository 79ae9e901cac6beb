"""Reads a plant's descriptions, and stores what is proposed."""

from typing import Any

import numpy as np
import pandas as pd
import tablib
from django.db import transaction
from django.db.models import Case, F, Q, TextField, Value, When

from equipment._proposals.decisions import Decided
from equipment._proposals.labels import PROPOSED, READ_IN_TEXT, unrecorded
from equipment._proposals.reading import GIVEN, Progress, sure_proposals
from equipment.models import Intervention, Plant
from equipment.models._proposals import ProposalSetting
from equipment.resources import BulkResource
from fmdsite.frames import table_of

# New rows are read with this many earlier ones, which show the plant's words and labels.
_EARLIER_ROWS = 20_000
_ROWS_AT_ONCE = 50_000  # in one transaction: on SQLite, all other writers wait for it
_READING = 0.7  # of the time; storing takes the rest


def setting_of(plant: Plant) -> ProposalSetting:
    return ProposalSetting.objects.filter(plant=plant).first() or ProposalSetting(plant=plant)


def read_descriptions(
    plant: Plant, progress: Progress = lambda share: None, since: int = 0
) -> None:
    """With `since`, only the rows from that id on need a proposal."""
    setting = setting_of(plant)
    if not setting.proposing:
        return
    rows, since = _rows(plant, since if setting.read else 0)
    groups = _groups(plant, rows, lambda share: progress(_READING * share)).loc[since:]
    for at in range(0, len(groups), _ROWS_AT_ONCE):
        _store(plant, groups.iloc[at : at + _ROWS_AT_ONCE], rows)
        progress(_READING + (1 - _READING) * min((at + _ROWS_AT_ONCE) / len(groups), 1))
    ProposalSetting.objects.update_or_create(plant=plant, defaults={"read": True})


@transaction.atomic
def set_proposing(plant: Plant, proposing: bool) -> None:
    """To stop takes every proposal away. The decisions stay, in case the plant starts again."""
    setting = {"proposing": proposing, "read": False}
    ProposalSetting.objects.update_or_create(plant=plant, defaults=setting)
    if not proposing:
        unread = dict.fromkeys(READ_IN_TEXT, "")
        plant.interventions.exclude(**unread).update(**unread)


def forget_reading(changes: dict[int, dict[str, Any]]) -> None:
    """Of the rows that these changes, by id, give another description."""
    unread = dict.fromkeys(READ_IN_TEXT, "")
    rewritten = {pk: unread for pk, values in changes.items() if "description" in values}
    BulkResource(Intervention).update(rewritten)


def _rows(plant: Plant, since: int) -> tuple[pd.DataFrame, int]:
    """The rows to read, by id, and the first of them to store: in a short history, all are."""
    rows = plant.interventions.exclude(Q(description="", **dict.fromkeys(READ_IN_TEXT, "")))
    earlier = rows.filter(pk__lt=since).order_by("-pk").values_list("pk", flat=True)
    if since and (first := earlier[_EARLIER_ROWS:].first()):
        rows = rows.filter(pk__gt=first)
    else:
        since = 0
    recorded = Case(
        When(unrecorded("component"), then=Value("")),
        default=F("component"),
        output_field=TextField(),
    )
    types = dict.fromkeys([*GIVEN, *READ_IN_TEXT], "str") | {"id": "int64", "machine": "int64"}
    rows = rows.annotate(recorded=recorded).order_by()
    table = table_of(rows, types, machine="equipment", component="recorded")
    return table.set_index("id").sort_index(), since


def _groups(plant: Plant, rows: pd.DataFrame, progress: Progress) -> pd.DataFrame:
    """Each row's work done, and the names that its text gives its component and its mode.

    The rows of a group that was decided stay in it, and teach a second reading. That one only
    names the rows that the first leaves blank, or reads as it now misreads a decided row: the
    other groups must not slip unseen into a confirmed one.
    """
    settled, taught = {}, {}
    for field in PROPOSED:
        decided, before = Decided(plant, field), rows[f"{field}_group"]
        covered = [group for group in before.unique() if decided.covers(group)]
        settled[field] = before.isin(covered) & (rows[field] == "")
        teaches = settled[field] & ~_refusing(rows.index, field)
        taught[field] = rows[field].mask(teaches, decided.labels(before))
    if not any(each.any() for each in settled.values()):
        return sure_proposals(rows, progress)
    groups = sure_proposals(rows, lambda share: progress(share / 2))
    learnt = sure_proposals(rows.assign(**taught), lambda share: progress((1 + share) / 2))
    for field in PROPOSED:
        first, before = groups[field], rows[f"{field}_group"]
        doubtful = first.isin(["", *first[settled[field] & (first != before)].unique()])
        second = first.mask(doubtful & (learnt[field] != ""), learnt[field])
        groups[field] = second.mask(settled[field], before)
    return groups


def _refusing(ids: pd.Index, field: str) -> np.ndarray:
    """Of these rows, in order: whether each has refused its proposal."""
    if ids.empty:
        return np.zeros(0, dtype=bool)
    near = Intervention.objects.filter(pk__range=ids[[0, -1]].tolist())
    return ids.isin(list(near.filter(**{f"{field}_refused": True}).values_list("pk", flat=True)))


@transaction.atomic
def _store(plant: Plant, groups: pd.DataFrame, stored: pd.DataFrame) -> None:
    """By the decisions as they are now: people go on reviewing while the texts are read."""
    list(Plant.objects.select_for_update(no_key=True).filter(pk=plant.pk))
    if not setting_of(plant).proposing:
        return
    found = groups[["work_done"]].copy()
    for field in PROPOSED:
        labels = Decided(plant, field).labels(groups[field])
        found[f"{field}_group"] = groups[field]
        found[f"proposed_{field}"] = labels.mask(_refusing(labels.index, field), "")
    differs = found != stored.loc[found.index, found.columns]
    changed = found.loc[differs.any(axis="columns"), differs.any()].reset_index()
    if len(changed):
        cells = zip(*(changed[name].tolist() for name in changed), strict=True)
        BulkResource(Intervention).import_data(tablib.Dataset(*cells, headers=list(changed)))
