"""What a report says: from a page, from the command line, and from thin or large histories."""

import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from analysis.models.plan import Decision
from analysis.models.report import Report
from analysis.reports import sections
from analysis.reports.building import Cover, build_snapshot
from analysis.reports.snapshot import Heading, Sentence, Table, from_json, to_json
from analysis.reports.subject import Subject
from analysis.studies.ledger import build_ledger, plant_ledger
from analysis.studies.plan import plant_plan
from equipment.history import History
from equipment.models import Intervention
from tests.histories import history_of, row
from tests.reference import DATA, STUDIES


def sheet_of(file, name):
    headings, *lines = openpyxl.load_workbook(file)[name].values
    return [dict(zip(headings, line, strict=True)) for line in lines]


def chapters_of(ledger, **options):
    snapshot = from_json(to_json(build_snapshot(Subject(ledger, **options), Cover())))
    return {chapter.slug: chapter.blocks for chapter in snapshot.chapters}


def test_the_command_takes_the_options_of_analyze(tmp_path):
    """With β fixed at 2, η² is the mean of the squared lives, and T* = η √(Cp / Cc)."""
    (tmp_path / "lives.csv").write_text("TBF\n100\n500\n700\n", encoding="utf-8")
    options = ["--beta=2", "--policy=minimal", "--corrective-cost=400", "--preventive-cost=100"]
    output = tmp_path / "report.xlsx"
    call_command("report", tmp_path / "lives.csv", "--output", output, *options)
    assert sheet_of(output, "Life laws")[0]["η (h)"] == pytest.approx(500)
    assert sheet_of(output, "Intervals")[0]["T* (h)"] == pytest.approx(250)


def test_the_command_says_which_rows_it_could_not_read(tmp_path):
    output = tmp_path / "report.HTML"
    options = ["--section", "abc", "--language", "fr", "--comment", "Voir les roulements"]
    call_command("report", STUDIES / "tube-mill-log.csv", "--output", output, *options)
    page = output.read_text(encoding="utf-8")
    assert "26 25/06/2007" in page
    assert "Voir les roulements" in page
    assert 'id="report-abc"' in page
    assert 'id="report-reliability"' not in page


@pytest.mark.parametrize(
    ("options", "told"),
    [
        (["--output", "report.txt"], "must end in .html, .pdf, .docx, .xlsx"),
        (["--output", "no/such/folder/a.xlsx", "--section", "abc"], "Cannot write"),
        (["--output", "a.pdf", "--logo", DATA / "window.csv"], "cannot be read as a picture"),
    ],
)
def test_the_command_refuses_in_words(options, told):
    with pytest.raises(CommandError, match=told):
        call_command("report", DATA / "window.csv", *options)


def test_the_command_will_not_write_over_its_history(tmp_path):
    with pytest.raises(CommandError, match="the history itself"):
        call_command("report", tmp_path / "a.xlsx", "--output", tmp_path / "a.xlsx")


def test_a_download_follows_its_pages_period_and_scope_and_stores_nothing(
    signed_in, plant, add_machine
):
    pump = add_machine('P"1/مضخة', [100, 200, 300, 4000])
    Intervention.objects.exclude(pk=Intervention.objects.order_by("start")[1].pk).update(
        mode="Leak"
    )
    url = reverse("equipment_report", args=[plant.pk, pump.pk])
    file = signed_in.get(url, {"until": "2020-02-01", "mode": "Leak", "form": "xlsx"})
    assert sheet_of(io.BytesIO(file.content), "All machines")[0]["Failures"] == 3
    assert file["Content-Disposition"].startswith("attachment; filename*=utf-8''Report-P-1-%D9")
    assert not Report.objects.exists()


def test_a_plant_with_no_history_gives_a_report_that_says_so(signed_in, plant):
    url = reverse("plant_report", args=[plant.pk])
    assert "This plant has no history" in signed_in.get(url).text
    assert signed_in.get(url, {"form": "exe"}).status_code == 404


def test_a_fleet_gets_the_detail_that_is_asked_for_and_a_table_for_all():
    rows = [
        row(f"2024-0{month}-01", equipment=f"M-{size}", downtime=size)
        for size in range(1, 41)
        for month in (1, 3)
    ]
    ledger = build_ledger(history_of(*rows))
    chapters = chapters_of(ledger, sections=["availability", "equipment"], detailed=2)
    assert [b.text for b in chapters["availability"] if isinstance(b, Heading)] == ["M-40", "M-39"]
    assert chapters["equipment"][0].printed == 40


@pytest.mark.parametrize(
    "rows",
    [
        [row("2024-01-01")],
        [row("2024-01-01", kind="preventive"), row("2024-03-01", equipment="P-2", kind="overhaul")],
        [row(ttr=2.0), row(ttr=0.0)],
    ],
)
def test_a_thin_history_gives_every_section_without_a_made_up_number(rows):
    chapters = chapters_of(build_ledger(history_of(*rows)))
    assert "No life law can be fitted." in to_json(chapters["reliability"])
    assert "nan" not in to_json(chapters).replace("maintenan", "").replace("Maintenan", "")


def test_the_summary_and_the_plan_show_what_was_decided(plant, add_machine):
    lives = [500, 610, 450, 700, 560, 520, 640, 480, 590]
    pump = add_machine("P-1", lives, corrective_cost=10_000, preventive_cost=500)
    Decision.objects.create(equipment=pump, kind="overridden", period=336, reason="Maker's rule")
    chapters = chapters_of(build_ledger(History.of_plant(plant)), sections=["plan"])
    assert "Decided instead: Replace every 2 weeks." in chapters["summary"][0].text
    jobs = next(block for block in chapters["plan"] if isinstance(block, Table))
    assert jobs.rows[0][-1].endswith("Maker's rule")


def test_a_report_keeps_to_the_record_that_it_began_with(plant, add_machine):
    first = add_machine("P-1", [100])
    ledger = plant_ledger(plant)
    assert Subject(ledger, whole=ledger).plan is plant_plan(plant)
    add_machine("P-2", [100])
    late = Subject(ledger, whole=ledger)
    assert [line.id for line in late.plan.everything] == list(late.recommendations) == [first.pk]


def test_a_machine_that_is_getting_worse_is_not_said_to_fail_early():
    lives = [9000, 4000, 2500, 900, 700, 300, 260, 120, 90, 40, 45, 20, 15, 8, 9, 4]
    ends = pd.Timestamp("2020-01-01") + pd.to_timedelta(np.cumsum([0, *lives]), "h")
    ledger = build_ledger(history_of(*(row(str(end)) for end in ends)))
    chapters = chapters_of(ledger, sections=[])
    assert "Its failures seem to be coming faster." in chapters["summary"][0].text
    assert "falls with age" not in to_json(chapters["findings"])


def test_a_section_for_stored_plants_is_left_out_for_a_file(monkeypatch, plant, add_machine):
    added = sections.Section("tree", "Tree", 70, lambda subject: [Sentence("Top")], stored=True)
    monkeypatch.setattr(sections, "all_sections", lambda: [added])
    add_machine("P-1", [100])
    assert chapters_of(build_ledger(History.of_plant(plant))) == {"tree": [Sentence("Top")]}
    assert chapters_of(build_ledger(history_of(row("2024-01-01")))) == {}
