"""The four forms of one snapshot, each read back by a library other than the one that wrote it."""

import base64
import datetime
import html
import io
import re
import unicodedata
import zipfile
from dataclasses import replace

import openpyxl
import pytest
from defusedxml import ElementTree
from pypdf import PdfReader

from analysis.reports import freezing
from analysis.reports.building import Cover, build_snapshot
from analysis.reports.renderers import FORMS
from analysis.reports.snapshot import Chapter, NewerSnapshotError, Snapshot, from_json
from analysis.reports.subject import Subject
from analysis.studies.ledger import build_ledger
from fmdsite.version import VERSION
from tests.histories import history_of, row
from tests.reference import DATA

ARABIC = "مضخة"
NAMES = ["=1+1", "<b>x</b>", ARABIC, '#panic("x") $a_$', "<r>&</r>", "</script>"]
WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


def html_texts(file):
    body = re.sub(r"<(script|style)\b.*?</\1>", "", file.decode(), flags=re.S)
    return [html.unescape(text.strip()) for text in re.split(r"<[^>]*>", body)]


def pdf_pages(file):
    return [page.extract_text() for page in PdfReader(io.BytesIO(file)).pages]


def word_texts(file):
    body = ElementTree.fromstring(zipfile.ZipFile(io.BytesIO(file)).read("word/document.xml"))
    return [text.text for text in body.iter(f"{WORD}t")]


def workbook(file):
    return openpyxl.load_workbook(io.BytesIO(file))


def excel_texts(file):
    cells = [cell for sheet in workbook(file) for line in sheet.iter_rows() for cell in line]
    assert "f" not in {cell.data_type for cell in cells}
    return [cell.value for cell in cells if cell.data_type == "s"]


def text_of(form, file):
    read = {"html": html_texts, "pdf": pdf_pages, "docx": word_texts, "xlsx": excel_texts}[form]
    return unicodedata.normalize("NFKC", "\n".join(filter(None, read(file))))


@pytest.fixture(scope="module")
def files():
    """Each machine stops for 4 h on 1 January 2024, and for 6 h exactly ten days later."""
    rows = [
        row(start, equipment=name, downtime=downtime)
        for name in NAMES
        for start, downtime in (("2024-01-01 08:00", 4), ("2024-01-11 08:00", 6))
    ]
    ledger = build_ledger(history_of(*rows))
    subject = Subject(ledger, sections=["equipment"], comment="Mind the\x0c\x01seals", file="a.csv")
    snapshot = build_snapshot(subject, Cover(company="=Acme <i>"))
    return {name: form.render(snapshot) for name, form in FORMS.items()}


@pytest.mark.parametrize("form", FORMS)
def test_names_come_out_as_typed(files, form):
    text = text_of(form, files[form])
    assert [name for name in [*NAMES, "=Acme <i>", "seals"] if name not in text] == []


def test_a_workbook_holds_real_numbers_and_dates(files):
    headings, *lines = workbook(files["xlsx"])["All machines"].values
    line = dict(zip(headings, next(line for line in lines if line[0] == "=1+1"), strict=True))
    assert line == {
        "Equipment": "=1+1",
        "Failures": 2,
        "Downtime (h)": 10,
        "MTBF (h)": 236,
        "MTTR (h)": 5,
        "Intrinsic availability": pytest.approx(236 / 241),
        "Last failure": datetime.datetime(2024, 1, 11),
    }


def test_a_pdf_has_a_one_page_summary_page_numbers_and_vector_charts(files):
    pages, texts = PdfReader(io.BytesIO(files["pdf"])).pages, pdf_pages(files["pdf"])
    assert "Worst machines" in texts[0]
    assert f"FMD Workbench {VERSION}" in texts[0]
    assert texts[1].startswith("Contents")
    assert all(f"{rank} / {len(pages)}" in text for rank, text in enumerate(texts, 1))
    assert not any(page.images for page in pages)
    fonts = [font.get_object()["/BaseFont"] for font in pages[-1]["/Resources"]["/Font"].values()]
    assert any("NotoSansArabic" in font for font in fonts)


@pytest.fixture(scope="module")
def first_format():
    """Written when the format was new, with every kind of block. Never write it again."""
    return (DATA / "report-format-1.json").read_text(encoding="utf-8")


@pytest.mark.parametrize("form", FORMS)
def test_a_report_saved_by_the_first_release_still_opens(first_format, form):
    file = FORMS[form].render(from_json(first_format))
    text = text_of(form, file)
    kept = ["Usine Nord", "Vieillit", "1 234 h", "Peu de défaillances", "12/03/2024", "À revoir"]
    kept.remove("12/03/2024") if form == "xlsx" else kept.append("Schéma")
    assert [words for words in kept if words not in text] == []
    if form == "docx":  # the logo, the chart, the drawing and the formula
        assert sum(".png" in name for name in zipfile.ZipFile(io.BytesIO(file)).namelist()) == 4
    if form == "html":
        drawings = re.findall(r'svg\+xml;base64,([^"]*)" alt="Schéma"', file.decode())
        assert b"<rect" in base64.b64decode(drawings[0])


@pytest.mark.parametrize("change", [('"format": 1', '"format": 2'), ('"heading"', '"hologram"')])
def test_a_report_from_a_later_release_is_refused_not_misread(first_format, change):
    with pytest.raises(NewerSnapshotError):
        from_json(first_format.replace(*change))


def test_paper_cuts_a_long_table_and_says_so_while_the_other_forms_keep_it_all():
    codes = freezing.texts("Code", (f"M-{rank:02}" for rank in range(40)))
    table = next(freezing.tables("Fleet", codes, freezing.numbers("N", range(40))))
    snapshot = Snapshot("en", "Title", "", "", [Chapter("a", "A", [replace(table, printed=5)])])
    for name, form in FORMS.items():
        text, cut = text_of(name, form.render(snapshot)), name in ("pdf", "docx")
        assert len(re.findall(r"M-\d\d", text)) == (5 if cut else 40)
        assert ("The first 5 rows of 40" in text) == cut
        assert ("35 more rows" in text) == (name == "html")


@pytest.mark.parametrize("form", FORMS)
def test_only_the_workbook_holds_the_whole_of_a_very_long_table(form, monkeypatch):
    monkeypatch.setattr("analysis.reports.renderers.cutting.MOST_ROWS", 7)
    codes = freezing.texts("Code", (f"M-{rank:02}" for rank in range(40)))
    table = next(freezing.tables("Fleet", codes, freezing.numbers("N", range(40)), printed=40))
    text = text_of(
        form, FORMS[form].render(Snapshot("en", "", "", "", [Chapter("a", "A", [table])]))
    )
    assert len(re.findall(r"M-\d\d", text)) == (40 if form == "xlsx" else 7)
    assert ("The first 7 rows of 40. The Excel form has them all." in text) == (form != "xlsx")
