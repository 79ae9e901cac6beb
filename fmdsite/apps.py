"""What is set up once all the models are known."""

import gc

from django.apps import AppConfig, apps
from django.contrib.admin import apps as admin_apps
from django.db.models.signals import post_delete, post_migrate, pre_migrate


class SiteConfig(AppConfig):
    name = "fmdsite"

    def ready(self) -> None:
        from fmdsite._later.working import forget_answers_on_all_plants
        from fmdsite.audit.recording import register_audited_models
        from fmdsite.caching import forget_everything
        from fmdsite.caching.triggers import stop_watching, watch_changes
        from fmdsite.database import copy_before_migration
        from fmdsite.jobs import _forget_jobs_of_batch, _forget_jobs_of_plant

        register_audited_models()
        # These signals are sent once for each app that has models: any one of them will do.
        once = apps.get_app_config("accounts")
        pre_migrate.connect(copy_before_migration, once)
        pre_migrate.connect(stop_watching, once)
        post_migrate.connect(watch_changes, once)
        # A deleted plant must leave nothing of its figures on disk.
        post_delete.connect(forget_everything, apps.get_model("equipment.Plant"))
        post_delete.connect(_forget_jobs_of_plant, apps.get_model("equipment.Plant"))
        post_delete.connect(forget_answers_on_all_plants, apps.get_model("equipment.Plant"))
        post_delete.connect(_forget_jobs_of_batch, apps.get_model("equipment.ImportBatch"))
        # What is loaded by now lasts as long as the process: the collector need not go over it.
        gc.freeze()


class AdminConfig(admin_apps.AdminConfig):
    default_site = "fmdsite.adminsite.AdminSite"
