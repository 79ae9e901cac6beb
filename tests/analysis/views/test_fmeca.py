"""Worksheets and fishbones: drafted from the record, edited, and kept tied to it."""

import base64
import datetime
import re
from xml.etree import ElementTree

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from analysis.models.fmeca import FailureMode
from analysis.reports.building import Cover, build_snapshot
from analysis.reports.snapshot import Drawing, Table
from analysis.reports.subject import Subject
from analysis.studies.fmeca import sheet_of, sheets_of
from analysis.studies.fmeca.drafting import draft
from analysis.studies.fmeca.fishbone import fishbone_of
from analysis.studies.fmeca.scales import built_in, scales_of
from analysis.studies.ledger import build_ledger
from analysis.views.fmeca import worksheet
from equipment.history import History
from equipment.models import Intervention
from equipment.quality.merging import merge

START = datetime.datetime(2020, 1, 1)


def fail(machine, days, component="Seal", mode="Leak", **fields):
    Intervention.objects.bulk_create(
        Intervention(
            plant=machine.plant,
            equipment=machine,
            start=START + datetime.timedelta(day),
            start_timed=True,
            component=component,
            mode=mode,
            **{"downtime": 14.0, **fields},
        )
        for day in days
    )


@pytest.fixture
def pump(add_machine):
    """Over two years, the Help's seal: six leaks of 14 h. And one seizure of 200 h."""
    machine = add_machine("P-1")
    fail(machine, [0, 100, 200, 300], cause="Wear")
    fail(machine, [400, 730], component="SEAL", cause="Gremlins")
    fail(machine, [500], "Bearing", "Seizure", downtime=200)
    fail(machine, [50], kind="preventive")
    fail(machine, [60], excluded_reason="False call")
    draft(machine)
    return machine


@pytest.fixture
def seal(pump):
    return pump.failure_modes.get(mode="Leak")


@pytest.fixture
def url(plant):
    return lambda name, *things: reverse(name, args=[plant.pk, *(one.pk for one in things)])


@pytest.fixture
def save(signed_in, url):
    def cell(row, name, value, seen=None, route="fmeca_save"):
        row.refresh_from_db()
        sent = {"name": name, "value": value, "seen": seen or getattr(row, name) or ""}
        answer = signed_in.post(url(route, row), sent).json()
        row.refresh_from_db()
        return answer

    return cell


def scores(machine):
    return list(machine.failure_modes.values_list("mode", "frequency", "severity", "detection"))


def test_the_default_levels_end_where_they_say():
    scales = built_in(4)
    assert [scales.frequency(rate) for rate in (0.1, 0.11, 1, 1.1, 4, 12)] == [1, 2, 2, 3, 3, 4]
    assert [scales.severity(hours) for hours in (11.9, 12, 23.9, 24, 167, 168)] == [
        1,
        2,
        2,
        3,
        3,
        4,
    ]
    assert built_in(10).frequency(1000) == built_in(10).severity(200) == 10


def test_a_draft_proposes_f_and_g_from_counted_failures_and_leaves_d(pump, seal):
    assert scores(pump) == [("Leak", 3, 2, None), ("Seizure", 2, 4, None)]
    assert (seal.cause, seal.proposed) == ("Wear, Gremlins", ["cause", "frequency", "severity"])
    assert draft(pump) == (0, 0)


def test_rows_of_one_stop_are_one_failure_and_a_thin_record_gives_no_score(add_machine):
    line = add_machine("L-1")
    fail(add_machine("P-2", parent=line), [0, 0, 20])
    fail(add_machine("P-3", parent=line), [10], downtime=None)
    draft(line)
    assert scores(line) == [("Leak", None, 2, None), ("Leak", None, None, None)]
    first = sheet_of(line).lines[0]
    assert (first.row.subassembly, first.recorded.evidence.failures) == ("P-2 · Seal", 2)


