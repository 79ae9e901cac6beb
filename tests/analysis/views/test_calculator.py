import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from analysis.views.tabs import all_tabs
from tests.reference import DATA

CALCULATOR = "/calculator/"


def test_pasted_lives_and_suspensions_give_the_known_fit(signed_in):
    pasted = {"values": "30\n49\n82\n90\n96", "suspensions": "10", "unit": "d"}
    law = signed_in.post(CALCULATOR, pasted, follow=True).context["life"].law
    assert (law.beta, law.eta / 24) == pytest.approx((3.2065, 77.881), rel=1e-4)


def test_every_tab_works_on_pasted_values_and_nothing_is_stored(signed_in):
    pasted = {"values": "410 160 930 530", "suspensions": "100 200", "repairs": "2 5 3 8 4"}
    with CaptureQueriesContext(connection) as queries:
        for slug in {tab.slug for tab in all_tabs()} - {"summary"}:
            page = signed_in.get(reverse("calculator_tab", args=[slug]), pasted)
            assert "Read: 4 failures, 2 suspensions and 5 repair times." in page.text
    assert {query["sql"].split()[0] for query in queries} == {"SELECT"}


def test_typed_parameters_give_the_metering_screws_interval(signed_in):
    typed = {"beta": "2,727", "eta": "651.034", "unit": "d"}
    assert "can be read in two ways" in signed_in.get(reverse("calculator_law"), typed).text
    costs = {"policy": "minimal", "corrective_cost": 96146278.31, "preventive_cost": 115141.8}
    url = reverse("calculator_law_tab", args=["maintenance"])
    assert "45.21 d" in signed_in.get(url, typed | costs | {"beta": "2.727"}).text


@pytest.mark.parametrize(
    ("pasted", "message"),
    [
        ("", "Paste or type some values"),
        ("12\n-3\n40", "cannot be negative"),
        ("12\n<b>soon</b>\n40", "“&lt;b&gt;soon&lt;/b&gt;”"),
        ("1 200", "separate numbers, or thousands"),
        ("Equipment;TBF\nA;12\nB;30", "several machines"),
        ("123\n" * 6000, "Import longer lists"),
    ],
    ids=["empty", "negative", "words", "thousands", "two machines", "too long"],
)
def test_values_that_cannot_be_used_are_refused_and_stay_in_their_box(signed_in, pasted, message):
    page = signed_in.post(CALCULATOR, {"values": pasted})
    assert message in page.text
    assert page.context["calculator"]["form"]["values"].value() == pasted
    assert "tab" not in page.context


def test_the_costs_typed_in_a_tab_outlast_a_change_of_law(signed_in):
    address = reverse("calculator_law_tab", args=["maintenance"])
    typed = {"law": "weibull", "beta": "3", "eta": "900", "unit": "h", "mttr": ""}
    sent = signed_in.post(f"{address}?beta=2&eta=900&mttr=4&corrective_cost=50", typed)
    assert sent.url == f"{address}?corrective_cost=50&law=weibull&beta=3&eta=900&unit=h#results"


def test_a_pasted_table_can_give_the_ages_at_entry(signed_in):
    pasted = {"values": (DATA / "misreads" / "late-entry.csv").read_text(encoding="utf-8")}
    for slug in {tab.slug for tab in all_tabs()} - {"summary", "reliability"}:
        assert signed_in.get(reverse("calculator_tab", args=[slug]), pasted).status_code == 200
    page = signed_in.get(reverse("calculator_tab", args=["reliability"]), pasted)
    law = page.context["life"].law
    assert (law.beta, law.eta) == pytest.approx((1.657206, 30.6785), rel=1e-4)
    assert "the law fills the gap" in page.text


def test_lives_between_dates_are_shown_as_ranges(signed_in):
    pasted = {"values": "Date\n2024-05-03\n2024-05-03\n2024-05-08\n2024-05-29"}
    page = signed_in.get(reverse("calculator_tab", args=["lives"]), pasted)
    shown = page.text.replace("\u00a0", " ")
    assert "0–24 h" in shown
    assert "96–144 h" in shown
    assert "to within a day" in shown
