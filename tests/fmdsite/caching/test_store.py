"""A result is handed back only under the stamp, and by the program, that kept it."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.conf import settings

from equipment.models import Plant
from fmdsite.caching import Topic, forget_everything, plant_stamp, remembered, store, updated

PLANT = Plant(pk=1)


@pytest.fixture(autouse=True)
def _nothing_is_kept_yet():
    forget_everything()


def files():
    return list((settings.DATA_DIR / "results").glob("*"))


def asked(stamp, answer, plant=PLANT, **options):
    return remembered(plant, "name", stamp, lambda: answer, **options)


def test_a_result_holds_for_its_stamp_and_its_plant():
    answers = [asked(1, "a"), asked(1, "b"), asked(2, "c"), asked(2, "d", Plant(pk=2))]
    assert answers == ["a", "a", "c", "d"]


def test_a_result_outlives_a_restart_but_not_an_upgrade(monkeypatch):
    asked(1, "first")
    forget_everything(on_disk=False)
    assert asked(1, "second") == "first"
    forget_everything(on_disk=False)
    monkeypatch.setattr(store, "_program", lambda: "the next release")
    assert asked(1, "third") == "third"


def test_a_damaged_file_is_worked_out_again():
    asked(1, "first")
    forget_everything(on_disk=False)
    (file,) = files()
    file.write_bytes(file.read_bytes()[:-9])
    assert asked(1, "second") == "second"


def test_bulky_results_stay_in_memory_where_the_oldest_makes_room():
    for pk in range(1, 5):
        asked(1, "first", Plant(pk=pk), rows=lambda _value: 1_000_000)
    again = [asked(1, "second", Plant(pk=pk), rows=lambda _value: 0) for pk in (4, 1)]
    assert (again, files()) == (["first", "second"], [])


def test_an_update_builds_on_the_outdated_result():
    for stamp in (1, 1, 2):
        found = updated(PLANT, "name", stamp, lambda before, stamp=stamp: [*(before or []), stamp])
    assert found == [1, 2]


def test_those_who_ask_together_share_one_working_out():
    together, runs = threading.Barrier(4), []

    def work():
        runs.append(threading.Event().wait(0.05))
        return len(runs)

    def ask(_number):
        together.wait()
        return remembered(PLANT, "name", 1, work)

    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(ask, range(4))) == [1, 1, 1, 1]


def test_a_deleted_plant_leaves_no_result_on_disk(plant):
    asked(1, "figures", plant)
    assert files()
    plant.delete()
    assert not files()


def test_an_upgrade_of_any_library_makes_another_program(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    installed = tmp_path / "plotly-7.0.dist-info"
    installed.mkdir()
    before = store._program.__wrapped__()
    installed.rename(tmp_path / "plotly-7.1.dist-info")
    assert store._program.__wrapped__() != before


def test_reading_a_table_that_the_stamp_does_not_cover_fails_a_test(plant, uncovered_reads):
    def machines():
        return remembered(plant, "inner", plant_stamp(plant), plant.equipment.count)

    machines()
    assert not uncovered_reads
    remembered(plant, "outer", plant_stamp(plant, Topic.ROWS), machines)
    assert uncovered_reads.pop() == ("outer", ["equipment_equipment"])
