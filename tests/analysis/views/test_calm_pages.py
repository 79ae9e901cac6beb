"""Names beside codes, one warning in sight, and no row of dashes."""

import re

import pytest
from django.template.loader import render_to_string
from django.urls import reverse

from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from equipment.models import Equipment
from fmdsite._naming import named, named_list

LONG = "Rotary blow moulder of the second bottling line, with its oven"


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Filler", "Filler (P-1)"),
        ("", "P-1"),
        ("p-1", "P-1"),
        (LONG, "Rotary blow moulder of the second bottling… (P-1)"),
    ],
)
def test_a_name_goes_with_the_code_if_it_adds_something(name, expected):
    assert named("P-1", name) == expected


def test_a_list_of_machines_is_shorter_with_names():
    assert named_list(Equipment(code=code) for code in "ABCDEF") == "A, B, C, D, E (+1)"
    pumps = [Equipment(code=code, name="Pump") for code in "ABCDEF"]
    assert named_list(pumps) == "Pump (A), Pump (B), Pump (C) (+3)"


def test_two_machines_of_one_long_name_stay_apart_in_sentences_and_charts(
    signed_in, plant, add_machine
):
    first = add_machine("B-1", [90, 100, 110, 120], name=LONG)
    second = add_machine("B-2", [140, 150, 160], name=LONG)
    short = ["Rotary blow moulder… (B-1)", "Rotary blow moulder… (B-2)"]

    shown = signed_in.get(reverse("pareto", args=[plant.pk])).context
    assert re.match(r"Rotary .*… \(B-1\) and Rotary .*… \(B-2\) ", shown["pareto"].sentence)
    assert list(shown["bars"].figure.layout.xaxis.ticktext) == short
    assert list(shown["pareto"].items["name"]) == ["B-1", "B-2"]

    both = {"machines": [first.pk, second.pk]}
    shown = signed_in.get(reverse("compare", args=[plant.pk]), both).context
    assert [trace.name for trace in shown["reliabilities"].figure.data][:2] == short


def test_a_name_stays_text_along_an_axis(signed_in, plant, add_machine):
    add_machine("<b>", [100], name="<a href=x>%{y}")
    bars = signed_in.get(reverse("pareto", args=[plant.pk])).context["bars"].figure.layout
    sideways = bars.meta["sideways"]
    for label in (*bars.xaxis.ticktext, *sideways["narrow"], *sideways["wide"]):
        assert "&lt;a href=x&gt;&#37;{y}" in label
        assert "<b>" not in label


@pytest.mark.parametrize(
    ("codes", "in_sight"),
    [
        (["partial_downtime", "trend", "recording_changed"], "recording_changed"),
        (["partial_downtime", "trend", "poor_fit"], "trend"),
        (["note", "partial_downtime"], "partial_downtime"),
    ],
)
def test_the_finding_in_sight_is_the_weightiest(codes, in_sight):
    findings = [Finding(code, "Seen.", "Do.", warning=code != "note") for code in codes]
    above, folded = render_to_string("parts/findings.html", {"findings": findings}).split(
        "<details"
    )
    assert re.findall(r'data-finding="(\w+)"', above) == [in_sight]
    assert folded.count("data-finding") == len(codes) - 1


def test_a_figure_with_no_value_is_named_and_gets_no_card():
    figures = [KeyFigure("MTBF", "360 h"), KeyFigure("MTTR", "—"), KeyFigure("T*", "—", "no costs")]
    cards, line = render_to_string("parts/figures.html", {"figures": figures}).split("<p class=")
    assert re.findall(r'key-label">(.*?)<', cards) == ["MTBF"]
    assert "<strong>MTTR</strong> · <strong>T*</strong> (no costs)" in line
