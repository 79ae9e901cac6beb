import io
import math
import re
from xml.etree import ElementTree

import pytest
from django.urls import reverse
from scipy import stats

from analysis.charts.fault_tree import Pages
from analysis.reports.building import Cover, build_snapshot
from analysis.reports.snapshot import Drawing, Table
from analysis.reports.subject import Subject
from analysis.stats.fault_trees.logic import Fault, TreeError
from analysis.studies.fault_trees import drafting
from analysis.studies.fault_trees import study as studying
from analysis.studies.fault_trees.study import Study
from analysis.studies.fault_trees.tree import Node, Source, Symbol, Tree
from analysis.studies.fault_trees.wording import answer_of, chance_text
from analysis.studies.ledger import build_ledger
from analysis.views import choosing
from equipment.history import History
from tests.fault_trees import formula, open_psa

LIVES = [300, 900, 500, 700, 1100, 400, 600, 800, 100]  # their mean is 600 h


@pytest.fixture
def store(plant):
    def store_tree(**nodes):
        tree = Tree("G1", nodes, 100)
        return plant.fault_trees.create(name="Cooling", **tree.as_fields())

    return store_tree


@pytest.fixture
def cooling(store):
    return store(
        G1=Node(Symbol.OR, "No cooling", ("E1", "G2")),
        G2=Node(Symbol.AND, "Both pumps", ("E2", "E3"), apart=True),
        E1=Node(Symbol.BASIC, "<script>Power", probability=0.01),
        E2=Node(Symbol.BASIC, "Pump A", probability=0.1),
        E3=Node(Symbol.BASIC, "Pump B", probability=0.1),
    )


@pytest.fixture
def pump(add_machine):
    """Three of its ten failures are leaks."""
    machine = add_machine("P-1", LIVES, downtime=6)
    rows = machine.interventions.order_by("start")
    rows.update(component="Bearing", mode="Seizure")
    rows.filter(pk__in=[row.pk for row in rows[1::3]]).update(component="Seal", mode="Leak")
    return machine


def post(client, stored, node, **data):
    page = client.post(f"{stored.get_absolute_url()}?node={node}", data, follow=True)
    stored.refresh_from_db()
    return page


def start(client, plant, way, **data):
    fields = {f"{way}-{name}": value for name, value in data.items()}
    url = reverse("fault_tree_list", args=[plant.pk])
    return client.post(url, {"way": way, **fields}, follow=True)


def test_a_draft_adds_up_to_the_machines_rates_and_follows_the_history(
    signed_in, plant, pump, add_machine
):
    assert "No failure is recorded" in (
        start(signed_in, plant, "draft", equipment=add_machine("New").code, mission=100).text
    )
    page = start(signed_in, plant, "draft", equipment=pump.code, mission=100)
    assert "P-1 · Seal · Leak" in page.text
    study = Study.of_stored(plant.fault_trees.get()).solved()
    assert study.solution.probability == pytest.approx(1 - math.exp(-100 / 600))
    assert study.probabilities["E2"] == pytest.approx(1 - math.exp(-0.3 * 100 / 600))

    pump.delete()
    page = signed_in.get(f"{plant.fault_trees.get().get_absolute_url()}?node=E1")
    assert "The top event has no probability yet" in page.text
    assert "Its machine was deleted" in page.text


def test_an_event_with_no_value_leaves_a_least_probability(store):
    stored = store(
        G1=Node(Symbol.OR, "Fire", ("E1", "E2", "E3")),
        E1=Node(Symbol.BASIC, probability=0.5),
        E2=Node(Symbol.BASIC, probability=0.2),
        E3=Node(Symbol.BASIC),
    )
    answer = answer_of(Study.of_stored(stored).solved())
    assert answer.verdict == "“Fire” has a probability of 0.6 or more."
    assert answer.figures[0].value == "≥ 0.6"


@pytest.mark.parametrize(("life", "warned"), [(100, True), (1000, False)])
def test_a_rate_from_a_few_weeks_of_record_is_doubted(store, add_machine, life, warned):
    event = Node(Symbol.BASIC, source=Source.RECORD, equipment=add_machine("P", [life] * 6).pk)
    study = Study.of_stored(store(G1=Node(Symbol.OR, "", ("E1",)), E1=event))
    assert ("short_record" in [doubt.code for doubt in study.chances["E1"].doubts]) == warned


def test_in_a_large_plant_the_machine_is_typed_and_a_draft_needs_one(
    signed_in, plant, cooling, pump, add_machine, monkeypatch
):
    add_machine("P-2")
    monkeypatch.setattr(choosing, "MOST_SUGGESTED", 1)
    monkeypatch.setattr(drafting, "MOST_MACHINES", 1)
    refused = start(signed_in, plant, "draft", equipment="", mission=100).text
    assert "Choose a line or a machine" in refused
    assert '<select name="draft-equipment"' not in refused
    event = {"action": "save", "label": "A", "symbol": "basic", "source": "record"}
    assert (
        "No equipment has the code" in post(signed_in, cooling, "E2", **event, equipment="X").text
    )
    page = post(signed_in, cooling, "E2", **event, equipment="p-1", failures="seal | leak | ")
    assert 'value="P-1"' in page.text
    stored = cooling.nodes["E2"]
    assert (stored["equipment"], stored["failures"]) == (pump.pk, ["Seal", "Leak", ""])


