"""The two steps that every edit and every deletion of the record goes through."""

import copy
import logging
from collections import defaultdict
from typing import Any

from django.contrib import messages
from django.db import models, transaction
from django.forms import ModelForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from fmdsite.audit.recording import is_audited
from fmdsite.audit.trail import changes_url
from fmdsite.conflicts import conflict_in, seen_in

logger = logging.getLogger(__name__)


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
    context["title"] = title
    if instance.pk and is_audited(instance):
        context["changes_url"] = changes_url(instance)
    if request.method != "POST":
        form = form_class(instance=instance, initial=initial)
        seen = seen_in(form) if instance.pk else ""
        return render(request, template, {"form": form, "seen": seen, **context})

    seen, conflict = request.POST.get("seen", ""), None
    with transaction.atomic():
        stored = _locked(instance)
        form = form_class(request.POST, instance=copy.copy(stored), initial=initial)
        if form.is_valid():
            theirs = form_class(instance=stored, initial=initial, prefix="theirs")
            conflict = conflict_in(form, theirs, seen)
            if conflict is None:
                saved = form.save()
                messages.success(request, _("Saved: %(what)s.") % {"what": saved})
                if remarks := getattr(form, "remarks", ()):
                    messages.warning(request, " ".join(remarks))
                return redirect(then or saved)
            form, seen = form_class(instance=stored, initial=initial), seen_in(theirs)
            form.initial = {**form.initial, **conflict.typed}
    context |= {"form": form, "seen": seen, "conflict": conflict}
    return render(request, template, context)


def _locked(instance: models.Model) -> models.Model:
    """As it is stored now; nobody else can change it until the transaction ends."""
    if instance.pk is None:
        return instance
    return get_object_or_404(type(instance)._base_manager.select_for_update(), pk=instance.pk)


def delete(
    request: HttpRequest, instance: models.Model, *, back: str, then: str, remark: str = ""
) -> HttpResponse:
    """Ask first, saying what else will go."""
    name = str(instance)
    if request.method == "POST":
        instance.delete()
        logger.info("%s deleted the %s %r", request.user, instance._meta.model_name, name)
        messages.success(request, _("Deleted: %(what)s.") % {"what": name})
        return redirect(then)
    context = {"name": name, "with_it": _going_with(instance), "remark": remark, "back": back}
    return render(request, "equipment/delete.html", context)


def _going_with(instance: models.Model) -> list[tuple[Any, int]]:
    """What the deletion cascades to, counted. A model is listed if it was given a plural name."""
    paths: dict[Any, models.Q] = defaultdict(models.Q)
    reached: list[tuple[Any, str, set[Any]]] = [(type(instance), "pk", set())]
    for model, path, above in reached:
        for link in model._meta.related_objects:
            if link.on_delete is models.CASCADE and link.related_model not in above | {model}:
                lookup = f"{link.field.name}__{path}"
                paths[link.related_model] |= models.Q(**{lookup: instance.pk})
                reached.append((link.related_model, lookup, above | {model}))
    counted = [
        (model._meta.verbose_name_plural, model._base_manager.filter(path).count())
        for model, path in paths.items()
        if "verbose_name_plural" in model._meta.original_attrs
    ]
    return sorted((line for line in counted if line[1]), key=lambda line: -line[1])
