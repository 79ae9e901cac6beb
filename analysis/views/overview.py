from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path

from equipment.models import Plant
from fmdsite.accounts.access import plant_view


@plant_view()
def overview(request: HttpRequest, plant: Plant) -> HttpResponse:
    return render(request, "base.html", {"plant": plant})


urlpatterns = [path("plants/<int:plant_id>/", overview, name="overview")]
