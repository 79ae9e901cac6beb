import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse
from python_calamine import CalamineWorkbook

from analysis.reports.sections.forecast import write
from analysis.reports.subject import Subject
from analysis.studies.ledger import build_ledger
from equipment.history import History
from fmdsite.accounts.models import ApiToken, Role

LEAKS = b"Quarter,<b>Leaks</b>\n2020Q1,4\n2020Q2,6\n2020Q3,5\n"


@pytest.fixture
def page(signed_in, plant):
    return lambda **query: signed_in.get(reverse("forecast", args=[plant.pk]), query)


@pytest.fixture
def upload(signed_in, plant):
    def send(data):
        file = SimpleUploadedFile("series.csv", data)
        return signed_in.post(
            reverse("series_upload", args=[plant.pk]), {"file": file}, follow=True
        )

    return send


@pytest.fixture
def line(add_machine):
    """Two machines fail each month from January to April 2020, and only one is in the line."""
    line = add_machine("L-1")
    add_machine("P-1", [770] * 4, parent=line)
    add_machine("P-2", [770] * 4)


def test_a_plant_and_a_subtree_are_forecast(page, line):
    assert "Failures from May\xa02020 to April\xa02021: expect about 24 in all" in page().text
    assert "expect about 12\xa0h" in page(equipment="l-1", measure="downtime", horizon=3).text


def test_an_empty_plant_and_wrong_choices_say_what_to_do(page, add_machine):
    assert "no history yet" in page().text
    add_machine("P-1", [900] * 4)
    assert "No equipment has the code" in page(equipment="X").text
    assert "Type the orders as p,d,q" in page(model="sarima", order="1").text
    assert "Correct the choices above" in page(series="7", horizon="0", level="3", by="day").text


def test_a_series_is_uploaded_replaced_exported_and_deleted(upload, page, plant, signed_in):
    assert "&lt;b&gt;Leaks&lt;/b&gt; from Q4\xa02020" in upload(LEAKS).text
    assert "Row 5" in upload(LEAKS + b"2020Q4,-2").text
    assert "Replaced" in upload(LEAKS + b"2020Q4,9").text
    stored = plant.uploaded_series.get()
    book = CalamineWorkbook.from_filelike(io.BytesIO(page(form="xlsx").getvalue()))
    assert book.get_sheet_by_index(0).to_python()[-1][:3] == ["Total", "", 24]
    signed_in.post(reverse("series_delete", args=[plant.pk, stored.pk]))
    assert not plant.uploaded_series.exists()


def test_the_api_forecasts_or_says_why_not(plant, engineer, line):
    secret = ApiToken(plant=plant, issuer=engineer, name="BI", role=Role.VIEWER).issue()
    client, url = (
        Client(headers={"Authorization": f"Bearer {secret}"}),
        reverse("api:forecast", args=[plant.pk]),
    )
    found = client.get(url, {"equipment": "L-1", "horizon": 2}).json()
    assert (found["periods"], found["forecast"]) == (["2020-05", "2020-06"], [1, 1])
    wrong = [{"measure": "cost"}, {"order": "1"}, {"horizon": 0}, {"series": "none"}]
    assert [client.get(url, query).status_code for query in wrong] == [422, 422, 422, 404]


def test_a_report_says_what_the_page_says(page, plant, add_machine):
    add_machine("P-1", [500, 900, 300, 1100, 700] * 3)
    sentence, *blocks = write(Subject(build_ledger(History.of_plant(plant))))
    answer = page().context["answer"]
    assert sentence.text == answer.verdict
    assert blocks[-1].title == "The models compared"


def test_a_plant_with_no_history_reports_its_uploaded_series(upload, plant):
    upload(LEAKS + b"2020Q4,9")
    sentence, *_blocks = write(Subject(build_ledger(History.of_plant(plant))))
    assert "expect about 24 in all" in sentence.text
