import io
import json
import math

import pytest
from django.core.management import CommandError, call_command

from analysis.studies.fault_trees.export import write_tree
from analysis.studies.fault_trees.open_psa import read_tree
from analysis.studies.fault_trees.tree import Node, Source, Symbol, Tree
from tests.fault_trees import formula, open_psa
from tests.reference import EXPECTED, reference_file

EITHER = {"top": formula("or", "a", "b")}
RATE = (
    '<define-parameter name="lambda" unit="{unit}"><float value="1e-3"/></define-parameter>'
    '<define-basic-event name="a"><exponential><parameter name="lambda"/><system-mission-time/>'
    "</exponential></define-basic-event>"
)


def run(file, *options):
    out = io.StringIO()
    call_command("fault_tree", file, *options, stdout=out)
    return json.loads(out.getvalue()) if "--json" in options else out.getvalue()


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "tree.xml").write_text(text, encoding="utf-8")
        return tmp_path / "tree.xml"

    return save


@pytest.mark.parametrize("case", EXPECTED["fault_trees"], ids=lambda case: case["file"])
def test_the_aralia_trees_give_their_published_values(case):
    found = run(reference_file(case["file"]), "--json")
    assert found["probability"] == pytest.approx(case["expect"]["probability"], rel=1e-5)
    assert found["cut_sets"] == case["expect"]["cut_sets"]


def test_nested_formulas_are_read_and_a_shared_event_counts_once(saved):
    both = formula("and", formula("or", "power", "a"), formula("or", "power", "b"))
    file = saved(open_psa({"top": both}, power=0.01, a=0.1, b=0.1))
    found = run(file, "--json", "--importance")
    assert found["probability"] == pytest.approx(0.0199)
    assert found["single_points"] == ["power"]
    assert {one["event"]: one["birnbaum"] for one in found["importance"]} == pytest.approx(
        {"power": 0.99, "a": 0.099, "b": 0.099}
    )
    assert "0.0199 (about 1 in 50)" in run(file)


def test_a_rate_runs_over_the_mission_time(saved):
    file = saved(open_psa(EITHER, RATE.format(unit="hours-1"), b=0))
    assert run(file, "--json", "--mission-time=500")["probability"] == pytest.approx(
        1 - math.exp(-0.5)
    )


def test_a_long_chain_of_gates_is_solved(saved):
    gates = {f"g{n}": formula("or", f"g{n + 1}", "a") for n in range(1500)}
    assert run(saved(open_psa(gates, a=0.5, g1500=0.5)), "--json")["probability"] == 0.75


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (open_psa(EITHER | {"b": formula("and", "a", "top")}, a=0.1), "cycle: top → b → top"),
        (open_psa(EITHER, a=0.1), "“b” is used by “top” but is not defined"),
        (open_psa(EITHER, a=0.1, b=1.5), "probability of “b” is 1.5"),
        (open_psa(EITHER, a=-0.1, b=1), "probability of “a” is -0.1"),
        (open_psa(EITHER, a=0.1, b="nan"), "“b” has “nan”"),
        (open_psa(EITHER, '<define-basic-event name="b"/>', a=0.1), "no probability: b"),
        (open_psa(EITHER, a=0.1, b=0.1, top=0.1), "“top” is defined twice"),
        (open_psa({"top": formula("xor", "a", "b")}, a=0, b=0), "<xor>, in “top”"),
        (open_psa({"top": formula("or", formula("not", "a"))}, a=0), "<not>, in “top”"),
        (open_psa(EITHER, '<define-CCF-group name="pumps"/>'), "<define-CCF-group>, in “pumps”"),
        (open_psa({"top": formula("atleast", "a", attributes='min="2"')}, a=0), "gate “top”"),
        (open_psa({"top": "<and/>"}), "no input: top"),
        (open_psa(EITHER | {"other": formula("or", "a")}, a=0, b=0), "top, other. Use --top"),
        (open_psa(EITHER, RATE.format(unit="hours-1"), b=0), "Use --mission-time"),
        (open_psa({}), "no gate"),
        ('<!DOCTYPE x [<!ENTITY e "0.1">]>' + open_psa(EITHER, a="&e;", b=0), "entities"),
        ("<html/>", "not an Open-PSA file"),
        ("Equipment;Date", "not valid XML"),
    ],
    ids=lambda value: value[:24],
)
def test_what_cannot_be_solved_is_refused_by_name(saved, text, told):
    with pytest.raises(CommandError, match=told):
        run(saved(text))


def test_a_rate_by_the_year_is_not_taken_for_one_by_the_hour(saved):
    with pytest.raises(CommandError, match="“a” uses the unit “years-1”"):
        run(saved(open_psa(EITHER, RATE.format(unit="years-1"), b=0)), "--mission-time=1")


def test_an_exported_tree_comes_back_unchanged():
    nodes = {
        "G1": Node(Symbol.OR, "Arrêt <b> & مضخة", ("G2", "G3", "E1")),
        "G2": Node(Symbol.VOTE, "Two of three", ("E1", "E2", "E3"), needed=2, apart=True),
        "G3": Node(Symbol.AND, "", ("E4", "E5")),
        "E1": Node(Symbol.BASIC, "Typed", probability=1 / 3),
        "E2": Node(Symbol.BASIC, source=Source.RATE, rate=1e-5),
        "E3": Node(Symbol.UNDEVELOPED, source=Source.RATE, rate=2e-5, hours=8),
        "E4": Node(Symbol.HOUSE, state=True),
        "E5": Node(Symbol.BASIC, "Not known yet"),
    }
    tree = Tree("G1", nodes, 720)
    written = write_tree("Cooling", tree, {"E1": 1 / 3, "E2": 0, "E3": 0, "E5": None})
    assert read_tree(written) == ("Cooling", tree)
