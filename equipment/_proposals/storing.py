"""Reads a plant's descriptions, and stores what is proposed."""

import pandas as pd
from django.db import transaction
from django.db.models import Case, F, Q, TextField, Value, When

from equipment._proposals.labels import PROPOSED, unrecorded
from equipment._proposals.reading import GIVEN, Progress, sure_proposals
from equipment.models import Intervention, Plant
from equipment.models._proposals import ProposalSetting
from equipment.resources import BulkResource
from fmdsite.frames import table_of

STORED = ["work_done", "component_group", "proposed_component", "mode_group", "proposed_mode"]


def read_descriptions(plant: Plant, progress: Progress | None = None) -> None:
    rows = _rows(plant)
    found = pd.DataFrame("", rows.index, STORED, dtype="str")
    written = rows[rows["description"] != ""]
    if len(written):
        sure = sure_proposals(written, progress).reindex(rows.index, fill_value="")
        found["work_done"] = sure["work_done"]
        for field in PROPOSED:
            found[f"{field}_group"] = found[f"proposed_{field}"] = sure[field]
    with transaction.atomic():
        changed = found[(found != rows[STORED]).any(axis=1)]
        BulkResource(Intervention).update(changed.to_dict("index"))
        ProposalSetting.objects.update_or_create(plant=plant, defaults={"read": True})


def _rows(plant: Plant) -> pd.DataFrame:
    """By id: the rows that have a description, or what was read in an earlier one."""
    unread = Q(description="", **dict.fromkeys(STORED, ""))
    recorded = Case(
        When(unrecorded("component"), then=Value("")),
        default=F("component"),
        output_field=TextField(),
    )
    rows = plant.interventions.exclude(unread).annotate(recorded=recorded).order_by("pk")
    types = dict.fromkeys([*GIVEN, *STORED], "str") | {"id": "int64", "machine": "int64"}
    return table_of(rows, types, machine="equipment", component="recorded").set_index("id")
