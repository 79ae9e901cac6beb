"""The first page, the actions and the findings, as a director reads them."""

import re
from dataclasses import replace

import pytest
from django.utils import translation

from analysis.models.action import ActionState
from analysis.reports import freezing
from analysis.reports._gains import gain_of
from analysis.reports.building import Cover, build_snapshot
from analysis.reports.renderers import FORMS
from analysis.reports.renderers.paper import column_widths
from analysis.reports.snapshot import (
    Chapter,
    Chart,
    Figures,
    Heading,
    Sentence,
    Snapshot,
    Table,
    to_json,
)
from analysis.reports.subject import Subject
from analysis.studies.actions import plant_actions
from analysis.studies.actions._of_plant import to_store
from analysis.studies.ledger import build_ledger, plant_ledger
from analysis.studies.parts import worn_parts
from analysis.studies.policy import Overrides
from tests.analysis.reports.test_forms import pdf_pages, text_of
from tests.histories import history_of, row
from tests.real import real_history
from tests.worn_plants import history_with_work, plant_rows

COSTS = Overrides(values={"corrective_cost": 1000.0, "preventive_cost": 100.0})
PROMPT = re.compile(r"\b(Enter|enter|Import|Choose|[Ss]aisissez|[Ii]mportez|[Cc]hoisissez)\b")
WEARING = [500, 610, 450, 700, 560, 520, 640, 480, 590, 530, 570, 620]


def chapters_of(subject):
    return {chapter.slug: chapter.blocks for chapter in build_snapshot(subject, Cover()).chapters}


def table_of(blocks, title):
    return next(block for block in blocks if isinstance(block, Table) and block.title == title)


def figures_of(blocks):
    return next(block for block in blocks if isinstance(block, Figures)).figures


@pytest.fixture(scope="module")
def shop():
    """The press fails three times, for 900 in all. Nine fans fail once each, for 10."""
    press = [
        row(day, equipment="P-1", component=part, total_cost=cost)
        for day, part, cost in (
            ("2024-01-01", "Seal", 300),
            ("2024-02-10", "Ram", 100),
            ("2024-06-01", "Seal", 500),
        )
    ]
    fans = [row(f"2024-03-1{n}", equipment=f"F-{n}", total_cost=10) for n in range(9)]
    history = history_of(*press, *fans)
    history.machines["name"] = history.machines["code"].map({"P-1": "Big press"}).fillna("Fan")
    return chapters_of(Subject(build_ledger(history)))


@pytest.fixture(scope="module")
def belts():
    """The belt wears on the first three of six machines."""
    return build_ledger(history_with_work(plant_rows(1, 6, 3, lives=(20, 30))))


def test_the_first_page_says_what_failures_cost_and_what_fails_on_the_worst(shop):
    summary = shop["summary"]
    assert (
        summary[0].text == "12 failures cost 990. Of 10 machines, 1 accounts for 91% of the cost."
    )
    assert [figure.label for figure in figures_of(summary)] == ["Failures", "Cost", "MTBF"]
    first = ("P-1 · Big press", "3", "900", "91%", "Seal: 2 times · Ram: 1 time")
    assert table_of(summary, "Worst machines").rows[0] == first
    assert "β" not in to_json(summary)


def test_every_table_and_chart_of_machines_names_them(shop):
    blocks = [block for chapter in shop.values() for block in chapter]
    shown = [to_json(block) for block in blocks if isinstance(block, Table | Chart)]
    of_machines = [text for text in shown if "P-1" in text]
    assert len(of_machines) > 5
    assert [text[:60] for text in of_machines if "Big press" not in text] == []


def test_findings_are_counted_by_kind_and_few_failures_are_no_warning(shop):
    counts = {kind: count for kind, count, _meaning in shop["findings"][0].rows}
    assert counts["Few failures, or none"] == counts["No downtime is recorded"] == "10"
    assert len(shop["findings"]) == 1
    assert not any(isinstance(block, Heading | Chart) for block in shop["reliability"])
    assert not PROMPT.search(to_json(shop))


def test_the_saving_and_its_range_add_up_those_of_the_parts(belts):
    parts = worn_parts(belts, COSTS)
    ends = [(part.saving, *part.saving_range) for part in parts]
    saving, low, high = (f"{float(f'{sum(own):.3g}'):,.0f}" for own in zip(*ends, strict=True))
    chapters = chapters_of(Subject(belts, COSTS, sections=["actions", "policy"]))
    figure = figures_of(chapters["summary"])[-1]
    assert (len(parts), figure.value, figure.note) == (3, saving, f"From {low} to {high}")
    assert f"between {low} and {high}" in to_json(chapters["summary"])
    assert len(table_of(chapters["policy"], "Parts that wear").rows) == 3
    assert "Replace it every" in table_of(chapters["summary"], "First actions").rows[0][2]


