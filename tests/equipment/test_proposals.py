"""Components and modes that are read in the descriptions, stored beside the recorded ones."""

import csv
import io
import json

import pandas as pd
import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from equipment._proposals import jobs, storing
from equipment._proposals.decisions import decide, decisions_of, refuse, take_back
from equipment.history import History
from equipment.importing import read_history
from equipment.models import Intervention
from equipment.models._proposals import ProposalSetting
from equipment.quality.merging import merge
from equipment.storing import push_rows, store_reading
from equipment.storing.undo import undo
from fmdsite.jobs import run_waiting_jobs
from tests.real import real_history

ORDERS = """Work order,Equipment,Date,Downtime (h),Component,Description
1,P-1,2024-01-15,10,,Replace broken belt
2,P-1,2024-02-15,20,,Belt broken
3,P-1,2024-03-15,5,,Hose leaking
4,P-2,2024-04-15,4,,Replace leaking hose
5,P-2,2024-05-15,1,Gearbox,Bearing worn
6,P-2,2024-06-15,60,,
"""
LATER = ORDERS.splitlines()[0] + "\n7,P-2,2024-07-15,2,,Replace broken belt\n"


def store(plant, text=ORDERS):
    data = text.encode()
    return store_reading(plant, read_history(data, "orders.csv"), "orders.csv", data)


def labels(plant, field="component"):
    return History.of_plant(plant).rows[field].str.lower().tolist()


def run(*arguments):
    call_command(*map(str, arguments), stdout=(printed := io.StringIO()))
    return printed.getvalue()


@pytest.fixture
def read_by_first_word(monkeypatch):
    """A reader whose every answer is known. It learns a label from a text's last word."""

    def propose(rows, *, progress=None):
        words = rows["description"].str.lower().str.split()
        known = dict(
            zip(
                words.str[-1][rows["component"] != ""],
                rows["component"].replace("", None).dropna(),
                strict=True,
            )
        )
        first = words.str[0].mask(words.str[0] == "?", words.str[-1].map(known)).fillna("")
        sure = {"confidence": (first != "unsure") * 0.9, "mode_confidence": 0.0}
        return pd.DataFrame({"component": first, "mode": "", "work_done": "", **sure})

    monkeypatch.setattr("equipment.tagging.propose", propose)


def push(plant, *texts, year=2024):
    days = pd.date_range(f"{year}-01-01", periods=len(texts))
    push_rows(plant, pd.DataFrame({"equipment": "P-1", "start": days, "description": texts}), "API")


def test_an_import_fills_the_blanks_and_says_which(plant):
    store(plant)
    rows = History.of_plant(plant).rows
    assert labels(plant) == ["belt", "belt", "hose", "hose", "gearbox", ""]
    assert rows["component_proposed"].tolist() == [True] * 4 + [False] * 2
    assert rows["work_done"].tolist() == ["replaced", "", "", "replaced", "", ""]
    assert rows["mode"][0] == rows["mode"][1] != rows["mode"][2] == rows["mode"][3] != ""


def test_a_file_gets_the_same_proposals_as_a_plant(plant):
    store(plant)
    read = History.of_rows(read_history(ORDERS.encode(), "orders.csv").rows).with_proposals()
    names = ["component", "mode", "work_done", "component_proposed", "mode_proposed"]
    pd.testing.assert_frame_equal(read.rows[names], History.of_plant(plant).rows[names])


def test_a_command_reads_the_descriptions_only_where_it_uses_them(tmp_path, monkeypatch):
    (path := tmp_path / "orders.csv").write_text(ORDERS)
    ranked = json.loads(run("analyze", path, "--json", "--pareto", "component"))["pareto"]
    hours = {str(item["name"]).lower(): item["value"] for item in ranked}
    assert hours == {"none": 60, "belt": 30, "hose": 9, "gearbox": 1}
    with pytest.raises(CommandError, match="the file has no “belt”"):
        run("analyze", path, "--component", "belt", "--no-proposals")
    monkeypatch.delattr("equipment.tagging.propose")
    assert json.loads(run("analyze", path, "--json"))["totals"]["failures"] == 6


