"""The actions and the plan, sorted by criticality."""

from django.urls import reverse

from tests.equipment.storing.logs import correct


def test_the_actions_can_put_the_most_critical_machine_first(signed_in, plant, add_machine):
    add_machine("P-1", [100]).taken_actions.create(kind="chronic_loss", hours=90)
    minor = add_machine("P-2", [100])
    minor.taken_actions.create(kind="chronic_loss", hours=5)
    url = reverse("actions", args=[plant.pk])

    def machines(**query):
        items = signed_in.get(url, query).context["page"]
        return list(dict.fromkeys(item.action.code for item in items))

    assert "criticality" not in signed_in.get(url).text
    correct(minor, safety_criticality="low")
    assert machines() == ["P-1", "P-2"]
    assert machines(order="safety_criticality") == ["P-2", "P-1"]
    assert "production_criticality" not in signed_in.get(url).text


def test_the_plan_goes_from_high_to_low_then_to_machines_with_none(signed_in, plant, add_machine):
    for code, grade in (("A", ""), ("B", "low"), ("C", "high"), ("D", "medium")):
        add_machine(code, production_criticality=grade).tasks.create(name="Grease", interval=7)
    page = signed_in.get(reverse("plan", args=[plant.pk]), {"order": "production_criticality"})
    assert [task.code for task in page.context["page"]] == ["C", "D", "B", "A"]
