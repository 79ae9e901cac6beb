"""Simulated plants dated by day, and the share of their machines that get an interval."""

import numpy as np
import pandas as pd
from scipy import special

from analysis.studies.ledger import Period, build_ledger
from analysis.studies.policy import Overrides, recommend_fleet
from equipment.history import History

TEN_TO_ONE = Overrides(None, {"corrective_cost": 10.0, "preventive_cost": 1.0})


def failures_by_day(random, machines, beta, mean_days, days, name="M"):
    """Each machine's mean life is within about 30% of `mean_days`. They were running beforehand."""
    eta = mean_days * random.lognormal(0, 0.3, (machines, 1)) / special.gamma(1 + 1 / beta)
    lives = eta * random.weibull(beta, (machines, int(4 * days / mean_days) + 30))
    moments = lives.cumsum(axis=1) - 3 * mean_days
    seen = (moments >= 0) & (moments < days)
    return pd.DataFrame(
        {
            "equipment": [f"{name}{machine}" for machine in np.nonzero(seen)[0]],
            "start": pd.Timestamp("2020-01-01") + pd.to_timedelta(np.floor(moments[seen]), "D"),
            "start_timed": False,
        }
    )


def advised(*rows):
    """By machine code, whether it gets an interval at costs of 10 to 1."""
    ledger = build_ledger(History.of_rows(pd.concat(rows)))
    found = recommend_fleet(ledger, TEN_TO_ONE)
    return pd.Series({ledger.machines["code"][pk]: bool(one.period) for pk, one in found.items()})


def cut_ledgers(history):
    """Up to 40%, 55%, 70% and 85% of its span, and whole."""
    for share in (0.4, 0.55, 0.7, 0.85):
        cut = (history.first + share * (history.last - history.first)).normalize()
        yield build_ledger(history, Period(end=cut.to_pydatetime()))
    yield build_ledger(history)
