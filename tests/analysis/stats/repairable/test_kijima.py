import numpy as np
import pytest
from scipy import stats

from analysis.stats.lives import Lives
from analysis.stats.repairable.kijima import Repair, repair_quality
from tests.recurrent import kijima_lives, published


def test_proschans_air_conditioner_is_reproduced():
    history, expected = published("proschan")
    quality = repair_quality(history.lives())
    fit = quality.kijima_1
    found = {"beta": fit.beta, "lambda": fit.eta**-fit.beta, "q": fit.q}
    assert found == pytest.approx(expected, 1e-4)
    assert quality.verdict == Repair.UNDECIDED


def test_the_two_ends_are_the_weibull_fit_and_the_power_law():
    lives = kijima_lives(np.random.default_rng(1), 2, 0.3, 30)
    quality, ages = repair_quality(lives), lives.time.cumsum()
    beta, _, eta = stats.weibull_min.fit(lives.time, floc=0)
    assert (quality.renewal.beta, quality.renewal.eta) == pytest.approx((beta, eta), rel=1e-3)
    height = stats.weibull_min.logpdf(lives.time, beta, scale=eta).sum()
    assert quality.renewal.log_likelihood == pytest.approx(height)
    assert quality.minimal.beta == pytest.approx(30 / np.log(ages[-1] / ages).sum())


@pytest.mark.parametrize(
    ("q", "verdict"),
    [(0, Repair.AS_GOOD_AS_NEW), (0.1, Repair.BETWEEN), (1, Repair.AS_BAD_AS_OLD)],
)
def test_the_model_that_made_the_data_is_the_one_supported(q, verdict):
    rng = np.random.default_rng(2)
    verdicts = [repair_quality(kijima_lives(rng, 3, q, 150)).verdict for _ in range(3)]
    assert verdicts.count(verdict) >= 2


def test_model_two_recovers_its_own_parameters():
    quality = repair_quality(kijima_lives(np.random.default_rng(3), 3, 0.5, 400, cumulative=True))
    assert quality.best is quality.kijima_2
    assert 0.2 < quality.best.q_range[0] < 0.5 < quality.best.q_range[1] < 0.8
    assert quality.best.beta == pytest.approx(3, rel=0.2)


def test_a_suspension_renews_just_as_a_new_machine_does():
    rng = np.random.default_rng(4)
    time = np.concatenate([kijima_lives(rng, 2, 1, 9).time for _ in range(3)])
    failed = np.arange(27) % 9 < 8
    overhauled = repair_quality(Lives.of(time, failed))
    assert overhauled == repair_quality(Lives.of(time, failed, group=np.arange(27) // 9))


def test_few_or_identical_lives_give_no_answer():
    assert repair_quality(Lives.of([1, 4, 2])) is None
    assert repair_quality(Lives.of([176] * 20)) is None
