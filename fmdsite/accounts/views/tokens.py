"""The tokens with which programs use a plant's API."""

import logging
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from equipment.models import Plant
from fmdsite.accounts.access import plant_view, role_in
from fmdsite.accounts.forms import TokenForm
from fmdsite.accounts.models import ApiToken, Role
from fmdsite.addresses import best_url

logger = logging.getLogger(__name__)
any_member = plant_view(write=Role.VIEWER)


def _visible(user: Any, plant: Plant) -> QuerySet[ApiToken]:
    """One's own; an administrator sees all of the plant's."""
    issued = plant.apitokens.select_related("issuer").order_by("-created")
    return issued if role_in(user, plant) == Role.ADMINISTRATOR else issued.filter(issuer=user)


@any_member
@never_cache
def tokens(request: HttpRequest, plant: Plant) -> HttpResponse:
    posted = request.POST if request.method == "POST" else None
    form = TokenForm(posted, instance=ApiToken(plant=plant, issuer_id=request.user.pk))
    form.offer_up_to(role_in(request.user, plant))
    secret = form.instance.issue() if form.is_valid() else None
    if secret:
        logger.info("%s made the API token %r", request.user, form.instance.name)
    example = reverse("api:indicators", args=[plant.pk])
    context = {
        "plant": plant,
        "form": form,
        "secret": secret,
        "secret_text": _("Copy this token now: it is shown only once. Treat it like a password."),
        "tokens": [(t, TokenForm.RIGHTS[Role(t.role)]) for t in _visible(request.user, plant)],
        "example": best_url(request, example),
    }
    return render(request, "accounts/tokens.html", context)


@any_member
@require_POST
def token_revoke(request: HttpRequest, plant: Plant, token_id: int) -> HttpResponse:
    get_object_or_404(_visible(request.user, plant), pk=token_id).delete()
    messages.success(request, _("The token no longer works."))
    return redirect("tokens", plant.pk)


TOKENS = "plants/<int:plant_id>/tokens/"
urlpatterns = [
    path(TOKENS, tokens, name="tokens"),
    path(f"{TOKENS}<int:token_id>/revoke/", token_revoke, name="token_revoke"),
]
