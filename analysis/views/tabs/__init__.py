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

    @property
    def template(self) -> str:
        return f"analysis/tabs/{self.slug}.html"


def all_tabs() -> list[Tab]:
    return sorted(declared_in(__name__, "TAB"), key=lambda tab: tab.order)
