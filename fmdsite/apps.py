"""What is set up once all the models are known."""

import gc

from django.apps import AppConfig, apps
from django.contrib.admin import apps as admin_apps
from django.db.models.signals import pre_migrate


class SiteConfig(AppConfig):
    name = "fmdsite"

    def ready(self) -> None:
        from fmdsite.audit.recording import register_audited_models
        from fmdsite.database import copy_before_migration

        register_audited_models()
        # The signal is sent once for each app that has models: any one of them will do.
        pre_migrate.connect(copy_before_migration, apps.get_app_config("accounts"))
        # What is loaded by now lasts as long as the process: the collector need not go over it.
        gc.freeze()


class AdminConfig(admin_apps.AdminConfig):
    default_site = "fmdsite.adminsite.AdminSite"
