"""Small things that published studies use: a chosen risk, bars of up time, zone strategies."""

import pytest
from django.urls import reverse


def test_the_kolmogorov_table_is_read_at_the_chosen_risk(signed_in, plant, add_machine):
    pump = add_machine("P-1", [16, 34, 53, 75, 93, 120, 150, 191, 240, 339])
    url = reverse("equipment_tab", args=[plant.pk, pump.pk, "laws"])
    # Miller's table (1956) for 10 values: 0.32260 at 20%, 0.40925 at 5%.
    for risk, limit in (("20", "0.3226"), ("nonsense", "0.4092")):
        assert f"is below {limit}" in signed_in.get(url, {"ks_risk": risk}).text


def test_machines_are_compared_by_their_mean_up_time(signed_in, plant, add_machine):
    add_machine("P-1", [300, 500, 400], family="Pumps", name="Feed")
    add_machine("P-2", [100, 300, 200, 200, 384], family="Pumps")
    add_machine("P-3", family="Pumps")
    page = signed_in.get(reverse("compare", args=[plant.pk]), {"family": "Pumps"})
    figure = page.context["up_times"].figure
    listed = {member.code: member.mtbf for member in page.context["study"].members}
    assert figure.layout.xaxis.ticktext == ("P-2", "Feed (P-1)")
    assert figure.data[0].y == pytest.approx([listed["P-2"], listed["P-1"]])


def test_only_a_ranking_of_machines_has_strategies_for_its_zones(signed_in, plant, add_machine):
    add_machine("P-1", [100], downtime=97), add_machine("P-2", [100], downtime=3)
    url = reverse("pareto", args=[plant.pk])
    strategies = dict(signed_in.get(url).context["strategies"])
    assert list(strategies) == ["A", "C"]
    assert "only what is shown to wear" in strategies["A"]
    assert "default strategy" not in signed_in.get(url, {"by": "month"}).text
