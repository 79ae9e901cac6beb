"""Joining a plant by an invitation's link, with a new account or with one's own."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import UserCreationForm
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext as _

from fmdsite.accounts.access import role_in
from fmdsite.accounts.models import Invitation, Membership, Role
from fmdsite.accounts.views.signin import sign_in_as


@login_not_required
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    invited = Invitation.opened_by(token)
    if not invited or not _stands(invited):
        return _spent(request)
    if request.user.is_authenticated and role_in(request.user, invited.plant) >= invited.role:
        messages.info(request, _("You are in this team already. The link is still unused."))
        return redirect(invited.plant)
    form: Any = UserCreationForm(request.POST if request.method == "POST" else None)
    if not (form.is_bound and (request.user.is_authenticated or form.is_valid())):
        return render(request, "accounts/invitation.html", {"invitation": invited, "form": form})
    with transaction.atomic():
        unused, _by_model = Invitation.objects.filter(pk=invited.pk).delete()
        if not unused:
            return _spent(request)
        user = request.user if request.user.is_authenticated else form.save()
        if user != request.user:
            sign_in_as(request, user)
        Membership.objects.update_or_create(
            user=user, plant=invited.plant, defaults={"role": invited.role}
        )
    return redirect(invited.plant)


def _stands(invited: Invitation) -> bool:
    return not invited.expired and role_in(invited.issuer, invited.plant) == Role.ADMINISTRATOR


def _spent(request: HttpRequest) -> HttpResponse:
    return render(request, "accounts/spent_link.html", status=404)


urlpatterns = [path("invitation/<str:token>/", invitation, name="invitation")]
