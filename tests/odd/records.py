"""Gives what a plant holds the oddest values that its models accept."""

import datetime

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import models

from fmdsite.audit.recording import AUDITED, audited_fields
from tests.odd.values import NUMBERS, TEXTS

# An import makes the interventions odd, and the tests know each machine by its code.
LEFT = ("equipment.Intervention", "code", "first")
FIGURES = [value for value in NUMBERS.values() if value is not None and abs(value) < 1e15]
DAYS = (datetime.date(1900, 1, 1), datetime.date(2200, 12, 31))  # the bounds of every form


def make_everything_odd(chance):
    for label in (*AUDITED, "analysis.Report", "equipment.KeywordRule", "accounts.ApiToken"):
        if label not in LEFT:
            for thing in apps.get_model(label).objects.order_by("pk"):
                _make_odd(thing, chance)


def _make_odd(thing, chance):
    for field in audited_fields(type(thing)):
        if field.name in LEFT or field.choices or not (values := _values_for(field, chance)):
            continue
        before = getattr(thing, field.name)
        try:
            setattr(thing, field.name, field.clean(chance.choice(values), thing))
            thing.clean()
        except ValidationError:
            setattr(thing, field.name, before)
    thing.save()


def _values_for(field, chance):
    if isinstance(field, models.CharField | models.TextField):
        return list(TEXTS.values())
    if chance.random() < 0.6:  # some must stay sound, for there to be something to work out
        return ()
    if isinstance(field, models.FloatField | models.IntegerField):
        return FIGURES
    return DAYS if type(field) is models.DateField else ()
