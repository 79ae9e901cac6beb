"""One rule takes control characters out of text, whichever door it comes in by."""

import io
import json
import sys
import unicodedata
import zipfile
from xml.sax.saxutils import escape

import pytest
import xlsxwriter
from defusedxml import ElementTree
from django.apps import apps
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import connection
from django.urls import reverse

from analysis import notebook
from analysis.models.policy import PolicyChoice
from equipment.importing import read_history
from equipment.models import Equipment
from fmdsite._stored_text import clean_stored_text
from fmdsite._text import clean_data, clean_text
from tests.accounts import PASSWORD, client_of, member
from tests.analysis.reports.test_forms import text_of

TYPED, CLEAN = "Po\x00m\x07pe\x0bno\x9f\uffff 1", "Pompe no 1"
LIVES = b"TBF\n100\n250\n180\n320\n"


def test_what_is_left_fits_xml_and_nothing_else_is_taken():
    every = "".join(map(chr, [*range(0x11000), sys.maxunicode]))
    left = clean_text(every)
    read = ElementTree.fromstring(f"<a>{escape(left, {chr(13): '&#13;'})}</a>".encode())
    assert read.text == left
    unseen = {each for each in every if unicodedata.category(each) in ("Cc", "Cs")}
    assert set(every) - set(left) == unseen - set("\t\n\r") | set("\ufffe\uffff")


def test_a_key_that_was_clean_keeps_its_value():
    assert clean_data({"a": [TYPED, 1], "a\0": 2, "b\0": (None,)}) == {
        "a": [CLEAN, 1],
        "b": (None,),
    }


def test_stored_names_that_become_one_are_numbered_on_either_database(plant, add_machine):
    long = "x" * 199
    for code in ("P\x01-1", "P-1", "p\x02-1", f"{long}\x01", long, "🔧"):
        add_machine(code)
    plant.aliases.create(field="equipment", spelling="Old\x1b", label="p\x02-1")
    report = plant.reports.create(language="en", codes=["P\x01-1", "🔧"])
    for family in ("pu\x01mps", "pumps"):
        PolicyChoice.objects.create(plant=plant, family=family)
    clean_stored_text(apps, connection)
    codes = plant.equipment.order_by("pk").values_list("code", flat=True)
    assert list(codes) == ["P-1 (2)", "P-1", "p-1 (3)", f"{long[:196]} (2)", long, "🔧"]
    assert str(plant.aliases.get()) == "Old → p-1 (3)"
    assert plant.reports.get(pk=report.pk).codes == ["P-1 (2)", "🔧"]
    assert {each.family for each in PolicyChoice.objects.all()} == {"pumps", "pumps (2)"}


def test_a_form_a_query_and_an_address(signed_in, plant):
    typed = {"code": TYPED, "clock": "calendar", "unit": "h", "meter_unit": "h", "tbf_unit": "h"}
    signed_in.post(reverse("equipment_add", args=[plant.pk]), typed)
    machine = plant.equipment.get(code=CLEAN)
    found = signed_in.get(reverse("search", args=[plant.pk]), {"q": TYPED})
    assert found.url == machine.get_absolute_url()
    assert signed_in.get(reverse("report_job", args=[plant.pk, "a\0"])).status_code == 404


def test_a_password_stays_as_it_was_typed(signed_in):
    new = "a\x07 new\x0b password"
    typed = {"old_password": PASSWORD, "new_password1": new, "new_password2": new}
    signed_in.post(reverse("password_change"), typed)
    assert User.objects.get().check_password(new)
    signed_in.logout()
    answer = signed_in.post(reverse("login"), {"username": "engi\0neer", "password": new})
    assert answer.status_code == 302


def test_a_table_imported_in_the_admin(plant):
    root, start = client_of(member("root", is_staff=True, is_superuser=True)), "admin:equipment"
    table = json.dumps([{"id": None, "plant": plant.pk, "code": f"{TYPED}\ud800"}]).encode()
    sent = {"resource": 0, "format": 1, "import_file": SimpleUploadedFile("a.json", table)}
    form = root.post(reverse(f"{start}_equipment_import"), sent).context["confirm_form"]
    root.post(reverse(f"{start}_equipment_process_import"), form.initial)
    assert Equipment.objects.get().code == CLEAN


def test_a_system_in_json(signed_in, plant):
    unit = {"name": f"{TYPED}\ud800", "mtbf": 9, "mttr": 1}
    file = json.dumps({"name": TYPED, "series": [{"units": [unit]}]}).encode()
    signed_in.post(
        reverse("system_list", args=[plant.pk]), {"file": SimpleUploadedFile("a.json", file)}
    )
    system = plant.systems.get()
    assert (system.name, system.series[0]["units"][0]["name"]) == (CLEAN, CLEAN)


def test_the_name_of_a_sheet():
    with xlsxwriter.Workbook(written := io.BytesIO()) as book:
        book.add_worksheet("Li\x9fves").write_column(0, 0, ["TBF", 100, "soon", 250])
    assert "Li\x9fves" in zipfile.ZipFile(written).read("xl/workbook.xml").decode()
    assert {each.sheet for each in read_history(written.getvalue(), "").problems} == {"Lives"}


@pytest.mark.parametrize("code", ["P\x01-&#9;1", "P&#1;-&#9;1", "P&#x1F;-\uffff&#9;1"])
def test_a_workbook_in_xml_is_not_damaged_by_one_cell(code):
    rows = "".join(
        f"<Row><Cell><Data>{machine}</Data></Cell><Cell><Data>{life}</Data></Cell></Row>"
        for machine, life in (("Machine", "TBF"), (code, 100), (code, 250))
    )
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    book = (
        f'<?xml version="1.0"?><Workbook xmlns="{space}"><Worksheet>{rows}</Worksheet></Workbook>'
    )
    codes = read_history(book.encode(), "").rows["equipment"]
    assert [each.split() for each in codes] == [["P-", "1"], ["P-", "1"]]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a file's name")
def test_a_command_and_a_notebook_open_the_file_by_its_own_name(tmp_path):
    (file := tmp_path / "li\x01ve\udce9s.csv").write_bytes(LIVES)
    output = tmp_path / "report.html"
    call_command("report", file, "--output", output, "--author", TYPED, stdout=io.StringIO())
    text = text_of("html", output.read_bytes())
    assert CLEAN in text
    assert "lives.csv" in text
    assert set(notebook.read(file, "--default-equipment", TYPED).rows["equipment"]) == {CLEAN}
