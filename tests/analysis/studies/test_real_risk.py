"""Risk now and its track record, on the histories of real plants."""

import numpy as np
import pytest

from analysis.studies.ledger import build_ledger
from analysis.studies.risk import fleet_risk
from analysis.studies.track_record import track_record
from tests.real import HISTORIES, real_history

pytestmark = pytest.mark.tour


@pytest.fixture(scope="module", params=HISTORIES)
def ledger(request):
    return build_ledger(real_history(request.param))


def test_every_machine_has_a_risk_and_the_plant_expects_no_more_than_its_worst_month(ledger):
    risk = fleet_risk(ledger, 30)
    assert len(risk.machines) == len(ledger.machines)
    assert risk.machines["chance"].between(0, 1, inclusive="neither").all()
    failures = ledger.stops.loc[ledger.stops["failed"], "start"]
    assert risk.expected < failures.dt.to_period("M").value_counts().max()


def test_the_chances_of_the_next_month_held_and_beat_the_mtbf(ledger):
    record = track_record(ledger, 30)
    bands = record.calibration
    assert (np.abs(bands.said - bands.happened)[bands.cases >= 100] <= 0.1).all()
    assert record.brier() < record.brier("by_mtbf")
    assert record.riskiest.failed > record.riskiest.at_random
