"""A stored plant's book after each kind of change, against one written anew from its rows."""

import datetime

import numpy as np
import pandas as pd
import pytest

from analysis.studies._book import of_plant
from analysis.studies._book.book import book_of
from analysis.studies._book.excerpt import Excerpt
from analysis.studies.counts import counts_of
from analysis.studies.ledger import Period, plant_ledger
from analysis.studies.review._study import WHOLE, comparison_of, looking_back
from equipment.models import Equipment, Intervention
from tests.messy_plants import messy_rows


@pytest.fixture
def reread(plant, monkeypatch):
    """Fills the plant, on several sheets. Lists how many machines each reading asks for."""
    rows = messy_rows(np.random.default_rng(5), count=300)
    ids = {
        code: Equipment.objects.create(plant=plant, code=code).pk for code in set(rows.equipment)
    }
    records = rows.astype(object).where(rows.notna(), None).to_dict("records")
    Intervention.objects.bulk_create(
        Intervention(plant=plant, equipment_id=ids[one.pop("equipment")], **one) for one in records
    )
    asked, read = [], of_plant.figure_rows

    def noted(plant, machines, whole=True):
        asked.append(len(machines))
        return read(plant, machines, whole)

    monkeypatch.setattr(of_plant, "_ROWS_A_SHEET", 100)
    monkeypatch.setattr(of_plant, "figure_rows", noted)
    assert_as_if_new(plant)
    assert asked.pop() == 8
    return asked


def assert_as_if_new(plant):
    kept, ledger = of_plant.plant_book(plant), plant_ledger(plant)
    new = book_of(ledger)
    assert len(kept.sheets) > 1
    ours, theirs = Excerpt(kept, Period()), Excerpt(new, Period())
    pd.testing.assert_frame_equal(ours.machines, theirs.machines)
    pd.testing.assert_frame_equal(ours.course(), theirs.course())
    assert ours.counts.line == counts_of(ledger).line
    ours, theirs = (
        looking_back(comparison_of(book, "month", with_plan=False), WHOLE, {})
        for book in (kept, new)
    )
    assert (ours.headline, ours.verdict, ours.zone) == (
        theirs.headline,
        theirs.verdict,
        theirs.zone,
    )
    assert ours.data["month"] == pytest.approx(theirs.data["month"])
    assert [line.cells for line in ours.worst.lines] == [line.cells for line in theirs.worst.lines]


def a_failure(plant, code="M-2"):
    rows = plant.interventions.filter(equipment__code=code, kind="corrective", start__isnull=False)
    return rows.order_by("start")[5]


def breakdown(plant, when):
    machine = plant.equipment.get(code="M-6")
    Intervention.objects.create(equipment=machine, start=when, start_timed=True, downtime=3)


def test_a_correction_a_deletion_or_a_row_left_out_rereads_its_machine_alone(plant, reread):
    row = a_failure(plant)
    row.downtime, row.total_cost = 60, 9999
    row.save()
    assert_as_if_new(plant)
    a_failure(plant, "M-7").delete()
    assert_as_if_new(plant)
    plant.interventions.filter(pk=row.pk).update(excluded_reason="Flood")
    assert_as_if_new(plant)
    assert Excerpt(of_plant.plant_book(plant), Period()).counts.left_out == 1
    assert reread == [1, 1, 1]


@pytest.mark.parametrize(
    "when", [datetime.datetime(2023, 9, 2, 8), datetime.datetime(2026, 1, 5, 8)]
)
def test_a_breakdown_after_the_last_date_lengthens_every_machines_time(plant, reread, when):
    breakdown(plant, when)
    assert_as_if_new(plant)
    assert of_plant.plant_book(plant).history.last == when + datetime.timedelta(hours=3)
    assert reread == [1]


@pytest.mark.tour
def test_a_row_moved_to_another_machine_rereads_both(plant, reread):
    row = a_failure(plant)
    row.equipment = plant.equipment.get(code="M-7")
    row.save()
    assert_as_if_new(plant)
    assert reread == [2]


@pytest.mark.tour
def test_an_earlier_first_date_or_a_retirement_reaches_the_other_machines(plant, reread):
    breakdown(plant, datetime.datetime(2021, 12, 20, 8))
    assert_as_if_new(plant)
    plant.equipment.filter(code="M-1").update(retired=datetime.date(2023, 1, 1))
    assert_as_if_new(plant)
    assert reread == [1, 6, 8]  # the late arrival keeps its own first date


@pytest.mark.tour
def test_a_machine_that_loses_its_last_row_is_no_longer_watched(plant, reread):
    plant.interventions.filter(equipment__code="M-4").delete()
    assert_as_if_new(plant)
    machines = Excerpt(of_plant.plant_book(plant), Period()).machines
    assert machines.loc[machines["failures"].isna(), "code"].tolist() == ["M-4"]


@pytest.mark.tour
def test_a_later_date_rereads_a_machine_that_runs_by_its_meter(plant, reread):
    for row in plant.interventions.filter(equipment__code="M-0", start__isnull=False):
        row.meter = (row.start - datetime.datetime(2021, 1, 1)).total_seconds() / 7200
        row.save()
    assert_as_if_new(plant)
    breakdown(plant, datetime.datetime(2023, 9, 2, 8))
    assert_as_if_new(plant)
    assert reread == [1, 1, 1]
