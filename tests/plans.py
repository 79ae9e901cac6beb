"""A plant whose machines wear out, for the tests of its plan."""

import datetime

import numpy as np
from django.urls import reverse

from analysis.studies.plan import plant_plan

TODAY = datetime.date(2024, 3, 6)  # a Wednesday
COSTS = {"corrective_cost": 5000.0, "preventive_cost": 500.0}


def lives(beta=3.0, eta=1000.0, count=24):
    """The law's own quantiles, in an order that has no trend."""
    ordered = eta * (-np.log1p(-(np.arange(count) + 0.5) / count)) ** (1 / beta)
    return ordered[(7 * np.arange(count) + 11) % count].tolist()


def stop_the_clock(monkeypatch):
    noon = datetime.datetime.combine(TODAY, datetime.time(12), datetime.UTC)
    monkeypatch.setattr("django.utils.timezone.now", lambda: noon)


def line_for(machine):
    return plant_plan(machine.plant, [machine.pk]).everything[0]


def post_decision(client, machine, seen=None, **fields):
    url = reverse("plan_decision", args=[machine.plant_id, machine.pk])
    seen = seen or client.get(url).context["seen"]
    return client.post(url, {"unit": "h", "seen": seen, **fields})
