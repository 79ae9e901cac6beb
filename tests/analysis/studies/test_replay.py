import numpy as np
import pandas as pd
import pytest

from analysis.studies.ledger import build_ledger
from analysis.studies.policy import Overrides
from analysis.studies.policy.replay import NoReplay, replay_advice
from tests.histories import history_of, period, row
from tests.plans import COSTS, lives

START = pd.Timestamp("2020-01-01")
PAST = np.round(lives())


def replayed(later, past=PAST, policy=None, dates="%Y-%m-%d %H:%M", last_kind="corrective"):
    """The history is cut just after the last of the `past` lives."""
    moments = START + pd.to_timedelta(np.cumsum([0, *past, *later]), "h")
    rows = [row(moment.strftime(dates)) for moment in moments]
    rows[-1]["kind"] = last_kind
    history = history_of(*({"kind": "corrective"} | one for one in rows))
    cut = period(end=moments[len(past)] + pd.Timedelta(seconds=1))
    (one,) = replay_advice(
        build_ledger(history, cut), build_ledger(history), Overrides(policy, COSTS)
    )
    return one


def test_the_lives_that_followed_are_cut_at_the_advised_age():
    one = replayed([900, 100, 1200, 800])
    assert 300 < one.period < 450
    # Three jobs and one failure, in the time that those four cycles take.
    hourly = (3 * 500 + 5000) / (3 * one.period + 100)
    assert (one.failures, one.run_to_failure) == (4, 20_000)
    assert one.cost == pytest.approx(3000 * hourly, rel=1e-4)
    assert one.gain == pytest.approx(1 - 3000 * hourly / 20_000, rel=1e-3)
    assert 0.5 < one.promised < 0.7


def test_jobs_on_a_machine_that_never_failed_again_are_a_loss():
    one = replayed([4000], last_kind="inspection")
    assert one.saving == pytest.approx(-500 * 4000 / one.period, rel=1e-4)
    assert (one.failures, one.gain) == (0, None)


@pytest.mark.parametrize(
    ("case", "reason"),
    [
        ({"later": [900]}, NoReplay.TOO_FEW_LIVES),
        ({"later": PAST, "policy": "block"}, NoReplay.POLICY),
        ({"later": [72, 96] * 20, "dates": "%Y-%m-%d"}, NoReplay.DATED_BY_DAY),
    ],
)
def test_a_replay_that_would_mean_nothing_says_why(case, reason):
    one = replayed(**case)
    assert (one.invalid, one.cost, one.saving) == (reason, None, None)
