import pandas as pd

from equipment.tagging import propose


def test_blanks_are_filled_and_recorded_labels_kept():
    texts = ["Replace L/H drive belt, worn", "Fuite pompe", ""]
    rows = pd.DataFrame({"description": texts, "component": ["", "P1", ""], "mode": ""})
    found = propose(rows)
    assert found["component"].tolist() == ["left drive belt", "P1", ""]
    assert found["mode"].tolist() == ["worn", "fuite", ""]
    assert found["work_done"].tolist() == ["replaced", "", ""]
