"""The Trend and risk tab, the plant's ranking and the comparison of machines."""

import numpy as np
import pytest
from django.urls import reverse

from analysis.studies.repairable.course import trend_headline
from analysis.views.calculator.law import ParametersForm
from analysis.views.tabs.trend import QUESTIONS, TAB
from equipment.models import Intervention, Plant
from tests.gaps import STEADY, WORSENING, dated
from tests.histories import machine_of


@pytest.fixture
def ask(signed_in, plant):
    def get(machine, view, **query):
        url = reverse("equipment_tab", args=[plant.pk, machine.pk, "trend"])
        response = signed_in.get(url, {"view": view, **query})
        assert response.status_code == 200
        return response.context

    return get


def test_a_worsening_machine_is_told_so_by_each_question(ask, add_machine):
    machine = add_machine("P-1", WORSENING)
    course = ask(machine, "trend")["answer"]
    assert course.verdict.startswith("Getting worse")
    assert [finding.code for finding in course.findings] == ["trend"]
    assert "power-law" in ask(machine, "risk")["by_law"].detail
    assert "trend" in [finding.code for finding in ask(machine, "ttt")["answer"].findings]
    assert ask(machine, "repair-quality")["answer"].table.rows[0][-1] == "Ruled out"
    change = ask(machine, "before-after", changed="2021-03-01")["answer"]
    assert change.verdict.startswith("No: failures have been more frequent")


def test_only_a_machine_with_a_trend_has_a_headline_of_its_own():
    gaps = np.diff(1000 * np.sqrt(np.arange(31)))
    assert "against 183\u00a0h" in trend_headline(machine_of(*dated(gaps)))
    assert trend_headline(machine_of(*dated(STEADY))) == ""


def test_a_steady_machine_that_wears_out_is_renewed_by_its_repairs(ask, add_machine):
    machine = add_machine("P-1", 500 * np.random.default_rng(1).weibull(3, 30))
    assert ask(machine, "trend")["answer"].verdict.startswith("No clear trend")
    assert ask(machine, "ttt")["answer"].verdict.startswith("The failure rate rises")
    assert "“as good as new” fits" in ask(machine, "repair-quality")["answer"].verdict
    assert "Choose a date" in ask(machine, "before-after", changed="2030-01-01")["answer"].detail
    assert ask(machine, "before-after", changed="soon")["form"].errors


def test_a_machine_with_no_record_gets_a_sentence_and_no_figure(ask, add_machine):
    machine = add_machine("P-1")
    for question in QUESTIONS:
        answer = ask(machine, question.slug)["answer"]
        assert answer.verdict
        assert not answer.figures


def test_a_sorted_list_is_not_searched_for_a_trend_and_its_age_is_asked_for(ask, add_machine):
    machine = add_machine("P-1")
    Intervention.objects.bulk_create(
        Intervention(plant=machine.plant, equipment=machine, tbf=life) for life in sorted(STEADY)
    )
    assert "sorted" in ask(machine, "trend")["answer"].detail
    assert ask(machine, "risk", present_age="250")["answer"].figures[0].value == "250\u00a0h"


def test_a_typed_law_gives_its_risk_at_a_typed_age(rf):
    request = rf.get("/", {"beta": 2, "eta": 1000, "unit": "h", "present_age": 800, "days": 10})
    form = ParametersForm(request.GET, "weibull")
    assert form.is_valid()
    answer = TAB.view(request, form.machine(), None)["answer"]
    assert answer.verdict.startswith(f"{1 - np.exp(0.8**2 - 1.04**2):.0%} chance")


def test_the_plant_is_ranked_over_the_span_asked_for(signed_in, plant, add_machine):
    url = reverse("risk", args=[plant.pk])
    assert "Import a history" in signed_in.get(url).text
    add_machine("calm", 5 * STEADY[:7])
    add_machine("<b>frail</b>", np.tile(STEADY, 3)[:70] * 32_000 / 28_000 / 2.5)
    page = signed_in.get(url, {"days": 7})
    assert [row.record["code"] for row in page.context["table"].page] == ["<b>frail</b>", "calm"]
    assert "within 7 days" in page.text
    assert "<b>frail" not in page.text
    assert 'data-finding="old_history"' in page.text
    assert "within 30 days" in signed_in.get(url, {"days": "-3", "sort": "age"}).text


def test_a_family_is_pooled_and_its_odd_member_named(signed_in, plant, add_machine):
    add_machine("P-1", STEADY, family="Pumps")
    add_machine("P-2", STEADY[::-1], family="pumps")
    weak = add_machine("P-3", np.tile(STEADY, 4) / 4)
    foreign = Plant.objects.create(name="Other").equipment.create(code="X")
    url = reverse("compare", args=[plant.pk])
    assert "Pumps (2)" in signed_in.get(url).text

    alike = signed_in.get(url, {"family": "Pumps", "machines": foreign.pk}).context["study"]
    assert alike.answer.verdict.startswith("Nothing shows")
    assert (len(alike.members), alike.pooled.failures) == (2, 60)
    unlike = signed_in.get(url, {"family": "Pumps", "add": weak.code}).context["study"]
    assert unlike.answer.findings[0].message.startswith("P-3 stands out")
    typed = signed_in.get(url, {"machines": weak.pk, "add": "p-1"}).context
    assert sorted(member.code for member in typed["study"].members) == ["P-1", "P-3"]
    assert typed["form"]["add"].value() == ""
    assert "No equipment has the code “X”" in signed_in.get(url, {"add": "X"}).text
