"""The actions and the plan, sorted by criticality."""

from django.urls import reverse

from tests.equipment.storing.logs import correct


def test_the_actions_can_put_the_most_critical_machine_first(signed_in, plant, add_machine):
    add_machine("P-1", [2000, 30, 30, 30, 2000, 30, 30, 30], downtime=9)
    minor = add_machine("P-2", [2000, 30, 30, 30, 2000, 30, 30, 30], downtime=5)
    url = reverse("actions", args=[plant.pk])

    def machines(**query):
        items = signed_in.get(url, query).context["page"]
        return list(dict.fromkeys(item.action.code for item in items))

    assert "criticality" not in signed_in.get(url).text
    correct(minor, safety_criticality="low")
    assert machines() == ["P-1", "P-2"]
    assert machines(order="safety_criticality") == ["P-2", "P-1"]
    assert "production_criticality" not in signed_in.get(url).text
