import os

import pytest
from django.urls import reverse

from analysis.reports._watching import look_at_folders
from equipment._watching.looking import Watcher
from equipment._watching.taking import waiting_files
from equipment.importing import read_history
from equipment.models import ImportBatch
from equipment.models._watched import WatchedFolder
from equipment.storing.batches import store_reading

HEAD = "Equipment;Date;Downtime (h);Work order\n"
JANUARY = HEAD + "P-1;2024-01-15;2;W1\nP-2;2024-01-20;3;W2\n"
FEBRUARY = JANUARY + "P-1;2024-02-15;4;W3\nP-2;2024-02-29;125;W4\n"


class Folder:
    def __init__(self, path):
        self.path, self.watcher, self.now = path, Watcher(), 0

    def drop(self, name, text, changed=None):
        (self.path / name).write_bytes(text.encode())
        if changed:
            os.utime(self.path / name, (changed, changed))

    def look(self, after=31):
        self.now += after
        look_at_folders(self.watcher, self.now)

    def settle(self):
        self.look()
        self.look()


@pytest.fixture
def folder(plant, tmp_path):
    data = JANUARY.encode()
    store_reading(plant, read_history(data, "january.csv"), "january.csv", data)
    WatchedFolder.objects.create(plant=plant, path=str(tmp_path), language="fr")
    return Folder(tmp_path)


def downtimes(plant):
    return sorted(plant.interventions.values_list("downtime", flat=True))


def test_a_file_like_the_last_is_imported_once_and_left_in_place(plant, folder):
    folder.drop("export.csv", FEBRUARY)
    folder.settle()
    assert downtimes(plant) == [2, 3, 4, 125]
    folder.drop("copy.csv", FEBRUARY)
    folder.drop("no news.csv", JANUARY)
    folder.settle()
    assert [batch.file_name for batch in plant.batches.all()] == ["export.csv", "january.csv"]
    assert (folder.path / "export.csv").read_text() == FEBRUARY
    assert len(list(folder.path.iterdir())) == 3


def test_the_last_complete_month_is_then_drafted_in_the_folders_language(plant, folder):
    folder.drop("export.csv", FEBRUARY + "P-1;2024-03-04;1;W5\n")
    folder.settle()
    (version,) = plant.reports.get().versions.all()
    assert "février 2024" in f"{version.title} {version.subtitle}".lower()


def test_a_file_is_not_read_while_it_grows(plant, folder):
    lines = FEBRUARY.splitlines(keepends=True)
    folder.drop("export.csv", "".join(lines[:4]))
    folder.look()
    folder.look(after=10)
    folder.drop("export.csv", FEBRUARY)
    folder.look()
    assert plant.batches.count() == 1
    folder.look()
    assert downtimes(plant) == [2, 3, 4, 125]


def test_a_file_that_stalls_in_a_line_waits_until_it_is_whole(plant, folder):
    folder.drop("export.csv", FEBRUARY[: FEBRUARY.index("5;W4")])
    folder.settle()
    assert downtimes(plant) == [2, 3]
    folder.drop("export.csv", FEBRUARY)
    folder.settle()
    assert downtimes(plant) == [2, 3, 4, 125]
    assert not plant.batches.filter(state=ImportBatch.State.DRAFT).exists()


def test_the_latest_export_has_the_last_word(plant, folder):
    folder.drop("a.csv", FEBRUARY.replace("125", "12"), changed=2e9)
    folder.drop("b.csv", FEBRUARY, changed=1e9)
    folder.settle()
    assert downtimes(plant) == [2, 3, 4, 12]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Machine;Start;Cost\nP-1;2024-02-15;40\n", "No file with these headings"),
        (FEBRUARY.replace("P-", "Q-"), "Most of its machines are unknown"),
        (HEAD + "P-1;01/02/2024;4;W3\nP-2;03/04/2024;1;W4\n", "It raises a question"),
        (FEBRUARY + "P-1;soon;1;W5\nP-1;later;1;W6\n", "many of its rows are rejected"),
        ("%PDF-1.4\n\0\1\2", "It cannot be read"),
    ],
)
def test_any_other_file_waits_with_a_notice(plant, folder, signed_in, text, reason):
    folder.drop("R&amp;D.csv", text)
    folder.settle()
    assert downtimes(plant) == [2, 3]
    page = signed_in.get(reverse("import_start", args=[plant.pk])).text
    assert reason in page
    assert "R&amp;amp;D.csv" in page
    assert "1 export waits" in signed_in.get(plant.get_absolute_url()).text

    draft = plant.batches.get(state=ImportBatch.State.DRAFT)
    assert signed_in.get(draft.get_absolute_url()).status_code == 200
    signed_in.post(reverse("import_discard", args=[plant.pk, draft.pk]))
    folder.settle()
    assert "export waits" not in signed_in.get(plant.get_absolute_url()).text


def test_a_file_too_large_is_not_read_and_its_notice_goes_with_it(plant, folder, monkeypatch):
    monkeypatch.setattr("equipment._watching.looking.MAX_BYTES", 50)
    folder.drop("export.csv", FEBRUARY)
    folder.settle()
    assert [file.reason for file in waiting_files(plant)] == ["too_large"]
    (folder.path / "export.csv").unlink()
    folder.look()
    assert not waiting_files(plant)


def test_temporary_files_and_other_names_are_left_alone(plant, folder):
    WatchedFolder.objects.update(names="OT*")
    for name in ("stock.csv", "ot.csv.part", "ot.tmp"):
        folder.drop(name, FEBRUARY)
    (folder.path / "ot folder").mkdir()
    folder.settle()
    assert plant.batches.count() == 1
    folder.drop("ot.csv", FEBRUARY)
    folder.settle()
    assert plant.batches.count() == 2


def test_a_folder_that_is_gone_is_said_to_be_until_it_is_back(plant, folder, signed_in):
    folder.path.rmdir()
    folder.look()
    assert "cannot be opened" in signed_in.get(plant.get_absolute_url()).text
    folder.path.mkdir()
    folder.look()
    assert "cannot be opened" not in signed_in.get(plant.get_absolute_url()).text


def test_only_the_servers_administrator_chooses_the_folder(plant, engineer, signed_in, tmp_path):
    url, typed = reverse("watched_folder", args=[plant.pk]), {"language": "fr"}
    assert signed_in.post(url, typed | {"path": str(tmp_path)}).status_code == 403
    engineer.is_superuser = True
    engineer.save()
    assert "whole path" in signed_in.post(url, typed | {"path": "exports"}).text
    assert "cannot open" in signed_in.post(url, typed | {"path": str(tmp_path / "none")}).text
    assert not WatchedFolder.objects.exists()
    signed_in.post(url, typed | {"path": f'"{tmp_path}"'})
    assert WatchedFolder.objects.get().path == str(tmp_path)