def test_events_take_a_machines_law_or_unavailability(store, pump):
    stored = store(
        G1=Node(Symbol.AND, "", ("E1", "E2")),
        E1=Node(Symbol.BASIC, source=Source.LAW, equipment=pump.pk, hours=400),
        E2=Node(Symbol.BASIC, source=Source.UNAVAILABILITY, equipment=pump.pk),
    )
    study = Study.of_stored(stored).solved()
    law = stats.weibull_min(*stats.weibull_min.fit(LIVES, floc=0))
    assert study.probabilities == pytest.approx({"E1": law.cdf(400), "E2": 6 / 606}, rel=1e-3)
    assert "same_failures" in [finding.code for finding in answer_of(study).findings]


def test_bad_edits_are_explained_and_change_nothing(signed_in, cooling):
    before = cooling.nodes
    event = {"action": "save", "label": "A", "symbol": "basic", "source": "probability"}
    for node, data, told in [
        ("E2", event | {"probability": "5"}, "between 0 and 1"),
        ("E2", event | {"source": "law"}, "This field is required"),
        ("G2", event, "Remove this gate&#x27;s causes first"),
        ("G2", {"action": "reuse", "other": "G1"}, "one of its own causes"),
        ("E2", {"action": "add", "cause-label": "A", "cause-symbol": "or"}, "Only a gate"),
        ("E9", event, "just removed"),
        ("G1", {"action": "undo", "revision": "0"}, "has changed since"),
    ]:
        assert told in post(signed_in, cooling, node, **data).text
        assert cooling.nodes == before


def test_a_removed_branch_comes_back_with_undo(signed_in, cooling):
    before = cooling.nodes
    post(signed_in, cooling, "G2", action="remove", other="G1")
    assert set(cooling.nodes) == {"G1", "E1"}
    post(signed_in, cooling, "G1", action="undo", revision=cooling.revision)
    assert cooling.nodes == before


def test_the_second_of_two_edits_is_told_and_both_are_kept(signed_in, cooling):
    seen = signed_in.get(f"{cooling.get_absolute_url()}?node=E2").context["seen"]
    event = {"action": "save", "seen": seen, "symbol": "basic", "source": "probability"}
    post(signed_in, cooling, "E2", **event, label="Pump A", probability="0.3")
    page = post(signed_in, cooling, "E2", **event, label="North pump", probability="0.1")
    form = page.context["node_form"]
    assert "someone else changed this" in page.text
    assert (form.initial["label"], form.initial["probability"]) == ("North pump", 0.3)


def test_a_file_with_two_tops_asks_which(signed_in, plant):
    text = open_psa({"one": formula("or", "a", "b"), "two": formula("and", "a", "b")}, a=0.5, b=0.5)
    page = start(signed_in, plant, "upload", file=io.BytesIO(text.encode()))
    assert "Name the top gate, among those of the file: one, two." in page.text
    page = start(signed_in, plant, "upload", file=io.BytesIO(text.encode()), top="two")
    assert "“two” has a probability of 0.25." in page.text


def test_the_svg_has_every_page_and_users_text_stays_text(signed_in, cooling):
    assert "<script>Power" not in signed_in.get(cooling.get_absolute_url()).text
    file = signed_in.get(reverse("fault_tree_svg", args=[cooling.plant_id, cooling.pk]))
    texts = list(ElementTree.fromstring(file.getvalue()).itertext())
    assert {"<script>Power", "Pump B", "0.0199"} <= set(texts)
    assert texts.count("Both pumps") == 2  # as a transfer, and at the head of its page


def test_a_crowded_tree_is_split_into_pages_that_lose_no_event():
    gates = {f"G{n}": Node(Symbol.OR, inputs=(f"A{n}", f"B{n}", f"C{n}")) for n in range(9)}
    events = {name: Node(Symbol.BASIC) for gate in gates.values() for name in gate.inputs}
    tree = Tree("top", gates | events | {"top": Node(Symbol.AND, inputs=tuple(gates))})
    pages = Pages(Study("", tree, {}), lambda name, page: "")
    drawn = [re.findall(r'data-node="(\w+)"', pages.diagram(head).svg) for head in pages.heads]
    assert max(map(len, drawn)) <= 20
    assert sorted(name for page in drawn for name in page if name in events) == sorted(events)


def test_a_tree_beyond_the_limit_can_still_be_edited(signed_in, cooling, monkeypatch):
    def too_long(*arguments):
        raise TreeError(Fault.TOO_LONG)

    monkeypatch.setattr(studying, "solve", too_long)
    page = signed_in.get(cooling.get_absolute_url()).text
    assert re.search(r"limit of \d+ seconds", page)
    assert "Add this cause" in page


def test_a_plants_report_has_its_trees_and_a_machines_only_its_own(
    plant, cooling, pump, add_machine
):
    add_machine("P-2", LIVES)
    ledger = build_ledger(History.of_plant(plant))

    def blocks(ledger):
        chapters = build_snapshot(Subject(ledger, sections=["fault_trees"]), Cover()).chapters
        return [block for one in chapters if one.slug == "fault_trees" for block in one.blocks]

    written = blocks(ledger)
    assert sum(isinstance(block, Drawing) for block in written) == 2
    cut_sets = next(block for block in written if isinstance(block, Table))
    assert cut_sets.rows[1] == ("Pump A (E2) + Pump B (E3)", "2", "0.01", "50.3%")
    assert blocks(ledger.only([pump.pk])) == []


def test_a_likely_event_is_not_shown_as_certain():
    assert [chance_text(p) for p in (0.99996, 1 - 1e-12, 1.0)] == ["0.99996", "≈ 1", "1"]
