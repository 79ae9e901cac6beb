"""The side bar and the plant switcher."""

from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from fmdsite.accounts.access import plant_last_seen, plants_of, role_in
from fmdsite.accounts.models import Role

# (route, label, icon, least role)
PLANT_PAGES = [
    ("overview", _("Overview"), "layout-dashboard", Role.VIEWER),
    ("pareto", _("Pareto (ABC)"), "chart-bar", Role.VIEWER),
    ("equipment_list", _("Equipment"), "engine", Role.VIEWER),
    ("intervention_list", _("History"), "history", Role.VIEWER),
    ("import_start", _("Import"), "upload", Role.EDITOR),
    ("quality", _("Data quality"), "checklist", Role.VIEWER),
    ("risk", _("Risk now"), "alert-triangle", Role.VIEWER),
    ("compare", _("Compare machines"), "chart-line", Role.VIEWER),
    ("plan", _("Plan"), "calendar-event", Role.VIEWER),
    ("system_list", _("Systems"), "topology-star-3", Role.VIEWER),
    ("forecast", _("Forecasts"), "trending-up", Role.VIEWER),
    ("track_record", _("Track record"), "check", Role.VIEWER),
    ("failure_analysis", _("Failure analysis"), "sitemap", Role.VIEWER),
    ("report_list", _("Reports"), "file-text", Role.VIEWER),
    ("plant_edit", _("Plant settings"), "settings", Role.ADMINISTRATOR),
    ("members", _("Team"), "users", Role.ADMINISTRATOR),
]
SITE_PAGES = [
    ("calculator", _("Calculator"), "calculator"),
    ("help", _("Help"), "help"),
]


@dataclass(frozen=True)
class Link:
    url: str
    label: Any
    icon: str


def navigation(request: HttpRequest) -> dict[str, Any]:
    """Pages that belong to no plant keep the side bar of the plant last seen."""
    user = getattr(request, "user", None)
    if user is None or not user.is_authenticated:
        return {}
    plants = list(plants_of(user))
    plant = getattr(request, "plant", None) or plant_last_seen(request, plants)
    role = role_in(user, plant) if plant else 0
    links = [
        Link(reverse(route, args=[plant.pk]), label, icon)
        for route, label, icon, least in PLANT_PAGES
        if plant and role >= least
    ] + [Link(reverse(route), label, icon) for route, label, icon in SITE_PAGES]
    above = [link for link in links if request.path.startswith(link.url)]
    return {
        "plants": plants,
        "current_plant": plant,
        "side_links": links,
        "current_link": max(above, key=lambda link: len(link.url), default=None),
        "can_edit": role >= Role.EDITOR,
        "can_administer": role >= Role.ADMINISTRATOR,
    }
