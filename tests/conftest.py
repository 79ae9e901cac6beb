import datetime
import gc

import pytest
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.utils import translation
from hypothesis import HealthCheck, settings

from equipment.models import Equipment, Intervention, Plant
from fmdsite.accounts.models import Membership, Role
from tests.kept_results import uncovered_reads  # noqa: F401 (every test uses it)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=30,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    """Tables that were made from the models stand where the migrations would have left them."""
    with django_db_blocker.unblock():
        loader, recorder = MigrationLoader(connection), MigrationRecorder(connection)
        for migration in loader.disk_migrations.keys() - loader.applied_migrations.keys():
            recorder.record_applied(*migration)


@pytest.fixture(autouse=True)
def _in_english():
    """A request in French must not leave French active for the next test."""
    with translation.override("en"):
        yield


@pytest.fixture
def plant(db):
    return Plant.objects.create(name="North works", currency="DA")


@pytest.fixture
def engineer(plant, django_user_model):
    user = django_user_model.objects.create_user("engineer", password="a long password")
    Membership.objects.create(user=user, plant=plant, role=Role.ADMINISTRATOR)
    return user


@pytest.fixture
def signed_in(client, engineer):
    client.force_login(engineer, "django.contrib.auth.backends.ModelBackend")
    return client


@pytest.fixture
def add_machine(plant):
    """Store a machine that fails on 1 January 2020, then after each of `lives` hours."""

    def add(code, lives=(), downtime=4.0, total_cost=None, **fields):
        clock = datetime.datetime(2020, 1, 1)
        machine = Equipment.objects.create(plant=plant, code=code, **fields)
        rows = []
        for life in (0, *lives) if len(lives) else ():
            clock += datetime.timedelta(hours=life)
            rows.append(
                Intervention(
                    plant=plant,
                    equipment=machine,
                    start=clock,
                    start_timed=True,
                    downtime=downtime,
                    total_cost=total_cost,
                )
            )
            clock += datetime.timedelta(hours=downtime or 0)
        Intervention.objects.bulk_create(rows)
        return machine

    return add


def pytest_collection_finish():
    """The modules that are now loaded stay for good: spare the collector from walking them."""
    gc.freeze()
    gc.set_threshold(50_000)
