"""Signing in and out, and the first account."""

from typing import Any

from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.models import User
from django.contrib.auth.views import LoginView, LogoutView
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.crypto import constant_time_compare

from fmdsite.accounts.firstrun import first_account_token
from fmdsite.locks import database_lock


def sign_in_as(request: HttpRequest, user: User) -> None:
    login(request, user, "django.contrib.auth.backends.ModelBackend")


def locked_out(request: HttpRequest, response: Any = None, credentials: Any = None) -> HttpResponse:
    minutes = int(settings.AXES_COOLOFF_TIME.total_seconds() // 60)
    return render(request, "accounts/locked_out.html", {"minutes": minutes}, status=429)


@login_not_required
def first_account(request: HttpRequest, token: str) -> HttpResponse:
    expected = first_account_token()
    if expected is None:
        return redirect("home")
    if not constant_time_compare(token, expected):
        raise Http404
    owner = User(is_staff=True, is_superuser=True)
    form: UserCreationForm[User] = UserCreationForm(request.POST or None, instance=owner)
    if form.is_valid():
        with database_lock("first-account", wait=True):
            if first_account_token():
                sign_in_as(request, form.save())
        return redirect("home")
    return render(request, "accounts/first_account.html", {"form": form})


sign_in = LoginView.as_view(
    template_name="accounts/login.html", extra_context={"awaits_first_account": first_account_token}
)

urlpatterns = [
    path("welcome/<str:token>/", first_account, name="first_account"),
    path("login/", sign_in, name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
]
