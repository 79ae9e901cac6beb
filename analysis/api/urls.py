"""Assembles the API and its OpenAPI page."""

from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.db import OperationalError
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern, path
from ninja import NinjaAPI, Swagger
from ninja.errors import AuthenticationError
from ninja.parser import Parser

from analysis.api.access import AUTHENTICATION
from fmdsite._text import clean_data
from fmdsite.discovery import declared_in
from fmdsite.middleware import is_busy

REFERENCE = ("openapi-view", "openapi-json", "api-root")


class _CleanJson(Parser):
    def parse_body(self, request: HttpRequest) -> dict[str, Any]:
        return clean_data(super().parse_body(request))


api = NinjaAPI(
    title="FMD Workbench API",
    version="1",
    description="Make a token on the **API tokens** page, in the menu under your name. "
    "Durations are in hours, dates are on the plant's clock, and what is unknown is `null`.",
    urls_namespace="api",
    auth=AUTHENTICATION,
    parser=_CleanJson(),
    # By default it calls a validator on the internet, and nests links in its buttons.
    docs=Swagger({"validatorUrl": None, "deepLinking": False}),
)
for router in declared_in("analysis.api.resources", "router"):
    api.add_router("", router)


@api.exception_handler(AuthenticationError)
def _no_token(request: HttpRequest, error: Exception) -> HttpResponse:
    """Some clients send their password only once they are challenged."""
    response = api.create_response(request, {"detail": "Unauthorized"}, status=401)
    response["WWW-Authenticate"] = 'Basic realm="FMD Workbench", Bearer realm="FMD Workbench"'
    return response


@api.exception_handler(OperationalError)
def _busy(request: HttpRequest, error: Exception) -> HttpResponse:
    if not is_busy(error):
        raise error
    answer = {"detail": "A long import is being saved. Nothing was stored: send it again."}
    response = api.create_response(request, answer, status=503)
    response["Retry-After"] = "60"
    return response


routes, application, namespace = api.urls
for route in routes:
    # Resources ask for a token instead; the reference is a page like any other.
    if isinstance(route, URLPattern) and route.name not in REFERENCE:
        login_not_required(route.callback)

urlpatterns = [path("api/v1/", (routes, application, namespace))]
