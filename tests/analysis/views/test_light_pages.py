"""However long the history or large the plant, a page holds a bounded number of things."""

import numpy as np
import pytest
from django.urls import reverse

from analysis.charts import laws, no_law, paper, trend
from analysis.charts.timeline import timeline_chart
from analysis.studies.ledger import build_ledger
from analysis.studies.life import life_of
from analysis.studies.no_law import no_law_of
from analysis.studies.repairable.course import course_of
from analysis.views.reports import forms
from equipment.history import History


@pytest.fixture
def machine_of(plant, add_machine):
    def build(failures):
        stored = add_machine("P-1", 20 * np.random.default_rng(1).weibull(2, failures - 1) + 1)
        stored.interventions.filter(pk=stored.interventions.order_by("start")[1].pk).update(
            downtime=4.5
        )
        return build_ledger(History.of_plant(plant)).machine(stored.pk)

    return build


def charts_of(machine):
    estimate, course, free = life_of(machine).estimate, course_of(machine), no_law_of(machine)
    return [
        timeline_chart(machine),
        paper.paper_chart(estimate),
        laws.reliability_chart(estimate),
        trend.cumulative_chart(course),
        trend.gaps_chart(course),
        no_law.kaplan_meier_chart(free),
        no_law.ttt_chart(free),
    ]


def test_the_charts_of_a_long_history_are_thinned_and_say_so(machine_of):
    charts = charts_of(machine_of(2200))
    for chart in charts:
        # A step has two corners, and a band two edges.
        assert max(len(trace.x) for trace in chart.figure.data if not trace.fill) <= 2002
        assert "are drawn" in chart.caption, chart.title
    stops = charts[0].figure.data[0]
    assert max(stops.y) == 4.5  # the second stop, which an even sample steps over
    assert len(stops.meta["links"]) == len(stops.x) <= 1000


def test_a_short_history_is_drawn_whole(machine_of):
    charts = charts_of(machine_of(30))
    assert len(charts[0].figure.data[0].x) == 30
    assert not any("are drawn" in chart.caption for chart in charts)


def test_a_report_s_form_lists_the_first_machines_found_and_those_ticked(
    plant, add_machine, signed_in, monkeypatch
):
    monkeypatch.setattr(forms, "MOST_OFFERED", 2)
    for code in ("A-1", "A-2", "É-1", "É-2", "É-3"):
        add_machine(code)

    def offered(**asked):
        found = signed_in.get(reverse("report_new", args=[plant.pk]), asked).context["offered"]
        return {code: ticked for code, _label, ticked in found["machines"]}, found["more"]

    assert offered() == ({"A-1": False, "A-2": False}, 3)
    assert offered(find="e-", codes="A-2") == ({"A-2": True, "É-1": False, "É-2": False}, 1)
