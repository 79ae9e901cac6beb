"""The check that CI runs must be able to fail."""

import io

import pytest
from django.core.management import CommandError, call_command
from django.utils import translation

from fmdsite.management.commands import translations

HEADER = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n\n'


@pytest.fixture
def check(tmp_path, settings, monkeypatch):
    """Compile a catalogue for a project of one template, and return what the check prints."""
    settings.PACKAGE = tmp_path / "fmdsite"
    monkeypatch.setattr(translations, "ROOT", tmp_path)
    folder = settings.PACKAGE / "locale" / "area" / "fr" / "LC_MESSAGES"
    for made in (folder, tmp_path / "templates"):
        made.mkdir(parents=True)
    page = "<p>\n  {% blocktranslate %}Hello {{ name }}{% endblocktranslate %}</p>"
    (tmp_path / "templates" / "page.html").write_text(page, encoding="utf-8")

    def run(french):
        entry = f'msgid "Hello %(name)s"\nmsgstr "{french}"\n'
        (folder / "django.po").write_text(HEADER + entry, encoding="utf-8")
        call_command("translations", stdout=io.StringIO())
        out = io.StringIO()
        call_command("translations", "--check", stdout=out)
        return out.getvalue()

    return run


def test_french_plurals_are_served():
    with translation.override("fr"):
        forms = [translation.ngettext("%(days)s day", "%(days)s days", n) for n in (1, 46)]
    assert forms == ["%(days)s jour", "%(days)s jours"]


def test_a_complete_catalogue_passes(check):
    assert "1 messages, all translated" in check("Bonjour %(name)s")


@pytest.mark.parametrize("french", ["", "Bonjour %(nom)s"])
def test_a_missing_or_broken_translation_fails(check, french):
    with pytest.raises(CommandError, match="incomplete"):
        check(french)
