"""A diagram or a chart as an SVG file."""

from django.http import FileResponse

from analysis.charts.svg import Diagram
from analysis.charts.theme import Chart
from analysis.reports import freezing
from fmdsite.downloads import file_response


def svg_response(drawn: Diagram | Chart, name: str) -> FileResponse:
    """`name` has no extension. A chart is drawn as in a printed report."""
    if isinstance(drawn, Diagram):
        return file_response(drawn.svg.encode(), name, "svg")
    from analysis.reports.renderers.stills import still

    return file_response(still(next(freezing.charts(drawn)).figure, "svg"), name, "svg")
