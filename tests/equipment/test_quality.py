import pandas as pd
import pytest
from django.urls import reverse

from equipment.quality.checks import doubtful_rows
from equipment.quality.gaps import missing_fields
from equipment.quality.keywords import frequent_words
from equipment.quality.lookalikes import lookalikes
from tests.equipment.storing.logs import LOGBOOK, correct, counts, held, load
from tests.histories import history_of, row

NOW = pd.Timestamp("2024-06-01")
SOUND = [
    row(f"2024-01-{day} 08:00", downtime=day - 9.0, total_cost=day * 10.0) for day in range(10, 22)
]
CAUSES = "Equipment,Date,Cause"


@pytest.mark.parametrize(
    ("extra", "expected"),
    [
        (row("2024-01-10 09:00", downtime=2.0), {}),
        (row("2024-01-21 09:00", downtime=2.0), {"overlap": [11, 12]}),
        (row("2024-01-21 09:00", equipment="P-2"), {}),
        (SOUND[3], {"copy": [12]}),
        (row("2024-07-01"), {"future": [12]}),
        (row("2014-01-15"), {"isolated": [12]}),
        (row("2024-03-01", downtime=270.0), {"long": [12]}),
        (row("2024-03-01", downtime=270.0, kind="overhaul"), {}),
        (row("2024-03-01", total_cost=15_000.0), {"costly": [12]}),
    ],
)
def test_each_fault_is_found_and_nothing_else(extra, expected):
    checks = doubtful_rows(history_of(*SOUND, extra), NOW)
    assert {check.code: check.ids for check in checks} == expected


def test_rows_outside_a_machines_service_are_found():
    (check,) = doubtful_rows(
        history_of(*SOUND, commissioned="2024-01-11", retired="2024-01-20"), NOW
    )
    assert check.ids == [0, 11]


def test_missing_fields_are_counted_among_the_failures():
    history = history_of(*SOUND[:3], row("2024-03-01"), row("2024-03-02", kind="inspection"))
    shares = {gap.label: gap.share for gap in missing_fields(history)}
    assert (shares["Cost"], shares["Cause"], "Date" in shares) == (0.25, 1, False)


def test_the_pages_open_on_an_empty_plant_and_on_a_bare_list(signed_in, plant):
    for route in ("quality", "quality_labels", "quality_merge", "keyword_rules"):
        assert signed_in.get(reverse(route, args=[plant.pk])).status_code == 200
    load(plant, "TBF", "10", "20")
    assert "No row looks wrong" in signed_in.get(reverse("quality", args=[plant.pk])).text


def test_a_row_is_left_out_only_with_a_reason_and_can_count_again(signed_in, plant):
    load(plant, LOGBOOK, "P-1,2024-01-20,2,Seal")
    url = reverse("leave_out", args=[plant.pk, plant.interventions.get().pk])
    for sent, counted in (({"reason": " "}, 1), ({"reason": "A drill"}, 0), ({"restore": "1"}, 1)):
        assert signed_in.post(url, sent, follow=True).context["counted"] == counted


def test_lookalikes_are_misspellings_and_not_sister_machines(plant):
    lines = ["P-101,Roulement", "P-101,Roulement", "P101,Roulemnt", "P-102,Pompe 1"]
    lines += ["P-101A,Pompe 2", "P-101B,Moteur A", "P-1O2,Moteur B"]
    load(plant, "Equipment,Cause,Date", *(f"{line},2024-01-2{n}" for n, line in enumerate(lines)))
    assert {(pair.rare, pair.usual) for pair in lookalikes(plant)} == {
        ("P101", "P-101"),
        ("P-1O2", "P-102"),
        ("Roulemnt", "Roulement"),
    }


def test_a_merge_moves_the_rows_and_holds_for_later_imports(signed_in, plant):
    lines = [CAUSES, "P-101,2024-01-20,Roulement", "P101,2024-01-25,Roulemnt"]
    load(plant, *lines)
    url = reverse("quality_merge", args=[plant.pk])
    signed_in.post(f"{url}?field=equipment", {"old": "P101", "kept": "p-101"})
    signed_in.post(f"{url}?field=cause", {"old": "Roulemnt", "kept": "Roulement"})
    assert counts(load(plant, *lines, "P101,2024-02-25,ROULEMNT")) == (1, 0, 2)
    assert held(plant, "equipment__code", "cause") == [("P-101", "Roulement")] * 3
    assert signed_in.post(url, {"old": "P101", "kept": "P-101"}).context["form"].errors


def test_a_machine_merged_into_its_own_part_leaves_a_tree(signed_in, plant, add_machine):
    top = add_machine("Top")
    add_machine("Low", parent=add_machine("Middle", parent=top))
    signed_in.post(reverse("quality_merge", args=[plant.pk]), {"old": "Top", "kept": "Low"})
    assert dict(plant.equipment.values_list("code", "parent__code")) == {
        "Low": None,
        "Middle": "Low",
    }


def test_rules_fill_what_is_empty_follow_imports_and_go_without_trace(signed_in, plant):
    lines = [f"{CAUSES},Description", "P-1,2024-01-20,,Changement des ROULEMENTS usés"]
    lines += ["P-1,2024-01-21,Choc,Changement roulement", "P-1,2024-01-22,,Déroulement du câble"]
    load(plant, *lines, "P-1,2024-01-23,,Bruit roulement")
    assert frequent_words(plant) == [("roulement", 2)]
    rule = {"words": "roulement, palier", "component": "Roulement", "cause": "Usure"}
    signed_in.post(reverse("keyword_rules", args=[plant.pk]), rule)
    assert counts(load(plant, *lines, "P-1,2024-02-25,,Palier chaud")) == (1, 0, 3)
    assert held(plant, "cause") == ["Usure", "Choc", "", "Usure", "Usure"]
    correct(plant.interventions.get(start__day=23), cause="Balourd")
    url = reverse("keyword_rule", args=[plant.pk, plant.keyword_rules.get().pk])
    signed_in.post(url, {"delete": "1"})
    assert held(plant, "cause") == ["", "Choc", "", "Balourd", ""]
    assert set(held(plant, "component")) == {""}