def test_a_later_import_marks_and_never_overwrites(pump, seal, save):
    save(seal, "severity", "4"), save(seal, "mode", "External leak")
    assert sheet_of(pump).doubted == []
    fail(pump, range(510, 700, 20), downtime=48), fail(pump, [720], "Shaft", "Break")
    sheet = sheet_of(pump)
    assert sheet.line(seal).doubts == {"frequency": "moved", "severity": "moved"}
    assert [mode.label for mode in sheet.new] == ["Shaft · Break"]
    assert scores(pump)[0] == ("External leak", 3, 4, None)
    assert draft(pump) == (1, 1)
    assert scores(pump)[0] == ("External leak", 4, 4, None)
    assert 'doubted"' not in save(seal, "severity", "4")["row"]
    pump.interventions.filter(mode="Seizure").delete()
    assert sheet_of(pump).lines[1].doubts == {"frequency": "gone", "severity": "gone"}


def test_a_deleted_row_is_not_drafted_again_until_asked(pump, seal, signed_in, url):
    signed_in.post(url("fmeca_delete", seal))
    assert draft(pump) == (0, 0)
    assert "Add its row" in signed_in.get(url("fmeca", pump)).text
    signed_in.post(url("fmeca_draft", pump), {"only": seal.source})
    assert [row[0] for row in scores(pump)] == ["Seizure", "Leak"]


@pytest.mark.parametrize(
    ("name", "value"),
    [("severity", "5"), ("severity", "2,5"), ("due", "0027-01-01"), ("status", "x")],
)
def test_a_bad_value_is_refused_and_the_old_one_stays(seal, save, name, value):
    before = getattr(seal, name)
    assert save(seal, name, value)["invalid"]
    assert getattr(seal, name) == before


def test_two_editors_share_a_row_and_are_told_when_they_meet_in_a_cell(seal, save):
    save(seal, "severity", "3")
    assert "C = 27" in save(seal, "detection", "3")["summary"]
    assert save(seal, "severity", "1", seen="2")["theirs"] == "3"
    assert seal.severity == 3
    assert seal.history.first().history_author == "engineer"


def test_functions_feed_the_worksheet(pump, seal, save, signed_in, url):
    carry = pump.functions.create(text="Carry", element="Tank", other_element="<Filler>")
    pump.functions.create(kind="constraint", text="Be quiet", element="Operator")
    save(seal, "function", "fp1")
    save(carry, "text", "Carry syrup", route="fmeca_function_save")
    signed_in.post(url("fmeca_functions", pump))
    assert [row.function for row in pump.failure_modes.all()] == ["Carry syrup", "", "Be quiet"]
    drawing = signed_in.get(url("fmeca_functions", pump), {"form": "svg"}).getvalue()
    assert {"<Filler>", "FP1", "FC1"} <= set(ElementTree.fromstring(drawing).itertext())


def test_a_fishbone_counts_the_record_and_keeps_the_engineers_sorting(pump, seal, signed_in, url):
    def causes():
        sheet = sheet_of(pump)
        return [(c.text, c.count, c.branch) for c in fishbone_of(sheet, sheet.line(seal)).causes]

    assert causes() == [("Wear", 4, "machine"), ("Gremlins", 2, "")]
    for text, branch in (("gremlins", "milieu"), ("<b>Haste\x0b&", "manpower")):
        signed_in.post(url("fmeca_mode", seal), {"text": text, "branch": branch})
    fail(pump, [600], cause="Gremlins")
    assert causes()[1:] == [("Gremlins", 3, "milieu"), ("<b>Haste &", 0, "manpower")]
    drawing = signed_in.get(url("fmeca_mode", seal), {"form": "svg"}).getvalue()
    assert "<b>Haste &" in ElementTree.fromstring(drawing).itertext()


