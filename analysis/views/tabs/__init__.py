"""The tabs of an equipment's page. Each module declares one as `TAB`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest, HttpResponseBase

from analysis.studies.ledger import Machine
from equipment.models import Equipment
from fmdsite.discovery import declared_in

Context = dict[str, Any]


@dataclass(frozen=True)
class Tab:
    """`view` gives the context of `analysis/tabs/<slug>.html`, or a response such as a redirect.

    Only the open tab's is called. Its equipment is None in the Calculator, which stores nothing.
    """

    slug: str
    label: Any
    order: int
    view: Callable[[HttpRequest, Machine, Equipment | None], Context | HttpResponseBase]
    # For a tab that only some stored machines need: whether to offer it. Its address always opens.
    useful: Callable[[Equipment], bool] | None = None

    @property
    def template(self) -> str:
        return f"analysis/tabs/{self.slug}.html"


def all_tabs() -> list[Tab]:
    """Those that every machine has."""
    return [tab for tab in _declared() if tab.useful is None]


def _tabs_of(equipment: Equipment, open_slug: str) -> list[Tab]:
    return [
        tab
        for tab in _declared()
        if tab.useful is None or tab.slug == open_slug or tab.useful(equipment)
    ]


def _declared() -> list[Tab]:
    return sorted(declared_in(__name__, "TAB"), key=lambda tab: tab.order)
