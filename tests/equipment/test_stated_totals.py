import datetime

import pytest

from equipment.models import Intervention

FORM = {"equipment": "P-1", "kind": "corrective", "count": 1, "parts_cost": 30, "labour_cost": 70}
FORM |= {"stopped_day": "2024-03-01", "stopped_time": "08:00"}
FORM |= {"restarted_day": "2024-03-01", "restarted_time": "12:00"}


@pytest.fixture
def correct(signed_in, add_machine):
    def send(stated, **changes):
        row = Intervention.objects.create(
            equipment=add_machine("P-1"),
            start=datetime.datetime(2024, 3, 1, 8),
            end=datetime.datetime(2024, 3, 1, 12),
            start_timed=True,
            end_timed=True,
            parts_cost=30,
            labour_cost=70,
            **stated,
        )
        page = signed_in.post(row.get_absolute_url(), FORM | stated | changes, follow=True)
        row.refresh_from_db()
        return row, " ".join(" ".join(map(str, page.context["messages"])).split())

    return send


def test_a_downtime_that_only_repeated_the_dates_follows_them(correct):
    row, said = correct({"downtime": 4, "ttr": 3}, restarted_day="2024-03-03")
    assert (row.downtime, row.ttr) == (52, 3)
    assert "it is now 52 h" in said
    assert "repair time stays at 3 h" in said


@pytest.mark.parametrize("time", ["12:00", ""])
def test_a_downtime_of_its_own_stays_and_is_said_to(correct, time):
    row, said = correct({"downtime": 2.5}, restarted_day="2024-03-03", restarted_time=time)
    assert row.downtime == 2.5
    assert "downtime stays at 2.5 h" in said


def test_a_downtime_corrected_with_the_dates_is_taken_as_typed(correct):
    row, said = correct({"downtime": 4}, restarted_day="2024-03-03", downtime=20)
    assert (row.downtime, "downtime" in said) == (20, False)


@pytest.mark.parametrize(("total", "then", "words"), [(100, 150, "now 150"), (400, 400, "stays")])
def test_a_total_cost_is_treated_likewise(correct, total, then, words):
    row, said = correct({"total_cost": total}, parts_cost=80)
    assert row.total_cost == then
    assert words in said
