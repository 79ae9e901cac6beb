"""What the database holds, in a few words, so that a person can tell one from another."""

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from equipment.models import Intervention, Plant
from fmdsite.management._words import labelled


def is_empty() -> bool:
    return not (Plant.objects.exists() or User.objects.exists())


def contents() -> str:
    counted = {_("plants"): Plant, _("interventions"): Intervention, _("accounts"): User}
    return ", ".join(
        labelled(name, model._default_manager.count()) for name, model in counted.items()
    )
