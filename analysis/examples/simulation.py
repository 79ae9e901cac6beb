"""Draws the simulated plant's history, seeded, from the laws in `bottling`."""

import datetime
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from analysis.examples.bottling import MACHINES, Fault, Model
from equipment.calendars import HOURS_A_YEAR
from equipment.columns import completed
from equipment.kinds import Kind

YEARS = 4
LABOUR_RATE = 45.0
PLANNED_HOURS = 1.5
Row = dict[str, Any]


def first_day(last_day: datetime.date) -> datetime.datetime:
    """Where the history starts, for one that ends on `last_day`."""
    return datetime.datetime.combine(last_day, datetime.time()) - datetime.timedelta(
        YEARS * 365 + 1
    )


def simulated_rows(last_day: datetime.date, seed: int = 11) -> pd.DataFrame:
    """The interventions, in the columns of `equipment.columns`, with their `equipment`."""
    streams = np.random.default_rng(seed).spawn(len(MACHINES))
    drawn = (_history(model, rng) for model, rng in zip(MACHINES, streams, strict=True))
    rows = pd.DataFrame([row for history in drawn for row in history])
    rows = rows.sort_values("hour", ignore_index=True)
    start = first_day(last_day) + pd.to_timedelta(rows.pop("hour"), "h").dt.round("min")
    end = start + pd.to_timedelta(rows["downtime"], "h").dt.round("min")
    orders = [f"{1001 + number}" for number in rows.index]
    rows = rows.assign(start=start, end=end, start_timed=True, end_timed=True, work_order=orders)
    return completed(rows)


def _history(model: Model, rng: np.random.Generator) -> Iterator[Row]:
    born, gone = (years * HOURS_A_YEAR for years in model.years)
    hour, run = born, 0.0
    ages = np.zeros(len(model.faults))
    shapes, scales = np.array([(fault.beta, fault.eta) for fault in model.faults]).T
    while True:
        improved = model.improved_after is not None and hour > model.improved_after * HOURS_A_YEAR
        etas = scales * (3 if improved else 1)
        # Each fault's further life, given its age: its cumulative hazard grows by Exp(1).
        hazards = (ages / etas) ** shapes + rng.exponential(size=ages.size)
        remaining = etas * hazards ** (1 / shapes) - ages
        due = (model.replaced_every or math.inf) - ages.min()
        life = min(remaining.min(), due)
        hour, run, ages = hour + life / model.use, run + life, ages + life
        if hour > gone - 48:
            return
        if life == due:
            row, ages = _replacement(model), ages * 0
        else:
            row = _failure(model, model.faults[remaining.argmin()], rng)
            if model.repair != "minimal":
                ages[remaining.argmin() if model.repair == "part" else slice(None)] = 0
        if not model.priced:
            row = {name: value for name, value in row.items() if not name.endswith("_cost")}
        meter = round(run) if model.use < 1 else math.nan
        yield row | {"equipment": model.code, "hour": hour, "meter": meter}
        hour += row["downtime"]


def _failure(model: Model, fault: Fault, rng: np.random.Generator) -> Row:
    ttr = max(0.25, round(4 * fault.ttr * rng.lognormal(-0.125, 0.5)) / 4)
    downtime = ttr + round(4 * rng.exponential(0.5 + 0.3 * fault.ttr)) / 4
    labour = ttr * int(rng.integers(1, 3))
    return {
        "kind": Kind.CORRECTIVE.value,
        "component": str(fault.component),
        "mode": str(fault.mode),
        "cause": str(fault.causes[rng.integers(len(fault.causes))]),
        "description": f"{fault.mode} – {fault.component}",
        "ttr": ttr,
        "downtime": downtime,
        "labour_hours": labour,
        "labour_cost": labour * LABOUR_RATE,
        "parts_cost": round(fault.parts_cost * rng.lognormal(0, 0.25)),
        "production_cost": downtime * model.loss_rate,
    }


def planned_cost(model: Model) -> float:
    """A planned job needs the same parts, but loses no production."""
    return 2 * PLANNED_HOURS * LABOUR_RATE + sum(fault.parts_cost for fault in model.faults)


def _replacement(model: Model) -> Row:
    return {
        "kind": Kind.REPLACEMENT.value,
        "description": _("Wearing parts replaced"),
        "ttr": PLANNED_HOURS,
        "downtime": PLANNED_HOURS,
        "labour_hours": 2 * PLANNED_HOURS,
        "total_cost": planned_cost(model),
    }
