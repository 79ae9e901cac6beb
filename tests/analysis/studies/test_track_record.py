"""The track record, on simulated plants."""

import numpy as np
import pandas as pd
import pytest

from analysis.studies.ledger import build_ledger
from analysis.studies.policy import Overrides
from analysis.studies.risk import fleet_risk
from analysis.studies.track_record import TrackRecord, track_record
from analysis.studies.track_record._words import advice_answer, risk_answer
from analysis.studies.track_record.study import Trial
from equipment.history import History
from tests.histories import history_of, period, row
from tests.plants import FIRST_DAY, plant_of, random_failures, wearing_failures

TEN_TO_ONE = Overrides(values={"corrective_cost": 1000, "preventive_cost": 100})


@pytest.fixture(scope="module")
def days():
    return wearing_failures(np.random.default_rng(1), np.geomspace(30, 200, 36), 3, 1200)


@pytest.fixture(scope="module")
def record(days):
    return track_record(build_ledger(plant_of(days)), 90, TEN_TO_ONE)


def test_a_trial_says_what_an_export_of_that_day_would_have_and_counts_what_followed(days, record):
    trial = record.trials[2]
    cut = (trial.cut - FIRST_DAY).days
    export = build_ledger(plant_of([own[own < cut] for own in days]), period(end=trial.cut))
    pd.testing.assert_series_equal(
        trial.machines["chance"], fleet_risk(export, 90).machines["chance"]
    )
    followed = np.array([np.sum((own >= cut) & (own < cut + 90)) for own in days])
    assert trial.actual == followed.sum()
    assert trial.machines["failed"].sort_index().tolist() == (followed > 0).tolist()


def test_the_spans_do_not_overlap_and_end_with_the_history(days, record):
    assert all(a.end <= b.cut for a, b in zip(record.trials, record.trials[1:], strict=False))
    assert (record.trials[-1].end - FIRST_DAY).days == int(max(own[-1] for own in days)) + 1


def test_on_wear_the_predictions_and_the_advice_are_borne_out(record):
    assert record.brier() < record.brier("by_mtbf")
    assert record.expected == pytest.approx(record.actual, rel=0.1)
    assert record.riskiest.failed > record.riskiest.at_random
    # Replacing at the best age saves 65% where β is 3 and a failure costs ten planned jobs.
    assert record.gain == pytest.approx(0.65, abs=0.1)
    assert "would have saved" in advice_answer(record, "DA").verdict


@pytest.mark.tour
def test_advice_that_stops_holding_is_shown_to_lose():
    rng = np.random.default_rng(2)
    before = wearing_failures(rng, np.full(8, 40), 4, 600)
    after = random_failures(rng, np.full(8, 1 / 120), 600)
    days = [np.concatenate([one, 600 + other]) for one, other in zip(before, after, strict=True)]
    record = track_record(build_ledger(plant_of(days)), 200, TEN_TO_ONE)
    assert record.gain < 0 < record.promised
    assert "more than waiting for failures" in advice_answer(record, None).verdict


@pytest.mark.parametrize(("failed", "codes"), [(66, []), (40, ["chances_off"])])
def test_chances_that_were_off_are_owned_up_to(failed, codes):
    machines = pd.DataFrame({"chance": 0.7, "failed": np.arange(100) < failed})
    trial = Trial(FIRST_DAY, FIRST_DAY, machines, 70, failed)
    answer = risk_answer(TrackRecord(30, 400, 100, (trial,)))
    said = "When we gave a chance of failing of about 70%"
    assert answer.verdict == f"{said}, it happened {failed}% of the time."
    assert [finding.code for finding in answer.findings] == codes


@pytest.mark.parametrize(
    ("last", "opening"),
    [
        (130, "When we gave a chance"),
        (400, "We expected too few failures: 300, where 600 came. Most of that gap is in the 30"),
        (0, "We expected too many failures: 300, where 200 came. Most of that gap"),
    ],
)
def test_a_total_that_was_far_off_comes_first_though_the_chances_held(last, opening):
    machines = pd.DataFrame({"chance": 0.7, "failed": np.arange(100) < 70})
    trials = [Trial(FIRST_DAY, FIRST_DAY, machines, 100, actual) for actual in (100, 100, last)]
    answer = risk_answer(TrackRecord(30, 400, 100, tuple(trials)))
    assert f"{answer.verdict} {answer.detail}".startswith(opening)
    assert "the chances held" in answer.detail


@pytest.mark.parametrize(
    ("history", "why"),
    [
        (lambda: plant_of([np.arange(100.0)]), "covers 100 days"),
        (lambda: plant_of([np.arange(0, 900, 100.0)]), "This one has 9."),
        (lambda: history_of(row(tbf=100), row(tbf=200)), "no dated failure"),
    ],
)
def test_a_history_that_cannot_tell_says_why(history, why):
    answer = risk_answer(track_record(build_ledger(history())))
    assert "too short" in answer.verdict
    assert why in answer.detail


@pytest.mark.tour
def test_a_history_dated_by_month_is_cut_between_months():
    months = pd.date_range("2022-01-01", periods=8, freq="MS")
    rows = pd.DataFrame({"equipment": "P-1", "start": months.repeat(6)})
    trials = track_record(build_ledger(History.of_rows(rows))).trials
    assert {(trial.cut.day, trial.end.day, trial.actual) for trial in trials} == {(1, 1, 6)}
    assert trials[-1].end == pd.Timestamp("2022-09-01")
