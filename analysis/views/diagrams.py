"""A diagram as a download."""

from django.http import FileResponse

from analysis.charts.svg import Diagram
from fmdsite.downloads import file_response


def svg_response(diagram: Diagram, name: str) -> FileResponse:
    """`name` has no extension."""
    return file_response(diagram.svg.encode(), name, "svg")
