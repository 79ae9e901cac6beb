"""Starts as much of Django as the study of a file needs: no database, data folder or log."""

import os
from pathlib import Path

import django
from django.apps import apps
from django.conf import ENVIRONMENT_VARIABLE, settings

import fmdsite

if not settings.configured and not os.environ.get(ENVIRONMENT_VARIABLE):
    settings.configure(
        INSTALLED_APPS=[
            "fmdsite.accounts",
            "equipment",
            "analysis",
            "django.contrib.auth",
            "django.contrib.contenttypes",
            "django_tasks_db",
        ],
        LANGUAGE_CODE="en",
        LANGUAGES=[("en", "English"), ("fr", "Français")],
        LOCALE_PATHS=sorted(Path(fmdsite.__file__).parent.glob("locale/*")),
        LOGGING_CONFIG=None,
        TIME_ZONE="UTC",
    )
if not apps.ready:
    django.setup()
