"""FMECA drafts and fishbones, where the part and the fault are only in the descriptions."""

from dataclasses import replace

import pandas as pd

from analysis.studies.fault_trees._modes import READ, may_overlap
from analysis.studies.fault_trees.chances import chances_of
from analysis.studies.fault_trees.drafting import drafted
from analysis.studies.fault_trees.tree import Source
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


def test_a_fault_tree_is_drafted_on_what_was_read_and_loses_no_failure(plant):
    pump_with(plant)
    tree, ledger = drafted(plant), plant_ledger(plant)

    def shares(tree):
        found = chances_of(tree, ledger)
        return {one.label.lower(): found[name].how.split()[0] for name, one in tree.events.items()}

    assert shares(tree) == {
        "p-1 · hose · leak": "3",
        "p-1 · belt": "3",
        "p-1 · boom · crack": "1",
        "p-1 · other failures": "2",
    }
    nodes = tree.nodes | {"E1": replace(tree.nodes["E1"], source=Source.PROBABILITY)}
    assert shares(replace(tree, nodes=nodes))["p-1 · other failures"] == "5"


def test_an_event_on_recorded_labels_keeps_its_failures_beside_those_that_were_read(plant):
    pump_with(plant, component=["Hydraulics"] * 4 + [""] * 5)
    tree = drafted(plant)
    nodes = tree.nodes | {"E1": replace(tree.nodes["E1"], failures=("Hydraulics", "", ""))}
    chances = chances_of(replace(tree, nodes=nodes), plant_ledger(plant))
    assert chances["E1"].how.startswith("4 of the 9")
    assert may_overlap(("hydraulics", "", ""), ("hydraulics", "leak", "", READ))
    assert not may_overlap(("hydraulics", "", ""), ("belt", "", "", READ))
