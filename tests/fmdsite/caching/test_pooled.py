"""A large plant's searches are redone beside the server, while its pages show the last ones."""

import pytest
from django.urls import reverse

from analysis.models.action import TakenAction
from analysis.studies.actions import ActionKind, plant_actions
from fmdsite.caching import Topic, _apart, _pooled, plant_stamp, remembered, store
from fmdsite.caching._lag import allowing_lag
from tests.action_plants import stored_failures


def count_rows(plant):
    return plant.interventions.count()


def counted(plant):
    return _pooled.pooled(
        plant, "rows counted", plant_stamp(plant, Topic.CHOICES, Topic.EQUIPMENT), count_rows
    )


def doubled(plant):
    return remembered(plant, "doubled", plant_stamp(plant), lambda: 2 * counted(plant))


@pytest.fixture
def side_process(monkeypatch):
    """Calling it does what the side process would: it shares the disk, and not the memory."""

    def run(_name, _function, orders):
        memory = dict(store._memory)
        store._memory.clear()
        _apart.fulfil(orders)
        store._memory.clear()
        store._memory.update(memory)

    monkeypatch.setattr(_pooled, "_LAGGING_ROWS", 3)
    monkeypatch.setattr(_apart, "_serve", lambda: None)
    monkeypatch.setattr(_apart, "_open", {})
    monkeypatch.setattr(_apart, "_failed", set())
    monkeypatch.setattr(_apart, "run_beside_server", run)
    return _apart._serve_once


def delete_a_row(machine):
    machine.interventions.last().delete()


def test_a_page_gets_the_last_result_until_the_next_is_ready(plant, add_machine, side_process):
    changed, _other = add_machine("A", [10, 20, 30]), add_machine("B", [10, 20])
    before = count_rows(plant)
    assert doubled(plant) == 2 * before
    delete_a_row(changed)
    for _view in range(2):
        with allowing_lag() as lag:
            assert doubled(plant) == 2 * before
        assert lag.machines == {changed.pk}
    assert _apart.is_busy_with(plant)
    side_process()
    assert not _apart.is_busy_with(plant)
    with allowing_lag() as lag:
        assert doubled(plant) == 2 * (before - 1)
    assert not lag.machines


def test_what_was_built_on_an_old_result_never_reaches_a_file(plant, add_machine, side_process):
    machine = add_machine("A", [10, 20, 30, 40])
    before = counted(plant)
    delete_a_row(machine)
    with allowing_lag():
        assert doubled(plant) == 2 * before
    assert doubled(plant) == 2 * (before - 1)


@pytest.mark.parametrize("limit", [("_LAGGING_ROWS", 100), ("_MOST_CHANGED", 0)])
def test_a_small_plant_or_a_large_change_waits(
    plant, add_machine, side_process, monkeypatch, limit
):
    monkeypatch.setattr(_pooled, *limit)
    machine = add_machine("A", [10, 20, 30, 40])
    before = counted(plant)
    delete_a_row(machine)
    with allowing_lag() as lag:
        assert counted(plant) == before - 1
    assert not lag.behind


def test_a_change_to_anything_but_rows_shows_at_once(plant, add_machine, side_process):
    add_machine("A", [10, 20, 30, 40])
    counted(plant)
    add_machine("B", [10])
    with allowing_lag() as lag:
        assert counted(plant) == count_rows(plant)
    assert not lag.behind


def test_if_the_side_process_dies_the_page_does_the_work(
    plant, add_machine, side_process, monkeypatch
):
    machine = add_machine("A", [10, 20, 30, 40])
    before = counted(plant)
    delete_a_row(machine)
    with allowing_lag():
        assert counted(plant) == before
    monkeypatch.setattr(_apart, "run_beside_server", lambda *_asked: -9)
    side_process()
    with allowing_lag() as lag:
        assert counted(plant) == before - 1
    assert not lag.behind


@pytest.mark.tour
def test_an_action_taken_up_and_put_back_during_a_catch_up_leaves_no_trace(
    plant, add_machine, side_process
):
    machine = add_machine("A", [10, 20, 30, 40])
    plant_actions(plant)
    delete_a_row(machine)
    with allowing_lag():
        plant_actions(plant)
    taken = TakenAction.objects.create(equipment=machine, kind=ActionKind.CONDITION, rows=[])
    side_process()
    taken.delete()
    assert not any(item.taken for item in plant_actions(plant))


def test_the_pages_say_so_and_withhold_the_changed_machines_figures(
    signed_in, plant, add_machine, side_process
):
    machines = [add_machine(code) for code in "ABCDEF"]
    stored_failures(machines[0], range(0, 700, 2), component="Belt", downtime=2)
    for shift, machine in enumerate(machines[1:]):
        stored_failures(machine, range(shift, 700, 41), component="Motor", downtime=2)
    (item,) = plant_actions(plant)

    def pages():
        routes = ("actions", "review", "plan", "plan_year", "plan_advice")
        return [signed_in.get(reverse(route, args=[plant.pk])).text for route in routes]

    assert not any("data-lagging" in page for page in pages())
    delete_a_row(machines[0])
    lagging = pages()
    assert all(
        "The rows of A have just changed." in page.replace("\u2068", "").replace("\u2069", "")
        for page in lagging
    )
    assert "being looked at again" in lagging[0]
    assert item.action.evidence[:20] not in lagging[0]
    poll = reverse("caught_up", args=[plant.pk])
    assert signed_in.get(poll).status_code == 204
    side_process()
    assert "Show the new results" in signed_in.get(poll).text
    assert not any("data-lagging" in page for page in pages())
    assert len(plant_actions(plant)[0].action.rows) == len(item.action.rows) - 1
