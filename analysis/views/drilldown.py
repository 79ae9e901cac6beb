"""Links from a figure to the rows behind it."""

import datetime
from typing import Any

import pandas as pd
from django.urls import reverse
from django.utils.http import urlencode

from analysis.studies.ledger import Period
from analysis.studies.pareto import Pareto
from equipment.kinds import Kind
from equipment.models import Plant


def machine_url(plant: Plant, machine: int, query: str = "") -> str:
    return reverse("equipment_page", args=[plant.pk, machine]) + query


def rows_url(plant: Plant, period: Period, **filters: Any) -> str:
    """The history page, showing the rows that count in `period` and match `filters`."""
    query = {
        "since": period.start and period.start.date(),
        "until": period.end and (period.end - datetime.timedelta(seconds=1)).date(),
        "use": "counted",
        **filters,
    }
    given = {name: value for name, value in query.items() if value}
    return f"{reverse('intervention_list', args=[plant.pk])}?{urlencode(given)}"


def item_url(plant: Plant, pareto: Pareto, name: str) -> str:
    period, kind = pareto.period, "" if pareto.all_work else Kind.CORRECTIVE
    if not name:
        return rows_url(plant, period, kind=kind, without=pareto.by)
    if pareto.by != "month":
        return rows_url(plant, period, kind=kind, **{pareto.by: name})
    start, end = ((pd.Period(name, "M") + step).start_time for step in (0, 1))
    month = Period(max(start, period.start or start), min(end, period.end or end))
    return rows_url(plant, month, kind=kind)


def item_urls(plant: Plant, pareto: Pareto, most: int) -> list[str]:
    return [item_url(plant, pareto, name) for name in pareto.items["name"][:most]]
