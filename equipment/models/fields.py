"""Field types that the record's models share."""

import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

# Far above any real duration or cost, and low enough that sums and squares stay finite.
LARGEST_AMOUNT = 1e15


class PlantTimeField(models.DateTimeField):
    """A reading of the plant's wall clock, as a naive datetime.

    It is stored as if it were UTC, so a date comes back as it was written, whatever the plant's
    time zone is later set to, and also in the hour that a change to summer time skips.
    """

    def from_db_value(self, value: Any, expression: Any, connection: Any) -> Any:
        return value and value.replace(tzinfo=None)

    def to_python(self, value: Any) -> Any:
        if type(value) is datetime.date:
            return datetime.datetime.combine(value, datetime.time())
        value = super().to_python(value)
        return value and value.replace(tzinfo=None)

    def get_prep_value(self, value: Any) -> Any:
        value = self.to_python(value)
        return value and value.replace(tzinfo=datetime.UTC)


def plausible(value: float) -> None:
    if not abs(value) < LARGEST_AMOUNT:
        raise ValidationError(_("This number is too large. Check its digits."))


def not_negative(value: float) -> None:
    if value < 0:
        raise ValidationError(_("This cannot be negative. Leave it empty if it is unknown."))


def amount(label: Any, help_text: Any = "", *, signed: bool = False) -> Any:
    """An optional duration, cost or reading."""
    validators = [plausible] if signed else [plausible, not_negative]
    return models.FloatField(
        label, null=True, blank=True, help_text=help_text, validators=validators
    )
