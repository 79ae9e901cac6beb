"""Which finding a page shows, of those that it would otherwise pile up."""

from collections.abc import Iterable

from django import template

from analysis.studies.findings import Finding

register = template.Library()

# The record itself misleads: until it is put right, no other doubt matters.
_FIRST = (
    *("lives_exceed_window", "period_beyond_history", "recording_changed", "failures_stop"),
    *("capped_values", "counted_twice"),
)
# These blur a figure, but seldom change what to do.
_LAST = (
    *("partial_downtime", "outside_calendar", "meter_mended", "clock_unavailable"),
    *("rows_not_used", "proposed_labels"),
)


@register.filter
def weightiest_first(findings: Iterable[Finding] | None) -> list[Finding]:
    """Warnings before notes. Findings of one weight keep their study's order."""
    return sorted(
        findings or (), key=lambda one: (not one.warning, one.code not in _FIRST, one.code in _LAST)
    )
