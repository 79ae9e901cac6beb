import numpy as np
import pytest
from scipy import stats

from analysis.stats._screening.places import discoveries
from analysis.stats._tails import binomial_tail, poisson_tail, student_density


@pytest.mark.parametrize("trials", [0, 1, 7, 400])
@pytest.mark.parametrize("chance", [1e-9, 0.3, 1.0])
def test_the_binomial_tail_is_scipys(trials, chance):
    counts = np.arange(trials + 1.0)
    expected = stats.binom.sf(counts - 1, trials, chance)
    assert binomial_tail(counts, trials, chance) == pytest.approx(expected, rel=1e-9, abs=1e-200)


@pytest.mark.parametrize("mean", [0, 0.01, 3.5, 900])
def test_the_poisson_tail_is_scipys(mean):
    counts = np.array([0, 0.5, 1, 2.5, 30, 1000])
    expected = stats.poisson.sf(counts - 1, mean)
    assert poisson_tail(counts, mean) == pytest.approx(expected, rel=1e-9, abs=1e-200)


def test_students_density_is_scipys():
    values = np.linspace(-30, 30, 13)
    assert student_density(values, 4, 1.5, 0.7) == pytest.approx(stats.t.pdf(values, 4, 1.5, 0.7))


@pytest.mark.parametrize("seed", range(20))
def test_discoveries_are_those_of_scipys_benjamini_hochberg(seed):
    rng = np.random.default_rng(seed)
    p_values, searched = (rng.random(40) ** (1 + seed / 4)).round(3), rng.random(40) < 0.8
    kept = discoveries(p_values, searched, 0.0731)
    expected = stats.false_discovery_control(p_values[searched]) <= 0.0731
    assert kept[searched].tolist() == expected.tolist()
    assert not kept[~searched].any()
