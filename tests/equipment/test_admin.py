import pytest
import tablib
from django.urls import reverse

from equipment.resources import InterventionResource
from tests.equipment.storing.logs import LOGBOOK, held, load

LINES = LOGBOOK, "P-1,2024-01-20 08:30,2,=1+1"


@pytest.fixture
def superuser(signed_in, engineer, plant):
    engineer.is_staff = engineer.is_superuser = True
    engineer.save()
    load(plant, *LINES)
    return signed_in


@pytest.mark.parametrize(
    "page",
    [
        *("plant_add", "importbatch_changelist", "equipment_changelist", "equipment_export"),
        *("meterreading_import", "intervention_changelist", "intervention_import"),
    ],
)
def test_the_admin_pages_open(superuser, page):
    assert superuser.get(reverse(f"admin:equipment_{page}")).status_code == 200


def test_a_table_is_exported_edited_and_imported_with_its_rows_checked(plant):
    load(plant, *LINES)
    exported = InterventionResource().export().csv
    assert "'=1+1" in exported

    def imported(text):
        return InterventionResource().import_data(tablib.Dataset().load(text, "csv")).totals

    assert imported(exported)["skip"] == 1
    assert imported(exported.replace(",2.0,", ",-2,"))["invalid"] == 1
    assert imported(exported.replace(",2.0,", ",3,"))["update"] == 1
    assert held(plant, "downtime", "description", "start__hour") == [(3, "=1+1", 8)]


def test_rows_deleted_in_the_admin_are_not_imported_again(superuser, plant):
    chosen = {"action": "delete_selected", "post": "yes", "_selected_action": held(plant, "pk")}
    superuser.post(reverse("admin:equipment_intervention_changelist"), chosen)
    assert load(plant, *LINES).deleted == 1
