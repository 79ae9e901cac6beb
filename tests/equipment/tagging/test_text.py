"""What is read from text alone. The work orders are invented, and model-labelled."""

import pandas as pd
import pytest

from equipment.tagging import SURE_ENOUGH, WorkDone, propose


def proposed(*texts, **columns):
    return propose(pd.DataFrame({"description": texts, "component": "", "mode": ""} | columns))


@pytest.mark.parametrize(
    ("text", "component", "mode", "work"),
    [
        ("Replace L/H drive belt, worn", "left drive belt", "worn", "replaced"),
        ("RH HYD CYL LEAKING", "right hydraulic cylinder", "leak", ""),
        ("oil leak on gearbox", "gearbox", "leak", ""),
        ("chnaged bearnigs", "bearing", "", "replaced"),
        ("Pump noisy - replaced seal", "pump seal", "noise", "replaced"),
        ("Left drive belt snapped; fitted new belt", "left drive belt", "broken", "replaced"),
        ("Grease the chains", "chain", "", "lubricated"),
        ("Grease line broken", "grease line", "broken", ""),
        ("Check valve stuck", "check valve", "jammed", ""),
        ("Replace vibration sensor", "vibration sensor", "", "replaced"),
        ("Fan vibration", "fan", "vibration", ""),
        ("Door won't latch", "door", "fault", ""),
        ("Check hoses for leaks", "hose", "", "inspected"),
        ("Belt inspected, not replaced", "belt", "", "inspected"),
        ("Replace oil in gearbox", "gearbox oil", "", "replaced"),
        ("Replace the sparger", "sparger", "", "replaced"),
        ("CHGT RLT MOTEUR", "roulement moteur", "", "replaced"),
        ("fuite d'huile au niveau du reducteur", "réducteur", "fuite", ""),
        ("Presse 3 : fuite huile verin", "vérin", "fuite", ""),
        ("Courroies usées, remplacées", "courroie", "usure", "replaced"),
        ("pneu AVG crevé", "pneu avant (gauche)", "crevaison", ""),
        ("La pompe ne démarre pas", "pompe", "ne démarre pas", ""),
        ("Nettoyage du bras de changement d'outil", "bras changement outil", "", "cleaned"),
        ("Graissage des paliers", "palier", "", "lubricated"),
        ("Pompe de graissage HS", "pompe de graissage", "défaut", ""),
        ("Contrôle vanne, pas de fuite", "vanne", "", "inspected"),
    ],
)
def test_a_text_gives_its_part_its_mode_and_its_work(text, component, mode, work):
    (found,) = proposed(text).itertuples()
    assert (found.component, found.mode, found.work_done) == (component, mode, work)
    assert found.confidence >= SURE_ENOUGH
    assert work in ("", *WorkDone.values)


@pytest.mark.parametrize(
    ("name", "texts"),
    [
        (
            "left boom cylinder",
            [
                "L/H BOOM CYL LEAKING",
                "replace left hand boom cylinders",
                "Boom cylnder LHS cracked",
                "cylinder on lh boom leaking",
                "Changeout CYLINDER BOOM - LEFT",
            ],
        ),
        ("gearbox", ["gear box noisy", "Gearboxes leaking", "replace g/box", "gearbx hot"]),
        (
            "pompe d'arrosage",
            ["Pompe d'arrosage HS", "nettoyage pompe d’arrosage", "CHGT POMPES AROSAGE"],
        ),
        (
            "chenille (droite)",
            ["chenille droite cassée", "Chenille côté droit usée", "chenille D HS"],
        ),
    ],
)
def test_all_the_spellings_of_a_part_have_one_name(name, texts):
    assert set(proposed(*texts)["component"]) == {name}


def test_parts_that_are_written_alike_stay_apart():
    texts = ("LH track loose", "RH track loose", "LH & RH tracks loose")
    found = proposed(*texts, "fan motor noisy", "motor fan noisy")
    names = ["left track", "right track", "track", "fan motor", "motor fan"]
    assert found["component"].tolist() == names
    assert found["side"][:3].tolist() == ["left", "right", ""]
    assert proposed(*["clam bent", "clam worn", "fix clam"], "clamp bent")["component"][0] == "clam"


