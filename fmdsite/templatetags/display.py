"""Filters and tags that every template has."""

import datetime
from zoneinfo import ZoneInfo

from django import template
from django.templatetags.static import static
from django.utils.html import format_html

from fmdsite import _naming, display
from fmdsite.version import VERSION

register = template.Library()

for name in ("number", "percent", "duration", "money", "day", "moment", "unit_symbol"):
    register.filter(name, getattr(display, name))


@register.filter(name="named")
def _named(machine: _naming.Named) -> str:
    return _naming.named(machine.code, machine.name)


@register.filter
def stamp(when: datetime.datetime | None, time_zone: str) -> str:
    """When something was done in the application, on the clock of a plant's time zone."""
    return display.moment(when and when.astimezone(ZoneInfo(time_zone)))


@register.simple_tag(takes_context=True)
def turned(context: template.RequestContext, name: str, page: int) -> str:
    """This page's address with the list `name` turned to another page, and all else kept."""
    query = context.request.GET.copy()
    query[name] = str(page)
    return f"?{query.urlencode()}#{name}"


@register.simple_tag
def icon(name: str) -> str:
    sprite = static("vendor/tabler-icons/icons.svg")
    return format_html(
        '<svg class="icon" aria-hidden="true"><use href="{}#{}"/></svg>', sprite, name
    )


@register.simple_tag
def release() -> str:
    return f"FMD Workbench {VERSION}"
