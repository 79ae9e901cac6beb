import io
import json

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from equipment.columns import recorded_cost, recorded_downtime
from equipment.history import History
from equipment.models import ImportBatch, MeterReading
from equipment.storing.batches import new_batch
from equipment.storing.drafts import confirm
from fmdsite.jobs import run_waiting_jobs
from tests.equipment.storing.logs import LOGBOOK, csv, held, last_batch, load
from tests.reference import DATA, STUDIES

EXPORTS = json.loads((DATA / "exports" / "expected.json").read_text(encoding="utf-8"))


@pytest.fixture
def upload(signed_in, plant):
    def send(data, name="log.csv"):
        file = SimpleUploadedFile(name, data)
        return signed_in.post(reverse("import_start", args=[plant.pk]), {"file": file}, follow=True)

    return send


def submit(page, changes=(), *, confirm=False):
    """Send the preview's form back as a browser would. `changes` are values by field label."""
    form, changes = page.context["form"], dict(changes)
    data = {field.name: changes.get(str(field.label), field.initial) for field in form}
    data = {name: value for name, value in data.items() if value not in (None, False)}
    data |= {"version": form.version, **({"confirm": "1"} if confirm else {})}
    return page.client.post(page.context["batch"].get_absolute_url(), data, follow=not confirm)


def workbook(response):
    return openpyxl.load_workbook(io.BytesIO(b"".join(response.streaming_content)))


@pytest.mark.parametrize("name", [name for name, entry in EXPORTS.items() if "totals" in entry])
def test_each_export_gives_its_totals_in_one_click(upload, plant, name):
    expected = EXPORTS[name]["totals"]
    page = upload((DATA / "exports" / name).read_bytes(), name)
    shown = {figure["label"]: figure["value"] for figure in page.context["preview"]["totals"]}
    assert shown["Downtime"] == ("86\u00a0h" if expected["downtime"] else "—")
    assert shown["Cost"] == ("184,931.75\u00a0DA" if expected["cost"] else "—")
    assert not plant.interventions.exists()
    assert submit(page, confirm=True).url == reverse("pareto", args=[plant.pk])
    rows = History.of_plant(plant).rows
    assert (len(rows), rows["machine"].nunique()) == (expected["interventions"], 3)
    assert str(rows["start"].min().date()) == expected["first"]
    assert str(rows["start"].max().date()) == expected["last"]
    assert recorded_downtime(rows).sum() == pytest.approx(expected["downtime"] or 0)
    assert recorded_cost(rows).sum() == pytest.approx(expected["cost"] or 0)


def test_a_question_must_be_answered_once_and_is_then_remembered(upload, plant):
    page = upload((DATA / "exports" / "ambiguous-dates.csv").read_bytes())
    submit(page, confirm=True)
    assert not plant.interventions.exists()
    (question,) = page.context["form"].questions
    submit(submit(page, {question.label: "1"}), confirm=True)
    assert held(plant, "start__month", "start__day")[0] == (1, 2)
    again = upload((DATA / "exports" / "ambiguous-dates.csv").read_bytes())
    assert "nothing will change" in again.text
    assert "were used again" in again.text


def test_the_tube_mills_garbled_date_is_corrected_on_the_page(upload, signed_in, plant):
    page = upload((STUDIES / "tube-mill-log.csv").read_bytes())
    (problem,) = page.context["form"].problems
    assert problem["value"] == "26 25/06/2007"
    rejected = signed_in.get(reverse("import_rejected", args=[plant.pk, last_batch().pk]))
    _headings, line = workbook(rejected).active.values
    assert "26 25/06/2007" in line
    assert line[-1].startswith(f"Row {problem['row']}: ")
    submit(submit(page, {problem["field"].label: "25/06/2007"}), confirm=True)
    assert len(held(plant, "pk")) == 42
    pareto = signed_in.get(reverse("pareto", args=[plant.pk]), {"by": "cause"})
    assert "lectrique" in pareto.text.split('class="answer"')[1][:400]


def test_roles_units_and_codes_are_corrected_by_hand(upload, plant):
    page = upload(
        csv("Equipment,Date,Type,Zz,Cost", "P-1,2024-01-20,CM,90,7", "P-1,2024-01-25,PM,30,8")
    )
    page = submit(page, {"Zz": "ttr", "Cost": "", "PM": "overhaul"})
    submit(submit(page, {"Unit of “Zz”": "d"}), confirm=True)
    assert held(plant, "ttr", "total_cost", "kind") == [
        (90 * 24, None, "corrective"),
        (30 * 24, None, "overhaul"),
    ]


def test_only_what_was_on_the_screen_is_confirmed(upload, plant):
    page = upload(csv(LOGBOOK, "P-1,2024-01-20,90,Seal"))
    submit(page, {"Unit of “Downtime (h)”": "min"}, confirm=True)
    submit(page, confirm=True)  # from a tab that still shows 90 h
    assert not plant.interventions.exists()


