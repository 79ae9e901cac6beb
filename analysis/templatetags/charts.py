"""Puts a chart in a page. `static/js/charts.js` draws it."""

import json
from typing import Any

from django import template

from analysis.charts.theme import Chart

register = template.Library()


@register.inclusion_tag("parts/chart.html")
def chart(shown: Chart | None) -> dict[str, Any]:
    return {"chart": shown, "figure": shown and json.loads(shown.figure.to_json())}