def test_a_mode_links_to_its_own_rows_and_study(seal, signed_in, url):
    links = signed_in.get(url("fmeca_mode", seal)).context
    assert len(signed_in.get(links["history_url"]).context["table"].rows) == 6
    assert links["weibull_url"].endswith("reliability/?component=Seal&mode=Leak")
    assert signed_in.get(links["policy_url"]).status_code == 200


@pytest.mark.parametrize(("language", "form"), [("en", "csv"), ("fr", "csv"), ("fr", "xlsx")])
def test_an_export_reads_back_the_same(pump, seal, add_machine, signed_in, url, language, form):
    filled = {
        "function": "=1+1",
        "effect": "a;b\n“c”",
        "symptom": "-",
        "means": "3",
        "owner": "007",
    }
    filled |= {"action": "Total", "due": datetime.date(2027, 2, 1), "status": "started"}
    filled |= {"detection": 3, "frequency_after": 1, "severity_after": 2, "detection_after": 4}
    FailureMode.objects.filter(pk=seal.pk).update(**filled)
    pump.failure_modes.create(cause="idem", position=9)
    signed_in.cookies["django_language"] = language
    data = signed_in.get(url("fmeca_export", pump), {"form": form}).getvalue()
    twin = add_machine("P-2")
    upload = {"file": SimpleUploadedFile("x", data)}
    preview = signed_in.post(url("fmeca_import", twin), upload).context
    assert preview["reading"].problems == preview["reading"].questions == ()
    sent = {"content": preview["content"], "store": preview["changes"].fingerprint}
    signed_in.post(url("fmeca_import", twin), sent)
    names = [*filled, "subassembly", "mode", "cause", "frequency", "severity"]
    assert list(twin.failure_modes.values(*names)) == list(pump.failure_modes.values(*names))


def test_an_import_replaces_only_what_its_preview_showed(pump, seal, save, signed_in, url):
    text = "Organe;Mode;F;G;D;Effet\nSeal;Leak;3;7;2;\nShaft;Break;1;1;1;Stop"
    save(seal, "effect", "Puddle")
    sent, address = {"content": base64.b64encode(text.encode()).decode()}, url("fmeca_import", pump)
    preview = signed_in.post(address, sent)
    assert "scores up to 7" in preview.text
    save(seal, "detection", "4")
    again = signed_in.post(address, sent | {"store": preview.context["changes"].fingerprint})
    assert "changed meanwhile" in again.text
    signed_in.post(address, sent | {"store": again.context["changes"].fingerprint})
    assert scores(pump) == [("Leak", 3, 7, 2), ("Seizure", 2, 4, None), ("Break", 1, 1, 1)]
    line = sheet_of(pump).line(seal)
    assert (line.row.effect, line.doubts) == ("Puddle", {"severity": "off_scale"})
    assert 'alert-danger" role="status' in signed_in.post(address, {"content": "AAAA"}).text


def test_a_plant_sets_its_scales_and_limit(plant, pump, signed_in, url):
    address = url("fmeca_scales") + "?size=10"
    sent = {field.name: field.value() for field in signed_in.get(address).context["form"]}
    assert "above the one before" in signed_in.post(address, sent | {"severity_bound_6": 30}).text
    signed_in.post(
        address, sent | {"limit": 80, "severity_bound_6": 15, "detection_label_1": "Seen"}
    )
    scales = scales_of(plant)
    assert (scales.limit, scales.labels("detection")[0], len(scales.changes)) == (80, "Seen", 2)
    draft(pump)
    assert scores(pump)[0] == ("Leak", 6, 6, None)


