"""Puts a chart in a page. `static/js/charts.js` draws it."""

import json
from typing import Any

from django import template

from analysis.charts.theme import Chart

register = template.Library()


@register.inclusion_tag("parts/chart.html")
def chart(shown: Chart | None, svg_url: str = "") -> dict[str, Any]:
    """`svg_url` downloads it."""
    return {
        "chart": shown,
        "svg_url": svg_url,
        "figure": shown and json.loads(shown.figure.to_json()),
    }
