"""Share links: making and revoking them, and the one page that each opens."""

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from analysis.models.report import ShareLink
from analysis.reports.renderers import FORMS, html
from analysis.reports.snapshot import from_json
from analysis.views.reports.files import name_of_user, opens_snapshots
from analysis.views.reports.forms import ShareForm
from analysis.views.reports.versions import REPORTS, VERSION, version_of
from equipment.models import Plant
from fmdsite.accounts.access import plant_view, role_in
from fmdsite.accounts.models import Role
from fmdsite.addresses import best_url, shared_url


@plant_view(read=Role.EDITOR)
def report_share(request: HttpRequest, plant: Plant, report_id: int, number: int) -> HttpResponse:
    version = version_of(plant, report_id, number)
    new = ShareLink(version=version, author=name_of_user(request.user))
    form = ShareForm(request.POST if request.method == "POST" else None, instance=new)
    if form.is_valid():
        form.save()
        return redirect(request.path)
    links = ShareLink.objects.filter(version__report=version.report).select_related("version")
    context = {
        "plant": plant,
        "version": version,
        "form": form,
        "forms": FORMS,
        "links": links.defer("version__snapshot"),
        "reachable": shared_url(request, "/") is not None,
        "site": best_url(request, "/").removesuffix("/"),
    }
    return render(request, "analysis/reports/share.html", context)


@plant_view()
@require_POST
def report_revoke(request: HttpRequest, plant: Plant, link_id: int) -> HttpResponse:
    link = get_object_or_404(ShareLink, version__report__plant=plant, pk=link_id)
    link.revoked = link.revoked or timezone.now()
    link.save()
    messages.success(request, _("The link is revoked: it no longer opens anything."))
    return redirect("report_share", plant.pk, link.version.report_id, link.version.number)


@login_not_required
@never_cache
@require_safe
@opens_snapshots
def shared_report(request: HttpRequest, token: str) -> HttpResponse:
    """A link that has expired or was revoked looks like one that never existed."""
    link = get_object_or_404(ShareLink, token=token)
    if not link.is_open:
        raise Http404
    version = link.version
    member = request.user.is_authenticated and role_in(request.user, version.report.plant)
    page = html.page(from_json(version.snapshot), version.get_absolute_url() if member else "")
    headers = {
        "Content-Security-Policy": f"{html.security_policy()}; frame-ancestors 'none'",
        "Referrer-Policy": "no-referrer",
        "X-Robots-Tag": "noindex",
    }
    return HttpResponse(page, headers=headers)


urlpatterns = [
    path(f"{VERSION}share/", report_share, name="report_share"),
    path(f"{REPORTS}links/<int:link_id>/revoke/", report_revoke, name="report_revoke"),
    path("shared/<slug:token>/", shared_report, name="shared_report"),
]
