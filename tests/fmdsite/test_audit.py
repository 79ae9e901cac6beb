"""Who changed what, two edits at once, and what goes with a deletion."""

import datetime
from html.parser import HTMLParser

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from analysis.models.plan import Decision
from analysis.models.policy import PolicyChoice
from equipment.models import Equipment, Intervention, MeterReading, Plant
from fmdsite.accounts.models import Role
from fmdsite.audit.recording import record_deed
from tests.accounts import client_of, member


class FormValues(HTMLParser):
    """What a browser would send from the form that has a `seen` field."""

    def __init__(self, page):
        super().__init__()
        self.values, self.name = {}, None
        self.feed(page.text[page.text.index('<input type="hidden" name="seen"') :])

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag in ("select", "textarea"):
            self.name = given["name"]
        elif tag == "option" and "selected" in given:
            self.values[self.name] = given["value"]
        elif tag == "input" and given.get("type") != "checkbox":
            self.values[given["name"]] = given.get("value", "")
        elif tag == "input" and "checked" in given:
            self.values.setdefault(given["name"], []).append(given.get("value", "on"))

    def handle_data(self, text):
        if self.lasttag == "textarea":
            self.values.setdefault(self.name, text.strip("\n").replace("\n", "\r\n"))


def save(client, page, **typed):
    return client.post(page.request["PATH_INFO"], FormValues(page).values | typed)


@pytest.fixture
def row(add_machine):
    """As an import leaves it: written in bulk, with no record."""
    return add_machine("P-101", [100], downtime=1 / 3, total_cost=500).interventions.first()


@pytest.fixture
def karim(plant):
    return client_of(member("karim", plant, Role.EDITOR))


@pytest.fixture
def changes(plant, signed_in):
    def listed(**query):
        found = signed_in.get(reverse("changes", args=[plant.pk]), query).context["changes"]
        return [
            (c.author, c.action, c.label, [(d.label, d.before, d.after) for d in c.differences])
            for c in found
        ]

    return listed


def test_the_first_edit_of_an_imported_row_shows_what_it_replaced(row, karim, changes):
    save(karim, karim.get(row.get_absolute_url()), total_cost="750.5")
    assert changes(kind="equipment.Intervention", id=row.pk) == [
        ("karim", "Changed", "P-101 1\xa0Jan\xa02020", [("Total cost", "500", "750.5")])
    ]


def test_saving_without_a_change_records_nothing(row, karim, changes):
    Intervention.objects.update(description="Two\nlines")
    assert save(karim, karim.get(row.get_absolute_url())).status_code == 302
    assert changes(q="karim", kind="equipment.Intervention") == []


def test_costs_choices_and_roles_are_recorded_latest_first(plant, row, karim, changes):
    page = karim.get(reverse("equipment_edit", args=[plant.pk, row.equipment_id]))
    save(karim, page, preventive_cost="80")
    choice = PolicyChoice.objects.create(plant=plant, equipment=row.equipment, terms={"alpha": 0.5})
    choice.terms = {"alpha": 0.25}
    choice.save()
    edited, _added, cost, *_earlier = changes()
    (role,) = changes(kind="accounts.Membership", q="KARIM")
    assert [line[1:] for line in edited[3]] == [("0.5", "0.25")]
    assert cost == ("karim", "Changed", "P-101", [("Cost of a planned job", "", "80")])
    assert (role[2], role[3][-1]) == ("karim", ("Role", "", "Editor"))


def test_a_decision_is_recorded_when_made_changed_and_withdrawn(row, changes):
    advice = {"kind": "accepted", "policy": "age", "period": 500.0}
    decision = Decision.objects.create(equipment=row.equipment, **advice)
    decision.period = 720.0
    decision.save()
    Decision.objects.filter(equipment=row.equipment).delete()
    withdrawn, changed, made = changes(kind="analysis.Decision")
    assert (withdrawn[1], made[1]) == ("Deleted", "Added")
    assert changed[3] == [("Interval (h)", "500", "720")]
    assert ("Policy", "", "Replacement by age") in made[3]


