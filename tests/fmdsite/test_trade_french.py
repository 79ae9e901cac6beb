"""The French catalogues keep to the words of a maintenance manager, one for each thing."""

import re

import pytest
from babel.messages import pofile
from django.conf import settings

from fmdsite.management.commands.translations import forms_of

# What to write instead: the banned form, and a sentence that has it.
BANNED = {
    "toutes les, tous les": (r"à (des )?intervalles? de", "Remplacer à intervalles de 500 h"),
    "à quelle périodicité": (r"tous les combien", "Tous les combien réviser ?"),
    "usure": (r"^s’use\b", "S’use (β 2,1)."),
    "panne": (
        r"(?<!\bde )(?<!^une )défaillance|(probabilité|nombre|peu) de défaillance",
        "Dernière défaillance",
    ),
    "loi de fiabilité": (r"lois? de (durée de )?vie", "Loi de durée de vie"),
    "le MTBF, le MTTR": (r"\b(la|une|sa) MT(BF|TR)", "Sa MTBF est de 800 h."),
    "organe": (r"\bcomposants?\b", "Étudiez un seul composant."),
    "considéré comme": (r"\btenue?s? pour\b", "Tenues pour stables"),
    "a sentence with a plural": (r":\s%\(count\)[sd][.)]", "Rejet (lignes : %(count)s)"),
}


@pytest.fixture(scope="module")
def french():
    sentences = []
    for path in sorted(settings.PACKAGE.glob("locale/*/fr/LC_MESSAGES/django.po")):
        with path.open("rb") as file:
            messages = [message for message in pofile.read_po(file, "fr") if message.id]
        sentences += [form for message in messages for form in forms_of(message.string)]
    assert sentences
    return sentences


@pytest.mark.parametrize("instead", BANNED)
def test_no_message_has_a_banned_form(french, instead):
    pattern, example = BANNED[instead]
    banned = re.compile(pattern, re.IGNORECASE)
    assert banned.search(example)
    assert [sentence for sentence in french if banned.search(sentence)] == []
