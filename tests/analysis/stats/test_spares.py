import numpy as np
import pytest
from scipy import stats

from analysis.stats.laws import Weibull
from analysis.stats.lives import Lives
from analysis.stats.spares import Demand, burstiness, failure_rate, plausible_laws


def test_a_constant_rate_gives_poissons_table():
    demand = Demand(np.array([2.0]), np.array([2.0]))
    assert [demand.covered_by(n) for n in (0, 2, 4)] == pytest.approx(
        [0.1353, 0.6767, 0.9473], abs=1e-4
    )
    assert [demand.stock_for(level) for level in (0.1, 0.9, 0.95, 0.99)] == [0, 4, 5, 6]


@pytest.mark.parametrize(("beta", "interval"), [(0.6, np.inf), (3.0, np.inf), (3.0, 60.0)])
def test_the_stock_keeps_its_service_level_in_a_simulation(beta, interval):
    law, machines, lead = Weibull(beta, 100.0), 5, 150.0
    lives = 100 * np.random.default_rng(1).weibull(beta, (4000, machines, 70))
    ends = np.minimum(lives, interval).cumsum(axis=-1)
    used = ((lives < interval) & (ends > 2000) & (ends <= 2000 + lead)).sum(axis=(1, 2))
    mean = machines * lead * failure_rate(law, np.array([interval]))
    demand = Demand(mean, mean * burstiness(law))
    assert demand.expected == pytest.approx(used.mean(), rel=0.04)
    assert 0 <= demand.stock_for(0.95) - np.quantile(used, 0.95) <= 4


def test_many_machines_with_few_failures_give_the_stock_of_their_sum():
    """Forty machines of 2 failures in 1,000 h: a Gamma(80.5) rate, so a negative binomial count."""
    lives = Lives.of(np.tile([400.0, 600.0], 40), group=np.repeat(np.arange(40), 2))
    laws, constant = plausible_laws(lives, np.full(40, 2.0), np.full(40, 1000.0))
    mean = 250 * failure_rate(laws, np.array(np.inf)).sum(axis=0)
    demand, exact = Demand(mean, mean), stats.nbinom(80.5, 1000 / 1250)
    assert constant.all()
    assert demand.expected == pytest.approx(exact.mean(), rel=0.01)
    assert demand.stock_for(0.95) == exact.ppf(0.95)