def test_a_deleted_row_keeps_its_values_and_its_deleter_their_name(plant, row, karim, changes):
    karim.post(reverse("intervention_delete", args=[plant.pk, row.pk]))
    row.equipment.delete()
    plant.memberships.get(user__username="karim").user.delete()
    ((author, action, label, values),) = changes(kind="equipment.Intervention")
    assert (author, action, label) == ("karim", "Deleted", "P-101 1\xa0Jan\xa02020")
    assert ("Total cost", "500", "") in values


def test_the_trail_shows_text_as_text_and_only_its_own_plant(plant, signed_in):
    Equipment.objects.create(plant=Plant.objects.create(name="South works"), code="ELSEWHERE")
    Equipment.objects.create(plant=plant, code="<b>x</b>")
    record_deed(plant, "Merged <i>y</i>")
    page = signed_in.get(reverse("changes", args=[plant.pk])).text
    assert "&lt;b&gt;x&lt;/b&gt;" in page
    assert "Merged &lt;i&gt;y&lt;/i&gt;" in page
    assert "ELSEWHERE" not in page


def test_deleting_a_plant_neither_loads_nor_records_its_rows(plant, add_machine):
    add_machine("P-101", [10] * 50)
    with CaptureQueriesContext(connection) as queries:
        plant.delete()
    statements = [query["sql"] for query in queries]
    assert [sql for sql in statements if sql.startswith("INSERT")] == []
    assert [sql for sql in statements if sql.startswith('SELECT "equipment_intervention"')] == []
    assert (Intervention.objects.count(), Equipment.history.count()) == (0, 0)


def test_of_two_edits_at_once_the_second_is_told_and_both_are_kept(row, signed_in, karim):
    first, second = signed_in.get(row.get_absolute_url()), karim.get(row.get_absolute_url())
    save(signed_in, first, total_cost="900", stopped_time="06:30")
    told = save(karim, second, cause="Seal")
    assert "someone else changed this" in told.text
    row.refresh_from_db()
    assert (row.total_cost, row.cause) == (900, "")
    assert save(karim, told).status_code == 302
    row.refresh_from_db()
    assert (row.total_cost, row.cause) == (900, "Seal")
    assert row.start == datetime.datetime(2020, 1, 1, 6, 30)


def test_when_both_changed_one_field_both_values_are_shown(plant, row, signed_in, karim):
    url = reverse("equipment_edit", args=[plant.pk, row.equipment_id])
    first, second = signed_in.get(url), karim.get(url)
    save(signed_in, first, corrective_cost="900")
    told = save(karim, second, corrective_cost="700")
    assert 'name="theirs-corrective_cost" value="900"' in told.text
    assert FormValues(told).values["corrective_cost"] == "700"
    assert Equipment.objects.get().corrective_cost == 900


def test_a_typing_error_in_between_does_not_hide_the_other_edit(plant, signed_in):
    url = reverse("plant_edit", args=[plant.pk])
    first, second = signed_in.get(url), signed_in.get(url)
    save(signed_in, first, weekdays=["0", "1"])
    refused = save(signed_in, second, hours_per_day="many")
    save(signed_in, save(signed_in, refused, hours_per_day="8"))
    plant.refresh_from_db()
    assert (plant.weekdays, plant.hours_per_day) == ("1100000", 8)


def test_deleting_says_what_will_go_with_it(plant, row, signed_in, add_machine):
    MeterReading.objects.create(equipment=row.equipment, taken=row.start, value=5)
    add_machine("P-101-M", [1, 2, 3], parent=row.equipment)
    machine = signed_in.get(reverse("equipment_delete", args=[plant.pk, row.equipment_id])).text
    for line in ("Interventions (2)", "Meter readings (1)", "Its parts stay"):
        assert line in machine
    whole = signed_in.get(reverse("plant_delete", args=[plant.pk])).text
    for line in ("Interventions (6)", "Equipment items (2)", "Members of the team (1)"):
        assert line in whole
