"""The review of a stored plant: its page, targets, comment, versions and API, and the overview."""

import datetime

import pytest
from django.test import Client
from django.urls import reverse

from analysis.models.action import TakenAction
from analysis.models.report import Version
from analysis.models.review import ReviewNote, ReviewTarget
from analysis.reports.review import draft_review
from analysis.studies.review import plant_review
from equipment.models import Equipment, Intervention
from equipment.quality.merging import merge
from fmdsite.accounts.models import ApiToken, Role

pytestmark = pytest.mark.django_db


@pytest.fixture
def pump(plant, add_machine):
    """It fails every ten days of 2020, up to 10 April; February has 2 failures and March 4."""
    line = Equipment.objects.create(plant=plant, code="L-1")
    add_machine("F-1", [24 * 100 - 4], total_cost=50.0)
    return add_machine("P-1", [236] * 10, total_cost=100.0, parent=line, name="<b>Pump</b>")


@pytest.fixture
def page(plant, pump):
    return reverse("review", args=[plant.pk]) + "?period=2020-03"


def test_the_page_opens_on_the_last_complete_month(signed_in, plant, pump):
    text = signed_in.get(reverse("review", args=[plant.pk])).text
    assert (
        "March 2020: 4 failures, 16\xa0h of downtime and a maintenance cost of 400\xa0DA." in text
    )
    assert "&lt;b&gt;Pump&lt;/b&gt; (P-1)" in text


def test_the_page_says_what_it_cannot_show(signed_in, plant, add_machine):
    address = reverse("review", args=[plant.pk])
    assert "Import" in signed_in.get(address).text
    add_machine("P-1", [500])
    assert "does not reach June 2021" in signed_in.get(address, {"period": "2021-06"}).text
    assert "is not a period" in signed_in.get(address, {"period": "2021-W60"}).text
    for unknown in ({"line": "999"}, {"line": "x"}, {"family": "Kilns"}):
        assert signed_in.get(address, unknown).status_code == 404


def test_a_target_is_typed_for_the_period_shown_and_belongs_to_its_line(
    signed_in, plant, pump, page
):
    quarter = page.replace("2020-03", "2020-Q1") + f"&line={pump.parent_id}"
    signed_in.post(quarter, {"target": "failures", "failures-value": "9"})
    signed_in.post(page, {"target": "availability", "availability-value": "98,5"})
    assert plant_review(plant, line=pump.parent).data["targets"] == {"failures": 3}
    assert plant_review(plant).data["targets"] == {"availability": 0.985}
    refused = signed_in.post(page, {"target": "availability", "availability-value": "120"})
    assert "Type a percentage" in refused.text
    signed_in.post(page, {"target": "availability", "availability-value": ""})
    assert plant_review(plant).data["targets"] == {}

    kept = Equipment.objects.create(plant=plant, code="L-2")
    merge(plant, "equipment", "L-1", "L-2")
    assert ReviewTarget.objects.get().equipment == kept
    assert "failures" in signed_in.get(reverse("changes", args=[plant.pk])).text


def test_a_colleagues_comment_is_not_written_over_unseen(signed_in, page):
    signed_in.post(page, {"comment": "Theirs", "seen": ""})
    signed_in.post(page, {"comment": "", "seen": ""})
    refused = signed_in.post(page, {"comment": "Mine", "seen": ""})
    assert "Meanwhile, engineer wrote: “Theirs”" in refused.text
    assert ReviewNote.objects.get().comment == "Theirs"
    signed_in.post(page, {"comment": "Mine", "seen": "Theirs"})
    assert ReviewNote.objects.get().comment == "Mine"


def test_a_draft_keeps_the_comment_and_is_saved_again_only_if_it_changed(
    signed_in, plant, pump, page
):
    shared = signed_in.post(page, {"comment": "Seal ordered", "then": "share"})
    first = Version.objects.get()
    assert shared.url == reverse("report_share", args=[plant.pk, first.report_id, 1])
    assert draft_review(plant) == first
    Intervention.objects.create(plant=plant, equipment=pump, start=datetime.datetime(2020, 3, 15))
    second = draft_review(plant)
    assert (second.report, second.number) == (first.report, 2)
    assert "Seal ordered" in second.snapshot
    assert "5 failures" in signed_in.get(second.get_absolute_url()).text

    signed_in.post(reverse("report_refresh", args=[plant.pk, first.report_id]))
    assert Version.objects.count() == 2
    assert signed_in.get(reverse("report_edit", args=[plant.pk, first.report_id])).url == page


def test_nothing_is_drafted_before_a_month_is_complete(plant, add_machine):
    assert draft_review(plant) is None
    add_machine("P-1", [24, 24])
    assert draft_review(plant) is None


def test_actions_are_counted_as_they_stood_at_the_end_of_the_month(plant, pump):
    dates = [((1, 5), (3, 9)), ((3, 2), (4, 2)), ((3, 30), None), ((4, 1), None)]
    for number, (opened, done) in enumerate(dates):
        TakenAction.objects.create(
            equipment=pump,
            kind="chronic_loss",
            component=f"Part {number}",
            state="done" if done else "open",
            opened_on=datetime.date(2020, *opened),
            done_on=done and datetime.date(2020, *done),
        )
    assert plant_review(plant).actions.sentence == (
        "In this period: 2 actions opened, 1 done, and 2 still open at its end. "
        "Of 1 done in twelve months, 0 have been shown to work since."
    )


def test_a_stop_is_priced_at_the_plants_rate(plant, pump):
    plant.production_loss_rate = 500
    plant.save()
    month = plant_review(plant).data["month"]
    assert (month["lost_production"], month["production_ratio"]) == (16 * 500, 20)


def test_the_api_gives_the_review(plant, engineer, pump):
    secret = ApiToken(plant=plant, issuer=engineer, name="BI", role=Role.VIEWER).issue()
    program = Client(headers={"Authorization": f"Bearer {secret}"})
    address = reverse("api:review", args=[plant.pk])
    assert program.get(address, {"period": "2020-01", "line": "l-1"}).json()["month"]["cost"] == 400
    assert program.get(address, {"period": "March"}).status_code == 422
    assert program.get(address, {"period": "2019"}).status_code == 404


def test_the_overview_has_shortcuts_and_the_same_comparisons(signed_in, plant, pump):
    march = "?since=2020-03-01&amp;until=2020-03-31"
    whole = signed_in.get(plant.get_absolute_url()).text
    assert march in whole
    assert "March 2020: 4 failures" in whole
    figures = signed_in.get(plant.get_absolute_url() + march.replace("amp;", "")).context["figures"]
    assert (figures[0].value, figures[0].compared) == ("4", ("+100% on Feb. 2020",))
