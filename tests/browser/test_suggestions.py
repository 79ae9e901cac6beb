"""In a large plant, an equipment field asks for its suggestions as one types."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from equipment.models import Equipment

pytestmark = pytest.mark.tour


def test_typing_brings_the_codes_that_the_page_did_not_hold(visit, plant):
    codes = [f"M{number:03}" for number in range(300)]
    Equipment.objects.bulk_create(Equipment(plant=plant, code=code, key=code) for code in codes)
    page = visit(reverse("breakdown", args=[plant.pk]))
    page.locator("[name=equipment]").fill("m29")
    expect(page.locator("#known_equipment option")).to_have_count(10)
    expect(page.locator("#known_equipment option").last).to_have_attribute("value", "M299")
