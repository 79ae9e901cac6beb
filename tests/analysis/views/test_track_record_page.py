"""The track record's page, the links to it, and one risk on every page."""

import numpy as np
import pytest
from django.urls import reverse

from analysis.studies.policy.sentences import chance_text
from analysis.views.risk import warm_up
from fmdsite.caching import forget_everything


@pytest.fixture
def pumps(add_machine):
    rng = np.random.default_rng(1)
    return [
        add_machine(code, 400 * rng.weibull(4, 40), total_cost=500)
        for code in ("<b>P-1</b>", "P-2", "P-3")
    ]


@pytest.mark.tour
def test_the_advice_is_replayed_at_supposed_costs(signed_in, plant, pumps):
    url = reverse("track_record", args=[plant.pk])
    page = signed_in.get(url, {"days": 120, "ratio": "10"})
    assert "would have saved" in page.context["advice"].verdict
    assert "DA" not in page.context["advice"].verdict
    assert "&lt;b&gt;P-1" in page.text
    assert "<b>P-1" not in page.text
    refused = signed_in.get(url, {"days": 120, "ratio": "0"})
    assert refused.context["form"].errors
    assert "no fixed replacement" in refused.context["advice"].verdict


@pytest.mark.parametrize("route", ["risk", "plan_advice", "forecast"])
def test_predictions_link_to_it(signed_in, plant, pumps, route):
    text = signed_in.get(reverse(route, args=[plant.pk])).text
    assert f"{reverse('track_record', args=[plant.pk])}?days=30" in text
    assert "too short to tell" not in text


@pytest.mark.parametrize("route", ["risk", "plan_advice", "track_record"])
def test_pages_say_when_the_history_is_too_short(signed_in, plant, add_machine, route):
    add_machine("P-1", [100] * 10)
    assert "too short to tell" in signed_in.get(reverse(route, args=[plant.pk])).text


def test_a_machine_has_on_its_pages_the_chance_of_the_ranking(signed_in, plant, pumps, add_machine):
    add_machine("rare", [9000])
    for row in signed_in.get(reverse("risk", args=[plant.pk])).context["table"].page:
        said = f"{chance_text(row.record['chance'])} chance of failing within 30 days."
        assert signed_in.get(row.record["url"]).context["answer"].verdict == said
        summary = reverse("equipment_tab", args=[plant.pk, row.record["id"], "summary"])
        assert signed_in.get(summary).context["summary"].risk == said


def test_a_machines_page_finds_the_plants_risk_worked_out_ahead(
    signed_in, plant, pumps, monkeypatch
):
    warm_up(plant)
    forget_everything(on_disk=False)
    monkeypatch.setattr("analysis.studies.risk.fleet.pooled_risks", None)
    tab = reverse("equipment_tab", args=[plant.pk, pumps[0].pk, "trend"])
    assert "chance of failing" in signed_in.get(tab, {"view": "risk"}).context["answer"].verdict
