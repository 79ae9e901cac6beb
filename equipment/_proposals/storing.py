"""Reads a plant's descriptions, and stores what is proposed."""

import pandas as pd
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

    What was decided teaches a second reading, which only fills the blanks of the first. So the
    groups that wait for review stay as they are, and a decision can be undone whole.
    """
    decided = {field: Decided(plant, field) for field in PROPOSED}
    readings = 2 if any(decided.values()) else 1
    groups = sure_proposals(rows, lambda share: progress(share / readings))
    if readings == 1:
        return groups
    taught = {}
    for field in PROPOSED:
        groups[field] = _under_decided_names(groups[field], rows[f"{field}_group"], decided[field])
        settled = groups[field].isin(list(filter(decided[field].covers, groups[field].unique())))
        settled &= ~rows.index.isin(_refusing(plant, field))
        taught[field] = rows[field].mask(settled, decided[field].labels(groups[field]))
    learnt = sure_proposals(rows.assign(**taught), lambda share: progress((1 + share) / 2))
    for field in PROPOSED:
        groups[field] = groups[field].mask(groups[field] == "", learnt[field])
    return groups


def _under_decided_names(now: pd.Series, before: pd.Series, decided: Decided) -> pd.Series:
    """New rows can change a group's usual spelling, which must not free it from its decision."""
    both = pd.DataFrame({"now": now, "before": before})[(now != "") & (before != "")]
    shared = both.groupby(["now", "before"]).size()
    most = (shared > shared.groupby("now").transform("sum") / 2) & (
        shared > shared.groupby("before").transform("sum") / 2
    )
    for new, old in shared.index[most]:
        if decided.covers(old) and not decided.covers(new):
            now = now.mask(now == new, old)
    return now


def _refusing(plant: Plant, field: str, ids: Q = Q()) -> list[int]:  # noqa: B008
    rows = plant.interventions.filter(ids, **{f"{field}_refused": True})
    return list(rows.values_list("pk", flat=True))


@transaction.atomic
def _store(plant: Plant, groups: pd.DataFrame, stored: pd.DataFrame) -> None:
    """By the decisions as they are now: people go on reviewing while the texts are read."""
    list(Plant.objects.select_for_update(no_key=True).filter(pk=plant.pk))
    if not setting_of(plant).proposing:
        return
    found, ids = groups[["work_done"]].copy(), Q(pk__range=groups.index[[0, -1]].tolist())
    for field in PROPOSED:
        labels = Decided(plant, field).labels(groups[field])
        found[f"{field}_group"] = groups[field]
        found[f"proposed_{field}"] = labels.mask(
            labels.index.isin(_refusing(plant, field, ids)), ""
        )
    changed = (found != stored.loc[found.index, found.columns]).any(axis=1)
    BulkResource(Intervention).update(found[changed].to_dict("index"))
