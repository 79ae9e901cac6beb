"""The button that downloads a page's report."""

from typing import Any

from django import template

from analysis.reports.renderers import FORMS

register = template.Library()


@register.inclusion_tag("analysis/reports/download.html")
def download_report(url: str, query: str, *, later: bool = False) -> dict[str, Any]:
    """`query` is empty, or starts with a question mark. With `later`, a long one may be a job."""
    if later:
        query = f"{query}&later=1" if query else "?later=1"
    start = f"{url}{query}&" if query else f"{url}?"
    forms = [(form.label, f"{start}form={extension}") for extension, form in FORMS.items()]
    return {"url": url + query, "forms": forms}
