"""A diagram as a download."""

import io

from django.http import FileResponse

from analysis.charts.svg import Diagram
from fmdsite.spreadsheets import file_name


def svg_response(diagram: Diagram, name: str) -> FileResponse:
    """`name` has no extension."""
    content = io.BytesIO(diagram.svg.encode())
    return FileResponse(content, as_attachment=True, filename=file_name(name, "svg"))
