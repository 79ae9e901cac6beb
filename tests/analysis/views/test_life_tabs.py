import pytest
from django.urls import reverse

from analysis.models.life import LifeChoice
from fmdsite.accounts.models import Membership, Role

RELIASOFT_SIX = [16, 34, 53, 75, 93, 120]


def url(machine, slug="reliability"):
    return reverse("equipment_tab", args=[machine.plant_id, machine.pk, slug])


def values(response, name="figures"):
    return {figure.label: figure.value.replace("\u00a0", " ") for figure in response.context[name]}


@pytest.fixture
def pump(add_machine):
    return add_machine("P-1", RELIASOFT_SIX)


def test_the_reliability_tab_gives_the_published_fit_and_reads_its_curve(signed_in, pump):
    page = signed_in.get(url(pump), {"goal": "80", "age": "73.526"})
    assert values(page).items() >= {("Shape β", "1.93"), ("Scale η", "73.5 h"), ("MTBF", "65.2 h")}
    readings = list(values(page, "readings").values())
    # 73.526 × (−ln 0.8)^(1/1.9327); R(η) = 1/e; λ(η) = β/η.
    assert readings == ["33.8 h", "37%", "63%", "0.0263 /h"]


def test_a_trend_comes_before_the_verdict_on_wear(signed_in, add_machine):
    page = signed_in.get(url(add_machine("B-1", [3000 * 0.7**i for i in range(20)])))
    assert page.context["life"].wear == -1
    assert "Getting worse" in page.text
    assert "Fails early" not in page.text
    assert "falls with age" not in page.text
    assert "says nothing about wear" in page.text


def test_a_choice_is_only_tried_until_it_is_kept(signed_in, pump):
    tried = f"{url(pump)}?law=exponential&level=95&until=2020-12-31"
    assert "Rate λ" in values(signed_in.get(tried))
    assert not LifeChoice.objects.exists()
    assert signed_in.post(tried).url == f"{url(pump)}?until=2020-12-31"
    rate = signed_in.get(url(pump)).context["figures"][0]
    assert (rate.label, rate.note[:10]) == ("Rate λ", "95% bounds")


def test_a_viewer_cannot_keep_a_choice(signed_in, pump):
    Membership.objects.update(role=Role.VIEWER)
    assert signed_in.post(f"{url(pump)}?law=gamma").status_code == 403


def test_a_wrong_choice_is_pointed_out_and_not_kept(signed_in, pump):
    page = signed_in.post(f"{url(pump)}?beta=-2&law=cubic")
    assert set(page.context["choice_form"].errors) == {"beta", "law"}
    assert not LifeChoice.objects.exists()


def test_the_laws_tab_plots_every_law_that_has_a_fit(signed_in, pump):
    page = signed_in.get(url(pump, "laws"))
    fitted = [each.name for each in page.context["ranked"] if each.estimate]
    assert [plot.title for plot in page.context["plots"]] == fitted
    assert len(fitted) < len(page.context["ranked"]) == 7
    # The printed table gives 0.519 for six values at a risk of 5%.
    assert page.context["goodness"].table_verdict.endswith("is below 0.5193.")


@pytest.mark.parametrize("slug", ["reliability", "laws", "repairs", "availability"])
def test_a_machine_with_no_history_gets_an_answer_and_no_figure(signed_in, add_machine, slug):
    page = signed_in.get(url(add_machine("NEW"), slug))
    assert 'class="answer"' in page.text
    assert {figure.value for figure in page.context.get("figures", [])} <= {"—"}


def test_a_regression_can_be_tried_with_a_fixed_beta(signed_in, add_machine):
    machine = add_machine("P-2", [3600, 4000, 2500, 4800, 5500])
    page = signed_in.get(url(machine), {"method": "rrx", "beta": "3"})
    assert values(page)["Scale η"] == "4,641 h"
    assert "does not apply" not in page.text
