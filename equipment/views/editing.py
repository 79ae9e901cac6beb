"""The two steps that every edit and every deletion of the record goes through."""

from typing import Any

from django.contrib import messages
from django.db import models, transaction
from django.forms import ModelForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _


def edit(
    request: HttpRequest,
    form_class: type[ModelForm],
    instance: models.Model,
    *,
    title: str,
    then: str | None = None,
    template: str = "equipment/form.html",
    initial: dict[str, Any] | None = None,
    **context: Any,
) -> HttpResponse:
    """Show the form; once it is saved, go to `then`, or else to the saved object's page."""
    posted = request.POST if request.method == "POST" else None
    form = form_class(posted, instance=instance, initial=initial)
    if posted is not None:
        with transaction.atomic():
            if form.is_valid():
                saved = form.save()
                messages.success(request, _("Saved: %(what)s.") % {"what": saved})
                return redirect(then or saved)
    return render(request, template, {"form": form, "title": title, **context})


def delete(
    request: HttpRequest, instance: models.Model, *, with_it: list[str], back: str, then: str
) -> HttpResponse:
    """Ask first, saying what else will go."""
    name = str(instance)
    if request.method == "POST":
        instance.delete()
        messages.success(request, _("Deleted: %(what)s.") % {"what": name})
        return redirect(then)
    return render(
        request, "equipment/delete.html", {"name": name, "with_it": with_it, "back": back}
    )
