"""The line that leads from a prediction to the plant's track record."""

import pandas as pd
from django import template

from analysis.studies.risk import DEFAULT_DAYS
from analysis.studies.track_record import days_needed
from analysis.studies.track_record._words import too_short_text
from equipment.loading import plant_span
from equipment.models import Plant
from fmdsite.caching import Topic, plant_stamp, remembered

register = template.Library()


@register.inclusion_tag("analysis/track_record_link.html")
def track_record_link(plant: Plant, days: int = DEFAULT_DAYS, part: str = "") -> dict[str, object]:
    """Only the history's dates are read, so that no page waits for the record itself."""
    stamp = plant_stamp(plant, Topic.ROWS)
    first, last = remembered(plant, "span", stamp, lambda: plant_span(plant))
    if pd.isna(first):
        return {"undated": True}
    length = (last.normalize() - first.normalize()).days + 1
    too_short = too_short_text(length, days) if length < days_needed(days) else ""
    return {"plant": plant, "days": str(days), "part": part, "too_short": too_short}
