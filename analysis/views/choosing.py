"""A field that asks for one piece of equipment, in a plant of any size."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from equipment.forms.fields import MOST_SUGGESTED, EquipmentField
from equipment.models import Equipment, Plant


def equipment_choice(
    plant: Plant, blank: Any = "", among: QuerySet[Equipment] | None = None, **options: Any
) -> EquipmentField:
    """A drop-down list of the equipment, or of those `among` it; a search box if they are many.

    `blank` says what it means to choose none.
    """
    field = EquipmentField(plant, **options)
    offered = list((plant.equipment.all() if among is None else among)[: MOST_SUGGESTED + 1])
    if len(offered) > MOST_SUGGESTED:
        field.widget.attrs["placeholder"] = blank or _("Search")
    else:
        choices = [("", blank or "—"), *((one.code, str(one)) for one in offered)]
        field.widget = forms.Select(choices=choices)
    return field
