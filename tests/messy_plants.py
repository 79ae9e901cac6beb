"""A simulated plant with what real records have: overlaps, blanks, open orders, late arrivals."""

import numpy as np
import pandas as pd


def messy_rows(random, machines=8, count=700):
    machine = random.integers(machines, size=count)
    share = random.random(count)
    share[machine == 3] *= 0.5  # it leaves half way
    share[machine == 4] = 0.6 + 0.4 * share[machine == 4]  # it arrives late
    timed = (machine % 2 == 0) | (random.random(count) < 0.1)
    start = pd.Timestamp("2022-01-01") + pd.to_timedelta((share * 600 * 24).round(), "h")
    hours = random.lognormal(1.5, 1.2, count).round(1)
    hours[random.random(count) < 0.01] = 900  # an order left open

    def sometimes(values, given):
        return np.where(random.random(count) < given, values, np.nan)

    return pd.DataFrame(
        {
            "equipment": [f"M-{number}" for number in machine],
            "kind": random.choice(
                ["corrective", "preventive", "replacement"], count, p=[0.7, 0.2, 0.1]
            ),
            "start": start.where(timed, start.normalize()).where(random.random(count) > 0.01),
            "start_timed": timed,
            "downtime": sometimes(hours, np.where(machine == 5, 0.4, 0.95)),
            "ttr": sometimes((hours / 2).round(1), np.where(machine < 3, 0.9, 0)),
            "total_cost": sometimes(random.lognormal(5, 1, count).round(), 0.8),
            "component": random.choice(["Belt", "belt", "Motor", ""], count),
        }
    )