def test_a_second_click_on_confirm_stores_nothing_more(upload, plant):
    page = submit(upload(csv("TBF", "10", "20")), {"Rows that the plant already has": "add"})
    submit(page, confirm=True)
    submit(page, confirm=True)
    assert held(plant, "tbf") == [10, 20]


def test_a_pasted_list_goes_to_the_machine_named(signed_in, plant):
    pasted = {"pasted": "TBF\tTTR\r\n120\t2\r\n340\t1,5\r\n95\t3\r\n", "equipment": "Screw"}
    page = signed_in.post(reverse("import_start", args=[plant.pk]), pasted, follow=True)
    submit(page, confirm=True)
    assert held(plant, "equipment__code", "tbf", "ttr")[1] == ("Screw", 340, 1.5)


@pytest.mark.parametrize("data", [b"", b"PK\x03\x04 broken", b"%PDF-1.7 \x00\x01"])
def test_an_unreadable_file_is_named_and_not_kept(upload, data):
    page = upload(data, "<b>.xlsx")
    assert page.context["form"].non_field_errors()[0].startswith("<b>.xlsx — ")
    assert "<b>" not in page.text
    assert not ImportBatch.objects.exists()


def test_a_large_file_is_read_and_stored_on_the_worker(upload, signed_in, plant, monkeypatch):
    monkeypatch.setattr("equipment.storing.drafts.LARGEST_AT_ONCE", 10)
    assert "<progress" in upload((DATA / "exports" / "logbook.xlsx").read_bytes()).text
    run_waiting_jobs()
    submit(signed_in.get(last_batch().get_absolute_url()), confirm=True)
    progress = reverse("import_progress", args=[plant.pk, last_batch().pk])
    assert "<progress" in signed_in.get(progress).text
    assert not plant.interventions.exists()
    run_waiting_jobs()
    assert signed_in.get(progress).url == reverse("pareto", args=[plant.pk])
    assert plant.interventions.count() == 14


def test_an_interrupted_job_can_be_started_again(upload, signed_in, monkeypatch):
    monkeypatch.setattr("equipment.storing.drafts.LARGEST_AT_ONCE", 10)
    upload(csv(LOGBOOK, "P-1,2024-01-20,2,Seal"))
    ImportBatch.objects.update(job="lost")
    url = last_batch().get_absolute_url()
    assert "Start again" in signed_in.get(url).text
    signed_in.post(url, {"restart": "1"})
    run_waiting_jobs()
    assert signed_in.get(url).context["preview"]["ready"]


def test_an_import_gives_back_its_file_and_is_undone_but_not_discarded(signed_in, plant):
    lines = LOGBOOK, "P-1,2024-01-20,2,Seal"
    load(plant, *lines)
    batch = [plant.pk, last_batch().pk]
    signed_in.post(reverse("import_discard", args=batch))
    assert signed_in.get(reverse("import_file", args=batch)).getvalue() == csv(*lines)
    assert (
        "has since been undone"
        in signed_in.post(reverse("import_undo", args=batch), follow=True).text
    )
    assert not plant.interventions.exists()
    submit(signed_in.post(reverse("import_again", args=batch), follow=True), confirm=True)
    assert plant.interventions.count() == 1


def test_a_list_is_exported_as_it_is_filtered(signed_in, plant):
    load(plant, LOGBOOK, "P-1,2024-01-20,2,Seal", "K-2,2024-01-25,3,Belt")
    for route, wanted in (("intervention_export", "belt"), ("equipment_export", "k-2")):
        response = signed_in.get(reverse(route, args=[plant.pk]), {"q": wanted})
        assert [line[0] for line in workbook(response).active.values] == ["Equipment", "K-2"]


@pytest.mark.parametrize("language", ["en", "fr"])
def test_each_blank_template_imports_once_filled(signed_in, plant, language):
    filled = {
        "history": [
            "P-1",
            "Correctif",
            "2024-01-20",
            "08:00",
            2,
            1.5,
            300,
            "Seal",
            "Wear",
            "",
            "W1",
        ],
        "lives": ["P-2", 120, 2],
        "equipment": ["P-3", "Pump", "Pumps", "P-1", "2015-03-20", None, 900, 100],
        "meters": ["P-1", "2024-01-25", 1500],
    }
    url = reverse("import_template", args=[plant.pk])
    for name, line in filled.items():
        book = workbook(signed_in.get(url, {"of": name}, headers={"Accept-Language": language}))
        book.active.append(line)
        book.save(saved := io.BytesIO())
        assert confirm(new_batch(plant, "filled.xlsx", saved.getvalue()))
    assert held(plant, "start__hour", "ttr", "tbf") == [(8, 1.5, None), (None, 2, 120)]
    assert plant.equipment.get(parent__code="P-1").corrective_cost == 900
    assert MeterReading.objects.get().value == 1500
