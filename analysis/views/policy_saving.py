"""Keeping a policy and its terms for a machine or for its family."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponseBase, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRedirect

from analysis.studies.policy.names import POLICY_NAMES
from analysis.studies.policy.overrides import (
    forget_family,
    keep_for_family,
    keep_for_machine,
    kept_for_machine,
)
from analysis.views.policy_form import PolicyForm
from equipment.models import Equipment
from fmdsite.conflicts import Conflict, conflict_in
from fmdsite.display import UNKNOWN, number

# Set by the page itself, and never carried to the next one.
_PASSING = ("more", "save", "seen", "csrfmiddlewaretoken")


def without(query: QueryDict, *names: str) -> QueryDict:
    rest = query.copy()
    for name in (*_PASSING, *names):
        rest.pop(name, None)
    return rest


def save_policy(request: HttpRequest, equipment: Equipment) -> HttpResponseBase:
    """Goes back to the tab. What could not be saved stays in its address, and so in its boxes."""
    with transaction.atomic():
        locked = get_object_or_404(Equipment.objects.select_for_update(), pk=equipment.pk)
        done = _save(request, locked)
    url = f"{request.path}?{without(request.POST, *done).urlencode()}".rstrip("?")
    return HttpResponseClientRedirect(url) if "HX-Request" in request.headers else redirect(url)


def _save(request: HttpRequest, equipment: Equipment) -> list[str]:
    """Gives the fields that are now to be read from what is stored."""
    form, target = PolicyForm(request.POST), request.POST.get("save")
    family = {"family": equipment.family}
    if target == "forget":
        forget_family(equipment)
        messages.success(request, _("The values of the family %(family)s are removed.") % family)
        return []
    if not form.is_valid():
        messages.error(request, _("Nothing was saved. Correct the values marked in red."))
        return []
    stored = PolicyForm(initial=kept_for_machine(equipment), prefix="theirs")
    stored.fields = {name: field for name, field in stored.fields.items() if name in request.POST}
    if conflict := conflict_in(form, stored, request.POST.get("seen", "")):
        messages.warning(request, _conflict_text(conflict))
        return [name for name in form.fields if name not in conflict.typed]
    if target == "family" and equipment.family:
        keep_for_family(equipment, form.overrides())
        text = _("Saved for the family %(family)s. Machines with values of their own keep them.")
        messages.success(request, text % family)
    else:
        keep_for_machine(equipment, form.overrides())
        messages.success(request, _("Saved for %(code)s.") % {"code": equipment.code})
    return list(form.fields)


def _conflict_text(conflict: Conflict) -> str:
    def shown(name: str, value: str | float | None) -> str:
        if name != "policy":
            return number(value, 8)
        return POLICY_NAMES[str(value)].label if value in POLICY_NAMES else UNKNOWN

    fields = [*conflict.taken, *conflict.disputed]
    theirs = "; ".join(f"{field.label} = {shown(field.name, field.initial)}" for field in fields)
    return _(
        "Not saved yet: someone else has just saved other values (%(theirs)s). The form now holds "
        "your changes over theirs. Check it, then save again."
    ) % {"theirs": theirs}
