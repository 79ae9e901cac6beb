"""What the plant's own labels teach, on invented work orders."""

from itertools import product

import pandas as pd

from equipment.tagging import SURE_ENOUGH, propose

ASSEMBLIES = {
    "10-Drive": ("belt", "pulley", "coupling", "gearbox"),
    "20-Hydraulics": ("hose", "cylinder", "spool", "accumulator"),
    "30-Controls": ("sensor", "relay", "encoder", "cable"),
}
PATTERNS = ("{} worn", "replace {}", "{} broken", "check {}", "{} noisy", "repair {}", "{} loose")


def plant():
    rows = [
        (pattern.format(part), part, assembly)
        for assembly, parts in ASSEMBLIES.items()
        for part, pattern in product(parts, PATTERNS)
    ]
    table = pd.DataFrame(rows, columns=["description", "part", "assembly"])
    return table.assign(component="", mode="")


def with_rows(rows, *more):
    added = pd.DataFrame(more, columns=["description", "component"])
    return pd.concat([rows, added], ignore_index=True).fillna("")


def test_half_of_the_labels_give_the_other_half():
    rows = plant()
    rows.loc[::2, "component"] = rows["assembly"]
    found = propose(rows)
    assert found["component"].tolist() == rows["assembly"].tolist()
    assert found["confidence"][1::2].between(SURE_ENOUGH, 0.99).all()


def test_a_text_that_names_no_part_is_not_surely_given_one():
    rows = plant()
    rows["component"] = rows["part"]
    inspected = ("yearly inspection belt", "belt yearly inspection", "inspection of belt")
    rows = with_rows(rows, *((text, "belt") for text in inspected), ("yearly inspection", ""))
    rows.loc[1:80:4, "component"] = ""
    assert propose(rows)["confidence"].iloc[-1] < SURE_ENOUGH


def test_a_part_that_was_never_labelled_is_not_taken_for_another():
    rows = plant()
    rows.loc[::2, "component"] = rows["part"].str.upper()
    found = propose(with_rows(rows, ("impeller worn", ""), ("hoses worn", "")))
    assert found["component"].tolist()[-2:] == ["impeller", "HOSE"]


def test_a_correction_teaches_its_like_and_no_other_row():
    rows = plant()
    rows.loc[0, "component"] = "Transmission"
    found = propose(rows)
    assert found["component"].tolist() == rows["part"].replace("belt", "Transmission").tolist()
    assert (found["confidence"] >= SURE_ENOUGH).all()


def test_groups_that_were_confirmed_do_not_swallow_the_others():
    rows = plant()
    is_confirmed = rows["assembly"] != "30-Controls"
    rows.loc[is_confirmed, "component"] = rows["assembly"]
    found = propose(rows)
    assert found["component"][~is_confirmed].tolist() == rows["part"][~is_confirmed].tolist()


def test_a_correction_that_picks_another_word_of_its_text_goes_only_with_that_word():
    more = ("engine noisy near turbo", "Turbo"), ("engine hot near turbo", ""), ("engine hot", "")
    assert propose(with_rows(plant(), *more))["component"].tolist()[-2:] == ["Turbo", "engine"]


def test_a_left_label_never_goes_to_a_right_part():
    more = ("LH track loose", "Track L"), ("left track worn", ""), ("RH track loose", "")
    found = propose(with_rows(plant(), *more))
    assert found["component"].tolist()[-2:] == ["Track L", "right track"]


def test_a_text_with_no_part_is_taught_by_the_same_words():
    more = ("Jump start", "Battery"), ("JUMP START #4", "")
    assert propose(with_rows(plant(), *more))["component"].iloc[-1] == "Battery"


def test_a_part_is_spelt_as_the_plants_label_for_it():
    more = ("see notes", "Hyd. Pumps"), ("hydraulic pump noisy", "")
    assert propose(with_rows(plant(), *more))["component"].iloc[-1] == "Hyd. Pumps"


def test_machine_codes_and_placeholders_teach_nothing():
    rows = plant().assign(machine=lambda rows: "M" + (rows.index // 28).astype(str))
    for labels in (rows["machine"], "EQ-" + rows["machine"], "N/A"):
        rows.loc[::2, "component"] = labels
        assert propose(rows)["component"][1::2].tolist() == rows["part"][1::2].tolist()


def test_a_corrected_mode_goes_to_the_same_fault_of_the_same_part():
    rows = with_rows(plant(), ("drive belt worn out", ""))
    rows.loc[0, "mode"] = "Glazed flanks"
    found = propose(rows).set_axis(rows["description"])["mode"]
    assert found[["drive belt worn out", "hose worn"]].tolist() == ["Glazed flanks", "worn"]


def test_planned_work_is_given_no_mode_that_its_text_lacks():
    rows = plant().assign(kind="corrective")
    rows.loc[::2, "mode"] = rows["assembly"].str[3:] + " failure"
    is_planned = rows["description"].str.startswith("check") & (rows["mode"] == "")
    rows.loc[is_planned, "kind"] = "inspection"
    found = propose(rows)
    assert set(found["mode"][is_planned]) == {""}
    assert (found["mode"] == rows["assembly"].str[3:] + " failure")[~is_planned].all()


def test_a_label_does_not_rename_the_longer_names_that_hold_it():
    more = ("see notes", "HOSE"), ("hose on bucket leaking", ""), ("bucket hose burst", "")
    assert propose(with_rows(plant(), *more))["component"].tolist()[-2:] == ["bucket hose"] * 2
