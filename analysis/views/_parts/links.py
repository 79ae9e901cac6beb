"""The address of a part's page."""

from django.urls import reverse

from equipment.models import Plant


def part_url(plant: Plant, machine: int, component: str) -> str:
    return reverse("part", args=[plant.pk, machine], query={"name": component})
