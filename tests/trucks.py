"""A simulated fleet whose wear follows kilometres, and whose trucks are used unevenly."""

import csv
import datetime
import io

import numpy as np

BETA, ETA = 3.0, 40_000.0
FIRST_DAY = datetime.datetime(2020, 1, 6)
HEADINGS = ("Equipment", "Family", "Date", "Type", "Downtime (h)", "Total cost", "Odometer (km)")


def truck_rows(rates=(120, 300, 700), days=2200, seed=1, planned_at=None, since=FIRST_DAY):
    """`rates` are km a day, on average: each quarter has from a fifth to nine fifths of that."""
    random, rows = np.random.default_rng(seed), []
    for number, rate in enumerate(rates, 1):
        daily = np.repeat(rate * random.uniform(0.2, 1.8, days // 91 + 1), 91)[:days]
        driven, done = np.insert(daily.cumsum(), 0, 0), 0.0
        while True:
            life = ETA * random.weibull(BETA)
            failed = planned_at is None or life < planned_at
            done += life if failed else planned_at
            if done >= driven[-1]:
                break
            when = since + datetime.timedelta(np.interp(done, driven, np.arange(days + 1)))
            work = ("Corrective", 6, 5000) if failed else ("Replacement", 2, 500)
            reading = round(50_000 * number + done)
            rows.append([f"T-{number}", "Trucks", f"{when:%Y-%m-%d %H:%M}", *work, reading])
    return sorted(rows, key=lambda row: row[2])


def as_csv(rows, headings=HEADINGS):
    csv.writer(out := io.StringIO()).writerows([headings, *rows])
    return out.getvalue().encode()
