"""The guide opens from the Help, with its pictures, and names the buttons as they are labelled."""

import html
import re

import pytest
from babel.messages.mofile import read_mo
from django.urls import reverse

from tests.reference import ROOT


def labels(language):
    text = (ROOT / "docs" / "guide" / f"{language}.md").read_text(encoding="utf-8")
    return re.findall(r"\*\*(.+?)\*\*", text)


@pytest.mark.parametrize(("language", "word"), [("en", "yearly plan"), ("fr", "plan de l’année")])
def test_the_help_leads_to_five_tasks_whose_pictures_are_served(signed_in, language, word):
    speaks = {"accept-language": language}
    index = signed_in.get(reverse("help"), headers=speaks).text
    anchors = re.findall(reverse("help_guide") + r'#([^"]+)"', index)
    page = signed_in.get(reverse("help_guide"), headers=speaks).text
    assert word in html.unescape(page)
    assert len(anchors) == 5
    assert re.findall(r'<h2 id="([^"]+)"', page) == anchors
    assert f'href="{reverse("help_glossary")}"' in page

    shown = re.findall(rf'<img src="(/static/guide/{language}/[^"]+)" alt="[^"]+"', page)
    made = (ROOT / "static" / "guide" / language).iterdir()
    assert sorted(shown) == sorted(f"/static/guide/{language}/{path.name}" for path in made)
    picture = signed_in.get(shown[0])
    assert picture["Content-Type"] == "image/webp"
    assert b"".join(picture.streaming_content).startswith(b"RIFF")


def test_what_is_in_bold_is_a_label_of_the_product_in_both_languages():
    known = set()
    for path in (ROOT / "fmdsite" / "locale").glob("*/fr/LC_MESSAGES/django.mo"):
        with path.open("rb") as file:
            known |= {(one.id, one.string) for one in read_mo(file) if not one.pluralizable}
    named = zip(labels("en"), labels("fr"), strict=True)
    assert [pair for pair in named if pair not in known] == []


def test_the_glossary_has_both_languages_side_by_side(signed_in):
    page = signed_in.get(reverse("help_glossary")).text
    rows = re.findall(r'<td lang="en">(.+)</td>\n<td lang="fr">(.+)</td>', page)
    assert any("censoring" in english and "Censure" in french for english, french in rows)
    assert len(rows) == page.count("<tr>") - page.count("<thead>")
