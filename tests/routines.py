"""A simulated plant whose routines are known, written as untidily as real orders are."""

import datetime

import numpy as np
import pandas as pd

from analysis.studies.ledger import build_ledger
from equipment.history import History
from equipment.models import Intervention
from equipment.storing.batches import new_batch
from tests.plans import TODAY

FIRST, DAYS = datetime.datetime(2022, 1, 3), 1095
ROUTINES = {
    "Weekly greasing of bearings": 7,
    "Monthly inspection": 30,
    "250 hour service": 21,
    "1000 hour service": 84,
    "Nettoyage du filtre à air": 14,
    "Contrôle trimestriel des sécurités": 91,
    "Vidange réducteur": 182,
    "Calibrate pressure sensor": 60,
    "Check belt tension": 45,
    "Thermography of cabinet": 122,
}
ODD_JOBS = ("Paint guard", "Replace worn hose", "Modification capot", "Adjust chain")


def ledger_of(rows):
    """From (machine, day, text) or (machine, day, text, other columns). Day 0 is `FIRST`."""
    records = [
        {
            "equipment": machine,
            "start": FIRST + datetime.timedelta(days=round(day)),
            "description": text,
            "kind": "preventive",
        }
        | dict(*more)
        for machine, day, text, *more in rows
    ]
    return build_ledger(History.of_rows(pd.DataFrame(records)))


def untidy(text, day, random):
    if random.random() < 0.15:
        at = int(random.integers(len(text) - 1))
        if not text[at : at + 2].strip().isdigit() and not text[at].isdigit():
            text = (
                text[:at] + random.choice([text[at + 1] + text[at], text[at + 1]]) + text[at + 2 :]
            )
    week, order = int(day // 7 % 52) + 1, random.integers(1000, 99999)
    forms = [text, text.upper(), f"{text} wk {week}", f"OT{order} {text}", f"{text} - {order}"]
    return str(random.choice([*forms, f"{text} S{week:02}", f"{text}, done"]))


def job_days(interval, random, skipped=0.1):
    """On fixed dates or from the last job, a little off, at times late, skipped or doubled."""
    days, due, floating = [], random.uniform(0, interval), random.random() < 0.5
    while due < DAYS:
        day = due + random.normal(0, max(0.7, 0.04 * interval))
        if random.random() < 0.1:
            day += random.uniform(0.1, 0.4) * interval
        if random.random() > skipped:
            days.append(day)
            if random.random() < 0.05:
                days.append(day + random.integers(0, 3))
        due = (day if floating else due) + interval
    return [day for day in days if 0 <= day < DAYS]


def simulated_plant(seed, with_text=True):
    """40 machines: 20 routines on ten, 4 that stopped, and planned jobs at random on all.

    Gives the ledger, and the interval of each (machine, text).
    """
    random, rows, truth = np.random.default_rng(seed), [], {}
    texts = list(ROUTINES)
    for number in range(20):
        machine = f"M{number // 2 if with_text else number:02}"
        text = texts[number % 10]
        truth[machine, text] = ROUTINES[text]
        days = job_days(ROUTINES[text], random)
        rows += [(machine, day, untidy(text, day, random) * with_text) for day in days]
    for number in range(20, 24):
        days = [day for day in job_days(30, random) if day < 600]
        rows += [(f"M{number}", day, "Monthly inspection" * with_text) for day in days]
    for number in range(40):
        machine, failure = f"M{number:02}", {"kind": "corrective"}
        rows += [(machine, day, "Jam", failure) for day in random.uniform(0, DAYS, 15)]
        if with_text or number >= 24:
            days = random.uniform(0, DAYS, random.integers(3, 40))
            rows += [(machine, day, str(random.choice(ODD_JOBS)) * with_text) for day in days]
    return ledger_of(rows), truth


def scored(routines, truth):
    """How many true routines are found within 10% of their interval, and how many others."""
    left, false = list(truth.items()), 0
    for one in routines:
        same = [
            each for each in left if each[0][0] == one.code and abs(one.days / each[1] - 1) <= 0.1
        ]
        if same:
            left.remove(same[0])
        else:
            false += 1
    return len(truth) - len(left), false


def ago(days):
    return TODAY - datetime.timedelta(days)


def weekly(last):
    """Twenty jobs, as days ago."""
    return range(last, last + 140, 7)


def record(machine, days_ago, text, kind="preventive", imported=True, **fields):
    batch = new_batch(machine.plant, "export.csv", b"") if imported else None
    Intervention.objects.bulk_create(
        Intervention(
            plant=machine.plant,
            equipment=machine,
            start=ago(days),
            kind=kind,
            description=text,
            batch=batch,
            **fields,
        )
        for days in days_ago
    )
