"""Stores the examples, each as a plant of its own."""

from itertools import count
from typing import Any

from django.db import transaction

from analysis.examples.example import Example
from analysis.examples.published import STUDIES
from analysis.examples.simulated import SIMULATED
from analysis.examples.systems import BOILER_HOUSE
from equipment.models import Plant
from fmdsite.accounts.access import appoint_administrator, plants_of

EXAMPLES = (SIMULATED, *STUDIES, BOILER_HOUSE)


@transaction.atomic
def load_examples(user: Any = None) -> list[Plant]:
    """The example plants, the simulated one first. Those that `user` has are left as they are."""
    own = plants_of(user) if user else Plant.objects.all()
    return [
        own.filter(name__startswith=str(example.name)).first() or _create(example, user)
        for example in EXAMPLES
    ]


def _create(example: Example, user: Any) -> Plant:
    names = (f"{example.name} {copy}" if copy > 1 else str(example.name) for copy in count(1))
    name = next(name for name in names if not Plant.objects.filter(name=name).exists())
    plant = Plant.objects.create(name=name, currency=example.currency, note=str(example.note))
    if user:
        appoint_administrator(user, plant)
    example.fill(plant)
    return plant