def test_an_export_holds_no_proposal_and_a_second_import_changes_nothing(
    plant, tmp_path, monkeypatch
):
    monkeypatch.setattr("fmdsite.database.call_command", lambda *args, **options: None)
    (path := tmp_path / "orders.csv").write_text(ORDERS)
    run("import_history", path, "--plant", plant.name)
    assert labels(plant)[0] == "belt"
    run("export_history", "--plant", plant.name, "--output", export := tmp_path / "export.csv")
    exported = list(csv.DictReader(export.read_text("utf-8-sig").splitlines()))
    assert [row["Component"] for row in exported] == ["", "", "", "", "Gearbox", ""]
    for again in (path, export):
        outcome = json.loads(run("import_history", again, "--plant", plant.name, "--json"))
        assert (outcome["created"], outcome["updated"], outcome["unchanged"]) == (0, 0, 6)


def test_a_later_label_wins_until_its_import_is_undone(plant):
    store(plant)
    decide(plant, "component", {"hose": "hose"})
    store(plant, ORDERS.replace("5,,Hose", "5,Coupling,Hose"))
    assert labels(plant)[2] == "coupling"
    assert not History.of_plant(plant).rows["component_proposed"][2]
    assert undo(plant.batches.latest("pk"))
    assert labels(plant)[2] == "hose"


def test_a_keyword_rule_sets_a_mode_and_wins_over_a_proposal(plant, signed_in):
    store(plant)
    rule = {"words": "belt", "component": "Transmission", "mode": "Rupture"}
    signed_in.post(reverse("keyword_rules", args=[plant.pk]), rule)
    assert (labels(plant)[:2], labels(plant, "mode")[:2]) == (["transmission"] * 2, ["rupture"] * 2)
    assert store(plant).unchanged == 6
    rule_url = reverse("keyword_rule", args=[plant.pk, plant.keyword_rules.get().pk])
    signed_in.post(rule_url, {"delete": 1})
    assert labels(plant)[:2] == ["belt"] * 2


def test_a_typed_breakdown_gets_its_proposal_and_a_new_text_another(plant, signed_in, add_machine):
    add_machine("P-1")
    typed = {"equipment": "P-1", "stopped_day": "2024-03-05", "description": "Hose leaking"}
    signed_in.post(reverse("breakdown", args=[plant.pk]), typed)
    assert labels(plant) == ["hose"]
    row = Intervention.objects.get()
    row.description = "Belt broken"
    row.save()
    assert labels(plant) == [""]


def test_decisions_hold_for_later_imports_and_each_can_be_undone(plant):
    store(plant)
    decide(plant, "component", {"belt": "V-belt"})
    decide(plant, "component", {"V-belt": "Drive", "hose": ""})
    store(plant, LATER)
    assert labels(plant) == ["drive", "drive", "", "", "gearbox", "", "drive"]
    renamed, _again, rejected = decisions_of(plant, "component")
    take_back(plant, "component", [renamed.pk, rejected.pk])
    assert labels(plant) == ["belt", "belt", "hose", "hose", "gearbox", "", "belt"]


def test_a_merge_of_recorded_labels_takes_the_proposals_along(plant):
    store(plant, ORDERS.replace("10,,", "10,Belt,"))
    merge(plant, "component", "Belt", "Gearbox")
    assert labels(plant)[:2] == ["gearbox", "gearbox"]


def test_a_row_that_refused_its_proposal_stays_blank_until_a_file_labels_it(plant):
    store(plant)
    refuse(plant.interventions.get(work_order="1"), "component", True)
    decide(plant, "component", {"belt": "Drive"})
    store(plant, LATER)
    assert labels(plant)[:2] == ["", "drive"]
    store(plant, ORDERS.replace("10,,", "10,Pulley,"))
    assert labels(plant)[0] == "pulley"


@pytest.mark.usefixtures("read_by_first_word")
def test_a_decision_teaches_the_rows_that_had_no_name_and_undoing_it_unteaches_them(plant):
    push(plant, "belt snapped", "? snapped", "chain slack", "unsure thing")
    assert labels(plant) == ["belt", "", "chain", ""]
    decide(plant, "component", {"belt": "Drive"})
    jobs.refresh(plant)
    assert labels(plant) == ["drive", "drive", "chain", ""]
    take_back(plant, "component", [decisions_of(plant, "component").get().pk])
    jobs.refresh(plant)
    assert labels(plant) == ["belt", "", "chain", ""]


