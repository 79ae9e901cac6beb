import numpy as np
import pandas as pd

from analysis.studies.components import worn_components
from tests.histories import machine_of, row


def test_a_component_that_wears_is_found_among_random_failures():
    rng, rows = np.random.default_rng(3), []
    for component, beta in (("Valve", 4), ("Sensor", 0.8)):
        hours = np.cumsum(1000 * rng.weibull(beta, 25))
        starts = pd.Timestamp("2020-01-01") + pd.to_timedelta(hours[hours < 20_000], "h")
        rows += [row(f"{start:%Y-%m-%d %H:%M}", component=component) for start in starts]
    assert [part.name for part in worn_components(machine_of(*rows))] == ["Valve"]
