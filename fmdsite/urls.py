"""The site's routes. Each module of a `views` package ends with its own."""

from django.contrib import admin
from django.urls import include, path

from fmdsite import views
from fmdsite.discovery import declared_in

VIEW_PACKAGES = ("fmdsite.accounts.views", "equipment.views", "analysis.views")

urlpatterns = [
    path("healthz", views.healthz, name="healthz"),
    path("language/", views.set_language, name="set_language"),
    path("admin/", admin.site.urls),
    path("", include("analysis.api.urls")),
    *(
        path("", include(routes))
        for package in VIEW_PACKAGES
        for routes in declared_in(package, "urlpatterns")
    ),
]