def test_a_decided_row_leaves_its_group_only_with_another_text(plant):
    store(plant)
    decide(plant, "component", {"belt": "Drive"})
    store(plant, ORDERS.replace("Belt broken", "Hose burst"))
    assert labels(plant)[:2] == ["drive", "hose"]
    decide(plant, "component", {"hose": "hose"})
    assert undo(plant.batches.latest("pk"))
    assert labels(plant)[:2] == ["drive", "drive"]


@pytest.mark.parametrize(
    ("typed", "confirmed", "expected"),
    [
        ("V-500", False, ["v-500", "v-500", "hose"]),  # the plant's own name for the part
        ("hose", False, ["hose", "belt", "hose"]),  # one row was misread
        ("V-500", True, ["v-500", "belt", "hose"]),
    ],
)
def test_a_correction_teaches_its_like_but_moves_no_other_group(plant, typed, confirmed, expected):
    store(plant)
    if confirmed:
        decide(plant, "component", {"belt": "belt"})
    row = plant.interventions.get(work_order="1")
    row.component = typed
    row.save()
    jobs.refresh(plant)
    assert labels(plant)[:3] == expected


def test_later_rows_join_their_confirmed_group_despite_one_correction(plant):
    push(plant, "Belt broken", "Belt worn", "Belt slipping", "Replace belt")
    decide(plant, "component", {"belt": "Drive"})
    row = plant.interventions.earliest("pk")
    row.component = "V-500"
    row.save()
    push(plant, "Belt noisy", year=2025)
    assert labels(plant) == ["v-500", "drive", "drive", "drive", "drive"]


@pytest.mark.usefixtures("read_by_first_word")
def test_a_large_plant_is_read_by_one_job_and_its_new_rows_alone(plant, monkeypatch):
    monkeypatch.setattr("equipment.storing.batches.AFTER_AN_EDIT", 0)
    monkeypatch.setattr("equipment.storing.batches.AFTER_AN_IMPORT", 0)
    monkeypatch.setattr(storing, "_EARLIER_ROWS", 1)
    monkeypatch.setattr(storing, "_ROWS_AT_ONCE", 2)
    push(plant, "belt", "hose")
    job = storing.setting_of(plant).job
    push(plant, "seal", year=2025)
    assert (labels(plant), storing.setting_of(plant).job) == ([""] * 3, job)
    run_waiting_jobs()
    plant.interventions.update(description="changed unseen")
    push(plant, "pump", year=2026)
    run_waiting_jobs()
    assert labels(plant) == ["belt", "hose", "seal", "pump"]


def test_a_plant_stored_before_proposals_gets_them_when_the_server_starts(plant, add_machine):
    add_machine("P-1", [100]).interventions.update(description="Hose leaking")
    jobs.read_unread_plants()
    run_waiting_jobs()
    assert labels(plant) == ["hose", "hose"]
    job = ProposalSetting.objects.get().job
    jobs.read_unread_plants()
    assert ProposalSetting.objects.get().job == job


def test_an_import_is_kept_when_its_texts_cannot_be_read(plant, signed_in, monkeypatch):
    monkeypatch.setattr("equipment.tagging.propose", lambda rows, progress: 1 / 0)
    assert store(plant).created == 6
    run_waiting_jobs()
    page = signed_in.get(reverse("proposals", args=[plant.pk])).text
    assert "failed on an unexpected error" in page


def test_the_machines_own_code_is_no_component(plant):
    text = ORDERS.replace("10,,", "10,p-1,").replace("60,,", "60,P-2,")
    store(plant, text)
    read = History.of_rows(read_history(text.encode(), "orders.csv").rows)
    assert read.rows["component"].tolist() == ["", "", "", "", "Gearbox", ""]
    assert labels(plant) == ["belt", "belt", "hose", "hose", "gearbox", ""]


@pytest.mark.tour
def test_the_food_group_keeps_only_its_real_components():
    history = real_history("food-group.csv")
    components = history.rows["component"]
    assert not (components == history.rows["machine"].map(history.machines["code"])).any()
    assert components.str.endswith("-CIREAU").any()