def test_a_machine_and_its_only_part_do_not_save_twice():
    rows = plant_rows(1, 1, 1, lives=(40, 40))
    subject = Subject(build_ledger(history_with_work(rows[rows["component"] == "belt"])), COSTS)
    savings = subject.plan.saving, subject.worn_parts[0].saving
    assert min(savings) > 0
    assert (gain_of(subject).saving, gain_of(subject).jobs) == (max(savings), 1)


def test_wear_with_no_costs_gives_no_saving_and_no_prompt(belts):
    chapters = chapters_of(Subject(belts))
    assert "Have its replacement priced" in to_json(chapters["actions"])
    assert "no saving is counted" in to_json(chapters["summary"])
    assert not PROMPT.search(to_json(chapters))


def test_a_list_of_lives_keeps_its_charts_but_not_on_the_first_page():
    ledger = build_ledger(history_of(*(row(tbf=life, ttr=life / 100) for life in WEARING)))
    chapters = chapters_of(Subject(ledger, COSTS))
    for section in ("reliability", "availability", "policy"):
        assert any(isinstance(block, Chart) for block in chapters[section]), section
    assert "Replace every" in chapters["summary"][0].text
    assert "β" not in to_json(chapters["summary"])


def test_only_what_wears_is_charted_and_actions_follow_what_was_done(plant, add_machine):
    add_machine("W-1", WEARING, downtime=1, corrective_cost=10_000, preventive_cost=500)
    for number in range(4):
        add_machine(f"R-{number}", [3000, 3700], downtime=50)

    def chapters():
        ledger = plant_ledger(plant)
        return chapters_of(Subject(ledger, whole=ledger, sections=["actions", "reliability"]))

    first = chapters()
    assert [one.text for one in first["reliability"] if isinstance(one, Heading)] == ["W-1"]
    assert [line[0] for line in table_of(first["actions"], "Actions").rows] == ["W-1"]
    taken = to_store(plant_actions(plant)[0].action)
    taken.state, taken.opened_on = ActionState.DISMISSED, plant.now().date()
    taken.save()
    assert "actions" not in chapters()
    taken.state, taken.done_on = ActionState.DONE, plant.now().date()
    taken.save()
    assert [table.title for table in chapters()["actions"]] == ["Actions done"]


def test_a_crowded_table_leaves_its_amounts_room_and_a_range_stays_whole():
    words = [freezing.texts("Name", ["Unbreakable-name-of-a-pump"])] * 5
    with translation.override("fr"):
        table = Table("Costs", [*words, freezing.numbers("Coût", [1_482_725_621])], 1)
    # Ten digits and three spaces of 8-point Arial take 51 points, and the cell's margins 6.
    assert column_widths(table)[-1] * 481 > 57
    ranges = Sentence("à 1\u00a0200–3\u00a0400\u00a0/h " * 60)
    snapshot = Snapshot("fr", "", "", "", [Chapter("a", "A", [table, ranges])])
    text = text_of("pdf", FORMS["pdf"].render(snapshot))
    assert "1 482 725 621" in text
    assert text.count("1 200–3 400 /h") == 60


@pytest.mark.parametrize("form", FORMS)
def test_a_column_that_is_off_paper_stays_in_the_other_forms(form):
    extra = replace(freezing.texts("Extra", ["spare"]), on_paper=False)
    table = Table("T", [freezing.texts("Code", ["M-1"]), extra], 1)
    file = FORMS[form].render(Snapshot("en", "", "", "", [Chapter("a", "A", [table])]))
    assert ("spare" in text_of(form, file)) == (form in ("html", "xlsx"))


@pytest.mark.tour
@pytest.mark.parametrize("name", ["food-group.csv", "machine-shop-parts.csv", "excavators.csv"])
def test_a_real_plants_report_is_short_and_asks_for_nothing(name):
    with translation.override("fr"):
        snapshot = build_snapshot(Subject(build_ledger(real_history(name)), file=name), Cover())
    pages = pdf_pages(FORMS["pdf"].render(snapshot))
    assert len(pages) <= 11
    assert pages[1].startswith("Sommaire")
    assert not re.search("β|Weibull|—", pages[0])
    assert not PROMPT.search(to_json(snapshot))
