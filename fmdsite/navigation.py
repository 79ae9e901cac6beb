"""The side bar and the plant switcher."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from fmdsite.accounts.access import plant_last_seen, plants_of, role_in
from fmdsite.accounts.models import Role

# (route, label, icon, least role)
_SEE = [
    ("overview", _("Overview"), "layout-dashboard", Role.VIEWER),
    ("review", _("Monthly review"), "calendar-stats", Role.VIEWER),
    ("pareto", _("Pareto (ABC)"), "chart-bar", Role.VIEWER),
    ("equipment_list", _("Equipment"), "engine", Role.VIEWER),
]
_ACT = [
    ("actions", pgettext_lazy("side bar", "Actions"), "list-check", Role.VIEWER),
    ("plan", _("Plan"), "calendar-event", Role.VIEWER),
    ("condition", pgettext_lazy("side bar", "Condition"), "activity", Role.VIEWER),
]
_STUDY = [
    ("compare", _("Compare machines"), "chart-line", Role.VIEWER),
    ("risk", _("Risk now"), "alert-triangle", Role.VIEWER),
    ("forecast", _("Forecasts"), "trending-up", Role.VIEWER),
    ("track_record", _("Track record"), "check", Role.VIEWER),
    ("failure_analysis", _("Failure analysis"), "sitemap", Role.VIEWER),
    ("system_list", _("Systems"), "topology-star-3", Role.VIEWER),
]
_DATA = [
    ("import_start", _("Import"), "upload", Role.EDITOR),
    ("intervention_list", _("History"), "history", Role.VIEWER),
    ("proposals", _("Parts and faults"), "tags", Role.VIEWER),
    ("quality", _("Data quality"), "checklist", Role.VIEWER),
]
_REPORTS = [("report_list", _("Reports"), "file-text", Role.VIEWER)]
_PLANT_MENU = [
    ("plant_edit", _("Plant settings"), "settings", Role.ADMINISTRATOR),
    ("members", _("Team"), "users", Role.ADMINISTRATOR),
]
PLANT_PAGES = _SEE + _ACT + _STUDY + _DATA + _REPORTS + _PLANT_MENU

_CALCULATOR = ("calculator", _("Calculator"), "calculator")
_HELP = ("help", _("Help"), "help")
SITE_PAGES = [_CALCULATOR, _HELP]

# (heading, the plant's pages, pages that belong to no plant)
_GROUPS = [
    (pgettext_lazy("side bar", "See"), _SEE, []),
    (pgettext_lazy("side bar", "Act"), _ACT, []),
    (pgettext_lazy("side bar", "Study"), _STUDY, [_CALCULATOR]),
    (pgettext_lazy("side bar", "Data"), _DATA, []),
    ("", _REPORTS, [_HELP]),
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
    allowed = {
        route: Link(reverse(route, args=[plant.pk]), label, icon)
        for route, label, icon, least in PLANT_PAGES
        if plant and role >= least
    } | {route: Link(reverse(route), label, icon) for route, label, icon in SITE_PAGES}

    def links_to(pages: Iterable[Sequence[object]]) -> list[Link]:
        return [allowed[str(page[0])] for page in pages if page[0] in allowed]

    groups = [(heading, links_to([*own, *shared])) for heading, own, shared in _GROUPS]
    links = list(allowed.values())
    above = [link for link in links if request.path.startswith(link.url)]
    return {
        "plants": plants,
        "current_plant": plant,
        "side_links": links,
        "side_groups": [(heading, own) for heading, own in groups if own],
        "plant_links": links_to(_PLANT_MENU),
        "current_link": max(above, key=lambda link: len(link.url), default=None),
        "can_edit": role >= Role.EDITOR,
        "can_administer": role >= Role.ADMINISTRATOR,
    }
