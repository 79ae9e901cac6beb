"""Draws the simulated plant's history, seeded, from the laws in `bottling`."""

import datetime
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from analysis.examples._routines import Routine
from analysis.examples._untidy import as_recorded
from analysis.examples.bottling import MACHINES, Fault, Model
from equipment.calendars import HOURS_A_YEAR
from equipment.columns import completed
from equipment.kinds import Kind

YEARS = 4
LABOUR_RATE = 45.0
PLANNED_HOURS = 1.5
_LATE, _SKIPPED = 0.15, 0.07  # shares of the planned jobs
Row = dict[str, Any]


def first_day(last_day: datetime.date) -> datetime.datetime:
    """Where the history starts, for one that ends on `last_day`."""
    return datetime.datetime.combine(last_day, datetime.time()) - datetime.timedelta(
        YEARS * 365 + 1
    )


def simulated_rows(last_day: datetime.date, seed: int = 11) -> pd.DataFrame:
    """The interventions, in the columns of `equipment.columns`, with their `equipment`."""
    *streams, clerk = np.random.default_rng(seed).spawn(len(MACHINES) + 1)
    drawn = (_history(model, rng) for model, rng in zip(MACHINES, streams, strict=True))
    rows = pd.DataFrame([row for history in drawn for row in history])
    rows = rows.sort_values("hour", ignore_index=True)
    start = first_day(last_day) + pd.to_timedelta(rows.pop("hour"), "h").dt.round("5min")
    end = start + pd.to_timedelta(rows["downtime"], "h")
    rows = completed(rows.assign(start=start, end=end, start_timed=True, end_timed=end.notna()))
    rows = as_recorded(rows, clerk)
    return rows.assign(work_order=[f"{1001 + number}" for number in rows.index])


def _history(model: Model, rng: np.random.Generator) -> Iterator[Row]:
    born, gone = (years * HOURS_A_YEAR for years in model.years)
    jobs = list(_failures_and_replacements(model, born, gone, rng))
    for routine in model.routines:
        hours = _kept_hours(24 * routine.days, born, gone, rng)
        jobs += [(hour, _routine_job(routine)) for hour in hours]
    for hour, row in jobs:
        if not model.priced:
            row = {name: value for name, value in row.items() if not name.endswith("_cost")}
        meter = round((hour - born) * model.use) if model.use < 1 else math.nan
        yield row | {"equipment": model.code, "hour": hour, "meter": meter}


def _failures_and_replacements(
    model: Model, born: float, gone: float, rng: np.random.Generator
) -> Iterator[tuple[float, Row]]:
    planned = _kept_hours(model.replaced_every, born, gone, rng) if model.replaced_every else []
    hour = born
    ages = np.zeros(len(model.faults))
    returns = np.full(ages.size, math.inf)  # running hours until a repair gives way
    shapes, etas = np.array([(fault.beta, fault.eta) for fault in model.faults]).T
    while True:
        scales = etas.copy()
        if model.improved_after is not None and hour > model.improved_after * HOURS_A_YEAR:
            scales[0] *= 3
        # Each fault's further life, given its age: its cumulative hazard grows by Exp(1).
        hazards = (ages / scales) ** shapes + rng.exponential(size=ages.size)
        remaining = np.minimum(scales * hazards ** (1 / shapes) - ages, returns)
        due = max(planned[0] - hour, 0) * model.use if planned else math.inf
        life = min(remaining.min(), due)
        hour, ages, returns = hour + life / model.use, ages + life, returns - life
        if hour > gone - 12:
            return
        if life == due:
            planned.pop(0)
            row, ages[0] = _replacement(model), 0
        else:
            failed = remaining.argmin()
            row = _failure(model, model.faults[failed], rng)
            holds = rng.random() >= model.faults[failed].comes_back
            returns[failed] = math.inf if holds else 12 + rng.exponential(36)
            if model.repair != "minimal":
                ages[failed if model.repair == "part" else slice(None)] = 0
        yield hour, row
        hour += row["downtime"]


def _kept_hours(every: float, born: float, gone: float, rng: np.random.Generator) -> list[float]:
    """When a job due `every` hours is done: in the morning, and sometimes late or never."""
    due = np.arange(born + rng.uniform(0, every), gone, every)
    late = (rng.random(due.size) < _LATE) * rng.uniform(0, min(0.4 * every, 500), due.size)
    done = 24 * np.floor((due + late) / 24) + rng.uniform(7, 12, due.size)
    return done[(rng.random(due.size) >= _SKIPPED) & (done > born) & (done < gone)].tolist()


def _routine_job(routine: Routine) -> Row:
    return {
        "kind": routine.kind.value,
        "description": str(routine.text),
        "labour_hours": routine.hours,
        "labour_cost": routine.hours * LABOUR_RATE,
        "parts_cost": routine.parts_cost,
    }


def _failure(model: Model, fault: Fault, rng: np.random.Generator) -> Row:
    ttr = max(0.25, round(4 * fault.ttr * rng.lognormal(-0.125, 0.5)) / 4)
    downtime = ttr + round(4 * rng.exponential(0.5 + 0.3 * fault.ttr)) / 4
    labour = ttr * int(rng.integers(1, 3))
    return {
        "kind": Kind.CORRECTIVE.value,
        "component": str(fault.component),
        "mode": str(fault.mode),
        "cause": str(fault.causes[rng.integers(len(fault.causes))]),
        "description": _one_of(fault.texts, rng.random()),
        "ttr": ttr,
        "downtime": downtime,
        "labour_hours": labour,
        "labour_cost": labour * LABOUR_RATE,
        "parts_cost": round(fault.parts_cost * rng.lognormal(0, 0.25)),
        "production_cost": downtime * model.loss_rate,
    }


def _one_of(texts: object, share: float) -> str:
    """By a share, so that every language draws the same history however many wordings it has."""
    wordings = str(texts).split(" | ")
    return wordings[int(share * len(wordings))]


def planned_cost(model: Model) -> float:
    """A planned job changes the part of the first fault, but loses no production."""
    return 2 * PLANNED_HOURS * LABOUR_RATE + model.faults[0].parts_cost


def _replacement(model: Model) -> Row:
    return {
        "kind": Kind.REPLACEMENT.value,
        "description": _("%(part)s replaced as planned") % {"part": model.faults[0].component},
        "ttr": PLANNED_HOURS,
        "downtime": PLANNED_HOURS,
        "labour_hours": 2 * PLANNED_HOURS,
        "total_cost": planned_cost(model),
    }
