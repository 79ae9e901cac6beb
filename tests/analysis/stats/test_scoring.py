import numpy as np
import pytest

from analysis.stats.scoring import brier_score, calibration


def test_each_band_sets_what_was_said_against_what_happened():
    chances = np.repeat([0.0, 0.1, 0.6, 0.7, 1.0], [10, 30, 10, 10, 3])
    happened = np.concatenate([np.arange(40) < 4, np.arange(20) < 5, [False] * 3])
    bands = calibration(chances, happened)
    assert (bands.low.tolist(), bands.cases.tolist()) == ([0, 0.5, 0.9], [40, 20, 3])
    assert bands.said == pytest.approx([0.075, 0.65, 1])
    assert bands.happened == pytest.approx([0.1, 0.25, 0])
    assert bands.worst == 1  # the last band is further off, on too few cases


def test_the_brier_score_is_the_mean_squared_error():
    assert brier_score(np.array([0.9, 0.2]), np.array([True, True])) == pytest.approx(0.325)
