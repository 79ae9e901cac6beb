"""The overview and the Pareto, with full, thin and no data."""

import datetime

import pytest
from django.urls import reverse

from equipment.models import Intervention


@pytest.fixture
def get(signed_in, plant):
    return lambda route, **query: signed_in.get(reverse(route, args=[plant.pk]), query)


@pytest.mark.parametrize(
    "route", ["overview", "pareto", "equipment_list", "intervention_list", "risk", "compare"]
)
def test_an_empty_plant_says_what_to_do_next(get, route):
    assert "Import a history" in get(route).text


def test_dates_alone_give_failures_and_an_mtbf_and_say_what_is_missing(get, add_machine):
    add_machine("A", [240, 480], downtime=None)
    page = get("overview")
    figures = {figure.label: figure.value for figure in page.context["figures"]}
    assert figures == {
        "Failures": "3",
        "MTBF": "360\xa0h",
        **dict.fromkeys(["Downtime", "Cost", "MTTR", "Availability"], "—"),
    }
    assert 'data-finding="no_downtime"' in page.text
    assert page.context["dates"].endswith("31\xa0Jan\xa02020")  # its last row, at midnight
    assert "Downtime (h)" not in get("intervention_list").text


def test_a_period_with_nothing_in_it_or_the_wrong_way_round_is_explained(get, add_machine):
    add_machine("A", [240])
    assert "Nothing is recorded in this period" in get("overview", since="2030-01-01").text
    assert "nothing to rank" in get("pareto", since="2030-01-01").text
    backwards = get("overview", since="2020-02-01", until="2020-01-01")
    assert "The end is before the start" in backwards.text


def test_the_comparison_sorts_with_unknowns_last(get, add_machine):
    for code, lives in (("A", [900]), ("B", [100, 100, 100]), ("C", [450, 450])):
        add_machine(code, lives, downtime=None if code == "A" else len(lives))
    for sort, order in (("mttr", "CBA"), ("-mttr", "BCA"), ("-mtbf", "ACB")):
        table = get("overview", sort=sort).context["table"]
        assert "".join(row.record["code"] for row in table.page) == order


@pytest.mark.parametrize("by", ["equipment", "family", "component", "cause", "mode", "month"])
def test_each_bar_leads_to_the_rows_that_make_it(get, signed_in, add_machine, by):
    machines = [add_machine("A", family="Pumps"), add_machine("A&B 2")]
    for day, label in enumerate(["Seal", "seal", "", "Motor", "Seal", ""]):
        Intervention.objects.create(
            equipment=machines[day % 2],
            kind="preventive" if day == 4 else "corrective",
            start=datetime.datetime(2024, 1, 1) + datetime.timedelta(20 * day),
            downtime=2.0**day,
            **dict.fromkeys(["component", "cause", "mode"], label),
        )
    bars = get("pareto", by=by, since="2024-01-10").context["bars"].figure.data[:-1]
    drawn = [pair for bar in bars for pair in zip(bar.y, bar.meta["links"], strict=True)]
    assert sum(value for value, _link in drawn) == 2 + 4 + 8 + 32
    for value, link in drawn:
        assert (
            sum(row.record.downtime for row in signed_in.get(link).context["table"].page) == value
        )


def test_a_line_with_no_record_of_its_own_is_studied_through_its_machines(signed_in, add_machine):
    line = add_machine("Line")
    add_machine("A", [100, 300], parent=line)
    add_machine("B", [200], parent=line)
    page = signed_in.get(line.get_absolute_url())
    assert page.context["machine"].figures.failures == 4  # both stopped together at the start
    assert "Studied as one machine" in page.text
