"""The record in Django's admin, with tables to export and import under the database's names."""

from typing import Any

from django.contrib import admin
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest
from import_export.admin import ImportExportModelAdmin
from import_export.formats.base_formats import CSV, JSON

from equipment.models import Equipment, ImportBatch, Intervention, MeterReading, Plant, Shutdown
from equipment.resources import EquipmentResource, InterventionResource, MeterReadingResource


class ShutdownInline(admin.TabularInline):
    model = Shutdown
    extra = 0


@admin.register(Plant)
class PlantAdmin(admin.ModelAdmin):
    list_display = ["name", "currency", "time_zone"]
    search_fields = ["name"]
    inlines = [ShutdownInline]


class TableAdmin(ImportExportModelAdmin):
    formats = [CSV, JSON]
    show_full_result_count = False


@admin.register(Equipment)
class EquipmentAdmin(TableAdmin):
    resource_classes = [EquipmentResource]
    list_display = ["code", "name", "family", "plant"]
    list_filter = ["plant"]
    search_fields = ["code", "name", "family"]
    autocomplete_fields = ["parent"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["plant"] if obj else []  # its interventions would stay behind


@admin.register(Intervention)
class InterventionAdmin(TableAdmin):
    resource_classes = [InterventionResource]
    list_display = ["__str__", "kind", "downtime", "total_cost", "cause", "work_order"]
    list_filter = ["plant", "kind"]
    list_select_related = ["equipment"]
    search_fields = ["equipment__code", "work_order", "description"]
    autocomplete_fields = ["equipment"]
    readonly_fields = ["batch", "sheet", "row"]

    @transaction.atomic
    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Intervention]) -> None:
        for row in queryset:  # one by one, so that the next import does not bring them back
            row.delete()


@admin.register(MeterReading)
class MeterReadingAdmin(TableAdmin):
    resource_classes = [MeterReadingResource]
    list_display = ["equipment", "taken", "value"]
    list_filter = ["equipment__plant"]
    search_fields = ["equipment__code"]
    autocomplete_fields = ["equipment"]
    readonly_fields = ["batch"]


@admin.register(ImportBatch)
class ImportBatchAdmin(admin.ModelAdmin):
    """To look at: an import is made and undone on its own pages."""

    list_display = ["file_name", "plant", "created", "author", "state"]
    list_filter = ["plant", "state"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
