"""The Django admin. It reaches across plants, so it is for the server's administrators alone."""

from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect


class AdminSite(admin.AdminSite):
    site_header = site_title = "FMD Workbench"

    def has_permission(self, request: HttpRequest) -> bool:
        return request.user.is_active and request.user.is_superuser

    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        """Only those who have signed in on the site's own page get this far."""
        if not self.has_permission(request):
            raise PermissionDenied
        return redirect("admin:index")