def test_a_word_that_no_list_has_is_spelt_as_the_plant_spells_it():
    texts = (
        "replace dandyroll",
        "dandyroll worn",
        "dandyrolls dirty",
        "dandyroll",
        "dandryoll hot",
    )
    found = proposed(*texts, "repair dandyroll")
    assert set(found["component"]) == {"dandyroll"}
    assert (found["confidence"] >= SURE_ENOUGH).all()


def test_a_stray_fuller_name_joins_the_bare_one_unless_the_machine_has_two_such_parts():
    one = ["belt snapped"] * 12 + ["replace drive belt"]
    two = ["belt snapped", *["drive belt worn", "fan belt worn"] * 2]
    found = proposed(*one, *two, machine=["A"] * 13 + ["B"] * 5)["component"].tolist()
    assert found == ["belt"] * 14 + ["drive belt", "fan belt"] * 2


def test_a_bare_noun_is_its_own_machines_usual_part():
    texts = ("drive belt worn", "replace drive belt", "belt snapped", "belt snapped")
    found = proposed(*texts, machine=["A", "A", "A", "B"])
    assert found["component"].tolist() == ["drive belt"] * 3 + ["belt"]


def test_a_work_on_another_part_is_not_this_parts():
    (found,) = proposed("Nettoyage pompe + vérification filtre").itertuples()
    assert (found.component, found.work_done) == ("pompe", "cleaned")


def test_a_name_has_four_words_at_most():
    found = proposed(
        "replace LH main feed conveyor drive motor cooling fan guard",
        "changement du joint de la pompe du circuit de refroidissement du moteur gauche",
    )
    english, french = found["component"].str.replace("'", " ").str.split()
    assert (len(english), english[0], english[-1]) == (4, "left", "guard")
    assert (len(french), french[0], french[-1]) == (4, "joint", "(gauche)")


def test_a_text_that_names_no_part_is_not_sure():
    found = proposed("oil leak", "machine stopped", "see comments", "???", "4711", " ", "")
    assert (found["confidence"] < SURE_ENOUGH).all()
    assert found["component"].tolist() == ["oil", "machine", "", "", "", "", ""]


def test_another_language_is_never_sure():
    texts = [
        f"{part} {fault}"
        for part in ("Keilriemen", "Lager", "Dichtung", "Schlauch", "Motor")
        for fault in ("gerissen", "undicht", "getauscht")
    ]
    assert (proposed(*texts)["confidence"] < SURE_ENOUGH).all()


def test_the_cause_gives_the_mode_that_the_text_does_not():
    found = proposed("Changement flexible", "Flexible cassé", cause="FUITE D'HUILE")
    assert found["mode"].tolist() == ["fuite", "casse"]


def test_recorded_labels_and_the_index_are_kept():
    rows = pd.DataFrame(
        {"description": ["belt worn", None, "fan hot"], "component": ["P1", "P2", ""], "mode": ""},
        index=[7, 7, 3],
    )
    shares = []
    found = propose(rows, progress=shares.append)
    assert found.index.tolist() == [7, 7, 3]
    assert found["component"].tolist() == ["P1", "P2", "fan"]
    assert found["confidence"].tolist()[:2] == [1, 1]
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_no_rows_give_no_rows():
    found = propose(pd.DataFrame({"description": [], "component": [], "mode": []}))
    assert found.empty
    assert {"component", "mode", "work_done", "side", "confidence"} < set(found)


def test_the_order_of_the_rows_changes_nothing():
    texts = ["boom cyl leak", "cylinder boom bent", "tyre flat", "tire worn", "sparger", "spargers"]
    forward, backward = proposed(*texts), proposed(*texts[::-1])
    pd.testing.assert_frame_equal(forward, backward[::-1].reset_index(drop=True))


def test_a_letter_that_is_all_accent_does_not_stop_the_reading():
    found = proposed("belt worn \N{HALFWIDTH KATAKANA VOICED SOUND MARK}", "hose burst")
    assert found["component"].tolist() == ["belt", "hose"]
