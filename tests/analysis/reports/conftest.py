import pytest
from django.urls import reverse

from analysis.models.report import Report
from analysis.reports.snapshot import Chapter, Sentence, Snapshot, to_json


@pytest.fixture
def write(signed_in, plant):
    """Send the form of a new report, or of `report`."""

    def send(report=None, **fields):
        route, ids = ("report_edit", [report.pk]) if report else ("report_new", [])
        usual = {"language": "en", "sections": ["equipment"], "detailed": 1, "number": 1}
        return signed_in.post(reverse(route, args=[plant.pk, *ids]), usual | fields)

    return send


@pytest.fixture
def version(plant):
    """A saved report that took no analysis to write."""
    snapshot = Snapshot("en", "Pumps", "", "", [Chapter("a", "A", [Sentence("The frozen words")])])
    report = Report.objects.create(plant=plant, language="en")
    return report.versions.create(number=1, title="Pumps", snapshot=to_json(snapshot))
