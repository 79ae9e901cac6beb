"""What the database holds, in a few words, so that a person can tell one from another."""

from django.contrib.auth.models import User

from equipment.models import Intervention, Plant


def is_empty() -> bool:
    return not (Plant.objects.exists() or User.objects.exists())


def contents() -> str:
    counted = {"plants": Plant, "interventions": Intervention, "accounts": User}
    return ", ".join(f"{name}: {model._default_manager.count()}" for name, model in counted.items())
