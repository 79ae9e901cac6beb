"""FMECA drafts and fishbones, where the part and the fault are only in the descriptions."""

import pandas as pd

from analysis.studies.fmeca.drafting import draft
from analysis.studies.fmeca.evidence import evidence_of
from analysis.studies.fmeca.fishbone import fishbone_of
from analysis.studies.fmeca.worksheet import sheet_of
from analysis.studies.ledger import plant_ledger
from equipment._proposals.jobs import refresh
from equipment._proposals.storing import set_proposing
from equipment.storing import push_rows

TEXTS = ["Hose leaking"] * 3 + ["Replace belt"] * 3 + ["Boom cracked", "Lamp broken", ""]
HOURS = [10.0] * 6 + [100.0, 1.0, 1.0]


def pump_with(plant, **columns):
    days = pd.date_range("2024-01-01", periods=len(TEXTS), freq="30D")
    rows = {"equipment": "P-1", "start": days, "description": TEXTS, "downtime": HOURS}
    push_rows(plant, pd.DataFrame(rows | columns), "API")
    return plant.equipment.get()


def failures_by_row(pump):
    return [line.recorded.evidence.failures for line in sheet_of(pump).lines]


def test_a_draft_takes_the_parts_that_fail_often_or_lose_much(plant):
    draft(pump := pump_with(plant))
    sheet = sheet_of(pump)
    hose, belt, boom = (line.row for line in sheet.lines)
    assert [row.subassembly.lower() for row in (hose, belt, boom)] == ["hose", "belt", "boom"]
    assert (hose.mode, belt.mode, hose.cause) == ("leak", "Replaced, with no fault stated", "")
    assert (sheet.new, [mode.subassembly for mode in sheet.unlisted]) == ([], ["lamp", ""])
    causes = fishbone_of(sheet, sheet.lines[0]).causes
    assert [(cause.text, cause.count) for cause in causes] == [("Hose leaking", 3)]


def test_a_recorded_component_is_split_by_mode_and_loses_no_failure(plant):
    draft(pump := pump_with(plant, component="Hydraulics"))
    assert sorted(failures_by_row(pump)) == [1, 1, 3, 4]
    assert draft(pump) == (0, 0)


def test_rows_and_fault_trees_made_before_the_proposals_keep_their_failures(plant):
    set_proposing(plant, False)
    draft(pump := pump_with(plant, component=["Hydraulics"] * 4 + [""] * 5, cause="Wear"))
    set_proposing(plant, True)
    refresh(plant)
    assert (failures_by_row(pump), sheet_of(pump).unlisted) == ([5, 4], [])
    assert [seen.failures for seen in evidence_of(plant_ledger(plant))[pump.pk]] == [5, 4]
