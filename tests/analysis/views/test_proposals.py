"""The review of parts and faults, and the pages that show a proposal."""

import re

import pytest
from django.urls import reverse

from equipment._proposals.decisions import decisions_of
from fmdsite.accounts.models import Role
from tests.accounts import client_of, member
from tests.equipment.test_proposals import LATER, labels, store

PAGE = {"name": ["belt", "hose"], "label": ["belt", "hose"]}


@pytest.fixture
def review(plant, signed_in):
    """Open the review, or send its form. Of 100 h: belt 30, hose 9, recorded 1, no text 60."""
    store(plant)

    def visit(route="proposals", **posted):
        url = reverse(route, args=[plant.pk])
        return signed_in.post(url, posted, follow=True) if posted else signed_in.get(url)

    return visit


def test_groups_come_largest_loss_first_with_their_texts_and_rows(review, signed_in):
    page = review()
    belt, hose = page.context["groups"]
    assert (belt["name"].lower(), belt["share"], hose["share"]) == ("belt", 0.3, 0.09)
    assert belt["samples"] == ["Belt broken", "Replace broken belt"]
    said = page.context["review"].sentence
    assert re.findall(r"\d+", said) == ["1", "2", "40"]
    listed = signed_in.get(belt["url"]).context["table"].data.data
    assert {row.work_order for row in listed} == {"1", "2"}


@pytest.mark.parametrize(
    ("posted", "expected", "settled"),
    [
        ({"confirm": "belt"}, ["belt", "hose"], 0.31),
        ({"reject": "belt"}, ["", "hose"], 0.01),
        ({"verdict": "page"}, ["belt", "hose"], 0.4),
        ({"verdict": "reject", "ticked": ["belt", "hose"]}, ["", ""], 0.01),
        ({"verdict": "merge", "ticked": ["belt", "hose"]}, ["belt", "belt"], 0.4),
        ({"verdict": "confirm", "ticked": ["hose"], "into": "Pipe"}, ["belt", "pipe"], 0.1),
        ({"verdict": "confirm", "label": ["Drive", "hose"]}, ["drive", "hose"], 0.31),
        ({"reject": "hose", "label": ["Drive", "hose"]}, ["drive", ""], 0.31),
        ({"verdict": "page", "label": ["Drive", "belt"]}, ["drive", "drive"], 0.4),
    ],
)
def test_a_decision_applies_at_once_and_can_be_undone(review, plant, posted, expected, settled):
    page = review("proposals_decide", **PAGE | posted)
    assert labels(plant)[1:3] == expected
    assert page.context["review"].settled == pytest.approx(settled)
    page = review("proposals_undo", decision="all")
    assert labels(plant)[1:3] == ["belt", "hose"]
    assert page.context["review"].settled == pytest.approx(0.01)


@pytest.mark.parametrize(
    ("posted", "said"),
    [
        ({"verdict": "confirm"}, "Tick at least one group"),
        ({"verdict": "merge", "ticked": "belt"}, "Tick the groups to merge"),
        ({"confirm": "belt", "label": ["\u200b", "hose"]}, "A group needs a name"),
        ({"confirm": "belt", "label": ["x" * 201, "hose"]}, "200 characters at most"),
        ({"confirm": "belt", "label": ["\0", "hose"]}, "A group needs a name"),
        ({"verdict": "page", "name": ["", "hose"]}, "out of date"),
    ],
)
def test_a_decision_that_makes_no_sense_is_refused(review, plant, posted, said):
    assert said in review("proposals_decide", **PAGE | posted).text
    assert not decisions_of(plant, "component").exists()


def test_modes_are_reviewed_apart_from_components(review, plant, signed_in):
    broken, components = labels(plant, "mode")[0], labels(plant)
    url = reverse("proposals_decide", args=[plant.pk]) + "?field=mode"
    page = signed_in.post(url, {"name": broken, "label": "Rupture"}, follow=True)
    assert (labels(plant, "mode")[:2], labels(plant)) == (["rupture"] * 2, components)
    assert page.context["review"].settled == pytest.approx(0.3)
    assert "Rupture" in review("changes").text


def test_a_proposal_is_marked_wherever_it_shows(review, plant, signed_in):
    review("proposals_decide", **PAGE | {"confirm": "belt", "label": ["<b>elt", "hose"]})
    pareto = signed_in.get(reverse("pareto", args=[plant.pk]), {"by": "component"}).text
    for page in (pareto, review("intervention_list").text):
        marks = dict(
            re.findall(r'<bdi>([^<]*)</bdi> <span class="proposed"[^>]*>(\w+)', page.lower())
        )
        assert (marks["&lt;b&gt;elt"], marks["hose"]) == ("confirmed", "proposed")
        assert "Gearbox" in page
        assert "gearbox" not in marks
    assert "On 4 rows of 6, this label was read in the description." in pareto


def test_a_proposed_part_has_its_own_study_and_its_spares(review, plant, signed_in):
    pump = reverse("equipment_page", args=[plant.pk, plant.equipment.get(code="P-1").pk])
    assert "belt (from the descriptions)" in signed_in.get(pump, {"component": "belt"}).text
    offered = review("spares").context["form"].fields["component"].choices
    assert {name.lower() for name, _shown in offered} == {"belt", "hose", "gearbox"}


def test_the_history_lists_as_unlabelled_only_the_rows_with_no_proposal(review, plant, signed_in):
    url = reverse("intervention_list", args=[plant.pk])
    table = signed_in.get(url, {"without": "component"}).context["table"]
    assert [row.work_order for row in table.data.data] == ["6"]
    table = signed_in.get(url, {"sort": "-component"}).context["table"]
    assert table.data.data[0].work_order in ("3", "4")


def test_one_row_refuses_its_proposal_and_takes_it_again(review, plant, signed_in):
    url = reverse("proposal_refuse", args=[plant.pk, plant.interventions.get(work_order="1").pk])
    assert "Propose it again" in signed_in.post(url, {"refuse": "component"}, follow=True).text
    assert labels(plant)[:2] == ["", "belt"]
    signed_in.post(url, {"restore": "component"})
    assert labels(plant)[:2] == ["belt", "belt"]


def test_a_plant_stops_proposing_and_starts_again_with_its_decisions(review, plant):
    review("proposals_decide", **PAGE | {"reject": "hose"})
    assert "Nothing is proposed" in review("proposals_switch", stop=1).text
    store(plant, LATER)
    assert labels(plant) == ["", "", "", "", "gearbox", "", ""]
    assert set(labels(plant, "work_done")) == {""}
    review("proposals_switch", start=1)
    assert labels(plant) == ["belt", "belt", "", "", "gearbox", "", "belt"]


def test_a_viewer_reads_the_groups_and_has_no_button(review, plant):
    viewer = client_of(member("viewer", plant, Role.VIEWER))
    page = viewer.get(reverse("proposals", args=[plant.pk])).text
    assert "Replace broken belt" in page
    assert 'name="confirm"' not in page


def test_a_plant_with_no_text_or_an_unread_one_is_told_what_to_do(plant, signed_in, add_machine):
    url, machine = reverse("proposals", args=[plant.pk]), add_machine("P-1", [100])
    assert "No row has a description" in signed_in.get(url).text
    machine.interventions.update(description="Hose leaking")
    assert "Read the descriptions" in signed_in.get(url).text
    started = signed_in.post(reverse("proposals_reading", args=[plant.pk]), follow=True)
    assert "Waiting for its turn" in started.text
