"""The one gate that every page of a plant goes through."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404

from equipment.models import Plant
from fmdsite.accounts.models import Membership, Role

View = Callable[..., HttpResponseBase]

PLANT_COOKIE = "plant"


def plants_of(user: Any) -> QuerySet[Plant]:
    """A superuser administers every plant."""
    return (
        Plant.objects.all() if user.is_superuser else Plant.objects.filter(memberships__user=user)
    )


def plant_last_seen(request: HttpRequest, plants: list[Plant]) -> Plant | None:
    """The one of `plants` that this browser last opened, or else the first."""
    last_seen = [plant for plant in plants if str(plant.pk) == request.COOKIES.get(PLANT_COOKIE)]
    return next(iter(last_seen or plants), None)


def role_in(user: Any, plant: Plant) -> int:
    """The user's `Role`, or 0 for an outsider."""
    if user.is_superuser:
        return Role.ADMINISTRATOR
    membership = Membership.objects.filter(user=user, plant=plant).first()
    return membership.role if membership else 0


def may_create_plants(user: Any) -> bool:
    """Whoever has a plant can invite anyone to the server, so it takes an administrator."""
    return user.is_superuser or user.memberships.filter(role=Role.ADMINISTRATOR).exists()


def appoint_administrator(user: Any, plant: Plant) -> None:
    """Whoever creates a plant administers it."""
    Membership.objects.create(user=user, plant=plant, role=Role.ADMINISTRATOR)


def may_reset_password(user: Any, of: Any) -> bool:
    """A reset link opens the other's account, so it must lead to no more than the user has."""
    if user.is_superuser:
        return True
    administered = user.memberships.filter(role=Role.ADMINISTRATOR).values("plant")
    return not of.is_superuser and not of.memberships.exclude(plant__in=administered).exists()


def plant_view(read: Role = Role.VIEWER, write: Role = Role.EDITOR) -> Callable[[View], View]:
    """Turn a route's `plant_id` into the view's second argument, for those with the role.

    GET needs `read`; other methods need `write` too. To an outsider the plant does not exist.
    """

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, plant_id: int, **arguments: Any) -> HttpResponseBase:
            plant = get_object_or_404(plants_of(request.user), pk=plant_id)
            needed = read if request.method in ("GET", "HEAD") else max(read, write)
            if role_in(request.user, plant) < needed:
                raise PermissionDenied
            request.plant = plant  # type: ignore[attr-defined]
            response = view(request, plant, **arguments)
            if request.COOKIES.get(PLANT_COOKIE) != str(plant.pk):
                response.set_cookie(PLANT_COOKIE, str(plant.pk), 365 * 24 * 3600, samesite="Lax")
            return response

        return guarded

    return decorate
