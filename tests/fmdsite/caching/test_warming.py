"""A large plant's pages are worked out ahead, once it has stopped changing."""

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from fmdsite.caching import forget_everything, warming


def test_only_a_large_plant_that_changed_and_settled_is_warmed(plant, add_machine, monkeypatch):
    monkeypatch.setattr(warming, "FEWEST_ROWS", 3)
    watch = warming.Watch()

    def three_looks():
        return [list(watch.settled()) for _look in range(3)]

    add_machine("A", [10, 20])
    assert three_looks() == [[], [], []]
    add_machine("B", [10])
    assert three_looks() == [[], [plant.pk], []]


def test_another_process_finds_the_pages_ready(signed_in, plant, add_machine):
    add_machine("A", [10, 20, 30, 25])
    warming.warm_up(plant.pk)
    forget_everything(on_disk=False)
    with CaptureQueriesContext(connection) as queries:
        for route in ("overview", "pareto", "equipment_list", "plan"):
            page = signed_in.get(reverse(route, args=[plant.pk]), headers={"Accept-Language": "fr"})
            assert page.status_code == 200
    assert not [query for query in queries if "equipment_intervention" in query["sql"]]
