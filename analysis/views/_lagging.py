"""Pages that do not wait for a large plant to be searched again, and say so."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path

from equipment.models import Plant
from fmdsite._naming import named_list
from fmdsite.accounts.access import plant_view
from fmdsite.caching._apart import is_busy_with
from fmdsite.caching._lag import Lag, allowing_lag

_Page = Callable[[HttpRequest, Plant], HttpResponse]


@dataclass(frozen=True)
class _Notice:
    """What the templates read, as `request.lag`."""

    plant: Plant
    lag: Lag

    @property
    def machines(self) -> frozenset[int]:
        return self.lag.machines

    @property
    def names(self) -> str:
        return named_list(self.plant.equipment.filter(pk__in=self.machines))


def lagging(view: _Page) -> _Page:
    """Goes under `plant_view`. A post may save what it reads, so it waits."""

    @wraps(view)
    def page(request: HttpRequest, plant: Plant) -> HttpResponse:
        if request.method != "GET":
            return view(request, plant)
        with allowing_lag() as lag:
            request.lag = _Notice(plant, lag)  # type: ignore[attr-defined]
            return view(request, plant)

    return page


@plant_view()
def caught_up(request: HttpRequest, plant: Plant) -> HttpResponse:
    """The notice asks for this until it gets something to show."""
    if is_busy_with(plant):
        return HttpResponse(status=204)
    return render(request, "analysis/caught_up.html")


urlpatterns = [path("plants/<int:plant_id>/caught-up/", caught_up, name="caught_up")]
