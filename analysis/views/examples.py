"""The button that loads the examples."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from analysis.examples.loading import load_examples
from fmdsite.accounts.access import may_create_plants


@require_POST
def examples(request: HttpRequest) -> HttpResponse:
    if not may_create_plants(request.user):
        raise PermissionDenied
    simulated, *_studies = load_examples(request.user)
    messages.success(request, _("The examples are loaded. The menu at the top left lists them."))
    return redirect(simulated)


urlpatterns = [path("examples/", examples, name="load_examples")]
