"""The file's tab, its documents, its PDF, its label and the short form for a breakdown."""

import datetime
import io

import pytest
import zxingcpp
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from PIL import Image
from pypdf import PdfReader

from analysis.reports._machine_file import labels
from analysis.reports.renderers.typesetting import typeset
from equipment.models._documents import LARGEST_FILE_MB, DocumentData
from equipment.quality.merging import merge
from tests.documents import attach, picture

ORIENTATION, MAKE = 0x0112, 0x010F  # EXIF tags


@pytest.fixture
def pump(add_machine):
    return add_machine("P 1/é", [100, 200], name="Feed pump")


def url(name, machine, *more):
    return reverse(name, args=[machine.plant_id, machine.pk, *more])


def upload(client, machine, name, data, kind="manual"):
    sent = {"kind": kind, "file": SimpleUploadedFile(name, data)}
    return client.post(url("document_add", machine), sent)


def text_of(response):
    pages = PdfReader(io.BytesIO(b"".join(response))).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())


def test_a_document_is_only_ever_a_download(signed_in, plant, pump):
    upload(signed_in, pump, "notice: <é>.html", page := b"<h1>Pump</h1>")
    at = [plant.pk, pump.documents.get().pk]
    response = signed_in.get(reverse("document_file", args=at))
    assert b"".join(response) == page
    assert response["Content-Type"] == "application/octet-stream"
    assert response["X-Content-Type-Options"] == "nosniff"
    assert response["Content-Disposition"] == "attachment; filename*=utf-8''notice-%20-%C3%A9-.html"
    assert signed_in.get(reverse("document_picture", args=at)).status_code == 404


def test_a_phones_photo_is_turned_upright_shrunk_and_stripped(signed_in, plant, pump):
    notes = Image.Exif()
    notes[ORIENTATION], notes[MAKE] = 6, "A phone"
    upload(signed_in, pump, "IMG_1.JPEG", picture((2000, 1000), exif=notes), "photo")
    response = signed_in.get(reverse("document_picture", args=[plant.pk, pump.documents.get().pk]))
    shown = Image.open(io.BytesIO(response.content))
    assert (shown.format, shown.size, dict(shown.getexif())) == ("JPEG", (800, 1600), {})


def test_a_file_that_cannot_be_kept_is_refused_in_words(signed_in, pump):
    refused = {
        "cannot be read as a picture": (b"<svg/>", "photo"),
        "Save the photo as JPEG": (picture((400, 300))[:700], "photo"),
        "picture is too large": (picture((7000, 7000), "PNG", "1"), "photo"),
        f"larger than {LARGEST_FILE_MB} MB": (bytes(LARGEST_FILE_MB * 1024**2 + 1), "manual"),
    }
    for message, (data, kind) in refused.items():
        assert message in upload(signed_in, pump, "front.jpg", data, kind).text
    assert not pump.documents.exists()


def test_neither_the_list_nor_a_deletion_reads_the_bytes(signed_in, plant, pump):
    attach(pump, "manual.pdf", "manual")
    with CaptureQueriesContext(connection) as queries:
        assert "manual.pdf" in signed_in.get(url("equipment_tab", pump, "file")).text
        plant.delete()
    assert not [each for each in queries if 'documentdata"."data"' in each["sql"]]
    assert not DocumentData.objects.exists()


def test_a_modification_leads_to_the_comparison_at_its_date(signed_in, pump):
    signed_in.post(url("modification_add", pump), {"day": "2020-01-07", "text": "New seal"})
    page = signed_in.get(url("equipment_tab", pump, "file")).text
    assert url("equipment_tab", pump, "trend") + "?view=before-after&amp;changed=2020-01-07" in page
    undated = signed_in.post(url("machine_file_edit", pump), {"modifications": "Guard added"})
    assert "Start “Guard added” with its date" in undated.text


def test_the_pdf_has_the_file_its_tasks_and_its_history_as_typed(signed_in, pump):
    markup = "#pagebreak() *bold* $x$"
    pump.maker, pump.spare_parts, pump.safety_criticality = markup, "Bearing 6309", "high"
    pump.save()
    pump.tasks.create(name="Grease the bearings", interval=2, unit="w")
    pump.interventions.create(start=datetime.date(2021, 2, 3), description="Leak", total_cost=812)
    attach(pump)
    text = text_of(signed_in.get(url("machine_file_pdf", pump)))
    for expected in (markup, "safety High", "Bearing 6309", "Grease the bearings", "Leak — 812"):
        assert expected in text
    assert "4 interventions" in text


@pytest.mark.parametrize("public", ["", "http://127.0.0.1:8000"])
def test_no_label_is_printed_that_a_phone_cannot_open(signed_in, plant, pump, settings, public):
    settings.PUBLIC_URL = public
    labels_url = reverse("machine_labels", args=[plant.pk])
    assert "--host 0.0.0.0" in signed_in.get(labels_url, {"file": 1}, HTTP_HOST="localhost").text


def test_a_printed_label_opens_its_machine_even_after_a_merge(
    signed_in, plant, pump, add_machine, settings, monkeypatch
):
    settings.PUBLIC_URL = "http://works.example"
    kept = add_machine("P-2")
    monkeypatch.setattr(
        labels, "typeset", lambda source, _pdf, **data: typeset(source, "png", **data)
    )
    sheet = signed_in.get(reverse("machine_labels", args=[plant.pk]), {"file": 1})
    read = zxingcpp.read_barcodes(Image.open(io.BytesIO(b"".join(sheet))))
    paths = [code.text.removeprefix(settings.PUBLIC_URL) for code in read]
    assert {signed_in.get(path).context["equipment"] for path in paths} == {pump, kept}
    merge(plant, "equipment", pump.code, kept.code)
    assert [signed_in.get(path).context["equipment"] for path in paths] == [kept, kept]
    kept.delete()
    assert "has no machine with the code" in signed_in.get(paths[0]).text


def test_a_breakdown_takes_hours_and_minutes_and_shows_a_folded_fault(signed_in, plant, pump):
    address = reverse("breakdown", args=[plant.pk])
    typed = {"equipment": pump.code, "stopped_day": "2024-03-01", "downtime": "1", "minutes": "45"}
    assert "<details open>" in signed_in.post(address, typed | {"total_cost": "much"}).text
    signed_in.post(address, typed | {"finer_kind": "palliative", "maintenance_level": "2"})
    row = pump.interventions.get(start__year=2024)
    assert (row.downtime, row.finer_kind, row.maintenance_level) == (1.75, "palliative", "2")
