"""What every request goes through."""

import re
from collections.abc import Callable
from typing import Any

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.db import OperationalError
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from django_htmx.http import HttpResponseClientRefresh

from fmdsite._text import clean_data

Handler = Callable[[HttpRequest], HttpResponse]

# Plotly sets styles inline, and saves a chart as a picture through a blob.
POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)

_PASSWORD = re.compile(r"(old_|new_)?password[12]?")  # the fields of Django's forms


def content_security_policy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    return middleware


class LoginRequired(LoginRequiredMiddleware):
    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        """Where only a part of the page was asked for, the sign-in page must replace the whole."""
        if "HX-Request" in request.headers:
            return HttpResponseClientRefresh()
        return super().handle_no_permission(request, view_func)


class _CleanText(MiddlewareMixin):
    """No view meets a control character. Django itself takes them out of an upload's name."""

    def process_view(
        self, request: HttpRequest, view: Handler, args: object, named: dict[str, object]
    ) -> None:
        if clean_data(named) != named:
            raise Http404
        request.GET = _cleaned(request.GET)
        if not getattr(view, "csrf_exempt", False):  # the API reads its body, and cleans it
            request.POST = _cleaned(request.POST)


def _cleaned(sent: QueryDict) -> Any:
    """A password stays as it was typed."""
    given = dict(sent.lists())
    cleaned = clean_data(given) | {name: given[name] for name in given if _PASSWORD.fullmatch(name)}
    if cleaned == given:
        return sent
    fields = QueryDict(mutable=True)
    for name, values in cleaned.items():
        fields.setlist(name, values)
    return fields


def is_busy(error: Exception) -> bool:
    """Whether SQLite, which has one writer at a time, tired of waiting for a long import."""
    return isinstance(error, OperationalError) and "database is locked" in str(error)


class BusyDatabase(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return render(request, "503.html", status=503) if is_busy(error) else None
