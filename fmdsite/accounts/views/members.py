"""A plant's team: roles, invitations and password reset links."""

import logging
from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest, PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from equipment.models import Plant
from fmdsite.accounts.access import may_reset_password, plant_view, role_in
from fmdsite.accounts.forms import InvitationForm, RoleForm
from fmdsite.accounts.models import Invitation, Membership, Role
from fmdsite.accounts.views.passwords import reset_path
from fmdsite.addresses import best_url, shared_url

logger = logging.getLogger(__name__)
administrators = plant_view(Role.ADMINISTRATOR)


@administrators
def members(request: HttpRequest, plant: Plant) -> HttpResponse:
    posted = request.POST if request.method == "POST" else None
    form = InvitationForm(posted, instance=Invitation(plant=plant, issuer_id=request.user.pk))
    if not form.is_valid():
        return _team_page(request, plant, form)
    link = reverse("invitation", args=[form.instance.issue()])
    logger.info("%s invited %r to %r", request.user, form.instance.name, plant.name)
    text = _("Send this link to %(name)s. It works once, within 7 days, and is shown only now.")
    return _page_with_link(request, plant, link, text % {"name": form.instance})


def _page_with_link(request: HttpRequest, plant: Plant, link: str, text: str) -> HttpResponse:
    url = best_url(request, link)
    return _team_page(request, plant, InvitationForm(), secret=url, secret_text=text)


@never_cache
def _team_page(
    request: HttpRequest, plant: Plant, form: InvitationForm, **context: Any
) -> HttpResponse:
    team = plant.memberships.select_related("user").order_by("-role", "user__username")
    context |= {
        "plant": plant,
        "form": form,
        "roles": Role.choices,
        "team": [(member, may_reset_password(request.user, member.user)) for member in team],
        "invitations": plant.invitations.order_by("-created"),
        "reachable": shared_url(request, "/") is not None,
    }
    return render(request, "accounts/members.html", context)


@administrators
@require_POST
@transaction.atomic
def member_role(request: HttpRequest, plant: Plant, member_id: int) -> HttpResponse:
    form = RoleForm(request.POST)
    if not form.is_valid():
        raise BadRequest
    member = _locked_member(plant, member_id)
    if form.cleaned_data["role"] == Role.ADMINISTRATOR or _can_step_down(request, member):
        member.role = form.cleaned_data["role"]
        member.save()
        messages.success(request, _("Saved: %(what)s.") % {"what": member})
    return _back(request, plant)


@administrators
def member_remove(request: HttpRequest, plant: Plant, member_id: int) -> HttpResponse:
    if request.method != "POST":
        member = get_object_or_404(plant.memberships, pk=member_id)
        return render(request, "accounts/member_remove.html", {"plant": plant, "member": member})
    with transaction.atomic():
        member = _locked_member(plant, member_id)
        if _can_step_down(request, member):
            plant.apitokens.filter(issuer=member.user).delete()
            plant.invitations.filter(issuer=member.user).delete()
            member.delete()
            messages.success(request, _("%(name)s has left the team.") % {"name": member})
    return _back(request, plant)


def _locked_member(plant: Plant, member_id: int) -> Membership:
    """The whole team is locked, so that two administrators cannot remove each other at once."""
    list(plant.memberships.select_for_update().order_by("pk"))
    return get_object_or_404(plant.memberships, pk=member_id)


def _can_step_down(request: HttpRequest, member: Membership) -> bool:
    others = member.plant.memberships.filter(role=Role.ADMINISTRATOR).exclude(pk=member.pk)
    if member.role < Role.ADMINISTRATOR or request.user.is_superuser or others.exists():
        return True
    messages.error(request, _("A plant needs an administrator. Give someone else that role first."))
    return False


def _back(request: HttpRequest, plant: Plant) -> HttpResponse:
    if role_in(request.user, plant) < Role.ADMINISTRATOR:
        return redirect("home")
    return redirect("members", plant.pk)


@administrators
@require_POST
def member_reset(request: HttpRequest, plant: Plant, member_id: int) -> HttpResponse:
    member = get_object_or_404(plant.memberships, pk=member_id)
    if not may_reset_password(request.user, member.user):
        raise PermissionDenied
    logger.info("%s made a password reset link for %s", request.user, member)
    text = _("With this link, %(name)s can choose a new password. It works once, within 3 days.")
    return _page_with_link(request, plant, reset_path(member.user), text % {"name": member})


@administrators
@require_POST
def invitation_revoke(request: HttpRequest, plant: Plant, invitation_id: int) -> HttpResponse:
    get_object_or_404(plant.invitations, pk=invitation_id).delete()
    messages.success(request, _("The invitation's link no longer works."))
    return redirect("members", plant.pk)


TEAM = "plants/<int:plant_id>/team/"
urlpatterns = [
    path(TEAM, members, name="members"),
    path(f"{TEAM}<int:member_id>/role/", member_role, name="member_role"),
    path(f"{TEAM}<int:member_id>/remove/", member_remove, name="member_remove"),
    path(f"{TEAM}<int:member_id>/reset/", member_reset, name="member_reset"),
    path(
        f"{TEAM}invitations/<int:invitation_id>/revoke/",
        invitation_revoke,
        name="invitation_revoke",
    ),
]
