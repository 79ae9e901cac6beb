"""Signing in and out, and the first account."""

from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.models import User
from django.contrib.auth.views import LoginView, LogoutView
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.crypto import constant_time_compare

from fmdsite.accounts.firstrun import first_account_token


@login_not_required
@transaction.atomic
def first_account(request: HttpRequest, token: str) -> HttpResponse:
    expected = first_account_token()
    if expected is None:
        return redirect("home")
    if not constant_time_compare(token, expected):
        raise Http404
    owner = User(is_staff=True, is_superuser=True)
    form = UserCreationForm(request.POST or None, instance=owner)
    if form.is_valid():
        login(request, form.save(), "django.contrib.auth.backends.ModelBackend")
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