def test_the_plant_and_its_report_show_open_actions_and_diagrams(plant, pump, seal, signed_in, url):
    late = {"action": "Fit a detector", "due": datetime.date(2021, 1, 1), "detection": 3}
    after = {"frequency_after": 3, "severity_after": 2, "detection_after": 1}
    FailureMode.objects.filter(pk=seal.pk).update(**late, **after)
    pump.failure_modes.filter(mode="Seizure").update(action="Greased", status="done")
    page = signed_in.get(url("failure_analysis"))
    assert [line.row for line in page.context["actions"]] == [seal]
    assert re.search(r"1 scored mode in 1 reaches.*C = 18.*1 is overdue", page.text, re.DOTALL)
    charts = signed_in.get(url("fmeca_charts", pump)).context
    assert [trace.y for trace in charts["comparison"].figure.data] == [(18,), (6,)]
    assert (
        "1 (1)" in charts["matrices"]["before"].svg,
        "(1)" in charts["matrices"]["after"].svg,
    ) == (True, False)
    subject = Subject(build_ledger(History.of_plant(plant)), sections=["fmeca", "ishikawa"])
    chapters = {one.slug: one.blocks for one in build_snapshot(subject, Cover()).chapters}
    actions = next(block for block in chapters["fmeca"] if isinstance(block, Table))
    assert actions.rows[0][:3] == ("P-1 · Seal · Leak", "18", "Fit a detector")
    assert "Gremlins" in next(b for b in chapters["ishikawa"] if isinstance(b, Drawing)).svg


def test_merging_two_machines_keeps_the_worksheet(plant, pump, add_machine):
    kept = add_machine("P-01")
    merge(plant, "equipment", "P-1", "P-01")
    assert [line.recorded.evidence.failures for line in sheet_of(kept).lines] == [6, 1]


def test_a_machine_with_no_history_is_analysed_by_hand(add_machine, signed_in, url):
    machine = add_machine("New")
    assert "No failure mode is listed" in signed_in.get(url("fmeca", machine)).text
    signed_in.post(url("fmeca_add", machine))
    assert signed_in.get(url("fmeca_charts", machine)).context["pareto"] is None
    assert "No recorded failure" in signed_in.get(url("fmeca_fishbone", machine), follow=True).text


def test_the_bar_charts_download_as_svg_once_they_have_scores(pump, seal, signed_in, url):
    charts = url("fmeca_charts", pump)
    assert signed_in.get(charts, {"svg": "pareto"}).status_code == 404
    pump.failure_modes.update(detection=2, frequency_after=1, severity_after=1, detection_after=1)
    page = signed_in.get(charts).text
    for name in ("pareto", "comparison"):
        assert f'href="?svg={name}"' in page
    drawing = signed_in.get(charts, {"svg": "comparison"}).getvalue()
    assert ElementTree.fromstring(drawing).tag.endswith("svg")
    assert b"After action" in drawing


def test_a_link_to_a_row_of_a_long_worksheet_opens_its_page(
    add_machine, signed_in, url, monkeypatch
):
    monkeypatch.setattr(worksheet, "ROWS_A_PAGE", 2)
    machine = add_machine("P-2")
    rows = [machine.failure_modes.create(mode=f"Mode {at}", position=at) for at in range(5)]
    page = signed_in.get(url("fmeca", machine), {"half": "actions", "row": rows[3].pk}).text
    assert f"?half=actions&amp;row={rows[3].pk}&amp;rows=3#rows" in page
    assert re.findall(r'data-seen="(Mode \d)"', page) == ["Mode 2", "Mode 3"]


def test_more_worksheets_take_no_more_queries(plant, pump, seal, add_machine):
    def queries():
        sheets_of(plant)
        with CaptureQueriesContext(connection) as made:
            assert all(str(line.row) for sheet in sheets_of(plant) for line in sheet.lines)
        return len(made)

    before = queries()
    for code in "ABC":
        add_machine(code).failure_modes.create(mode="Leak")
    assert queries() <= before


def test_a_history_of_bare_dates_is_not_said_to_show_a_mode(add_machine, signed_in, url):
    machine = add_machine("P-2", [900] * 4)
    assert "names no component, mode or cause" in signed_in.get(url("fmeca", machine)).text
    assert "List a mode first" in signed_in.get(url("fmeca_fishbone", machine)).text
