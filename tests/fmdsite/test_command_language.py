"""Commands speak their reader's language; what scripts get from them does not change."""

import io
import json
import sys
from types import SimpleNamespace

import pytest
from django.core.management import CommandError, call_command, get_commands, load_command_class

from fmdsite import cli
from fmdsite.management._base import TranslatedCommand
from fmdsite.management._language import reader_language
from fmdsite.version import VERSION
from tests.reference import DATA

HISTORY = DATA / "window.csv"
AMBIGUOUS = DATA / "exports" / "ambiguous-dates.csv"


def run(*arguments, **options):
    call_command(*arguments, stdout=(out := io.StringIO()), **options)
    return out.getvalue()


@pytest.fixture
def system(monkeypatch):
    def with_only(**variables):
        for name in ("FMD_LANGUAGE", "LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
            monkeypatch.setenv(name, variables.get(name, ""))

    return with_only


@pytest.fixture
def fmd(monkeypatch, capsys):
    def typed(line):
        monkeypatch.setattr(sys, "argv", ["fmd", *line.split()])
        cli.main()
        return capsys.readouterr().out

    return typed


@pytest.mark.parametrize(
    ("flag", "variables", "language"),
    [
        (None, {"LANG": "fr_DZ.UTF-8"}, "fr"),
        (None, {"LANG": "de_DE.UTF-8"}, "en"),
        (None, {"LANG": "fr_FR", "LC_ALL": "C"}, "en"),
        (None, {"LANG": "en_GB", "LC_MESSAGES": "fr_CA"}, "fr"),
        (None, {"LC_ALL": "en_GB", "LANGUAGE": "ar:fr:en"}, "fr"),
        (None, {"LANGUAGE": "fr", "FMD_LANGUAGE": "en"}, "en"),
        ("fr", {"FMD_LANGUAGE": "en"}, "fr"),
    ],
)
def test_the_first_choice_made_gives_the_language(system, flag, variables, language):
    system(**variables)
    assert reader_language(flag) == language


def test_windows_gives_its_display_language(system, monkeypatch):
    system()
    canadian = SimpleNamespace(kernel32=SimpleNamespace(GetUserDefaultUILanguage=lambda: 0x0C0C))
    monkeypatch.setattr("ctypes.windll", canadian, raising=False)
    monkeypatch.setattr("fmdsite.management._language.sys", SimpleNamespace(platform="win32"))
    assert reader_language(None) == "fr"


def test_a_language_that_we_lack_is_refused(system):
    system(FMD_LANGUAGE="de")
    with pytest.raises(SystemExit, match="FMD_LANGUAGE is de"):
        run("analyze", HISTORY)


def test_every_command_of_ours_takes_a_language():
    for name in (*cli._our_commands(), "translations"):
        assert isinstance(load_command_class(get_commands()[name], name), TranslatedCommand)


def test_a_french_system_changes_the_text_but_not_the_json(system):
    english = run("analyze", HISTORY, "--json")
    system(LANG="fr_FR.UTF-8")
    assert "2 lignes lues" in run("analyze", HISTORY)
    assert "2 rows read" in run("analyze", HISTORY, language="en")
    assert run("analyze", HISTORY, "--json") == english
    usual, french = (
        json.loads(english),
        json.loads(run("analyze", HISTORY, "--json", "--language=fr")),
    )
    assert french.pop("assumptions") != usual.pop("assumptions")
    assert french == usual


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("analyze", "absent.csv"), "introuvable"),
        (("analyze", HISTORY, "--beta", "-1"), "n’est pas un paramètre de forme"),
        (("analyze", AMBIGUOUS), "ne peut pas être lu tel quel"),
        (("report", AMBIGUOUS, "--output", "unwritten.html"), "ne peut pas être lu tel quel"),
        (("analyze", AMBIGUOUS, "--json"), "cannot be read as it stands"),
    ],
)
def test_refusals_follow_the_language_of_the_output(system, arguments, words):
    system(LANG="fr_FR.UTF-8")
    with pytest.raises(CommandError, match=words):
        run(*arguments)


def test_a_file_is_in_french_only_on_request(system, tmp_path):
    system(LANG="fr_FR.UTF-8")
    arguments = "review", DATA / "exports" / "clean.csv", "--output", tmp_path / "review.html"
    assert "ajoutez --language fr" in run(*arguments)
    assert 'lang="en"' in arguments[-1].read_text(encoding="utf-8")
    assert "--language" not in run(*arguments, "--language", "fr")
    assert 'lang="fr"' in arguments[-1].read_text(encoding="utf-8")


def test_an_export_is_the_same_on_a_french_system(system, tmp_path, plant, add_machine):
    add_machine("P-1", [100], downtime=1.5)
    run("export_history", "--plant", plant.name, "--output", tmp_path / "usual.csv")
    system(LANG="fr_FR.UTF-8")
    said = run("export_history", "--plant", plant.name, "--output", tmp_path / "french.csv")
    assert said.startswith("2 lignes écrites")
    assert (tmp_path / "french.csv").read_bytes() == (tmp_path / "usual.csv").read_bytes()


def test_the_version_is_ours(fmd, signed_in):
    assert fmd("--version") == fmd("version") == f"{VERSION}\n"
    assert signed_in.get("/help/").text.count(f"FMD Workbench {VERSION}") == 2  # menu and page


def test_the_help_describes_our_commands_and_hides_djangos(fmd):
    english, french = fmd("--help"), fmd("--language fr --help")
    assert "Add the example plants." in english
    assert "Ajouter les usines d’exemple." in french
    assert french == fmd("--help --language fr")
    assert "flush" not in english
    assert "flush" in fmd("help --commands")


def test_a_mistyped_command_is_pointed_to_the_right_one(fmd):
    with pytest.raises(SystemExit, match=r"Vouliez-vous dire «\sanalyze"):
        fmd("--language=fr analyse")
